//! One pivot of the dual simplex method.
//!
//! A basic value that is out of its bounds leaves. The multipliers move so as to mend it, until some reduced cost or
//! multiplier falls to zero. That column or slack enters, and the inverse is updated in place.

use std::sync::Arc;

use multiversion::multiversion;

use crate::search::branch::row::{Row, bit};

use super::{Basic, FEASIBLE, Lp, Tight, ZERO, accumulate};

/// A key alone in its job has a weight of 0.
const LEAST_WEIGHT: f64 = 1e-4;
/// A greater weight shows that the basis is all but singular.
const GREATEST_WEIGHT: f64 = 1e18;
/// No smaller figure is a pivot.
const LEAST_PIVOT: f64 = 1e-6;

#[derive(Clone, Copy)]
enum Entering {
    Column(usize),
    Slack(usize),
}

/// What pivots reuse, and the count of their work.
#[derive(Default)]
pub(in crate::search::branch) struct Scratch {
    /// By column: the pivot row.
    rates: Vec<f64>,
    /// The jobs whose rates are not all zero, each with its greatest [`urgency`].
    jobs: Vec<(usize, f64)>,
    pub pivots: usize,
    /// In about the time that it takes to go through a column.
    pub work: usize,
}

impl Lp {
    /// The position whose value is furthest from what it may be, for its weight. A column that is ruled out must be 0.
    pub(super) fn leaving(&self) -> Option<usize> {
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

    pub(super) fn pivot(&mut self, leaving: usize, cutoff: f64, scratch: &mut Scratch) {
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
