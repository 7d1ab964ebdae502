//! The MILP solvers on figures that are very large or very small.

use overhaul::{Method, Objective, Outcome, Status, read, solve};

use crate::judge::honest;
use crate::oracle::{CORPUS, Case, close, for_all};
use crate::routes::{by, milp_routes, route_name};
use crate::sample::{lot, one_objective};

/// The warnings that speak of the search, and not of what the system asks for.
fn troubles(outcome: &Outcome) -> Vec<&String> {
    let is_of_the_system = |warning: &str| warning.starts_with("the plan keeps") || warning.contains("preferred start");
    outcome.warnings.iter().filter(|warning| !is_of_the_system(warning)).collect()
}

#[test]
fn huge_capacities_and_tiny_rates_are_proven_by_every_solver() {
    for (name, objective) in [
        ("singular-reserve", Objective::Reserve),
        ("singular-delivered", Objective::Delivered),
        ("flat-first-cut", Objective::Eue),
        ("cbc-probing", Objective::Risk),
    ] {
        let system = read(format!("{}/tests/fixtures/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let optimum = solve(&system, objective, &by(Method::Graph)).unwrap().value.unwrap();
        for settings in milp_routes() {
            let outcome = solve(&system, objective, &settings).unwrap();
            let is_right = outcome.status == Status::Optimal && close(outcome.value.unwrap(), optimum, 1e-6);
            assert!(is_right && troubles(&outcome).is_empty(), "{name} by {}: {outcome:?}", route_name(&settings));
        }
    }
}

/// The case with its MW and its failure rates in other units.
fn rescaled(case: &Case) -> Case {
    let mw = [2f64.powi(-10), 1.0, 2f64.powi(10), 2f64.powi(17)][lot(case, "MW", 4)];
    // Below these, the naive formulas of the enumeration lose their digits.
    let rate = [1e-5, 1e-3, 1.0][lot(case, "rate", 3)];
    let mut fleet = case.fleet.clone();
    fleet.demand.iter_mut().chain(fleet.load.iter_mut().flatten().flatten()).for_each(|demand| *demand *= mw);
    fleet.reserve.iter_mut().chain(&mut fleet.imports).for_each(|figure| *figure *= mw);
    fleet.jobs.iter_mut().flat_map(|job| job.lost.iter_mut().chain(&mut job.leaves)).for_each(|figure| *figure *= mw);
    for plant in &mut fleet.plants {
        (plant.capacity, plant.rate) = (plant.capacity * mw, plant.rate * rate);
        plant.ratings.iter_mut().for_each(|(.., rating)| *rating *= mw);
    }
    Case::new(case.seed, fleet)
}

#[test]
fn no_solver_fails_or_claims_too_much_at_any_scale() {
    let routes = milp_routes();
    for_all(&Vec::from_iter(CORPUS.iter().step_by(2).map(rescaled)), |case| {
        let mut settings = routes[lot(case, "extremes", routes.len())].clone();
        settings.time_limit = None;
        // The smallest capacities fall between the steps of the table of forced outages, and are rounded.
        let objective = Some(one_objective(case, &settings)).filter(|&objective| objective != Objective::Eue);
        let outcome = honest(case, objective.unwrap_or(Objective::Production), &settings)?;
        troubles(&outcome).first().map_or(Ok(()), |warning| Err(format!("{}: {warning}", route_name(&settings))))
    });
}
