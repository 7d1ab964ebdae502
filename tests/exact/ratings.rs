//! Ratings, derates and fixed outages, in every system: each objective by each method, against enumeration.

use std::sync::LazyLock;

use overhaul::Method;

use crate::judge::{honest, proven};
use crate::oracle::{Case, Feature, Size, close, for_all, random_fleet};
use crate::routes::{by, by_annealing, milp_routes};
use crate::sample::{lot, objectives};

static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| {
    let features = |seed| [&[Feature::Ratings, Feature::Requests], &Feature::mix(seed)[..]].concat();
    (0..90).map(|seed| Case::new(seed, random_fleet(500_000 + seed, &Size::SMALL, &features(seed)))).collect()
});

#[test]
fn the_exact_methods_prove_the_optimum() {
    let milps = milp_routes();
    for_all(&*CASES, |case| {
        for settings in [&by(Method::Auto), &by(Method::Graph), &milps[lot(case, "solver", milps.len())]] {
            objectives(case, settings)
                .into_iter()
                .try_for_each(|objective| proven(case, objective, settings).map(drop))?;
        }
        Ok(())
    });
}

#[test]
fn annealing_mostly_finds_it() {
    let (mut solvable, mut best) = (0, 0);
    for_all(&*CASES, |case| {
        for objective in case.objectives() {
            let value = honest(case, objective, &by_annealing(5000))?.value;
            solvable += usize::from(!case.feasible.is_empty());
            best += usize::from(value.zip(case.optimum(objective)).is_some_and(|(a, b)| close(a, b, 1e-6)));
        }
        Ok(())
    });
    assert!(solvable > 300 && 100 * best >= 90 * solvable, "the optimum in {best} of {solvable} runs");
}
