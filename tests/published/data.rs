//! Reads the files under data/.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use overhaul::{Objective, Outcome, Period, Schedule, Settings, Status, System, solve};

pub type Row = HashMap<String, String>;

pub fn path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

pub fn system(name: &str) -> System {
    overhaul::read(path("data").join(name)).unwrap()
}

pub fn table(name: &str, file: &str) -> Vec<Row> {
    let mut reader = csv::Reader::from_path(path("data").join(name).join(file)).unwrap();
    reader.deserialize().map(Result::unwrap).collect()
}

pub fn period(text: &str) -> Period {
    Period::new(text.parse().unwrap()).unwrap()
}

pub fn published_schedule(system: &System, name: &str, schedule: &str) -> Schedule {
    let rows = table(name, &format!("schedules/{schedule}.csv"));
    let outage =
        |row: &Row| system.find_outage(&row["unit"], row.get("outage").map_or(1, |n| n.parse().unwrap())).unwrap();
    let mut starts: Vec<_> = rows.iter().map(|row| (outage(row), period(&row["start"]))).collect();
    starts.sort();
    Schedule::new(starts.into_iter().map(|(_, start)| start))
}

/// The schedule that a row of optima.csv gives.
pub fn optimal_schedule(row: &Row) -> Schedule {
    Schedule::new(row["one_optimal_schedule"].split(' ').map(period))
}

/// IEEE-RTS's optimal schedule for its own demand and windows.
pub fn rts_optimum(objective: Objective) -> Schedule {
    let plain = |row: &&Row| {
        row["objective"] == objective.name() && row["demand_percent"] == "100" && row["windows"] == "given"
    };
    optimal_schedule(table("ieee-rts", "expected/optima.csv").iter().find(plain).unwrap())
}

/// Requires a value to round to the printed figure.
#[track_caller]
pub fn assert_prints_as(value: Option<f64>, printed: &str, what: &str) {
    let decimals = printed.split_once('.').map_or(0, |(_, decimals)| decimals.len());
    let expected: f64 = printed.parse().unwrap();
    let tolerance = 0.5 / 10f64.powi(decimals as i32) + 1e-12 * expected;
    assert!(value.is_some_and(|value| (value - expected).abs() <= tolerance), "{what} is {value:?}, not {printed}");
}

#[track_caller]
pub fn proven(system: &System, objective: Objective, settings: &Settings) -> Outcome {
    let outcome = solve(system, objective, settings).unwrap();
    assert_eq!(outcome.status, Status::Optimal, "{objective} of {}: {outcome:?}", system.name());
    outcome
}
