//! The variables that say when each job starts and runs. Every family of rows is written in them.

use crate::problem::{DECLINED, Job};

use super::model::{Name, Subject, Variable};

/// A job's variables by period.
#[derive(Debug, Clone)]
pub(super) struct ByPeriod {
    pub first: usize,
    pub variables: Vec<Option<Variable>>,
}

impl ByPeriod {
    pub fn get(&self, period: usize) -> Option<Variable> {
        *self.variables.get(period.wrapping_sub(self.first))?
    }

    pub fn iter(&self) -> impl Iterator<Item = (usize, Variable)> {
        (self.first..).zip(&self.variables).filter_map(|(period, variable)| Some((period, (*variable)?)))
    }

    /// The terms of Σ p·x[p], the start's period number, times a factor.
    pub fn start_terms(&self, factor: f64) -> impl Iterator<Item = (Variable, f64)> {
        self.iter().map(move |(period, x)| (x, factor * (period + 1) as f64))
    }
}

/// The variables of some jobs that nothing tells apart. They count how many start, and most pools have one job.
#[derive(Debug, Clone)]
pub(super) struct Pool {
    /// By position in the problem. The first stands for all.
    pub jobs: Vec<usize>,
    pub duration: usize,
    /// x: a job starts in the period.
    pub starts: ByPeriod,
    /// y: the job runs in the period. The compact formulation has none.
    pub running: Option<ByPeriod>,
    /// The job is declined, where it may be.
    pub declined: Option<Variable>,
    pub horizon: usize,
}

impl Pool {
    /// The variable of a start, or of being [`DECLINED`].
    pub fn choice(&self, start: usize) -> Option<Variable> {
        if start == DECLINED { self.declined } else { self.starts.get(start) }
    }

    /// Visits the start variables from which a span of this length holds each period: the period, the start and x.
    pub fn by_start(&self, span: usize, mut visit: impl FnMut(usize, usize, Variable)) {
        for (start, x) in self.starts.iter() {
            (start..(start + span).min(self.horizon)).for_each(|period| visit(period, start, x));
        }
    }

    /// Visits each period with the variables whose sum says whether a job runs in it.
    pub fn by_period(&self, mut visit: impl FnMut(usize, Variable)) {
        match &self.running {
            Some(running) => running.iter().take_while(|&(p, _)| p < self.horizon).for_each(|(p, y)| visit(p, y)),
            None => self.by_start(self.duration, |period, _, x| visit(period, x)),
        }
    }
}

pub(super) fn about(family: &'static str, job: &Job) -> Name {
    Name::new(family, Subject::Outage(job.outage as u32))
}
