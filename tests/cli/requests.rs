//! A coordinator's requests, from the list to the answers.
//!
//! The optima of the fixtures were proven by HiGHS on a model that shares no code with the product.

use serde_json::{Value, json};

use crate::support::overhaul;
use crate::{Desk, shows};

const FIXTURES: &str = "tests/fixtures/requests";

fn solved(system: &str, flags: &[&str]) -> Value {
    let result = overhaul(&[&["solve", &format!("{FIXTURES}/{system}"), "--json"], flags].concat()).exits(0).json();
    assert_eq!(result["status"], "optimal");
    result
}

/// North and South cannot both be out in week 2 or 3, and neither in another.
fn crowded() -> Desk {
    let desk = Desk::new();
    desk.write("fleet/demand.csv", "period,demand_mw\n1,150\n2,90\n3,80\n4,150\n");
    desk.write("fleet/units.csv", "unit,capacity_mw\nNorth,100\nSouth,100\n");
    let rows = "North,1,2,1,yes,,\nNorth,1,3,5,no,0.5,1\nSouth,1,3,2,yes,,\n";
    desk.write(
        "fleet/outages.csv",
        &format!("unit,duration,preferred_start,priority,optional,overrun_chance,overrun\n{rows}"),
    );
    desk
}

#[test]
fn a_year_of_requests_has_its_known_optima() {
    for (system, flags, declined, deviation) in [
        ("requests", &[][..], 0.0, 477.0),
        ("requests", &["--confidence", "90%"], 0.0, 800.0),
        ("requests-crowded", &[], 5.0, 170.0),
    ] {
        let result = solved(system, flags);
        assert_eq!((&result["declined_priority"], &result["value"]), (&json!(declined), &json!(deviation)));
    }
}

#[test]
fn a_units_dated_outages_pass_each_other() {
    let plan = format!("{FIXTURES}/order-of-outages/plan.csv");
    for now in [&[][..], &["--now", "16"]] {
        let flags = [&["--objective", "deviation", "--plan", &plan], now].concat();
        assert_eq!(solved("order-of-outages/system", &flags)["value"], 0.0);
    }
}

#[test]
fn a_declined_request_is_written_with_no_start_and_read_back_from_every_file() {
    let desk = crowded();
    let solve = "solve fleet --objective deviation";
    let text = desk.run(&format!("{solve} -o plan.csv -o plan.json -o plan.xlsx")).exits(0).stdout;
    shows(&text, &["Optimal: deviation 2 weeks, with 1 request declined (priority 1).", "expected clashes 0.5"]);
    shows(&desk.read("plan.csv"), &["North,1,,,,\nNorth,2,3,3,"]);
    let result: Value = serde_json::from_str(&desk.read("plan.json")).unwrap();
    assert_eq!(result["declined"], json!([{ "unit": "North", "outage": 1, "priority": 1.0 }]));
    assert_eq!(result["schedule"][0]["slack"], 0);

    desk.write("short.csv", "unit,start\nNorth#2,3\nSouth,2\n");
    desk.write("model.sol", "# Objective value = 2\nx_North.1.2 0\nx_North.2.3 1\nx_South.1.2 1\n");
    for file in ["plan.csv", "plan.json", "plan.xlsx", "short.csv", "model.sol"] {
        let checked = desk.run(&format!("check fleet {file} --json")).exits(0).json();
        assert_eq!((&checked["schedule"], &checked["declined"]), (&result["schedule"], &result["declined"]), "{file}");
    }
    let again = desk.run(&format!("{solve} --plan plan.xlsx --start plan.csv --strict --json")).exits(0).json();
    assert_eq!((&again["value"], &again["moves"]["kept"]), (&json!(0.0), &json!(2)));

    desk.write("short.csv", "unit,outage,start\nNorth,1,2\nNorth,2,\n");
    shows(&desk.run("check fleet short.csv").exits(3).stdout, &["1 missing"]);
}

#[test]
fn a_sweep_takes_up_its_saved_results_that_decline() {
    let desk = crowded();
    let sweep = || desk.run("sweep fleet --objective deviation --demand 100,101 --output runs --json").exits(0).json();
    let first = sweep();
    assert_eq!(first["results"][0]["declined_priority"], 1.0);
    // The times too are those that were saved.
    assert_eq!(sweep()["results"], first["results"]);
}

#[test]
fn a_breach_that_is_tolerated_is_said() {
    let desk = crowded();
    desk.write("fleet/demand.csv", "period,demand_mw\n1,230\n2,90\n3,80\n4,150\n");
    let text = desk.run("solve fleet --objective deviation --tolerate -o plan.json").exits(0).stdout;
    shows(&text, &["One breach is tolerated (demand)", "Tolerated"]);
    let checked = desk.run("check fleet plan.json --tolerate --json").exits(0).json();
    assert_eq!((&checked["tolerated"][0]["amount"], &checked["violations"]), (&json!(30.0), &json!([])));
}

#[test]
fn a_tie_has_outages_and_is_no_unit() {
    let desk = Desk::new();
    let read = desk.run("inspect tessmoor --json").exits(0).json();
    assert_eq!([&read["units"], &read["caps"]].map(|list| list.as_array().unwrap().len()), [8, 2]);
    let result = desk.run("solve tessmoor --json --availability in.csv").exits(0).json();
    let in_areas: u64 = result["areas"].as_array().unwrap().iter().map(|area| area["outages"].as_u64().unwrap()).sum();
    assert_eq!(in_areas, 9);
    let shares = desk.read("in.csv");
    assert!(shares.lines().next().unwrap().ends_with("Spit,Moor line"));
    assert_eq!(shares.lines().filter(|line| line.ends_with(",0")).count(), 8);
}

#[test]
fn each_request_gets_its_answer_and_each_period_its_room() {
    let desk = crowded();
    let text = desk.run("solve fleet --objective deviation -o plan.json -o plan.xlsx").exits(0).stdout;
    let result: Value = serde_json::from_str(&desk.read("plan.json")).unwrap();
    let answers = result["requests"].as_array().unwrap();
    assert_eq!(Vec::from_iter(answers.iter().map(|answer| &answer["verdict"])), ["declined", "as_asked", "moved"]);
    assert_eq!(result["room_mw"], json!([50.0, 10.0, 20.0, 50.0]));
    shows(&text, &["1 as asked, 1 moved, 1 declined."]);

    let mut book = calamine::open_workbook_auto(desk.0.path().join("plan.xlsx")).unwrap();
    let sheet = calamine::Reader::worksheet_range(&mut book, "Requests").unwrap();
    assert_eq!(sheet.rows().nth(3).unwrap().last().unwrap(), answers[2]["reason"]["message"].as_str().unwrap());
}
