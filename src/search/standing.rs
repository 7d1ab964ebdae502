//! The best schedule and the bound, and when the two are close enough to call it a proof.

use crate::problem::Problem;

use super::Method;
use super::math::{rounding, spread};

/// A schedule is called optimal if none can be better by this share of the [scale](Scale).
const PROVEN: f64 = 1e-6;
/// Searches go on until none can be better by this share.
const EXACT: f64 = 1e-9;
/// A solver's cuts on the costs of periods are exact only to a share of those costs, constant part and all. So the scale
/// of such a cost is at least this share of it.
const LEAST_BY_PERIOD: f64 = 1e-3;

/// What differences of cost are measured against: the part of the cost that a plan can change, if that is less than the
/// whole. A constant of 10⁸ beside choices that are worth 10 would otherwise make every schedule seem optimal.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Scale {
    /// The bound that needs no search.
    pub floor: f64,
    /// The most by which the costs of starts and links can differ between two schedules.
    spread: f64,
    has_period_costs: bool,
}

impl Scale {
    pub fn of(problem: &Problem) -> Self {
        let jobs = problem.jobs.iter().map(|job| spread(job.cost.iter().copied()));
        let links = problem.links.iter().map(|link| spread(link.cost.iter().copied()));
        Self {
            floor: problem.least_cost(),
            spread: jobs.chain(links).sum(),
            has_period_costs: !problem.periods.is_empty(),
        }
    }

    fn share(&self, share: f64, cost: f64) -> f64 {
        let least = if self.has_period_costs { LEAST_BY_PERIOD * cost.abs() } else { 0.0 };
        share * self.spread.max(cost - self.floor).max(least).min(cost.abs()) + rounding::COST * cost.abs()
    }

    /// A schedule beats one of this cost only if it is cheaper by more than this.
    pub(super) fn least_gain(&self, cost: f64) -> f64 {
        self.share(EXACT, cost)
    }

    /// Whether a bound shows a schedule of this cost to be optimal.
    pub fn is_proof(&self, cost: f64, bound: f64) -> bool {
        cost - bound <= self.share(PROVEN, cost)
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Standing {
    pub best: Option<(Vec<usize>, f64)>,
    /// Infinite once it is proven that there is no schedule.
    pub bound: f64,
    /// The method that gave the bound.
    pub prover: Method,
    pub scale: Scale,
    pub warnings: Vec<String>,
}

impl Standing {
    pub fn cost(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |&(_, cost)| cost)
    }

    /// |cost − bound| / |cost|, where that is a number.
    pub fn gap(&self) -> Option<f64> {
        let cost = self.best.as_ref()?.1;
        Some(if self.bound >= cost { 0.0 } else { (cost - self.bound) / cost.abs() }).filter(|gap| gap.is_finite())
    }

    /// Whether there is a schedule, and it is proven best.
    pub fn is_optimal(&self) -> bool {
        self.best.is_some() && self.scale.is_proof(self.cost(), self.bound)
    }

    pub(super) fn warn(&mut self, warning: String) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::problem::Need;
    use crate::search::drawn::{self, job};

    #[test]
    fn a_large_constant_does_not_pass_for_a_proof() {
        for constant in [0.0, 1e8, -1e11] {
            let costs = [constant, constant + 0.05, constant + 9.0];
            let problem = drawn::problem(&[1.0; 3], vec![job(1, &costs, Need::Flat(1.0))]);
            let checker = |starts: &[usize]| Some(costs[starts[0]]);
            let race = drawn::race(&problem, &checker, 0);
            for (start, is_best) in [(1, false), (0, true)] {
                race.offer(&[start]);
                assert_eq!([race.standing().is_optimal(), race.is_settled()], [is_best; 2], "{constant}");
            }
        }
    }
}
