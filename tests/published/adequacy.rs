//! Loss of load on IEEE-RTS.

use overhaul::{Adequacy, Indices, Objective, Schedule, Settings, check};

use crate::data::{assert_prints_as, proven, published_schedule, rts_optimum, system};

fn adequacy(schedule: &Schedule) -> Adequacy {
    check(&system("ieee-rts"), schedule).unwrap().scores.adequacy().unwrap().clone()
}

#[track_caller]
fn assert_indices(indices: Indices, [lole, lolh, eue]: [&str; 3]) {
    assert_prints_as(Some(indices.lole), lole, "LOLE");
    assert_prints_as(Some(indices.lolh), lolh, "LOLH");
    assert_prints_as(Some(indices.eue), eue, "EUE");
}

#[test]
fn no_maintenance_gives_the_standard_indices() {
    assert_indices(adequacy(&rts_optimum(Objective::Risk)).no_maintenance, ["1.36886", "9.39418", "1176.3"]);
}

#[test]
fn the_published_risk_schedule() {
    let schedule = published_schedule(&system("ieee-rts"), "ieee-rts", "risk-exact");
    assert_indices(adequacy(&schedule).total, ["4.87829", "35.19511", "4438.53"]);
}

#[test]
fn the_optimal_reserve_schedule() {
    assert_indices(adequacy(&rts_optimum(Objective::Reserve)).total, ["2.75853", "18.84024", "2262.89"]);
}

#[test]
fn lole_and_eue_are_proven_and_beat_the_reserve_schedule() {
    let [by_lole, by_eue] = [Objective::Lole, Objective::Eue].map(|objective| {
        let outcome = proven(&system("ieee-rts"), objective, &Settings::default());
        outcome.scores.adequacy().unwrap().total
    });
    assert!(by_lole.lole < 2.7585 && by_eue.eue < 2262.8, "{by_lole:?}, {by_eue:?}");
    assert!(by_lole.lole <= by_eue.lole * (1.0 + 1e-6), "{by_lole:?}, {by_eue:?}");
    assert!(by_eue.eue <= by_lole.eue * (1.0 + 1e-6), "{by_lole:?}, {by_eue:?}");
}
