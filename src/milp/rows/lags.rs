//! `one_lag` and `between`: a binary for each lag of a link whose cost is not convex, and so has no secants.

use crate::milp::variables::about;
use crate::milp::{Model, Relation, Variable};
use crate::problem::{Link, Problem};

#[derive(Debug, Clone)]
pub(in crate::milp) struct Lags {
    before: usize,
    after: usize,
    least: i64,
    /// By lag from `least` on.
    chosen: Vec<Variable>,
}

impl Lags {
    /// `minus_lag` has the terms of the earlier start less the later.
    pub(super) fn new(
        model: &mut Model,
        problem: &Problem,
        link: &Link,
        minus_lag: impl Iterator<Item = (Variable, f64)>,
    ) -> Self {
        let (after, allowed) = (&problem.jobs[link.after], link.allowed(&problem.jobs));
        let binary = |(i, lag)| model.binary(about("v", after).at(i), link.cost_at(lag));
        let chosen: Vec<_> = allowed.clone().enumerate().map(binary).collect();
        model.row(about("one_lag", after), chosen.iter().map(|&v| (v, 1.0)), Relation::Equal, 1.0);
        let length = chosen.iter().zip(allowed.clone()).map(|(&v, lag)| (v, lag as f64));
        model.row(about("between", after), minus_lag.chain(length), Relation::Equal, 0.0);
        Self { before: link.before, after: link.after, least: *allowed.start(), chosen }
    }

    /// The binary that is 1 for this schedule; `None` where it breaks the link.
    pub fn of(&self, starts: &[usize]) -> Option<Variable> {
        let lag = starts[self.after] as i64 - starts[self.before] as i64;
        self.chosen.get(usize::try_from(lag - self.least).ok()?).copied()
    }
}
