//! `overhaul sweep`: the published scenarios, lists and ranges, and what it prints and saves.

use serde_json::{Value, json};

use crate::common::*;

fn results(line: &str) -> Vec<Value> {
    list(&overhaul(&format!("sweep {line} --json"), &[]).exits(0).json()["results"]).to_vec()
}

#[track_caller]
fn proves_the_published_scenarios(system: &str, demands: &str, count: usize) {
    let line = format!("{system} --objective risk,energy --demand {demands} --windows given,relaxed --time-limit none");
    let (results, mut optima) = (results(&line), table(format!("data/{system}/expected/optima.csv")));
    optima.retain(|row| row["objective"] != "reserve");
    assert_eq!((results.len(), optima.len()), (count, count));
    for (result, row) in results.iter().zip(optima) {
        let scenario = &result["scenario"];
        assert_eq!([&result["objective"], &scenario["windows"]], [&row["objective"], &row["windows"]]);
        assert_eq!(number(&scenario["demand_percent"]).to_string(), row["demand_percent"]);
        assert_eq!(result["status"], "optimal", "{row:?}");
        assert_close(number(&result["value"]), row["optimum"].parse().unwrap(), &row);
    }
}

#[test]
fn the_twelve_published_scenarios_of_unit21_are_proven() {
    proves_the_published_scenarios("unit21", "100,103,106.5", 12);
}

#[test]
fn the_eight_published_scenarios_of_ieee_rts_are_proven() {
    proves_the_published_scenarios("ieee-rts", "100,103", 8);
}

#[test]
fn lists_and_ranges_give_the_figures_that_a_person_would_type() {
    for (flags, key, expected) in [
        ("--demand 99.8:100.1:0.1", "demand_percent", json!([99.8, 99.9, 100.0, 100.1])),
        ("--demand 90,98:100,90% --demand 95", "demand_percent", json!([90.0, 98.0, 99.0, 100.0, 95.0])),
        ("--margin 0:7%:3%", "safety_margin", json!([0.0, 0.03, 0.06])),
        ("--crew 16:20:2", "crew", json!([16.0, 18.0, 20.0])),
        ("--windows +0:+2,given,relaxed", "windows", json!(["given", "+1", "+2", "relaxed"])),
    ] {
        let found = results(&format!("{SMALL} {flags}")).into_iter().map(|result| result["scenario"][key].clone());
        assert_eq!(Value::from_iter(found), expected, "{flags}");
    }
}

#[test]
fn unsound_flags_are_refused_before_anything_is_saved() {
    let scratch = Scratch::new();
    for (flags, cause) in [
        ("--demand 110:100", "FROM at most TO"),
        ("--demand 100:110:0", "a step above 0"),
        ("--demand 100,,103", "expected a number"),
        ("--demand 1.03", "per cent"),
        ("--demand 100:200:1e-9", "larger steps"),
        ("--demand 100:300 --crew 1:100", "larger steps"),
        ("--windows given,-1", "`given`, `relaxed`"),
        ("--shard 0/3", "from 1 to N"),
        ("--shard 4/3", "from 1 to N"),
        ("--objective risk,cost", "needs"),
        ("--objective risk,lole --method milp", "graph"),
        ("--piecewise", "energy"),
    ] {
        let refusal = overhaul(&format!("sweep ieee-rts {flags}"), &["--output", &scratch.path("out")]).exits(2).stderr;
        assert!(refusal.contains(cause), "{flags}: {refusal}");
        assert_eq!(names_in(scratch.path("")), [""; 0], "{flags}");
    }
}

#[test]
fn each_row_has_its_change_against_the_base_and_an_infeasible_one_is_a_row() {
    let scratch = Scratch::new();
    let printed = overhaul("sweep --demand 80,100,140", &[SMALL, "--output", &scratch.path("out")]).exits(0).stdout;
    assert_eq!(names_in(scratch.path("out")), ["chart.svg", "results", "summary.csv", "summary.json"]);
    assert_eq!(names_in(scratch.path("out/results")).len(), 3);

    let rows = table(scratch.path("out/summary.csv"));
    let figure = |row: usize, column: &str| rows[row][column].parse::<f64>().unwrap();
    let change = (figure(0, "value") / SMALL_RISK - 1.0) * 100.0;
    assert!(change < -0.1 && (figure(0, "change_percent") - change).abs() < 1e-4, "{rows:?}");
    assert_eq!((figure(1, "change"), rows[2]["status"].as_str(), rows[2]["value"].as_str()), (0.0, "infeasible", ""));

    let line = |demand: &str| printed.lines().find(|line| line.contains(demand)).unwrap();
    assert!(line(" 80%").contains(&format!("{change:.2}%")) && line(" 100%").contains("base"), "{printed}");
    assert!(line(" 140%").contains("infeasible") && printed.contains("Infeasible at demand 140%"), "{printed}");
}

#[test]
fn piecewise_applies_to_the_energy_rows_and_gives_both_values() {
    let results = results(&format!("{SMALL} --objective risk,energy --piecewise --demand 90,100"));
    assert!(results[..2].iter().all(|result| result.get("approximate_value").is_none()));
    for (result, demand) in results[2..].iter().zip([90, 100]) {
        let alone = overhaul(&format!("solve {SMALL} --objective energy --piecewise --demand {demand} --json"), &[]);
        assert_close(number(&result["approximate_value"]), number(&alone.json()["approximate_value"]), demand);
        assert_eq!(result["value"], result["scores"]["energy"]);
    }
}
