//! Help, completions and flags that are refused.

use crate::support::overhaul;
use crate::{Desk, shows};

const COMMANDS: [&str; 10] =
    ["solve", "check", "simulate", "options", "export", "fit", "sweep", "tradeoff", "init", "serve"];

#[test]
fn the_version_is_the_packages() {
    assert_eq!(overhaul(&["--version"]).exits(0).stdout, format!("overhaul {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn help_lists_every_command_and_each_has_an_example() {
    shows(&overhaul(&["--help"]).exits(0).stdout, &COMMANDS);
    for command in COMMANDS {
        shows(&overhaul(&[command, "--help"]).exits(0).stdout, &["Example", &format!("\n overhaul {command}")]);
    }
}

#[test]
fn output_has_the_same_short_flag_in_every_command() {
    for command in ["solve", "check", "export", "fit", "sweep", "tradeoff"] {
        shows(&overhaul(&[command, "--help"]).exits(0).stdout, &["-o, --output"]);
    }
}

#[test]
fn the_manual_has_every_flag_of_solve_and_check() {
    let manual = include_str!("../../docs/commands.md");
    for help in ["solve", "check"].map(|command| overhaul(&[command, "--help"]).stdout) {
        let words = help.split(|c: char| !c.is_ascii_alphabetic() && c != '-');
        shows(manual, &words.filter(|word| word.starts_with("--")).collect::<Vec<_>>());
    }
}

#[test]
fn completions_know_commands_flags_and_values() {
    for shell in ["bash", "zsh", "fish"] {
        shows(&overhaul(&["completions", shell]).exits(0).stdout, &["tradeoff", "time-limit", "deviation"]);
    }
}

#[test]
fn a_bad_flag_exits_2_with_its_cause_and_prints_no_result() {
    let desk = Desk::new();
    for (flags, cause) in [
        ("--demand 1.03", "per cent"),
        ("--demand NaN", "finite"),
        ("--margin 15", "15%"),
        ("--crew -1", "0 or more"),
        ("--windows wide", "relaxed"),
        ("--time-limit soon", "seconds"),
        ("--time-limit 1e300", "none"),
        ("--gap 200%", "100%"),
        ("--threads 0", "threads"),
        ("--objective speed", "risk"),
        ("--objective cost", "needs"),
        ("--objective deviation", "plan"),
        ("--method graph --solver microlp", "milp"),
        ("--now 3", "--plan"),
        ("--start missing.csv", "missing.csv"),
        ("--output plan.pdf", ".csv"),
        ("--output missing/plan.csv", "folder"),
    ] {
        let run = desk.run(&format!("solve fleet --json {flags}")).exits(2);
        shows(&run.stderr, &[cause]);
        assert_eq!(run.stdout, "", "{flags}");
    }
}
