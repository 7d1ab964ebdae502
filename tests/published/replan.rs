//! IEEE-RTS with further rules, and planned again in week 10.

use std::fs;

use overhaul::{Method, Objective, Period, Plan, Settings, System, check};
use tempfile::TempDir;

use crate::data::{path, proven, rts_optimum, system};
use crate::routes::by;

const NOW: usize = 10;

/// IEEE-RTS with these files added or replaced.
fn rts_with(files: &[(&str, &str)]) -> System {
    let folder = TempDir::new().unwrap();
    for file in ["system.toml", "units.csv", "demand.csv", "exclusions.csv"] {
        fs::copy(path("data/ieee-rts").join(file), folder.path().join(file)).unwrap();
    }
    for (file, text) in files {
        fs::write(folder.path().join(file), text).unwrap();
    }
    overhaul::read(folder.path()).unwrap()
}

/// IEEE-RTS where one outage takes three weeks more, with the crew of its last week.
fn lengthened(outage: usize) -> System {
    let units = fs::read_to_string(path("data/ieee-rts/units.csv")).unwrap();
    let mut rows: Vec<Vec<_>> = units.lines().map(|line| line.split(',').map(String::from).collect()).collect();
    let [duration, crew] = ["duration", "crew"].map(|name| rows[0].iter().position(|column| column == name).unwrap());
    let row = &mut rows[1 + outage];
    row[duration] = (row[duration].parse::<usize>().unwrap() + 3).to_string();
    let more = format!(" {}", row[crew].rsplit(' ').next().unwrap()).repeat(3);
    row[crew] += &more;
    let lines: Vec<_> = rows.iter().map(|row| row.join(",")).collect();
    rts_with(&[("units.csv", &lines.join("\n"))])
}

fn in_week_10(system: &System) -> System {
    system.with_plan(Plan::from(&rts_optimum(Objective::Risk)), Period::new(NOW)).unwrap()
}

#[test]
fn an_unchanged_system_keeps_its_plan() {
    let outcome = proven(&in_week_10(&system("ieee-rts")), Objective::Deviation, &Settings::default());
    assert_eq!((outcome.value, outcome.schedule), (Some(0.0), Some(rts_optimum(Objective::Risk))));
}

#[test]
fn a_running_outage_takes_three_weeks_more() {
    let (plan, original) = (rts_optimum(Objective::Risk), system("ieee-rts"));
    let runs =
        |o: &usize| plan.starts()[*o].number() < NOW && original.outages()[*o].end(plan.starts()[*o]).number() >= NOW;
    let system = in_week_10(&lengthened((0..plan.starts().len()).find(runs).unwrap()));
    assert!(!check(&system, &plan).unwrap().is_feasible(), "the old plan must no longer hold");

    let [least_change, least_risk] =
        [Objective::Deviation, Objective::Risk].map(|objective| proven(&system, objective, &Settings::default()));
    for outcome in [&least_change, &least_risk] {
        for (planned, start) in plan.starts().iter().zip(outcome.schedule.as_ref().unwrap().starts()) {
            assert!(
                if planned.number() < NOW { start == planned } else { start.number() >= NOW },
                "{planned}, {start}"
            );
        }
    }
    assert!(least_change.value > Some(0.0) && least_change.value <= least_risk.scores.get(Objective::Deviation));
    assert!(least_risk.value <= least_change.scores.get(Objective::Risk));
    if cfg!(feature = "highs") {
        assert_eq!(least_change.value, proven(&system, Objective::Deviation, &by(Method::Milp)).value);
    }
}

#[test]
fn the_graph_search_proves_risk_with_precedences_and_blackouts() {
    let system = rts_with(&[
        ("precedence.csv", "before,after,min_gap,max_gap\n2,1,1,\n10,9,0,6\n13,12,0,\n"),
        ("blackouts.csv", "units,from,to\n22 23,5,6\n31,16,17\n"),
    ]);
    let outcome = proven(&system, Objective::Risk, &by(Method::Graph));
    let schedule = outcome.schedule.unwrap();
    let start = |unit: usize| schedule.starts()[unit - 1].number();
    let after = |unit: usize| start(unit) + system.outages()[unit - 1].duration;
    assert!(start(1) > after(2) && (after(10)..=after(10) + 6).contains(&start(9)) && start(12) >= after(13));
    for (unit, from, to) in [(22, 5, 6), (23, 5, 6), (31, 16, 17)] {
        assert!(after(unit) <= from || start(unit) > to, "unit {unit} starts in {}", start(unit));
    }
    assert!(outcome.value > Some(57.8861), "the rules must cost something: {:?}", outcome.value);
}
