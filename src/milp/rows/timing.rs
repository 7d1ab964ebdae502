//! `window`, `duration` and `contiguity`: each outage starts once or is declined, and runs unbroken.

use crate::milp::variables::{ByPeriod, Pool, about};
use crate::milp::{Model, Relation};
use crate::problem::{FORBIDDEN, Job};

/// The start variables x, with their costs if `costed`. Where they stand for several jobs, they count those.
pub(in crate::milp) fn starts(model: &mut Model, job: &Job, count: usize, costed: bool) -> ByPeriod {
    let mut variable = |(start, &cost): (usize, &f64)| {
        (cost < FORBIDDEN)
            .then(|| model.whole(about("x", job).at(start), if costed { cost } else { 0.0 }, count as f64))
    };
    ByPeriod { first: job.first, variables: job.window().zip(&job.cost).map(&mut variable).collect() }
}

/// The variable `declined`, where the job may be, and the row Σ x + declined = the number of the pool's jobs.
pub(in crate::milp) fn window(model: &mut Model, job: &Job, pool: &mut Pool) {
    let count = pool.jobs.len() as f64;
    pool.declined = job.decline.as_ref().map(|decline| model.whole(about("declined", job), decline.cost, count));
    let choices = pool.starts.iter().map(|(_, x)| x).chain(pool.declined);
    model.row(about("window", job), choices.map(|variable| (variable, 1.0)), Relation::Equal, count);
}

/// The running variables y, with the rows Σ y = d·(1 − declined) and x[p] ≥ y[p] − y[p−1].
pub(in crate::milp) fn running(model: &mut Model, job: &Job, pool: &Pool) -> ByPeriod {
    let y = ByPeriod {
        first: job.first,
        variables: job.reach().map(|p| Some(model.binary(about("y", job).at(p), 0.0))).collect(),
    };
    let (duration, runs) = (job.duration as f64, y.iter().map(|(_, y)| (y, 1.0)));
    model.row(about("duration", job), runs.chain(pool.declined.map(|no| (no, duration))), Relation::Equal, duration);
    for p in job.reach() {
        let terms = [(pool.starts.get(p), 1.0), (y.get(p), -1.0), (y.get(p.wrapping_sub(1)), 1.0)];
        let terms = terms.into_iter().filter_map(|(variable, factor)| Some((variable?, factor)));
        model.row(about("contiguity", job).at(p), terms, Relation::AtLeast, 0.0);
    }
    y
}
