//! `failures` by every route, where a unit has several outages and so the time between them has a cost.

use overhaul::Objective::Failures;

use crate::judge::{honest, proven};
use crate::oracle::{CORPUS, Case, close, ensure, for_all};
use crate::routes::{by_annealing, exact_routes};

/// The case with one shape for all its plant.
fn wearing(case: &Case, shape: f64) -> Case {
    let mut fleet = case.fleet.clone();
    fleet.plants.iter_mut().for_each(|plant| plant.wear = Some((shape, 3.0 + plant.marginal_cost / 4.0)));
    Case::new(case.seed, fleet)
}

#[test]
fn every_method_finds_the_optimum_whether_plant_wears_out_or_wears_in() {
    let has_several = |case: &Case| (0..case.fleet.jobs.len()).any(|job| case.fleet.previous(job).is_some());
    let open = || CORPUS.iter().filter(|case| case.feasible.len() > 10);
    let cases =
        open().filter(|case| has_several(case)).take(12).chain(open().filter(|case| !has_several(case)).take(3));
    let cases: Vec<_> = cases.flat_map(|case| [0.4, 2.5].map(|shape| wearing(case, shape))).collect();
    assert_eq!(cases.len(), 30);
    for_all(&cases, |case| {
        exact_routes().iter().try_for_each(|settings| proven(case, Failures, settings).map(drop))?;
        let annealed = honest(case, Failures, &by_annealing(5000))?.value;
        let is_best = annealed.zip(case.optimum(Failures)).is_some_and(|(value, best)| close(value, best, 1e-9));
        ensure(is_best, || format!("annealing ends at {annealed:?}"))
    });
}
