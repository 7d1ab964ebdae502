//! The planner's answers, against the command line's and against enumeration.

use std::fs;

use overhaul::{Objective, Period, Schedule};
use serde_json::{Value, json};

use crate::server::Server;
use crate::support::overhaul;

const SMALL: &str = "tests/fixtures/small";

fn starts(state: &Value) -> Vec<Period> {
    serde_json::from_value(state["starts"].clone()).unwrap()
}

/// Every feasible schedule of the small system, with its risk.
fn feasible() -> Vec<(Vec<Period>, f64)> {
    let system = overhaul::read(SMALL).unwrap();
    let mut all = vec![Vec::new()];
    for outage in system.outages() {
        let window = || (outage.earliest.number()..=outage.latest.number()).filter_map(Period::new);
        all = all.iter().flat_map(|earlier| window().map(move |start| [&earlier[..], &[start]].concat())).collect();
    }
    let scored = all.into_iter().filter_map(|starts| {
        let assessment = overhaul::check(&system, &Schedule::new(starts.clone())).unwrap();
        assessment.is_feasible().then(|| (starts, assessment.scores.get(Objective::Risk).unwrap()))
    });
    scored.collect()
}

#[test]
fn a_solve_around_a_pin_is_the_best_that_keeps_it() {
    let (server, feasible) = (Server::start(&[SMALL]), feasible());
    let (worst, _) = feasible.iter().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap();
    for pin in 0..worst.len() {
        server.change(json!({ "starts": worst, "pins": [pin] })).is(200);
        let found = starts(&server.solve(json!({})));
        let kept = || feasible.iter().filter(|(starts, _)| starts[pin] == worst[pin]);
        let (_, risk) = kept().find(|(starts, _)| *starts == found).expect("a feasible schedule that keeps the pin");
        assert!(kept().all(|(_, other)| *other > risk - 1e-9));
    }
    for route in ["views/plan", "files/report.html"] {
        assert!(server.get(&format!("systems/1/{route}")).text().contains("Optimal with 1 outage pinned"));
    }
}

#[test]
fn deviation_mends_a_schedule_with_the_least_moves() {
    let (server, feasible) = (Server::start(&[SMALL]), feasible());
    let broken = vec![Period::new(4).unwrap(); feasible[0].0.len()];
    let moved = |starts: &[Period]| starts.iter().map(|start| start.number().abs_diff(4)).sum::<usize>();
    server.change(json!({ "starts": broken })).is(200);
    let mended = starts(&server.solve(json!({ "objective": "deviation" })));
    assert_eq!(Some(moved(&mended)), feasible.iter().map(|(starts, _)| moved(starts)).min());
}

#[test]
fn a_pin_outside_its_window_is_refused() {
    let server = Server::start(&["unit21"]);
    server.change(json!({ "starts": vec![30; 21], "pins": [0] })).is(200);
    server.post("systems/1/solve", json!({})).refuses(422, "unit 1 is pinned at week 30, outside its window");
}

#[test]
fn a_proof_is_shown_only_for_the_draft_that_it_is_about() {
    let server = Server::start(&[SMALL]);
    let proven = || server.get("systems/1/views/plan").is(200).text().contains(">Optimal<");
    let mut moved = starts(&server.solve(json!({})));
    assert!(proven());
    server.change(json!({ "scenario": { "windows": "relaxed" } })).is(200);
    assert!(!proven());
    server.change(json!({ "run": 1 })).is(200);
    assert!(proven());
    moved[0] = Period::new(12).unwrap();
    server.change(json!({ "starts": moved })).is(200);
    assert!(!proven());
}

#[test]
fn downloads_are_the_files_that_the_commands_write() {
    let (server, folder) = (Server::start(&[SMALL, "--demand", "98"]), tempfile::tempdir().unwrap());
    let path = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    for name in ["model.lp", "model.mps"] {
        let flags = ["--demand", "98", "--objective", "energy", "--formulation", "xy", "--output", &path(name)];
        overhaul(&[&["export", SMALL], &flags[..]].concat()).exits(0);
        let answer = server.get(&format!("systems/1/files/{name}?objective=energy&formulation=xy")).is(200);
        assert_eq!(answer.text(), fs::read_to_string(path(name)).unwrap());
    }
    server.solve(json!({}));
    let best = overhaul(&["solve", SMALL, "--demand", "98", "--json"]).json()["value"].as_f64().unwrap();
    for name in ["schedule.csv", "schedule.xlsx"] {
        fs::write(path(name), server.get(&format!("systems/1/files/{name}")).is(200).body).unwrap();
        let checked = overhaul(&["check", SMALL, &path(name), "--demand", "98", "--json"]).exits(0).json();
        assert!((checked["scores"]["risk"].as_f64().unwrap() - best).abs() < 1e-9);
    }
}

#[test]
fn a_sweep_is_kept_and_every_view_draws() {
    let server = Server::start(&[SMALL]);
    let views = || ["plan", "data", "runs", "sweep"].map(|name| server.get(&format!("systems/1/views/{name}")).is(200));
    assert!(views()[1].text().contains("capacity (MW)"));
    server.post("systems/1/sweep", json!({ "demand": [100, 300], "windows": ["given"] })).is(202);
    server.finished(1);
    for objective in ["risk", "energy"] {
        server.solve(json!({ "objective": objective }));
    }
    let [_, _, runs, sweep] = views().map(|view| view.text());
    assert!(runs.contains("10.733222") && runs.contains("14 050.507"));
    assert!(sweep.contains("10.733222") && sweep.contains("1 optimal, 1 infeasible"));
    assert_eq!(server.get("systems/1/files/sweep.csv").is(200).text().lines().count(), 3);
}

