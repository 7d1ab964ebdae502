//! What a bound tells of each start and row. One method works it out, and the scheduler hands it to the others.

use crate::problem::{DECLINED, Problem};

/// A start is kept if it misses the gap by no more than this share of the costs, which covers rounding.
const MARGIN: f64 = 1e-8;

pub(super) struct ReducedCosts {
    pub bound: f64,
    /// By job and start from its first, and last for being declined: no schedule costs less than the bound plus those of its starts.
    pub by_start: Vec<Vec<f64>>,
    /// By limit and row: the room that the relaxation leaves, in typical uses.
    pub slack: Vec<Vec<f64>>,
}

impl ReducedCosts {
    pub fn of(&self, problem: &Problem, job: usize, start: usize) -> f64 {
        let own = &problem.jobs[job];
        self.by_start[job][if start == DECLINED { own.cost.len() } else { start - own.first }]
    }

    /// Reduced-cost fixing: the problem with only the starts of schedules that might cost this much or less.
    pub fn narrow(&self, problem: &Problem, cost: f64) -> Problem {
        let gap = cost - self.bound + MARGIN * (cost.abs() + problem.constant.abs() + 1e-4);
        let mut narrow = problem.clone();
        for (j, job) in narrow.jobs.iter_mut().enumerate() {
            job.retain(|start| self.of(problem, j, start) <= gap);
            job.decline.take_if(|_| self.of(problem, j, DECLINED) > gap);
        }
        narrow
    }
}
