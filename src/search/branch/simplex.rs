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

use std::sync::Arc;

use multiversion::multiversion;

use super::TUNING;
use super::model::{Fate, Model};
use super::row::{Row, bit};

/// A share or a slack may be this far below zero.
pub(super) const FEASIBLE: f64 = 1e-6;
/// More than rounding can add to a bound, as a share of the size of its terms.
const ROUNDING: f64 = 1e-14;
/// A key alone in its job has a weight of 0.
const LEAST_WEIGHT: f64 = 1e-4;
/// A greater weight shows that the basis is all but singular.
const GREATEST_WEIGHT: f64 = 1e18;
/// No smaller figure is a pivot.
const LEAST_PIVOT: f64 = 1e-6;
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

#[derive(Clone, Copy)]
enum Entering {
    Column(usize),
    Slack(usize),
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

/// What pivots reuse, and the count of their work.
#[derive(Default)]
pub(super) struct Scratch {
    /// By column: the pivot row.
    rates: Vec<f64>,
    /// The jobs whose rates are not all zero, each with its greatest [`urgency`].
    jobs: Vec<(usize, f64)>,
    pub pivots: usize,
    /// In about the time that it takes to go through a column.
    pub work: usize,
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

    /// The position whose value is furthest from what it may be, for its weight. A column that is ruled out must be 0.
    fn leaving(&self) -> Option<usize> {
        let (mut best, mut steepest) = (None, 0.0);
        for (i, (&value, &weight)) in self.values.iter().zip(&self.weights).enumerate() {
            let weight = weight.max(LEAST_WEIGHT);
            if value * value > steepest * weight && value.abs() > FEASIBLE {
                let is_ruled_out = || matches!(self.basis[i], Basic::Column(c) if self.reduced_costs[c].is_infinite());
                if value < 0.0 || is_ruled_out() {
                    (best, steepest) = (Some(i), value * value / weight);
                }
            }
        }
        best
    }

    fn pivot(&mut self, leaving: usize, cutoff: f64, scratch: &mut Scratch) {
        let sign = self.values[leaving].signum();
        let factors = self.tight.iter().map(|tight| tight.inverse[leaving]).enumerate();
        let mut factors: Vec<_> = factors.filter(|(_, factor)| factor.abs() > ZERO).collect();
        scratch.pivots += 1;
        scratch.work += self.reduced_costs.len() + (factors.len() + 20) * (self.basis.len() / 4 + 20);
        self.find_rates(leaving, &factors, scratch);
        let entering = self.entering(sign, &factors, scratch);
        let excess = self.values[leaving].abs();
        let step = match entering {
            Some(Entering::Column(c)) => self.reduced_costs[c] / scratch.rates[c],
            Some(Entering::Slack(r)) => self.tight[r].multiplier / (sign * self.tight[r].inverse[leaving]),
            // No point keeps the rows, and the multipliers can go on for ever.
            None => (2.0 * (cutoff - self.objective) + self.model.resolution / FEASIBLE) / excess,
        };
        let step = step.max(0.0);
        self.objective += step * excess;
        for &(job, _) in &scratch.jobs {
            let columns = self.model.jobs[job].clone();
            add_multiple(&mut self.reduced_costs[columns.clone()], &scratch.rates[columns], -step);
        }
        factors.iter().for_each(|&(r, factor)| self.tight[r].multiplier -= step * sign * factor);
        if let Basic::Slack(row) = &self.basis[leaving] {
            let mut inverse = vec![0.0; self.basis.len()];
            inverse[leaving] = 1.0;
            factors.push((self.tight.len(), 1.0));
            self.tight.push(Tight { row: row.clone(), multiplier: step, inverse: inverse.into() });
        }
        if let Some(entering) = entering {
            self.exchange(leaving, entering, &factors);
        }
    }

    /// The pivot row: how fast each reduced cost falls as the multipliers move to mend the leaving value.
    fn find_rates(&self, leaving: usize, factors: &[(usize, f64)], scratch: &mut Scratch) {
        let (Scratch { rates, jobs, .. }, sign) = (scratch, self.values[leaving].signum());
        rates.clear();
        rates.resize(self.reduced_costs.len() + 1, 0.0);
        let mut touched = match &self.basis[leaving] {
            Basic::Column(c) => bit(self.model.columns[*c].job),
            Basic::Slack(row) => {
                row.add_to(rates, sign);
                row.jobs
            }
        };
        for &(r, factor) in factors {
            self.tight[r].row.add_to(rates, sign * factor);
            touched |= self.tight[r].row.jobs;
        }
        jobs.clear();
        for job in (0..self.keys.len()).filter(|&job| touched & bit(job) != 0) {
            let (columns, key) = (self.model.jobs[job].clone(), self.key(job));
            // Each rate is relative to the key's, so the sums run outwards from it.
            let (before, after) = rates[columns.clone()].split_at_mut(key - columns.start);
            let own = if self.keys[job] == leaving { sign } else { 0.0 };
            let (mut rate, mut step) = (own, std::mem::replace(&mut after[0], own));
            for entry in before.iter_mut().rev() {
                rate -= step;
                step = std::mem::replace(entry, rate);
            }
            accumulate(after);
            jobs.push((job, greatest_urgency(&rates[columns.clone()], &self.reduced_costs[columns], self.tolerance())));
        }
    }

    /// How far a reduced cost may fall below zero: far less than the noise.
    fn tolerance(&self) -> f64 {
        1e-3 * self.model.resolution
    }

