//! The LP relaxation, by the dual simplex method with steepest edges (Forrest and Goldfarb, 1992).
//!
//! Each job spreads a share of 1 over its columns. At first it is wholly on its cheapest, and there are no rows. A row
//! that this point breaks is added, and pivots raise its multiplier until enough has moved away. Take two outages that
//! each need 8 of a crew of 14, and whose delay costs 4 and 6. At a multiplier of 1/2 the first is indifferent, a quarter
//! of it moves, and the bound is 1/2 × (8 + 8 − 14) = 1. The second's delay has a reduced cost of 6 − 4 = 2.
//!
//! Of the inverse of the basis, only the columns of the tight rows are kept. A loose row's is a unit vector. A job's
//! follows from any one of its basic columns, its key: a column enters in place of the key, and only the difference
//! between the two goes through the inverse (Dantzig and Van Slyke, 1967). Nothing is ever factorised. Rounding may
//! therefore build up, but no proof rests on the pivots: [`Lp::bound`] is valid for any multipliers.

mod pivot;

use std::sync::Arc;

use super::TUNING;
use super::model::{Fate, Model};
use super::row::{Row, bit};

pub(super) use pivot::Scratch;

/// A share or a slack may be this far below zero.
pub(super) const FEASIBLE: f64 = 1e-6;
/// More than rounding can add to a bound, as a share of the size of its terms.
const ROUNDING: f64 = 1e-14;
/// A smaller figure of the inverse is what rounding has left of a zero.
pub(super) const ZERO: f64 = 1e-10;

#[derive(Clone)]
enum Basic {
    Column(usize),
    Slack(Arc<Row>),
}

/// A row whose slack is not in the basis.
#[derive(Clone)]
pub(super) struct Tight {
    pub row: Arc<Row>,
    pub multiplier: f64,
    /// Its column of the inverse of the basis. Copies of the LP share it until one changes it.
    pub inverse: Arc<Vec<f64>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    Solved,
    /// The objective has passed the cutoff.
    CutOff,
    Unfinished,
}

#[derive(Clone)]
pub(super) struct Lp {
    pub model: Arc<Model>,
    /// By column; infinite where it is ruled out.
    pub reduced_costs: Vec<f64>,
    pub tight: Vec<Tight>,
    basis: Vec<Basic>,
    /// By position in the basis.
    values: Vec<f64>,
    /// By position in the basis: the square of the length of its row of the inverse.
    weights: Vec<f64>,
    /// By job: the position of one of its basic columns.
    keys: Vec<usize>,
    /// An estimate: only [`Self::bound`] proves anything.
    pub objective: f64,
}

