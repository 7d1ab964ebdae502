//! `window`, `duration` and `contiguity`: each outage starts once and runs unbroken.

use crate::milp::variables::{ByPeriod, about};
use crate::milp::{Model, Relation};
use crate::problem::{FORBIDDEN, Job};

/// The start variables x, with their costs if `costed`, and the row Σ x = 1. Where they stand for several jobs, they
/// count those, and add up to their number.
pub(in crate::milp) fn window(model: &mut Model, job: &Job, count: usize, costed: bool) -> ByPeriod {
    let mut variable = |(start, &cost): (usize, &f64)| {
        (cost < FORBIDDEN)
            .then(|| model.whole(about("x", job).at(start), if costed { cost } else { 0.0 }, count as f64))
    };
    let x = ByPeriod { first: job.first, variables: job.window().zip(&job.cost).map(&mut variable).collect() };
    model.row(about("window", job), x.iter().map(|(_, x)| (x, 1.0)), Relation::Equal, count as f64);
    x
}

/// The running variables y, with the rows Σ y = d and x[p] ≥ y[p] − y[p−1].
pub(in crate::milp) fn running(model: &mut Model, job: &Job, x: &ByPeriod) -> ByPeriod {
    let y = ByPeriod {
        first: job.first,
        variables: job.reach().map(|p| Some(model.binary(about("y", job).at(p), 0.0))).collect(),
    };
    model.row(about("duration", job), y.iter().map(|(_, y)| (y, 1.0)), Relation::Equal, job.duration as f64);
    for p in job.reach() {
        let terms = [(x.get(p), 1.0), (y.get(p), -1.0), (y.get(p.wrapping_sub(1)), 1.0)];
        let terms = terms.into_iter().filter_map(|(variable, factor)| Some((variable?, factor)));
        model.row(about("contiguity", job).at(p), terms, Relation::AtLeast, 0.0);
    }
    y
}