#[test]
fn a_start_that_is_taken_gets_the_best_plan_that_has_it() {
    let (server, feasible) = (Server::start(&[SMALL]), feasible());
    server.post("systems/1/take", json!({ "start": 1 })).refuses(409, "not been priced");
    server.change(json!({ "selected": 1 })).is(200);
    server.post("systems/1/prices", json!({})).is(200);
    let outage = overhaul::read(SMALL).unwrap().outages()[1].clone();
    for start in outage.earliest.number()..=outage.latest.number() {
        server.post("systems/1/take", json!({ "start": start })).is(202);
        let state = server.finished(1);
        let with_it = || feasible.iter().filter(|(starts, _)| starts[1].number() == start);
        match with_it().map(|(_, risk)| *risk).reduce(f64::min) {
            Some(best) => assert!(with_it().any(|(own, risk)| *own == starts(&state) && *risk < best + 1e-9)),
            None => assert!(server.get("systems/1/views/plan").text().contains("Infeasible with 1 outage pinned")),
        }
        assert_eq!(state["pins"], json!([1]));
    }
}

#[test]
fn the_repair_of_pins_lifts_the_fewest() {
    let (server, feasible, system) = (Server::start(&[SMALL]), feasible(), overhaul::read(SMALL).unwrap());
    let mut counts = std::collections::BTreeSet::new();
    for week in (1..=system.horizon()).filter_map(Period::new) {
        let pinned: Vec<_> = system.outages().iter().map(|outage| week.clamp(outage.earliest, outage.latest)).collect();
        let lifted = |starts: &[Period]| starts.iter().zip(&pinned).filter(|(a, b)| a != b).count();
        let fewest = feasible.iter().map(|(starts, _)| lifted(starts)).min().unwrap();
        server.change(json!({ "starts": pinned, "pins": Vec::from_iter(0..pinned.len()) })).is(200);
        server.solve(json!({}));
        let view = server.get("systems/1/views/plan").text();
        assert!(!view.contains("--windows"), "no wider window moves a pin");
        let Some((_, offered)) = view.split_once("data-pins=\"") else {
            assert_eq!(fewest, 0);
            continue;
        };
        let kept: Vec<usize> = serde_json::from_str(offered.split('"').next().unwrap()).unwrap();
        assert_eq!(pinned.len() - kept.len(), fewest);
        assert!(feasible.iter().any(|(starts, _)| kept.iter().all(|&pin| starts[pin] == pinned[pin])));
        counts.insert(fewest);
    }
    assert!(counts.len() > 1, "{counts:?}");
}

#[test]
fn a_drag_is_undone_as_one_step() {
    let server = Server::start(&[SMALL]);
    let mut moved = starts(&server.solve(json!({})));
    let best = moved.clone();
    for week in [10, 11, 12] {
        moved[0] = Period::new(week).unwrap();
        server.change(json!({ "starts": moved, "gesture": 1 })).is(200);
    }
    assert_eq!(starts(&server.post("systems/1/undo", json!({})).is(200).json()), best);
    assert_eq!(starts(&server.post("systems/1/redo", json!({})).is(200).json()), moved);
    server.post("systems/1/redo", json!({})).refuses(409, "nothing to redo");
}

#[test]
fn two_plans_are_simulated_side_by_side_as_the_command_does_it() {
    let (server, folder) = (Server::start(&["ieee-rts"]), tempfile::tempdir().unwrap());
    let system = overhaul::read("ieee-rts").unwrap();
    let mut schedules = Vec::new();
    for is_late in [false, true] {
        let starts =
            Vec::from_iter(system.outages().iter().map(|outage| if is_late { outage.latest } else { outage.earliest }));
        server.change(json!({ "starts": starts })).is(200);
        schedules.push(folder.path().join(format!("{is_late}.csv")).to_str().unwrap().to_owned());
        fs::write(&schedules[schedules.len() - 1], server.get("systems/1/files/schedule.csv").is(200).body).unwrap();
        if !is_late {
            server.edit(json!({ "adopt_plan": {} })).is(200);
        }
    }
    server.post("systems/1/simulate", json!({ "compare": { "run": 4 } })).refuses(404, "no run 4");
    server.post("systems/1/simulate", json!({ "compare": "standing", "years": 8 })).is(202);
    assert_eq!(server.finished(1)["error"], Value::Null);
    let view = || server.get("systems/1/views/simulate").is(200).text();
    let said =
        overhaul(&["simulate", "ieee-rts", &schedules[1], "--compare", &schedules[0], "--years", "8"]).exits(0).stdout;
    let hours = said.split_once(" is lost for ").unwrap().1.split_once(" hours").unwrap().0;
    assert!(
        view().contains(hours)
            && view().contains("The compared plan is the standing plan")
            && !view().contains("Out of date")
    );
    server.change(json!({ "flags": "--demand 99" })).is(200);
    assert!(view().contains("Out of date: the scenario has changed"));
    assert!(server.get("systems/1/files/simulation.html").is(200).text().contains("Out of date"));
}

#[test]
fn stores_have_a_table_and_a_panel() {
    let data = Server::start(&["data/rts-store"]).get("systems/1/views/data").is(200).text();
    assert!(data.contains("holds (MWh)") && data.contains("taken off the peak"));
}
