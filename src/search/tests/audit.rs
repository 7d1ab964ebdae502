//! The audit: a race that knows an optimal schedule, and holds every bound and every pruning step against it.
//!
//! Enumeration checks only the end of a search, and only on problems too small to need most of it. A wrong step often
//! goes unseen there, because local search has found the optimum already. An audit fails at the step itself.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use crate::problem::{FORBIDDEN, Problem};
use crate::search::race::lock;
use crate::search::samples::at_most;
use crate::search::{Method, Race};

#[derive(Clone)]
pub(in crate::search) struct Audit {
    pub optimum: Vec<usize>,
    pub cost: f64,
    /// False on a side of a split year, where the schedule need not be the best, and only bounds are held against it.
    pub is_best: bool,
    /// How often each step was held against the optimum.
    pub steps: Arc<Mutex<BTreeMap<&'static str, usize>>>,
}

impl Audit {
    pub fn bound(&self, bound: f64, prover: Method) {
        assert!(at_most(bound, self.cost), "{prover} claims {bound}, and the optimum is {}", self.cost);
    }

    pub fn step(&self, step: &'static str, race: &Race<'_>, survives: impl FnOnce(&[usize]) -> bool) {
        if self.is_best && self.cost < race.target() {
            assert!(survives(&self.optimum), "the step `{step}` loses the optimum");
            *lock(&self.steps).entry(step).or_default() += 1;
        }
    }
}

/// Whether a problem still has every start of a schedule.
pub(in crate::search) fn allows(problem: &Problem, starts: &[usize]) -> bool {
    problem.jobs.iter().zip(starts).all(|(job, &start)| job.cost_at(start) < FORBIDDEN)
}
