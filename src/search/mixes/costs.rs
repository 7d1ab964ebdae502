//! The exact cost of each mix of kinds that has been asked for.
//!
//! Once a mix is scored in one period, scoring it in the next costs little. So it is scored at once in every period of
//! the same stretch of the horizon that all its kinds can reach.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::objective::period::{Accuracy, Scorer};
use crate::problem::Problem;

use super::tuning::TUNING;

pub(super) struct Costs<'a> {
    scorer: Scorer<'a>,
    horizon: usize,
    /// By kind: one of its outages, and the periods from the first to the last in which any may run.
    kinds: Vec<(usize, Range<usize>)>,
    /// By the kinds in order, and then the stretch: where its figures begin.
    known: FxHashMap<Box<[u32]>, usize>,
    figures: Vec<f64>,
    key: Vec<u32>,
}

impl<'a> Costs<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let count = problem.jobs.iter().map(|job| job.kind + 1).max().unwrap_or(0);
        let mut kinds = vec![(0, problem.horizon..0); count];
        for job in &problem.jobs {
            let (known, own) = (&kinds[job.kind].1, job.reach());
            kinds[job.kind] = (job.outage, known.start.min(own.start)..known.end.max(own.end));
        }
        let scorer = problem.periods.scorer(Accuracy::Proof, |_| true);
        Self { scorer, horizon: problem.horizon, kinds, known: FxHashMap::default(), figures: vec![], key: vec![] }
    }

    /// The cost of a period with jobs of these kinds, each of which can reach it.
    pub fn of(&mut self, period: usize, kinds: &[usize]) -> f64 {
        let length = self.horizon.div_ceil(TUNING.stretches);
        let stretch = period / length;
        let within = |all: Range<usize>, own: &Range<usize>| all.start.max(own.start)..all.end.min(own.end);
        let whole = stretch * length..self.horizon.min((stretch + 1) * length);
        let periods = kinds.iter().map(|&kind| &self.kinds[kind].1).fold(whole, within);

        self.key.clear();
        self.key.extend(kinds.iter().map(|&kind| kind as u32));
        self.key.sort_unstable();
        self.key.push(stretch as u32);
        if let Some(first) = self.known.get(&self.key[..]) {
            return self.figures[first + period - periods.start];
        }
        if self.figures.len() > TUNING.most_figures {
            self.known.clear();
            self.figures.clear();
        }
        let (first, outages) = (self.figures.len(), Vec::from_iter(kinds.iter().map(|&kind| self.kinds[kind].0)));
        self.figures.extend(periods.clone().map(|period| (self.scorer)(period, &outages)));
        self.known.insert(self.key[..].into(), first);
        self.figures[first + period - periods.start]
    }
}
