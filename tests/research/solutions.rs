//! Solution files as other solvers wrote them for the `risk` model of the small system.

use crate::common::*;

const SAMPLES: &str = "tests/fixtures/solutions";

fn sample(name: &str) -> String {
    format!("{SAMPLES}/{name}")
}

fn samples(infeasible: bool) -> Vec<String> {
    let names = names_in(SAMPLES).into_iter().filter(|name| name != "README.md");
    names.filter(|name| name.contains("infeasible") == infeasible).map(|name| sample(&name)).collect()
}

#[track_caller]
fn assert_optimal(file: &str) {
    let checked = overhaul("check --json", &[SMALL, file]).exits(0).json();
    assert_close(number(&checked["scores"]["risk"]), SMALL_RISK, file);
}

#[test]
fn every_solvers_file_reads_as_the_optimal_schedule() {
    let scratch = Scratch::new();
    assert!(samples(false).len() >= 8);
    for file in samples(false) {
        assert_optimal(&file);
        assert_optimal(&scratch.write("windows.txt", &format!("\u{feff}{}", read(&file).replace('\n', "\r\n"))));
    }
}

#[test]
fn a_file_with_no_solution_is_refused_with_the_solvers_status() {
    assert!(samples(true).len() >= 3);
    for file in samples(true) {
        let refusal = overhaul("check", &[SMALL, &file]).exits(2).stderr;
        assert!(refusal.contains(&file) && refusal.contains("wrote no schedule"), "{refusal}");
    }
}

#[test]
fn check_saves_the_schedule_of_a_solution() {
    let scratch = Scratch::new();
    let plan = scratch.path("plan.csv");
    overhaul("check", &[SMALL, &sample("cbc.sol"), "--output", &plan]).exits(0);
    assert_eq!(table(&plan).len(), 6);
    assert_optimal(&plan);
}

#[test]
fn a_solution_starts_a_search() {
    let line = format!("solve {SMALL} --method milp --time-limit 0 --json --start {}", sample("cplex.sol"));
    assert_close(number(&overhaul(&line, &[]).exits(0).json()["value"]), SMALL_RISK, "the start");
}

#[test]
fn a_damaged_or_foreign_solution_is_refused_with_its_cause() {
    let (scratch, sound) = (Scratch::new(), read(sample("gurobi.sol")));
    let xml = read(sample("cplex.sol"));
    for (text, cause) in [
        (sound.replace("x_Wasser.1.5 1", "x_Wasser.1.5 0.5"), "the value is 0.5; expected 0 or 1"),
        (sound.replace("x_Wasser.1.5 1", "x_Wasser.1.5 one"), "expected 0 or 1"),
        (sound.replace("x_Wasser.1.5 1", "x_Wasser.1.5 0"), "\"Wasser\" has no start"),
        (sound.replace("x_Wasser.1.5 1", "x_Wasser.1.5 1\nx_Wasser.1.6 1"), "already starts in week 5"),
        (sound.replace("x_Wasser.1.5", "x_Wasser.1.13"), "no such unit, outage or period"),
        (sound.replace("x_Wasser", "x_Wind"), "no such unit, outage or period"),
        (sound.replace("x_", "C"), "no start variable"),
        (xml[..xml.len() / 2].into(), "not sound XML"),
    ] {
        let refusal = overhaul("check", &[SMALL, &scratch.write("damaged.sol", &text)]).exits(2).stderr;
        assert!(refusal.contains("damaged.sol") && refusal.contains(cause), "expected {cause:?}: {refusal}");
    }
}
