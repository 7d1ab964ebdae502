//! Which of a unit's outages each row of a schedule or a plan is taken for.

#[path = "../support/mod.rs"]
mod support;

use std::fs;

use overhaul::{OutageRequest, Period, Plan, System, Unit};
use tempfile::TempDir;

use support::overhaul;

/// Unit A with a survey in weeks 1 to 2 and an overhaul in weeks 5 to 8, and unit B with a rewind.
fn system() -> System {
    System::builder("named", [0.0; 12])
        .unit(Unit::new("A", 100.0))
        .unit(Unit::new("B", 100.0))
        .outage(OutageRequest::new("A", 1).window(1, 2).name("Survey"))
        .outage(OutageRequest::new("A", 1).window(5, 8).name("Overhaul"))
        .outage(OutageRequest::new("B", 1).name("Rewind"))
        .build()
        .unwrap()
}

fn with_file<T>(text: &str, read: impl FnOnce(&str) -> T) -> T {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("plan.csv");
    fs::write(&path, text).unwrap();
    read(path.to_str().unwrap())
}

#[test]
fn a_plans_numbers_win_over_its_windows() {
    let line = "solve tests/fixtures/numbered-plan/system --plan tests/fixtures/numbered-plan/plan.csv --objective deviation --json";
    for (now, moved) in [("", 5.0), (" --now 6", 2.0)] {
        let result = overhaul(&Vec::from_iter(format!("{line}{now}").split(' '))).exits(0).json();
        assert_eq!((result["status"].as_str(), result["value"].as_f64()), (Some("optimal"), Some(moved)));
        assert_eq!(result["warnings"], serde_json::json!([]));
    }
}

#[test]
fn rows_go_by_name_then_by_number_then_by_fit() {
    for (text, starts) in [
        ("unit,name,start\nA,overhaul,1\nA, SURVEY ,7\nB,,3", [7, 1, 3]),
        ("name,start\nOverhaul,1\nRewind,3", [0, 1, 3]),
        ("name,start\nA#2,1\nB,3", [0, 1, 3]),
        ("unit,outage,name,start\nA,1,Overhaul,2", [0, 2, 0]),
        ("unit,outage,name,start\nA,1,Overhaul,9\nA,2,,11", [11, 9, 0]),
        ("unit,outage,start\nA,2,1", [0, 1, 0]),
        ("unit,outage,start\nA,1,3", [3, 0, 0]),
        ("unit,outage,start\nA,2,1\nA,1,7", [7, 1, 0]),
        // The survey has been added since.
        ("unit,outage,start\nA,1,6", [0, 6, 0]),
        ("unit,start\nA,6\nA,2", [2, 6, 0]),
    ] {
        let plan = with_file(text, |path| overhaul::read_plan(&system(), path));
        assert_eq!(plan.unwrap(), Plan::new(starts.map(Period::new)), "{text}");
    }
}

#[test]
fn a_schedule_goes_by_name_too() {
    let read = |text| with_file(text, |path| overhaul::read_schedule(&system(), path));
    for text in [
        "unit,name,start\nA,Overhaul,1\nA,Survey,7\nB,,3",
        r#"[{"unit":"A","name":"Overhaul","start":1}, {"unit":"A","start":7}, {"unit":"B","start":3}]"#,
    ] {
        assert_eq!(Vec::from_iter(read(text).unwrap().starts().iter().map(|start| start.number())), [7, 1, 3]);
    }
    let missing = read("unit,start\nA,6\nB,3").unwrap_err().to_string();
    assert!(missing.contains("Survey") || missing.contains("A#1"), "{missing}");
    let twice = read("unit,outage,name,start\nA,,Survey,1\nA,1,,6\nB,,,3").unwrap_err().to_string();
    assert!(twice.contains("row 3") && twice.contains("gives this outage too"), "{twice}");
}

#[test]
fn every_guess_and_no_other_match_gets_a_warning() {
    for (rows, guesses) in [
        ("A,1,5\nA,2,10", 0),
        ("A,,2\nA,,6", 0),
        ("A,2,6", 0),
        ("A,,6", 1),
        ("A,1,6", 1),
        ("A,,5\nA,,10", 1),
        ("A,1,1\nA,2,3\nA,3,6", 2),
    ] {
        let result = with_file(&format!("unit,outage,start\n{rows}\n"), |plan| {
            let system = "tests/fixtures/numbered-plan/system";
            overhaul(&["solve", system, "--plan", plan, "--objective", "deviation", "--json"]).exits(0).json()
        });
        let warnings = result["warnings"].as_array().unwrap();
        let guessed = warnings.iter().filter(|warning| warning.as_str().unwrap().contains("is guessed"));
        assert_eq!(guessed.count(), guesses, "{rows}: {warnings:?}");
    }
}

#[test]
fn check_reports_a_missing_outage_and_checks_the_rest() {
    let checked = |rows: &str| {
        with_file(rows, |path| overhaul(&["check", "tests/fixtures/register", path, "--json"]).exits(3).json())
    };
    let result = checked("name,start\nBoiler,1\nMajor,5\nGates,5\nSurvey,3\n");
    let violations = result["violations"].as_array().unwrap();
    let found: Vec<_> = violations.iter().map(|found| format!("{} {}", found["rule"], found["units"][0])).collect();
    assert_eq!(found, [r#""missing" "Ash 1""#, r#""blackout" "Ash 2""#]);
    assert_eq!((result["schedule"].as_array().unwrap().len(), result["scores"].as_object().unwrap().len()), (4, 0));
}

#[test]
fn a_fixed_outage_that_is_past_has_begun_though_the_plan_lacks_it() {
    let system = System::builder("", [0.0; 6]).unit(Unit::new("A", 1.0)).outage(OutageRequest::new("A", 3).fixed(1));
    let system = system.build().unwrap().with_plan(Plan::new([None]), Period::new(3)).unwrap();
    assert_eq!(overhaul::check(&system, &overhaul::Schedule::new(Period::new(1))).unwrap().violations, []);
}
