//! A sweep's folder: killed runs, reruns and shards.

use std::process::{Command, Stdio};

use crate::common::*;
use crate::support::{command, run};

const SWEEP: &str = "sweep --objective risk,energy --demand 84:112:2 --windows given,+1 --threads 1";
const CASES: usize = 60;

/// Runs a sweep into a folder, and returns how many scenarios it reused.
#[track_caller]
fn reused(line: &str, system: &str, folder: &str) -> usize {
    let said = overhaul(line, &[system, "--output", folder]).exits(0).stderr;
    said.split_once("Reusing ").map_or(0, |(_, rest)| rest.split(' ').next().unwrap().parse().unwrap())
}

fn saved(folder: &str) -> Vec<String> {
    names_in(format!("{folder}/results")).iter().map(|name| read(format!("{folder}/results/{name}"))).collect()
}

#[track_caller]
fn assert_same_as_a_plain_run(folder: &str) {
    let plain = overhaul(SWEEP, &[SMALL, "--json"]).exits(0).json();
    let rows = table(format!("{folder}/summary.csv"));
    assert_eq!((rows.len(), list(&plain["results"]).len()), (CASES, CASES));
    for (row, result) in rows.iter().zip(list(&plain["results"])) {
        assert_eq!(result["status"], row["status"]);
        assert_close(row["value"].parse().unwrap_or(0.0), result["value"].as_f64().unwrap_or(0.0), row);
    }
    assert!(["optimal", "infeasible"].iter().all(|status| rows.iter().any(|row| row["status"] == *status)));
}

/// Whether a sweep into this folder was killed with some of its results saved, and some not.
fn killed_part_way(folder: &str) -> bool {
    let args = [&Vec::from_iter(SWEEP.split(' '))[..], &[SMALL, "--output", folder]].concat();
    let mut child = command(&args).stdout(Stdio::null()).spawn().unwrap();
    while names_in(format!("{folder}/results")).len() < 5 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_micros(200));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    (5..CASES).contains(&saved(folder).len())
}

#[test]
fn a_sweep_killed_with_sigkill_goes_on_where_it_was() {
    let scratch = Scratch::new();
    // On a busy machine a sweep may end before the signal comes.
    let folder = (0..50).map(|i| scratch.path(&i.to_string())).find(|folder| killed_part_way(folder)).unwrap();
    let before = saved(&folder);
    assert_eq!(reused(SWEEP, SMALL, &folder), before.len());
    let after = saved(&folder);
    assert!(before.iter().all(|result| after.contains(result)), "a finished result was written again");
    assert_same_as_a_plain_run(&folder);
}

#[test]
fn three_shards_under_gnu_parallel_make_one_sweep() {
    require("parallel");
    let scratch = Scratch::new();
    let folder = scratch.path("study");
    let mut parallel = Command::new("parallel");
    parallel.args(["--jobs", "3", "--quote", env!("CARGO_BIN_EXE_overhaul")]).args(SWEEP.split(' '));
    parallel.args([SMALL, "--output", &folder, "--shard", "{}/3", ":::", "1", "2", "3"]);
    let printed = run(parallel.env("HOME", scratch.path(""))).exits(0).stdout;
    assert_eq!(printed.matches("20 scenarios: ").count(), 3, "{printed}");
    assert_eq!(names_in(&folder), ["results"]);
    assert_eq!(reused(SWEEP, SMALL, &folder), CASES);
    assert_same_as_a_plain_run(&folder);
}

#[test]
fn the_last_run_solves_what_a_lost_shard_did_not() {
    let scratch = Scratch::new();
    let folder = scratch.path("study");
    for shard in ["1/3", "3/3"] {
        assert_eq!(reused(&format!("{SWEEP} --shard {shard}"), SMALL, &folder), 0);
    }
    assert_eq!(reused(SWEEP, SMALL, &folder), CASES / 3 * 2);
    assert_same_as_a_plain_run(&folder);
}

#[test]
fn a_result_is_reused_only_for_the_same_system_and_settings() {
    let (scratch, line) = (Scratch::new(), "sweep --demand 100,140");
    let plan = scratch.write("plan.csv", "unit,start\nWasser,5\n");
    let after = |flags: &str, system: &str| {
        reused(line, SMALL, &scratch.path("study"));
        reused(&format!("{line} {flags}"), system, &scratch.path("study"))
    };
    for flags in ["", "--threads 3", "--demand 90", "--objective energy,risk", "--json"] {
        assert_eq!(after(flags, SMALL), 2, "{flags}");
    }
    let replan = format!("--plan {plan} --now 2");
    for flags in ["--gap 1%", "--seed 1", "--time-limit 5m", "--formulation xy", "--crew 17", &replan] {
        assert_eq!(after(flags, SMALL), 0, "{flags}");
    }
    assert_eq!(after("", &scratch.edited(SMALL, "Wasser", "Wasser")), 2, "the same system in another folder");
    for (from, to) in [("420.5,0.08,30", "420.5,0.08,31"), ("7,805", "7,806"), ("crew = 16", "crew = 17")] {
        assert_eq!(after("", &scratch.edited(SMALL, from, to)), 0, "{to}");
    }
}

#[test]
fn a_reused_result_is_the_one_that_was_saved() {
    let scratch = Scratch::new();
    let document = || overhaul("sweep --demand 100,140 --json", &[SMALL, "--output", &scratch.path("study")]).json();
    assert_eq!(document(), document());
}

#[test]
fn a_damaged_result_is_solved_again() {
    let scratch = Scratch::new();
    let (folder, name) = (scratch.path("study"), "study/results/risk_demand-100_windows-given.json");
    reused("sweep", SMALL, &folder);
    let sound = read(scratch.path(name));
    let damaged = [
        sound[..sound.len() / 2].into(),
        sound.replace("\"value\": 10.", "\"value\": 9."),
        sound.replace("\"start\": 5", "\"start\": 6"),
        sound.replace("\"format\": 1", "\"format\": 2"),
    ];
    for text in damaged {
        scratch.write(name, &text);
        assert_eq!(reused("sweep", SMALL, &folder), 0, "{text}");
        assert_close(table(format!("{folder}/summary.csv"))[0]["value"].parse().unwrap(), SMALL_RISK, text);
    }
}
