//! The cost of each period as a function of one figure: the MW that are out.

use std::sync::Arc;

use crate::problem::{DEMAND, Problem};

use super::curves::Curves;
use super::rows::traded;

#[derive(Debug, Clone)]
pub(super) struct Periods {
    squares: Option<Level>,
    loss: Option<(Level, Arc<Curves>)>,
}

/// A sum over the running jobs for each period, in whole numbers so that it never drifts.
#[derive(Debug, Clone)]
struct Level {
    by_job: Vec<f64>,
    sums: Vec<f64>,
}

impl Level {
    fn delta(&self, problem: &Problem, job: usize, from: usize, to: usize, cost: impl Fn(usize, f64) -> f64) -> f64 {
        let (left, entered) = traded(from, to, problem.jobs[job].duration);
        let change = |p: usize, more: f64| cost(p, self.sums[p] + more) - cost(p, self.sums[p]);
        let size = self.by_job[job];
        let leaving: f64 = (left.start..left.end.min(problem.horizon)).map(|p| change(p, -size)).sum();
        leaving + (entered.start..entered.end.min(problem.horizon)).map(|p| change(p, size)).sum::<f64>()
    }

    fn shift(&mut self, job: usize, from: usize, to: usize, duration: usize) {
        let (left, entered) = traded(from, to, duration);
        self.sums[left].iter_mut().for_each(|sum| *sum -= self.by_job[job]);
        self.sums[entered].iter_mut().for_each(|sum| *sum += self.by_job[job]);
    }
}

impl Periods {
    pub fn new(problem: &Problem, stride: usize) -> Self {
        let level = |by_job| Level { by_job, sums: vec![0.0; stride] };
        let lost = || problem.jobs.iter().map(|job| problem.limits[DEMAND].whole(job.lost)).collect();
        let curves = problem.loss.as_ref().map(|loss| Arc::new(Curves::new(problem, loss)));
        Self {
            squares: problem.squares.as_ref().map(|_| level(lost())),
            loss: curves.map(|curves| (level(curves.sizes.clone()), curves)),
        }
    }

    pub fn is_free(&self) -> bool {
        self.squares.is_none() && self.loss.is_none()
    }

    /// The loss of load as the curves estimate it.
    pub fn estimate(&self, problem: &Problem) -> f64 {
        self.loss
            .as_ref()
            .map_or(0.0, |(level, curves)| (0..problem.horizon).map(|p| curves.cost(p, level.sums[p])).sum())
    }

    pub fn cost(&self, problem: &Problem) -> f64 {
        let squares = self.squares.as_ref().zip(problem.squares.as_ref()).map_or(0.0, |(level, squares)| {
            (0..problem.horizon).map(|p| squares.cost(p, level.sums[p] / problem.limits[DEMAND].scale)).sum()
        });
        squares + self.estimate(problem)
    }

    /// The change in cost if a job moved.
    pub fn delta(&self, problem: &Problem, job: usize, from: usize, to: usize) -> f64 {
        let mut delta = 0.0;
        if let Some((level, squares)) = self.squares.as_ref().zip(problem.squares.as_ref()) {
            let mw = problem.limits[DEMAND].scale.recip();
            delta += level.delta(problem, job, from, to, |p, out| squares.cost(p, out * mw));
        }
        if let Some((level, curves)) = &self.loss {
            delta += level.delta(problem, job, from, to, |p, out| curves.cost(p, out));
        }
        delta
    }

    pub fn shift(&mut self, job: usize, from: usize, to: usize, duration: usize) {
        let levels = self.squares.iter_mut().chain(self.loss.iter_mut().map(|(level, _)| level));
        levels.for_each(|level| level.shift(job, from, to, duration));
    }
}
