//! The best schedule so far by one objective and then by another.

use crate::error::Result;
use crate::objective::{Objective, Terms};
use crate::schedule::Schedule;
use crate::system::System;

/// First costs tie where they differ by no more than this share.
const TIE: f64 = 1e-9;

pub(super) struct Best<'a> {
    system: &'a System,
    /// Each with the factor that turns its value into a cost.
    terms: [(Terms<'a>, f64); 2],
    /// The first cost that ties are measured from.
    least: f64,
    pub starts: Vec<usize>,
    pub costs: [f64; 2],
}

impl<'a> Best<'a> {
    pub fn new(system: &'a System, objectives: [Objective; 2], starts: Vec<usize>) -> Result<Self> {
        let [first, second] = objectives.map(|of| of.terms(system).map(|terms| (terms, of.sense().sign())));
        let mut best = Self { system, terms: [first?, second?], least: 0.0, starts, costs: [0.0; 2] };
        best.costs = [0, 1].map(|i| best.cost(i, &best.starts));
        best.least = best.costs[0];
        Ok(best)
    }

    fn cost(&self, objective: usize, starts: &[usize]) -> f64 {
        let (terms, sign) = &self.terms[objective];
        sign * terms.score(self.system, &Schedule::from_indices(starts))
    }

    /// The greatest first cost of a tie.
    pub fn ceiling(&self) -> f64 {
        self.least + TIE * self.least.abs()
    }

    pub fn ties_with(&self, starts: &[usize]) -> bool {
        self.cost(0, starts) <= self.ceiling()
    }

    /// The size of each cost, to scale by.
    pub fn sizes(&self) -> [f64; 2] {
        self.costs.map(|cost| if cost.is_normal() { cost.abs() } else { 1.0 })
    }

    /// Takes a checked schedule that is better by the first objective, or ties and is better by the second.
    pub fn offer(&mut self, starts: &[usize]) {
        let first = self.cost(0, starts);
        if first > self.ceiling() {
            return;
        }
        let (costs, leads) = ([first, self.cost(1, starts)], first + TIE * first.abs() < self.costs[0]);
        if leads || costs[1] < self.costs[1] {
            (self.starts, self.costs, self.least) = (starts.into(), costs, self.least.min(first));
        }
    }
}
