//! Runs a program with no shell, and leaves neither it nor its children behind.

#![cfg_attr(unix, expect(unsafe_code, reason = "the standard library cannot signal a group of processes"))]

use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::log::Log;

pub(super) const POLL: Duration = Duration::from_millis(2);
/// How long a program that was interrupted may take to write its files before it is killed.
const GRACE: Duration = Duration::from_millis(200);
/// How long the rest of its log may take to arrive. A child that has left its group can hold the pipe open for good.
const DRAIN: Duration = Duration::from_millis(200);
const LONGEST_LINE: u64 = 4096;

pub(super) struct Ended {
    status: ExitStatus,
    /// Whether we ended it.
    pub was_stopped: bool,
    pub log: Log,
}

impl Ended {
    /// How it ended and what it said, to follow a sentence about a failure.
    pub fn account(&self) -> String {
        let status = if self.status.success() { String::new() } else { format!(" ({})", self.status) };
        status + &self.log.telling.as_ref().map_or(String::new(), |line| format!(", and said: {line}"))
    }
}

/// Where a program is: on the PATH, unless its name has a folder in it.
pub(in crate::solver) fn locate(name: &str) -> Option<PathBuf> {
    let folders = match Path::new(name).components().count() {
        1 => std::env::split_paths(&std::env::var_os("PATH")?).collect(),
        _ => vec![PathBuf::new()],
    };
    let names = [name.into(), format!("{name}{}", std::env::consts::EXE_SUFFIX)];
    let mut paths = folders.iter().flat_map(|folder| names.iter().map(|name| folder.join(name)));
    std::path::absolute(paths.find(|path| is_executable(path))?).ok()
}

/// Runs the command until it ends or `should_stop`. With `verbose`, its log also goes to standard error.
pub(super) fn run(mut command: Command, verbose: bool, should_stop: &dyn Fn() -> bool) -> io::Result<Ended> {
    let (output, input) = io::pipe()?;
    command.stdin(Stdio::null()).stdout(input.try_clone()?).stderr(input);
    let log = Arc::new(Mutex::new(Log::default()));
    let listener = std::thread::Builder::new().spawn({
        let log = log.clone();
        move || listen(output, &log, verbose)
    })?;
    let mut group = Group::spawn(command)?;
    let mut told: Option<Instant> = None;
    while group.0.try_wait()?.is_none() && told.is_none_or(|told| told.elapsed() < GRACE) {
        if told.is_none() && should_stop() {
            group.interrupt();
            told = Some(Instant::now());
        }
        std::thread::sleep(POLL);
    }
    let (status, ended) = (group.end()?, Instant::now());
    while !listener.is_finished() && ended.elapsed() < DRAIN {
        std::thread::sleep(POLL / 10);
    }
    let log = log.lock().unwrap_or_else(PoisonError::into_inner).clone();
    Ok(Ended { status, was_stopped: told.is_some(), log })
}

fn listen(output: impl Read, log: &Mutex<Log>, verbose: bool) {
    let (mut output, mut bytes) = (BufReader::new(output), Vec::new());
    while output.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut bytes).is_ok_and(|count| count > 0) {
        let line = String::from_utf8_lossy(&bytes);
        log.lock().unwrap_or_else(PoisonError::into_inner).hear(&line);
        if verbose {
            _ = io::Write::write_all(&mut io::stderr(), line.as_bytes());
        }
        bytes.clear();
    }
}

/// A program and, on Unix, every process that it starts.
struct Group(Child, Option<ExitStatus>);

impl Group {
    /// Kills what is left of it.
    fn end(&mut self) -> io::Result<ExitStatus> {
        if self.1.is_none() {
            self.kill();
        }
        Ok(*self.1.insert(self.0.wait()?))
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        _ = self.end();
    }
}

#[cfg(unix)]
impl Group {
    fn spawn(mut command: Command) -> io::Result<Self> {
        use std::os::unix::process::CommandExt;
        // SAFETY: `prctl` may be called between `fork` and `exec`. It has the program killed if this thread dies first.
        #[cfg(target_os = "linux")]
        unsafe {
            command.pre_exec(|| {
                libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL as libc::c_ulong);
                Ok(())
            });
        }
        Ok(Self(command.process_group(0).spawn()?, None))
    }

    /// Most solvers take this as Ctrl-C, and write their best solution.
    fn interrupt(&mut self) {
        self.signal(libc::SIGINT);
    }

    fn kill(&mut self) {
        self.signal(libc::SIGKILL);
        _ = self.0.kill();
    }

    fn signal(&self, signal: libc::c_int) {
        // SAFETY: it touches no memory, and the group is the one that `spawn` made.
        unsafe { libc::killpg(self.0.id() as libc::pid_t, signal) };
    }
}

#[cfg(not(unix))]
impl Group {
    fn spawn(mut command: Command) -> io::Result<Self> {
        Ok(Self(command.spawn()?, None))
    }

    fn interrupt(&mut self) {}

    fn kill(&mut self) {
        if self.0.try_wait().is_ok_and(|status| status.is_none()) {
            _ = Command::new("taskkill").args(["/T", "/F", "/PID", &self.0.id().to_string()]).output();
            _ = self.0.kill();
        }
    }
}

#[cfg(unix)]
fn is_executable(path: &Path) -> bool {
    use std::os::unix::fs::PermissionsExt;
    path.metadata().is_ok_and(|file| file.is_file() && file.permissions().mode() & 0o111 != 0)
}

#[cfg(not(unix))]
fn is_executable(path: &Path) -> bool {
    path.is_file()
}
