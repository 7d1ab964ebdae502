//! Files that users stored with a release must keep opening whole. Never write these fixtures afresh.

use serde_json::Value;

use crate::common::*;

const STORED: &str = "tests/fixtures/format-1";
const SECOND: &str = "tests/fixtures/release-0.2";

/// Asserts that today's document says all that the stored one does. It may say more.
#[track_caller]
fn assert_repeats(today: &Value, stored: &Value, place: &str) {
    match stored {
        Value::Object(fields) => {
            fields.iter().for_each(|(name, field)| assert_repeats(&today[name], field, &format!("{place}.{name}")));
        }
        Value::Array(items) => {
            assert_eq!(list(today).len(), items.len(), "{place}");
            list(today).iter().zip(items).for_each(|(today, item)| assert_repeats(today, item, place));
        }
        Value::Number(_) => assert_close(number(today), number(stored), place),
        _ => assert_eq!(today, stored, "{place}"),
    }
}

fn document(path: &str) -> Value {
    serde_json::from_str(&read(path)).unwrap()
}

#[test]
fn results_read_as_schedules() {
    let saved = document(&format!("{STORED}/plan.json"));
    for file in ["plan.csv", "plan.json", "plan.xlsx"] {
        let checked = overhaul(&format!("check {EVERY_RULE} {STORED}/{file} --json"), &[]).exits(0).json();
        assert_repeats(&checked["schedule"], &saved["schedule"], file);
    }
}

#[test]
fn systems_and_results_of_the_second_release_give_the_figures_that_it_gave() {
    let systems = ["aldermere", "aldermere.xlsx", "imported", "windhaven.xlsx"];
    for (system, result) in systems.map(|system| (system, system.trim_end_matches(".xlsx"))) {
        let saved = document(&format!("{SECOND}/results/{result}.json"));
        for ending in ["csv", "json", "xlsx"] {
            let line = format!("check {SECOND}/{system} {SECOND}/results/{result}.{ending} --json");
            let checked = overhaul(&line, &[]).exits(0).json();
            for field in ["system", "scenario", "start_date", "schedule", "scores", "least_margin"] {
                assert_repeats(&checked[field], &saved[field], &format!("{line}: {field}"));
            }
        }
    }
}

/// A rule that was lost in reading would leave the stored schedule sound, but not the best.
#[test]
fn systems_of_the_second_release_keep_their_optima() {
    for (system, objective) in [("aldermere", "cost"), ("aldermere.xlsx", "cost"), ("imported", "reserve")] {
        let saved = document(&format!("{SECOND}/results/{}.json", system.trim_end_matches(".xlsx")));
        let solved = overhaul(&format!("solve {SECOND}/{system} --objective {objective} --json"), &[]).exits(0).json();
        for field in ["status", "value"] {
            assert_repeats(&solved[field], &saved[field], system);
        }
    }
}

#[test]
fn sweeps_of_the_second_release_go_on_without_solving_again() {
    let replan = format!("--plan {SECOND}/results/aldermere.csv --now 10 --windows +1 --method milp --solver microlp");
    for (name, system, flags, count) in [
        ("aldermere", "aldermere", "--objective cost --demand 100,130 --margin 10% --crew 90", 2),
        ("replanned", "aldermere.xlsx", &format!("--objective deviation {replan}"), 1),
        ("windhaven", "windhaven.xlsx", "--objective reserve --demand 140", 1),
        ("annealer", "../every-rule", "--method anneal --iterations 500 --cooling 0.8,0.9", 2),
    ] {
        let (scratch, stored) = (Scratch::new(), format!("{SECOND}/sweeps/{name}"));
        for file in names_in(format!("{stored}/results")) {
            scratch.write(&format!("study/results/{file}"), &read(format!("{stored}/results/{file}")));
        }
        let run = overhaul(&format!("sweep {SECOND}/{system} {flags} --output"), &[&scratch.path("study")]).exits(0);
        assert!(run.stderr.contains(&format!("Reusing {count} of {count}")), "{name}: {run:?}");
        let (today, then) = (table(scratch.path("study/summary.csv")), table(format!("{stored}/summary.csv")));
        assert_eq!(today.len(), then.len(), "{name}");
        for (today, (heading, cell)) in today.iter().zip(&then).flat_map(|(a, b)| b.iter().map(move |b| (a, b))) {
            match (today[heading].parse(), cell.parse()) {
                (Ok(today), Ok(then)) => assert_close(today, then, (name, heading)),
                _ => assert_eq!(&today[heading], cell, "{name}: {heading}"),
            }
        }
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
