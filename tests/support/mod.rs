//! Runs the binary as a user would. A test crate includes this with `#[path = "../support/mod.rs"] mod support;`.

use std::process::Command;

use serde_json::Value;

/// What one run left behind.
#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    /// Standard output as one JSON document.
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("not JSON ({error}): {self:#?}"))
    }

    /// Asserts the exit code, and shows what was printed where it differs.
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "stdout:\n{}\nstderr:\n{}", self.stdout, self.stderr);
        self
    }
}

/// The binary, set to run in the repository's root whatever the terminal of the test run.
pub fn command(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_overhaul"));
    command.args(args).current_dir(env!("CARGO_MANIFEST_DIR")).env_remove("COLUMNS").env_remove("CLICOLOR_FORCE");
    command
}

/// Runs a command to its end.
#[track_caller]
pub fn run(command: &mut Command) -> Run {
    let output = command.output().expect("the command starts");
    let text = |bytes| String::from_utf8(bytes).expect("the output is UTF-8");
    let code = output.status.code().expect("no signal ends the command");
    Run { code, stdout: text(output.stdout), stderr: text(output.stderr) }
}

/// Runs `overhaul` with these arguments in the repository's root.
#[track_caller]
pub fn overhaul(args: &[&str]) -> Run {
    run(&mut command(args))
}
