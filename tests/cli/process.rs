//! Signals, and readers that go away.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use crate::Desk;
use crate::support::{command, run};

const LONG_SEARCH: [&str; 9] =
    ["solve", "eskom", "--method", "anneal", "--threads", "1", "--verbose", "--json", "--time-limit"];

/// A search that has found a schedule, and is still running.
fn searching(command: &mut Command) -> Child {
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut log = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    let has_value = |line: &String| line.split(' ').nth(3).is_some_and(|value| value.parse().is_ok_and(f64::is_finite));
    log.find(|line| line.starts_with("progress") && has_value(line)).expect("a schedule is found");
    child
}

/// Sends these signals, and returns why the search says that it ended.
fn stop_after(child: Child, signals: &[&str]) -> String {
    let kills: String = signals.iter().map(|signal| format!("kill -{signal} {};", child.id())).collect();
    Command::new("sh").args(["-c", &kills]).status().unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(0), "{signals:?}");
    let document: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(document["schedule"].as_array().unwrap().len(), 131);
    document["stop"].as_str().unwrap().into()
}

#[test]
fn ctrl_c_sigterm_and_sighup_give_the_best_schedule_so_far() {
    // `timeout` sends its signal to the command, and again to the whole group.
    for signals in [&["INT"][..], &["TERM"], &["TERM", "TERM"], &["HUP"]] {
        let mut command = command(&LONG_SEARCH);
        // The tests may themselves run under nohup, and the command would inherit that.
        // SAFETY: `signal` may be called between fork and exec.
        unsafe {
            std::os::unix::process::CommandExt::pre_exec(&mut command, || {
                libc::signal(libc::SIGHUP, libc::SIG_DFL);
                Ok(())
            })
        };
        assert_eq!(stop_after(searching(command.arg("10m")), signals), "interrupted");
    }
}

#[test]
fn under_nohup_a_hang_up_does_not_stop_the_search() {
    let child = searching(Command::new("nohup").arg(env!("CARGO_BIN_EXE_overhaul")).args(LONG_SEARCH).arg("4"));
    assert_eq!(stop_after(child, &["HUP"]), "time_limit");
}

#[cfg(target_os = "linux")]
#[test]
fn a_solver_that_aborts_leaves_the_schedule_in_hand() {
    let mut child = searching(&mut command(&[
        "solve",
        "ieee-rts",
        "--objective",
        "reserve",
        "--solver",
        "microlp",
        "-v",
        "--json",
    ]));
    let process = child.id() as libc::pid_t;
    let solver = || {
        let mut threads = std::fs::read_dir(format!("/proc/{process}/task")).ok()?.flatten();
        let is_solver = |thread: &std::fs::DirEntry| {
            std::fs::read_to_string(thread.path().join("comm")).is_ok_and(|name| name == "solver\n")
        };
        threads.find(is_solver)?.file_name().to_str()?.parse::<libc::pid_t>().ok()
    };
    let thread = loop {
        std::thread::sleep(std::time::Duration::from_millis(50));
        assert!(child.try_wait().unwrap().is_none(), "the solver has ended");
        if let Some(thread) = solver() {
            break thread;
        }
    };
    // A thread has its name a moment before it is watched.
    std::thread::sleep(std::time::Duration::from_millis(200));
    // SAFETY: the call takes only numbers, and the thread is our child's.
    unsafe { libc::syscall(libc::SYS_tgkill, process, thread, libc::SIGABRT) };
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(0));
    let document: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!((document["status"].as_str(), document["schedule"].as_array().unwrap().len()), (Some("feasible"), 32));
    assert!(document["warnings"].to_string().contains("microlp gave up"), "{document}");
}

#[test]
fn a_closed_pipe_ends_the_command_quietly_and_its_files_are_written() {
    let desk = Desk::new();
    for line in ["solve fleet --quiet --output plan.csv", "check fleet plan.csv --quiet", "completions bash", "--help"]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_eq!(run(desk.command(line).stdout(writer)).exits(0).stderr, "", "{line}");
    }
}