/// From 0 to 1, and always the same for a column.
fn noise(origin: usize) -> f64 {
    let z = (origin as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    ((z ^ (z >> 29)).wrapping_mul(0xBF58_476D_1CE4_E5B9) >> 40) as f64 / (1 << 24) as f64
}

impl Lp {
    /// Each job at its cheapest column, with no rows yet.
    pub fn new(model: Arc<Model>) -> Self {
        let jobs = model.jobs.len();
        let mut lp = Self {
            reduced_costs: (0..model.columns.len()).map(|c| Self::cost(&model, c)).collect(),
            tight: Vec::new(),
            basis: Vec::new(),
            values: vec![1.0; jobs],
            weights: vec![0.0; jobs],
            keys: (0..jobs).collect(),
            objective: model.constant,
            model,
        };
        for job in &lp.model.jobs {
            let costs = &mut lp.reduced_costs;
            let cheapest = job.clone().min_by(|&a, &b| costs[a].total_cmp(&costs[b])).expect("a job has a column");
            let least = costs[cheapest];
            costs[job.clone()].iter_mut().for_each(|cost| *cost -= least);
            lp.objective += least;
            lp.basis.push(Basic::Column(cheapest));
        }
        lp
    }

    /// A column's cost, with a little noise that breaks ties.
    fn cost(model: &Model, column: usize) -> f64 {
        model.columns[column].cost + model.resolution * noise(model.columns[column].origin)
    }

    /// The basic columns: position, column and share.
    pub fn basic(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        self.basis.iter().zip(&self.values).enumerate().filter_map(|(i, (basic, &share))| match basic {
            Basic::Column(c) => Some((i, *c, share)),
            Basic::Slack(_) => None,
        })
    }

    /// The columns that have a share, in order.
    pub fn support(&self) -> Vec<(usize, f64)> {
        let mut support: Vec<_> =
            self.basic().map(|(_, c, share)| (c, share)).filter(|&(_, share)| share > FEASIBLE).collect();
        support.sort_unstable_by_key(|&(c, _)| c);
        support
    }

    /// For each column and for their end, the sum of the shares before it.
    pub fn sums(&self) -> Vec<f64> {
        let mut sums = vec![0.0; self.reduced_costs.len() + 1];
        self.basic().for_each(|(_, c, share)| sums[c + 1] = share);
        accumulate(&mut sums);
        sums
    }

    pub fn key(&self, job: usize) -> usize {
        match self.basis[self.keys[job]] {
            Basic::Column(c) => c,
            Basic::Slack(_) => unreachable!("a key is a column"),
        }
    }

    /// Whether these columns of the whole model are all still open, and keep every row and cut.
    #[cfg(test)]
    pub fn holds(&self, origins: &[usize]) -> bool {
        let Model { columns, decided, rows, .. } = &*self.model;
        let open = (0..columns.len()).filter(|&c| self.reduced_costs[c].is_finite());
        let chosen: Vec<_> = open.filter(|&c| origins[columns[c].whole_job] == columns[c].origin).collect();
        chosen.len() + decided.iter().filter(|origin| origins.contains(origin)).count() == origins.len()
            && rows.iter().all(|row| chosen.iter().map(|&c| row.amount(c)).sum::<f64>() <= row.room)
    }

    pub fn bytes(&self) -> usize {
        8 * (self.reduced_costs.len() + (self.tight.len() + 4) * self.basis.len()) + 2 * self.model.size()
    }

    /// Takes in a row, with its slack in the basis.
    pub fn add(&mut self, row: Arc<Row>) {
        let has_run = |c: usize| row.jobs & bit(self.model.columns[c].job) != 0;
        let amounts = self.basic().filter(|&(_, c, _)| has_run(c)).map(|(i, c, _)| (i, row.amount(c)));
        let amounts: Vec<_> = amounts.filter(|&(_, amount)| amount > 0.0).collect();
        let times = |figures: &[f64]| amounts.iter().map(|&(i, amount)| amount * figures[i]).sum::<f64>();
        let mut weight = 1.0;
        for tight in &mut self.tight {
            let entry = -times(&tight.inverse);
            Arc::make_mut(&mut tight.inverse).push(entry);
            weight += entry * entry;
        }
        self.values.push(row.room - times(&self.values));
        self.weights.push(weight);
        self.basis.push(Basic::Slack(row));
    }

    /// Adds the model's rows that the point breaks more than their neighbours. Returns whether there were any.
    pub fn add_broken(&mut self) -> bool {
        let (sums, model, before) = (self.sums(), self.model.clone(), self.basis.len());
        let excess: Vec<_> = model.rows.iter().map(|row| row.load(&sums) - row.room).collect();
        for (r, row) in model.rows.iter().enumerate().filter(|&(r, _)| excess[r] > 10.0 * FEASIBLE) {
            if (r == 0 || excess[r] > excess[r - 1] + FEASIBLE)
                && excess.get(r + 1).is_none_or(|&next| excess[r] + FEASIBLE >= next)
            {
                self.add(row.clone());
            }
        }
        self.basis.len() > before
    }

    /// Drops the rows that have room to spare.
    pub fn drop_loose(&mut self, spare: f64) {
        let is_loose = |i: &usize| matches!(self.basis[*i], Basic::Slack(_)) && self.values[*i] > spare;
        self.remove(&Vec::from_iter((0..self.basis.len()).rev().filter(is_loose)));
    }

    /// Takes positions, in falling order, out of the basis.
    fn remove(&mut self, positions: &[usize]) {
        fn thin<T>(list: &mut Vec<T>, positions: &[usize]) {
            positions.iter().for_each(|&i| drop(list.swap_remove(i)));
        }
        if !positions.is_empty() {
            self.tight.iter_mut().for_each(|tight| thin(Arc::make_mut(&mut tight.inverse), positions));
            thin(&mut self.basis, positions);
            thin(&mut self.values, positions);
            thin(&mut self.weights, positions);
        }
        self.keys = vec![0; self.model.jobs.len()];
        for (i, basic) in self.basis.iter().enumerate() {
            if let Basic::Column(c) = basic {
                self.keys[self.model.columns[*c].job] = i;
            }
        }
    }

    /// Moves to a model without the columns that are ruled out, and keeps the basis.
    pub fn shrink(&mut self) {
        let mut is_kept: Vec<_> = self.reduced_costs.iter().map(|cost| cost.is_finite()).collect();
        self.basic().for_each(|(_, c, _)| is_kept[c] = true);
        let (part, numbers) = self.model.part(|c| is_kept[c]);
        let is_open = |c: usize| matches!(numbers.jobs[self.model.columns[c].job], Fate::Open(_));
        let mut gone: Vec<_> = self.basic().filter(|&(_, c, _)| !is_open(c)).map(|(i, ..)| i).collect();
        gone.reverse();
        self.reduced_costs =
            (0..is_kept.len()).filter(|&c| is_kept[c] && is_open(c)).map(|c| self.reduced_costs[c]).collect();
        for basic in &mut self.basis {
            match basic {
                Basic::Column(c) => *c = numbers.columns[*c],
                Basic::Slack(row) => *row = numbers.row(row).into(),
            }
        }
        self.tight.iter_mut().for_each(|tight| tight.row = numbers.row(&tight.row).into());
        self.model = part.into();
        self.remove(&gone);
    }

    /// The Lagrangian bound of the multipliers, worked out afresh from the model, so that it holds however much the
    /// pivots have rounded. Also rules out the columns that would lift it to the cutoff.
    pub fn bound(&mut self, cutoff: f64) -> f64 {
        let (mut costs, mut bound, mut size) = (vec![0.0; self.reduced_costs.len() + 1], self.model.constant, 0.0);
        for Tight { row, multiplier, .. } in self.tight.iter().filter(|tight| tight.multiplier > 0.0) {
            row.add_to(&mut costs, *multiplier);
            bound -= multiplier * row.room;
            size += multiplier * (row.room.abs() + row.runs.len() as f64);
        }
        accumulate(&mut costs);
        for job in &self.model.jobs {
            let mut least = f64::INFINITY;
            for c in job.clone() {
                costs[c] += if self.reduced_costs[c].is_finite() { self.model.columns[c].cost } else { f64::INFINITY };
                least = least.min(costs[c]);
            }
            costs[job.clone()].iter_mut().for_each(|cost| *cost -= least);
            bound += least;
        }
        bound -= ROUNDING * size;
        for (reduced, _) in self.reduced_costs.iter_mut().zip(costs).filter(|&(_, cost)| bound + cost >= cutoff) {
            *reduced = f64::INFINITY;
        }
        bound
    }

    /// Solves the LP with the rows that it has.
    pub fn solve(&mut self, cutoff: f64, pivots: usize, scratch: &mut Scratch) -> Outcome {
        // The noise in the costs must not end a solve whose true bound is short of the cutoff.
        let cutoff = cutoff + 2.0 * self.model.resolution * self.keys.len() as f64;
        for _ in 0..pivots {
            if self.objective >= cutoff {
                return Outcome::CutOff;
            }
            let Some(leaving) = self.leaving() else { return Outcome::Solved };
            self.pivot(leaving, cutoff, scratch);
        }
        Outcome::Unfinished
    }

    /// Solves the LP with all rows of the model, taking in those that it breaks.
    pub fn solve_all(&mut self, cutoff: f64, pivots: usize, scratch: &mut Scratch) -> Outcome {
        let end = scratch.pivots + pivots;
        loop {
            let outcome = self.solve(cutoff, end.saturating_sub(scratch.pivots), scratch);
            if outcome != Outcome::Solved {
                return outcome;
            }
            scratch.work += self.model.size() / 2;
            self.drop_loose(TUNING.loose);
            // Rows that rounding alone has broken give no pivot, and would be added for ever.
            if !self.add_broken() || self.is_solved() {
                return outcome;
            }
        }
    }

    pub fn is_solved(&self) -> bool {
        self.objective.is_finite() && self.leaving().is_none()
    }
}

pub(super) fn accumulate(steps: &mut [f64]) {
    let mut sum = 0.0;
    for step in steps {
        sum += *step;
        *step = sum;
    }
}
