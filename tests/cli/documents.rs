//! The JSON documents and exit codes that scripts rely on.

use serde_json::{Value, json};

use crate::support::overhaul;
use crate::{Desk, SMALL};

/// Asserts that the document has these fields; it may have others.
#[track_caller]
fn has(document: &Value, expected: Value) {
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(document.get(key), Some(value), "{key} in {document:#}");
    }
}

#[test]
fn a_proven_schedule() {
    let run = Desk::new().run("solve fleet --json").exits(0);
    let document = run.json();
    has(
        &document,
        json!({
            "format": 1, "system": "Two stations", "objective": "risk", "sense": "minimise",
            "status": "optimal", "stop": "proven",
            "scenario": { "demand_percent": 100.0, "safety_margin": 0.0, "crew": null, "windows": "given" },
            "schedule": [
                { "unit": "North", "outage": 1, "start": 3, "end": 4, "start_date": "2027-01-18", "end_date": "2027-01-31", "slack": 0 },
                { "unit": "South", "outage": 1, "start": 2, "end": 2, "start_date": "2027-01-11", "end_date": "2027-01-17", "slack": 0 },
            ],
        }),
    );
    for figure in [&document["value"], &document["bound"], &document["scores"]["risk"]] {
        assert!((figure.as_f64().unwrap() - (0.1 * 33.0 + 0.3 * 12.0)).abs() < 1e-5, "{document:#}");
    }
    assert_eq!(run.stderr, "2 units, 200 MW; 2 outages; 5 weeks from 4 Jan 2027; peak 160 MW\n");
}

#[test]
fn an_infeasible_system_exits_3_and_its_repair_flag_works() {
    let desk = Desk::new();
    let document = desk.run("solve fleet --demand 120 --json").exits(3).json();
    has(&document, json!({ "status": "infeasible", "stop": "proven", "value": null, "gap": null, "schedule": [] }));
    has(&document["conflict"][0], json!({ "rule": "window", "units": ["North"], "periods": [1, 2, 3, 4] }));
    // With one unit out, 100 MW must cover 120% of week 4's 95 MW.
    has(&document["repairs"][0], json!({ "rule": "demand", "amount": 14.0, "flags": ["--demand", "105.26%"] }));
    desk.run("solve fleet --demand 105.26%").exits(0);
}

#[test]
fn no_schedule_in_time_exits_4() {
    let document = overhaul(&["solve", "ieee-rts", "--demand", "103", "--time-limit", "0", "--json"]).exits(4).json();
    has(&document, json!({ "status": "unknown", "stop": "time_limit", "value": null, "schedule": [] }));
}

#[test]
fn check_exits_3_and_lists_each_violation() {
    let desk = Desk::new();
    desk.write("plan.csv", "unit,start\nNorth,2\nSouth,3\n");
    let document = desk.run("check fleet plan.csv --json").exits(3).json();
    has(&document, json!({ "format": 1, "feasible": false }));
    assert_eq!(document["violations"].as_array().unwrap().len(), 1);
    has(
        &document["violations"][0],
        json!({ "rule": "demand", "units": ["North", "South"], "periods": [3], "amount": 80.0 }),
    );
}

#[test]
fn a_solvers_log_stays_out_of_the_document() {
    let solvers = [("highs", cfg!(feature = "highs")), ("cbc", cfg!(feature = "cbc"))];
    for (solver, _) in solvers.into_iter().filter(|&(_, built)| built) {
        let run = overhaul(&["solve", SMALL, "--solver", solver, "--verbose", "--json"]).exits(0);
        has(&run.json(), json!({ "status": "optimal", "method": "milp" }));
        assert!(run.stderr.lines().any(|line| !line.starts_with("progress")), "{solver} logged nothing");
    }
}
