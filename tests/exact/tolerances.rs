//! Needs that come within a hair of their limit are judged alike by the checker and by every method.

use overhaul::{Method, Objective, OutageRequest, Settings, Status, System, Unit, check, solve};

use crate::oracle::{close, schedule};
use crate::routes::{by, by_annealing, exact_routes};

/// Outages of two weeks that all want week 1, each with one of these needs, and a crew of 2.
fn system(needs: &[f64]) -> System {
    let mut builder = System::builder("thirds", [0.0; 8]).crew([2.0]);
    for (u, &need) in needs.iter().enumerate() {
        let unit = Unit::new(u.to_string(), 100.0).failure_rate(0.3 - 0.03 * u as f64).age(1.0);
        builder = builder.unit(unit).outage(OutageRequest::new(u.to_string(), 2).crew([need]));
    }
    builder.build().unwrap()
}

#[track_caller]
fn proven(needs: &[f64], settings: &Settings) -> f64 {
    let outcome = solve(&system(needs), Objective::Risk, settings).unwrap();
    assert_eq!((outcome.status, &outcome.warnings[..]), (Status::Optimal, &[][..]), "{needs:?} by {settings:?}");
    outcome.value.unwrap()
}

#[test]
fn two_thirds_of_a_crew_to_any_number_of_places() {
    let [in_twos, in_threes] = [1.0, 0.6].map(|need| proven(&[need; 7], &by(Method::Graph)));
    for places in 2..=16 {
        let need: f64 = format!("{:.places$}", 2.0 / 3.0).parse().unwrap();
        // Three exceed the crew by 10^−places, and 10⁻⁹ is forgiven.
        let three_fit = places >= 9;
        assert_eq!(check(&system(&[need; 3]), &schedule(&[1; 3])).unwrap().is_feasible(), three_fit, "{need}");
        let expected = if three_fit { in_threes } else { in_twos };
        for settings in exact_routes() {
            assert!(close(proven(&[need; 7], &settings), expected, 1e-9), "{need} by {settings:?}");
        }
        let annealed = solve(&system(&[need; 7]), Objective::Risk, &by_annealing(20_000)).unwrap().value;
        assert!(annealed.is_some_and(|value| close(value, expected, 1e-9)), "{need}: {annealed:?}");
    }
}

#[test]
fn mixed_needs_that_miss_the_limit_by_less_than_a_solvers_tolerance() {
    let thirds = [0.6666667, 0.6666667, 0.6666667, 1.0, 1.0, 0.3333333, 1.3333334];
    let no_fractions = [0.7123457, 0.6234568, 0.6641976, 0.7123457, 0.6234568, 0.6641976, 0.6641975];
    for needs in [thirds, no_fractions] {
        let expected = proven(&needs, &by(Method::Graph));
        for settings in exact_routes() {
            assert!(close(proven(&needs, &settings), expected, 1e-9), "{needs:?} by {settings:?}");
        }
    }
}
