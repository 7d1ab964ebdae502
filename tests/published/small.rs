//! The seven-unit fixture, whose optima are known by enumeration.

use overhaul::{Objective, Period, Schedule, System, check, solve};

use crate::data::{assert_prints_as, path, proven};
use crate::routes::{by_annealing, exact_routes, route_name};

const OPTIMA: [(Objective, &str); 4] = [
    (Objective::Risk, "10.733222"),
    (Objective::Energy, "14050.506797"),
    (Objective::Reserve, "497799.625"),
    (Objective::Delivered, "10012.714324"),
];

fn small() -> System {
    overhaul::read(path("tests/fixtures/small")).unwrap()
}

#[test]
fn every_method_formulation_and_solver_proves_the_optima() {
    for settings in exact_routes() {
        for (objective, optimum) in OPTIMA {
            let value = proven(&small(), objective, &settings).value;
            assert_prints_as(value, optimum, &format!("{objective} by {}", route_name(&settings)));
        }
    }
}

#[test]
fn annealing_finds_them() {
    for (objective, optimum) in OPTIMA {
        assert_prints_as(solve(&small(), objective, &by_annealing(200_000)).unwrap().value, optimum, objective.name());
    }
}

#[test]
fn the_checker_passes_324_schedules() {
    let (system, mut schedules) = (small(), vec![Vec::new()]);
    for outage in system.outages() {
        let starts = (outage.earliest.number()..=outage.latest.number()).filter_map(Period::new);
        let extend =
            |head: &Vec<Period>| starts.clone().map(|start| [&head[..], &[start]].concat()).collect::<Vec<_>>();
        schedules = schedules.iter().flat_map(extend).collect();
    }
    let passes = |schedule: &Schedule| check(&system, schedule).unwrap().is_feasible();
    assert_eq!(schedules.into_iter().map(Schedule::new).filter(passes).count(), 324);
}
