//! Ctrl-C, and readers that go away.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use crate::Desk;
use crate::support::{command, run};

#[test]
fn ctrl_c_gives_the_best_schedule_so_far() {
    let args = ["solve", "eskom", "--method", "anneal", "--time-limit", "10m", "--verbose", "--json"];
    let mut child = command(&args).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut log = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    let has_value = |line: &String| line.split(' ').nth(3).is_some_and(|value| value.parse().is_ok_and(f64::is_finite));
    log.find(|line| line.starts_with("progress") && has_value(line)).expect("a schedule is found");

    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    drop(log);
    let output = child.wait_with_output().unwrap();
    let document: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!((output.status.code(), document["stop"].as_str()), (Some(0), Some("interrupted")));
    assert_eq!(document["schedule"].as_array().unwrap().len(), 131);
}

#[test]
fn a_closed_pipe_ends_the_command_quietly_and_its_files_are_written() {
    let desk = Desk::new();
    for line in ["solve fleet --quiet --output plan.csv", "check fleet plan.csv", "completions bash", "--help"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_eq!(run(desk.command(line).stdout(writer)).exits(0).stderr, "", "{line}");
    }
}
