//! The costs of periods, kept up through the moves of local search.

use std::ops::Range;

use crate::objective::period::Tracker;
use crate::problem::Problem;

use super::rows::traded;

/// A tracker for each of the problem's period costs.
pub(super) struct Periods(Vec<Box<dyn Tracker>>);

impl Clone for Periods {
    fn clone(&self) -> Self {
        Self(self.0.iter().map(|tracker| tracker.duplicate()).collect())
    }
}

/// The periods that a job leaves and enters. Those past the horizon cost nothing.
pub(super) fn moved(problem: &Problem, job: usize, from: usize, to: usize) -> [Range<usize>; 2] {
    let (left, entered) = traded(from, to, problem.jobs[job].duration);
    [left, entered].map(|span| span.start.min(problem.horizon)..span.end.min(problem.horizon))
}

impl Periods {
    /// With no job placed.
    pub fn new(problem: &Problem) -> Self {
        let mut trackers: Vec<_> =
            problem.periods.terms.iter().map(|term| term.cost.clone().tracker(problem.horizon)).collect();
        for (outage, span) in &problem.periods.staying {
            trackers.iter_mut().for_each(|tracker| tracker.shift(*outage, 0..0, span.clone()));
        }
        Self(trackers)
    }

    pub fn cost(&self, problem: &Problem) -> f64 {
        problem.periods.terms.iter().zip(&self.0).map(|(term, tracker)| term.weight * tracker.total()).sum()
    }

    /// The part of the cost that is only an estimate.
    pub fn estimate(&self, problem: &Problem) -> f64 {
        let estimated = problem.periods.terms.iter().zip(&self.0).filter(|(term, _)| term.cost.is_estimated());
        estimated.map(|(term, tracker)| term.weight * tracker.total()).sum()
    }

    /// The change in cost if a job moved.
    #[inline]
    pub fn delta(&self, problem: &Problem, job: usize, from: usize, to: usize) -> f64 {
        let mut delta = 0.0;
        for (tracker, term) in self.0.iter().zip(&problem.periods.terms) {
            let [left, entered] = moved(problem, job, from, to);
            delta += term.weight * tracker.change(problem.jobs[job].outage, left, entered);
        }
        delta
    }

    #[inline]
    pub fn shift(&mut self, problem: &Problem, job: usize, from: usize, to: usize) {
        for tracker in &mut self.0 {
            let [left, entered] = moved(problem, job, from, to);
            tracker.shift(problem.jobs[job].outage, left, entered);
        }
    }
}
