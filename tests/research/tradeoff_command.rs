//! `overhaul tradeoff`: the benchmark's front, and what the command saves and refuses.

use crate::common::*;

#[test]
fn ieee_rts_runs_from_the_least_risk_to_the_most_energy() {
    let document = overhaul("tradeoff ieee-rts --objectives risk,energy --time-limit none --json", &[]).exits(0).json();
    let points = list(&document["results"]);
    let values =
        Vec::from_iter(points.iter().map(|point| ["risk", "energy"].map(|name| number(&point["scores"][name]))));
    assert_eq!(values.len(), 10);
    assert_close(values[0][0], 57.886_081, "the least risk");
    assert_close(values[9][1], 130_581.238_509, "the most energy");
    assert!(values.is_sorted_by(|a, b| a[0] < b[0] && a[1] < b[1]), "{values:?}");
    assert!(points.iter().all(|point| point["proven"] == true), "{document}");
}

#[test]
fn the_folder_holds_each_points_schedule_and_none_of_an_earlier_run() {
    let scratch = Scratch::new();
    let folder = scratch.path("front");
    for points in [3, 2] {
        overhaul(&format!("tradeoff {SMALL} --objectives risk,reserve --points {points}"), &["-o", &folder]).exits(0);
        let rows = table(format!("{folder}/summary.csv"));
        assert_eq!((rows.len(), names_in(&folder).len()), (points, points + 3));
        for row in rows {
            let schedule = format!("{folder}/point-{}.csv", row["point"]);
            let checked = overhaul("check --json", &[SMALL, &schedule]).exits(0).json();
            for name in ["risk", "reserve"] {
                assert_close(number(&checked["scores"][name]), row[name].parse().unwrap(), &row);
            }
            assert_eq!(row["proven"], "true");
        }
    }
}

#[test]
fn a_plan_in_the_folder_is_not_overwritten() {
    let scratch = Scratch::new();
    let (folder, plan) = (scratch.path("front"), scratch.path("front/point-2.csv"));
    overhaul("tradeoff --objectives risk,reserve", &[SMALL, "-o", &folder]).exits(0);
    let before = read(&plan);
    let refusal = overhaul("tradeoff --objectives deviation,risk", &[SMALL, "--plan", &plan, "-o", &folder]).exits(2);
    assert!(refusal.stderr.contains("is an input") && read(&plan) == before, "{refusal:?}");
}

#[test]
fn an_infeasible_system_is_explained() {
    let run = overhaul("tradeoff --objectives risk,energy --demand 140", &[SMALL]).exits(3);
    assert!(run.stdout.starts_with("Infeasible") && run.stdout.contains("week"), "{run:?}");
}

#[test]
fn unsound_requests_are_refused_before_anything_is_saved() {
    let scratch = Scratch::new();
    for (flags, cause) in [
        ("risk", "two objectives"),
        ("risk,risk", "two that differ"),
        ("risk,enrgy", "energy"),
        ("risk,cost", "needs"),
        ("risk,lole --method milp", "graph"),
        ("risk,energy --points 1", "from 2"),
        ("risk,energy --piecewise", "no piecewise form"),
    ] {
        let run =
            overhaul(&format!("tradeoff ieee-rts --objectives {flags}"), &["-o", &scratch.path("front")]).exits(2);
        assert!(run.stderr.contains(cause), "{flags}: {run:?}");
        assert_eq!(names_in(scratch.path("")), [""; 0], "{flags}");
    }
}
