//! Ratings, derates and fixed outages, in every system: each objective by each method, against enumeration.

use std::sync::LazyLock;

use crate::judge::{annealing_mostly_finds, exact_methods_prove};
use crate::oracle::{Case, Feature, Size, random_fleet};

static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| {
    let features = |seed| [&[Feature::Ratings, Feature::Requests], &Feature::mix(seed)[..]].concat();
    (0..90).map(|seed| Case::new(seed, random_fleet(500_000 + seed, &Size::SMALL, &features(seed)))).collect()
});

#[test]
fn the_exact_methods_prove_the_optimum() {
    exact_methods_prove(&CASES);
}

#[test]
fn annealing_mostly_finds_it() {
    annealing_mostly_finds(&CASES, 5000);
}