    /// The ratio test: the first reduced cost or multiplier to reach zero.
    fn entering(&self, sign: f64, factors: &[(usize, f64)], scratch: &Scratch) -> Option<Entering> {
        let most_urgent = |a: &(usize, f64), b: &(usize, f64)| a.1.total_cmp(&b.1);
        let slacks =
            factors.iter().map(|&(r, factor)| (r, urgency(sign * factor, self.tight[r].multiplier, self.tolerance())));
        let slack = slacks.filter(|slack| slack.1 > 0.0).max_by(most_urgent);
        let jobs = scratch.jobs.iter().copied().filter(|job| job.1 > slack.map_or(0.0, |slack| slack.1));
        let Some((job, most)) = jobs.max_by(most_urgent) else { return slack.map(|(r, _)| Entering::Slack(r)) };
        let is_first = |&c: &usize| urgency(scratch.rates[c], self.reduced_costs[c], self.tolerance()) >= most;
        self.model.jobs[job].clone().find(is_first).map(Entering::Column)
    }

    /// A column in terms of the basis.
    fn direction(&self, column: usize) -> Vec<f64> {
        let job = self.model.columns[column].job;
        let key = self.key(job);
        let change = |row: &Row| if row.jobs & bit(job) == 0 { 0.0 } else { row.amount(column) - row.amount(key) };
        let own = |basic: &Basic| if let Basic::Slack(row) = basic { change(row) } else { 0.0 };
        let mut direction: Vec<_> = self.basis.iter().map(own).collect();
        direction[self.keys[job]] = 1.0;
        for tight in &self.tight {
            let change = change(&tight.row);
            if change != 0.0 {
                add_multiple(&mut direction, &tight.inverse, change);
            }
        }
        direction
    }

    /// Updates the inverse, the values and the weights. `factors` are the leaving position's row of the inverse.
    fn exchange(&mut self, leaving: usize, entering: Entering, factors: &[(usize, f64)]) {
        // A row that leaves is among the tight ones by now, and must not count twice.
        let left = std::mem::replace(&mut self.basis[leaving], Basic::Column(0));
        if let Basic::Column(_) = left {
            self.basis[leaving] = left.clone();
        }
        let mut direction = match entering {
            Entering::Column(c) => self.direction(c),
            Entering::Slack(r) => self.tight[r].inverse.to_vec(),
        };
        let (pivot, weight) = (direction[leaving], factors.iter().map(|(_, factor)| factor * factor).sum::<f64>());
        if pivot.abs() < LEAST_PIVOT / 2.0 || weight > GREATEST_WEIGHT {
            return self.give_up();
        }
        direction.iter_mut().for_each(|entry| *entry = if entry.abs() > ZERO { *entry / pivot } else { 0.0 });
        let mut products = vec![0.0; direction.len()];
        for &(r, factor) in factors {
            let inverse = Arc::make_mut(&mut self.tight[r].inverse);
            eliminate(inverse, &mut products, &direction, factor);
            inverse[leaving] = factor / pivot;
        }
        let value = self.values[leaving];
        add_multiple(&mut self.values, &direction, -value);
        for ((own, entry), product) in self.weights.iter_mut().zip(&direction).zip(&products) {
            *own += entry * (entry * weight - 2.0 * product);
        }
        (self.values[leaving], self.weights[leaving]) = (value / pivot, weight / (pivot * pivot));
        self.basis[leaving] = match entering {
            Entering::Column(c) => Basic::Column(c),
            Entering::Slack(r) => Basic::Slack(self.tight.swap_remove(r).row),
        };
        if let Basic::Column(c) = left {
            let job = self.model.columns[c].job;
            if self.keys[job] == leaving {
                let key = self.basic().find(|&(_, c, _)| self.model.jobs[job].contains(&c));
                let Some((key, ..)) = key else { return self.give_up() };
                self.keys[job] = key;
            }
        }
    }

    /// Rounding has spoilt the inverse. The LP pivots no more, and its multipliers still give a bound.
    fn give_up(&mut self) {
        self.objective = f64::INFINITY;
    }
}

pub(super) fn accumulate(steps: &mut [f64]) {
    let mut sum = 0.0;
    for step in steps {
        sum += *step;
        *step = sum;
    }
}

#[multiversion(targets("x86_64+avx2+fma"))]
fn add_multiple(sums: &mut [f64], figures: &[f64], factor: f64) {
    sums.iter_mut().zip(figures).for_each(|(sum, figure)| *sum += factor * figure);
}

#[multiversion(targets("x86_64+avx2+fma"))]
fn eliminate(inverse: &mut [f64], products: &mut [f64], direction: &[f64], factor: f64) {
    for ((entry, product), along) in inverse.iter_mut().zip(products).zip(direction) {
        *product += factor * *entry;
        *entry -= factor * along;
    }
}

/// The inverse of the step at which a reduced cost would reach zero. The tolerance favours large pivots among near ties.
#[inline]
fn urgency(rate: f64, cost: f64, tolerance: f64) -> f64 {
    (if rate > LEAST_PIVOT { rate } else { 0.0 }) / (if cost > 0.0 { cost } else { 0.0 } + tolerance)
}

#[multiversion(targets("x86_64+avx2+fma"))]
fn greatest_urgency(rates: &[f64], costs: &[f64], tolerance: f64) -> f64 {
    // Floats that are not negative are ordered as their bits are, and the greatest of those can be found in parallel.
    let bits = rates.iter().zip(costs).map(|(&rate, &cost)| urgency(rate, cost, tolerance).to_bits() as i64);
    f64::from_bits(bits.fold(0, i64::max) as u64)
}
