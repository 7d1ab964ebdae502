//! Every exact method against enumeration.

use overhaul::{Error, Formulation, Method, Objective, Settings, solve};

use crate::judge::proven;
use crate::oracle::{CORPUS, Case, Fleet, for_all};
use crate::routes::{by, milp_routes, route_name};
use crate::sample::{lot, objectives, one_objective};

#[track_caller]
fn agrees_with_enumeration(settings: &Settings) {
    for_all(&*CORPUS, |case| {
        objectives(case, settings).into_iter().try_for_each(|objective| proven(case, objective, settings).map(drop))
    });
}

#[test]
fn the_corpus_is_varied() {
    let share = |test: &dyn Fn(&Case) -> bool| 100 * CORPUS.iter().filter(|case| test(case)).count() / CORPUS.len();
    let (infeasible, rich) = (share(&|case| case.feasible.is_empty()), share(&|case| case.feasible.len() >= 10));
    assert!((8..=35).contains(&infeasible), "{infeasible}% are infeasible");
    assert!(rich >= 40, "only {rich}% have ten schedules or more");
    let replanned = share(&|case| case.fleet.now() > 1 && case.feasible.len() > 1);
    assert!(replanned >= 5, "only {replanned}% are re-plans with a choice");
    let with = |feature: &dyn Fn(&Fleet) -> bool| share(&|case| feature(&case.fleet) && case.feasible.len() > 1);
    let rated = with(&|fleet| fleet.plants.iter().any(|plant| !plant.ratings.is_empty()));
    let fixed = with(&|fleet| fleet.jobs.iter().any(|job| job.fixed));
    assert!(rated >= 7 && fixed >= 3, "only {rated}% have ratings and a choice, and {fixed}% a fixed outage");
}

#[test]
fn graph() {
    agrees_with_enumeration(&by(Method::Graph));
}

#[test]
fn auto() {
    agrees_with_enumeration(&by(Method::Auto));
}

#[test]
fn auto_and_graph_on_several_threads() {
    for method in [Method::Auto, Method::Graph] {
        let mut settings = by(method);
        settings.threads = Some(3);
        for_all(&*CORPUS, |case| proven(case, one_objective(case, &settings), &settings).map(drop));
    }
}

/// Every case, with one objective on one solver.
#[track_caller]
fn formulation_agrees(formulation: Formulation) {
    let routes: Vec<_> = milp_routes().into_iter().filter(|route| route.formulation == Some(formulation)).collect();
    for_all(&*CORPUS, |case| {
        let settings = &routes[lot(case, formulation.name(), routes.len())];
        proven(case, one_objective(case, settings), settings).map(drop)
    });
}

#[test]
fn compact() {
    formulation_agrees(Formulation::Compact);
}

#[test]
fn xy() {
    formulation_agrees(Formulation::Xy);
}

#[test]
fn every_objective_on_every_solver() {
    for settings in &milp_routes() {
        for_all(CORPUS.iter().filter(|case| lot(case, &route_name(settings), 8) == 0), |case| {
            objectives(case, settings).into_iter().try_for_each(|objective| proven(case, objective, settings).map(drop))
        });
    }
}

#[test]
fn the_milp_refuses_loss_of_load_and_names_a_method_that_takes_it() {
    let case = CORPUS.iter().find(|case| case.feasible.len() > 1).unwrap();
    for settings in milp_routes() {
        let result = solve(&case.system, Objective::Lole, &settings);
        assert!(matches!(&result, Err(Error::Request(message)) if message.contains("graph")), "{result:?}");
    }
}
