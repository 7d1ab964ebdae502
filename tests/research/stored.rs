//! Files that users stored in format 1 must keep opening. Never write these fixtures afresh.

use crate::common::*;

const STORED: &str = "tests/fixtures/format-1";

#[test]
fn results_read_as_schedules() {
    let saved: serde_json::Value = serde_json::from_str(&read(format!("{STORED}/plan.json"))).unwrap();
    for file in ["plan.csv", "plan.json", "plan.xlsx"] {
        let mut checked = overhaul(&format!("check {EVERY_RULE} {STORED}/{file} --json"), &[]).exits(0).json();
        // The stored result is older than this field.
        for row in checked["schedule"].as_array_mut().unwrap() {
            row.as_object_mut().unwrap().shift_remove("own_cost");
        }
        assert_eq!(checked["schedule"], saved["schedule"], "{file}");
    }
}

#[test]
fn a_sweeps_finished_scenarios_are_not_solved_again() {
    let scratch = Scratch::new();
    for name in names_in(format!("{STORED}/results")) {
        scratch.write(&format!("study/results/{name}"), &read(format!("{STORED}/results/{name}")));
    }
    let run = overhaul(&format!("sweep {EVERY_RULE} --demand 100,150 --output"), &[&scratch.path("study")]).exits(0);
    assert!(run.stderr.contains("Reusing 2 of 2") && run.stdout.contains("1 optimal, 1 infeasible"), "{run:?}");
}
