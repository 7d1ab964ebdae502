//! A server for one test, and a client plain enough to send wrong headers.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use serde_json::Value;

use crate::support;

pub struct Server {
    pub child: Child,
    /// `127.0.0.1:PORT`.
    pub host: String,
    /// `/TOKEN/`.
    pub home: String,
}

#[derive(Debug)]
pub struct Answer {
    pub status: u16,
    pub head: String,
    pub body: Vec<u8>,
}

impl Server {
    pub fn start(args: &[&str]) -> Self {
        Self::of(support::command(&[&["serve", "--port", "0"], args].concat()).stderr(Stdio::null()))
    }

    pub fn of(command: &mut Command) -> Self {
        let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
        let link = BufReader::new(child.stdout.take().unwrap()).lines().next().expect("a link").unwrap();
        let (host, home) = link.strip_prefix("http://").and_then(|rest| rest.split_once('/')).expect("an http link");
        Self { child, host: host.into(), home: format!("/{home}") }
    }

    /// Sends a request line and these headers as they are.
    pub fn raw(&self, line: &str, headers: &[(&str, &str)], body: &[u8]) -> Answer {
        let headers: String = headers.iter().map(|(name, value)| format!("{name}: {value}\r\n")).collect();
        let head = format!("{line} HTTP/1.1\r\n{headers}Content-Length: {}\r\nConnection: close\r\n\r\n", body.len());
        let (mut stream, mut bytes) = (TcpStream::connect(&self.host).unwrap(), Vec::new());
        // A server that refuses early resets the connection, and what it said by then is the answer.
        let _ = stream.write_all(&[head.as_bytes(), body].concat());
        let _ = stream.read_to_end(&mut bytes);
        let end = bytes.windows(4).position(|four| four == b"\r\n\r\n").expect("an answer");
        let head = String::from_utf8_lossy(&bytes[..end]).into_owned();
        Answer { status: head[9..12].parse().unwrap(), head, body: bytes[end + 4..].into() }
    }

    pub fn send(&self, method: &str, route: &str, kind: &str, body: &[u8]) -> Answer {
        self.raw(&format!("{method} {}{route}", self.home), &[("Host", &self.host), ("Content-Type", kind)], body)
    }

    pub fn get(&self, route: &str) -> Answer {
        self.send("GET", route, "text/plain", b"")
    }

    pub fn post(&self, route: &str, body: Value) -> Answer {
        self.send("POST", route, "application/json", body.to_string().as_bytes())
    }

    /// Changes the first system's draft.
    pub fn change(&self, body: Value) -> Answer {
        self.send("PATCH", "systems/1", "application/json", body.to_string().as_bytes())
    }

    /// Opens a system from files, each with its name; a file with no name is the field `example`.
    pub fn upload(&self, files: &[(&str, &[u8])]) -> Answer {
        let mut body = Vec::new();
        for (name, bytes) in files {
            let field = if name.is_empty() { "example\"".into() } else { format!("file\"; filename=\"{name}\"") };
            body.extend(format!("--edge\r\nContent-Disposition: form-data; name=\"{field}\r\n\r\n").bytes());
            body.extend([bytes, &b"\r\n"[..]].concat());
        }
        self.send("POST", "systems", "multipart/form-data; boundary=edge", &[&body[..], b"--edge--\r\n"].concat())
    }

    /// The first system's state.
    pub fn state(&self) -> Value {
        self.get("systems/1").is(200).json()
    }

    /// The first system's plan, as the page draws it.
    pub fn plan(&self) -> String {
        self.get("systems/1/views/plan").is(200).text()
    }

    /// Stops the first system's search, and returns its state once that has ended.
    pub fn stop(&self) -> Value {
        self.post("systems/1/stop", Value::Null).is(200);
        self.finished(1)
    }

    /// A system's state, once its search has ended.
    pub fn finished(&self, id: usize) -> Value {
        loop {
            let state = self.get(&format!("systems/{id}")).is(200).json();
            if state["job"].is_null() {
                return state;
            }
            std::thread::sleep(Duration::from_millis(20));
        }
    }

    /// Solves the first system, and returns its state.
    #[track_caller]
    pub fn solve(&self, search: Value) -> Value {
        self.post("systems/1/solve", search).is(202);
        let state = self.finished(1);
        assert_eq!(state["error"], Value::Null);
        state
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

impl Answer {
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.body).into()
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_slice(&self.body).unwrap_or_else(|error| panic!("not JSON ({error}): {}", self.text()))
    }

    #[track_caller]
    pub fn is(self, status: u16) -> Self {
        assert_eq!(self.status, status, "{}", self.text());
        self
    }

    /// Asserts a refusal whose message holds these words.
    #[track_caller]
    pub fn refuses(self, status: u16, words: &str) {
        let error = self.is(status).json()["error"].clone();
        assert!(error.as_str().is_some_and(|error| error.contains(words)), "no {words:?} in {error}");
    }
}
