//! A search that ends early claims nothing false.

use std::time::Duration;

use overhaul::{Method, Settings, Status, Stop};

use crate::judge::honest;
use crate::oracle::{ensure, for_all};
use crate::routes::{by, exact_routes};
use crate::sample::{cases, lot, one_objective};

fn all_routes() -> impl Iterator<Item = Settings> {
    exact_routes().into_iter().chain([by(Method::Anneal)])
}

#[test]
fn under_a_gap() {
    for mut settings in exact_routes() {
        for_all(cases(&settings), |case| {
            settings.gap = [0.002, 0.03, 0.4][lot(case, "gap", 3)];
            let outcome = honest(case, one_objective(case, &settings), &settings)?;
            let near_enough = outcome.stop == Stop::Gap && outcome.gap.is_some_and(|gap| gap <= settings.gap + 1e-9);
            ensure(near_enough || matches!(outcome.status, Status::Optimal | Status::Infeasible), || {
                format!("asked for a gap of {}, and got {outcome:?}", settings.gap)
            })
        });
    }
}

#[test]
fn under_a_tiny_time_limit() {
    for mut settings in all_routes() {
        for_all(cases(&settings), |case| {
            settings.time_limit = Some(Duration::from_micros([1, 50, 200, 1000, 3000][lot(case, "time", 5)]));
            honest(case, one_objective(case, &settings), &settings).map(drop)
        });
    }
}

#[test]
fn when_stopped_before_it_begins() {
    for mut settings in all_routes() {
        settings.time_limit = None;
        settings.control.stop();
        for_all(cases(&settings), |case| {
            let outcome = honest(case, one_objective(case, &settings), &settings)?;
            ensure(matches!(outcome.stop, Stop::Interrupted | Stop::Proven), || format!("it says {}", outcome.stop))
        });
    }
}
