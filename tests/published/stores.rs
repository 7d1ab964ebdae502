//! Stores and the simulation on IEEE-RTS and RTS-GMLC, against exact indices and an independent simulation.

use std::path::Path;

use overhaul::{Estimate, LostLoad, Report, Schedule, SimulationSettings, System};
use serde_json::Value;

use crate::data::{path, published_schedule, system};

fn reference(folder: &Path) -> Value {
    serde_json::from_slice(&std::fs::read(folder.join("expected/reference.json")).unwrap()).unwrap()
}

fn simulate(system: &System, schedule: Option<&Schedule>, years: u64) -> overhaul::Simulation {
    let mut settings = SimulationSettings::default();
    (settings.years, settings.time_limit) = (Some(years), None);
    overhaul::simulate(system, schedule, &settings).unwrap()
}

/// Within three standard errors of the difference.
#[track_caller]
fn assert_meets(found: Estimate, value: f64, error: f64) {
    assert!((found.value - value).abs() <= 3.0 * found.error.hypot(error), "{found:?}, not {value} ± {error}");
    assert!(found.error < 0.025 * value, "{found:?}");
}

#[track_caller]
fn assert_meets_simulated(found: LostLoad, reference: &Value) {
    for (name, found) in [("lolh", found.lolh), ("lold", found.lold), ("eue", found.eue)] {
        let [value, error] = ["value", "error"].map(|part| reference["simulated"][name][part].as_f64().unwrap());
        assert_meets(found, value, error);
    }
}

#[test]
fn a_battery_levels_each_week_to_the_peak_of_the_linear_program() {
    let (system, least) = (system("rts-store"), reference(&path("data/rts-store"))["least_peak_mw"].take());
    let periods = serde_json::to_value(Report::inspect(&system)).unwrap()["periods"].take();
    for week in 0..52 {
        let (found, least) = (periods[week]["levelled_peak_mw"].as_f64().unwrap(), least[week].as_f64().unwrap());
        // The reference has three decimals.
        assert!((found - least).abs() <= 0.000_501, "week {}: {found}, not {least}", week + 1);
    }
}

#[test]
fn ieee_rts_meets_its_exact_indices_with_and_without_maintenance() {
    let rts = system("ieee-rts");
    let found = simulate(&rts, Some(&published_schedule(&rts, "ieee-rts", "risk-exact")), 40_000);
    assert_meets(found.no_maintenance.lolh, 9.39418, 0.0);
    assert_meets(found.no_maintenance.eue, 1176.3, 0.0);
    assert_meets(found.plan.total.lolh, 35.19511, 0.0);
    assert_meets(found.plan.total.eue, 4438.53, 0.0);
    assert!(found.warnings.concat().contains("48 hours"), "{:?}", found.warnings);
}

#[test]
fn two_areas_meet_their_exact_indices() {
    let (found, exact) =
        (simulate(&system("rts-two-areas"), None, 60_000).plan, reference(&path("data/rts-two-areas")));
    assert_meets(found.total.lolh, exact["exact"]["lolh"].as_f64().unwrap(), 0.0);
    assert_meets(found.total.eue, exact["exact"]["eue"].as_f64().unwrap(), 0.0);
    assert_meets_simulated(found.total, &exact);
}

#[test]
fn a_battery_meets_the_independent_simulation() {
    let found = simulate(&system("rts-store"), None, 100_000);
    assert_meets_simulated(found.plan.total, &reference(&path("data/rts-store")));
}

#[test]
fn rts_gmlc_with_four_stores_and_a_plan_meets_the_independent_simulation() {
    let folder =
        &std::env::var("OVERHAUL_OUTSIDE").map_or(path("../shared/outside"), Into::into).join("rts-gmlc-storage");
    if !folder.is_dir() {
        return eprintln!("skipped: {} is absent", folder.display());
    }
    let system = overhaul::read(folder).unwrap();
    let plan = overhaul::read_schedule(&system, folder.join("expected/plan.csv")).unwrap();
    assert_meets_simulated(simulate(&system, Some(&plan), 10_000).plan.total, &reference(folder));
}
