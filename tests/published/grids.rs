//! The cost of production and loss of load, against PyPSA, RTS-GMLC's own figures and an independent evaluator.

use overhaul::{Objective, Scenario, Schedule, Settings, System, check};

use crate::data::{assert_prints_as, path, proven, rts_optimum, system};

#[test]
fn the_least_cost_of_production_is_the_one_that_pypsa_proves() {
    let outcome = proven(&system("rts-dispatch"), Objective::Production, &Settings::default());
    assert_prints_as(outcome.value, "447077512.56", "production");
}

#[test]
fn a_scaled_load_gives_the_indices_published_with_rts_gmlc() {
    for (percent, lole) in [(110.0, 6.680512), (84.0, 0.047559)] {
        let mut scenario = Scenario::default();
        scenario.demand_percent = percent;
        let scaled = system("ieee-rts").with_scenario(&scenario).unwrap();
        let scores = check(&scaled, &rts_optimum(Objective::Risk)).unwrap().scores;
        let found = scores.adequacy().unwrap().no_maintenance.lole;
        assert!((found - lole).abs() < 1e-6, "LOLE is {found}, not {lole}");
    }
}

/// Each outage starts seven weeks after the one before it, round the year. That breaks rules, and still has its scores.
fn staggered(system: &System) -> Schedule {
    let start = |(o, outage): (usize, &overhaul::Outage)| overhaul::Period::new(1 + 7 * o % (53 - outage.duration));
    Schedule::new(system.outages().iter().enumerate().filter_map(start))
}

#[test]
fn three_areas_with_wind_and_sun_score_as_by_another_evaluator() {
    let folder = std::env::var("OVERHAUL_OUTSIDE").map_or(path("../shared/outside"), Into::into).join("rts-gmlc-areas");
    if !folder.is_dir() {
        return eprintln!("skipped: {} is absent", folder.display());
    }
    let system = overhaul::read(folder).unwrap();
    let scores = check(&system, &staggered(&system)).unwrap().scores;
    let (adequacy, production) = (scores.adequacy().unwrap(), scores.get(Objective::Production).unwrap());
    for (found, printed) in [
        (production - scores.extra_cost().unwrap(), "448030030.86"),
        (adequacy.no_maintenance.lole, "0.00296756"),
        (adequacy.no_maintenance.lolh, "0.0063979"),
        (adequacy.no_maintenance.eue, "0.859084"),
        (production, "462988689.95"),
        (scores.get(Objective::Reserve).unwrap(), "501767626.43"),
        (adequacy.total.lole, "0.108870"),
        (adequacy.total.eue, "33.3303"),
    ] {
        assert_prints_as(Some(found), printed, "a score");
    }
}
