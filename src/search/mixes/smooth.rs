//! A smooth copy of the bound, over a pool of mixes (Nesterov, 2005).
//!
//! Each minimum in the bound becomes a [soft] one. The slope by a
//! multiplier is then the share of its job's starts that run in its cell, less the share of its period's mixes that do.
//! The pool lacks most mixes, so a spring holds each multiplier near the point at which all mixes were last searched.
//! Nothing here needs to be exact: any multipliers give a valid bound.

use crate::problem::Problem;
use crate::search::math::soft;

use super::cells::Cells;
use super::tuning::TUNING;

/// Some mixes of one period, each with its cells in order and its cost.
#[derive(Default)]
pub(super) struct Pool(Vec<(Vec<u32>, f64)>);

fn reduced_cost((cells, cost): &(Vec<u32>, f64), multipliers: &[f64]) -> f64 {
    cost - cells.iter().map(|&cell| multipliers[cell as usize]).sum::<f64>()
}

impl Pool {
    pub fn add(&mut self, mut cells: Vec<u32>, cost: f64) {
        cells.sort_unstable();
        if let Err(place) = self.0.binary_search_by(|(known, _)| known.cmp(&cells)) {
            self.0.insert(place, (cells, cost));
        }
    }

    /// Drops the mixes whose reduced cost is further than this from the least, and returns that.
    pub fn keep_within(&mut self, distance: f64, multipliers: &[f64]) -> f64 {
        let least = self.0.iter().map(|mix| reduced_cost(mix, multipliers)).fold(f64::INFINITY, f64::min);
        self.0.retain(|mix| reduced_cost(mix, multipliers) <= least + distance);
        least
    }
}

pub(super) struct Bound<'a> {
    problem: &'a Problem,
    cells: &'a Cells,
    pools: &'a [Pool],
    centre: &'a [f64],
    temperature: f64,
    figures: Vec<f64>,
}

impl<'a> Bound<'a> {
    pub fn new(problem: &'a Problem, cells: &'a Cells, pools: &'a [Pool], centre: &'a [f64], temperature: f64) -> Self {
        Self { problem, cells, pools, centre, temperature, figures: Vec::new() }
    }

    /// Its value, but for a constant. Fills in its slopes.
    pub fn evaluate(&mut self, multipliers: &[f64], slopes: &mut [f64]) -> f64 {
        let (mut value, stiffness) = (0.0, TUNING.spring / self.temperature);
        for ((slope, multiplier), centre) in slopes.iter_mut().zip(multipliers).zip(self.centre) {
            *slope = stiffness * (centre - multiplier);
            value -= *slope * (centre - multiplier) / 2.0;
        }
        for job in 0..self.problem.jobs.len() {
            self.figures.clear();
            self.figures.extend(self.cells.charged(self.problem, job, multipliers));
            value += soft::minimum(&mut self.figures, self.temperature, TUNING.negligible);
            for (position, share) in self.figures.iter().enumerate().filter(|(_, share)| **share > 0.0) {
                self.cells.of_start(job, position).for_each(|cell| slopes[cell] += share);
            }
        }
        for Pool(mixes) in self.pools {
            self.figures.clear();
            self.figures.extend(mixes.iter().map(|mix| reduced_cost(mix, multipliers)));
            value += soft::minimum(&mut self.figures, self.temperature, TUNING.negligible);
            for ((cells, _), share) in mixes.iter().zip(&self.figures).filter(|(_, share)| **share > 0.0) {
                cells.iter().for_each(|&cell| slopes[cell as usize] -= share);
            }
        }
        value
    }
}
