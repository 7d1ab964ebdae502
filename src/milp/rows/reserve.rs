//! `outage` and `square`: the squared reserve. With m MW out, (R − m)² = R² − 2Rm + m², and lines under m² keep it linear.
//!
//! The line through two neighbouring totals that can be out is exact at both and too low at every other.
//! Where the totals are too many to list, the lines are tangents.

use std::collections::HashSet;

use crate::milp::{Encoding, Model, Name, Purpose, Relation, Subject, Variable};
use crate::problem::{DEMAND, Problem};

/// The most totals that are listed.
const MAX_TOTALS: usize = 20_000;

#[derive(Debug, Clone)]
pub(in crate::milp) struct Reserve {
    /// Every sum of outages, in order; empty where they are too many.
    totals: Vec<f64>,
    periods: Vec<Square>,
    /// How far below the true cost the model's can lie.
    error: f64,
}

#[derive(Debug, Clone)]
struct Square {
    period: usize,
    out: Variable,
    /// m² / `unit`, which keeps the rows' factors near 1.
    square: Variable,
    unit: f64,
    lines: HashSet<u64>,
}

impl Square {
    fn add_line(&mut self, model: &mut Model, low: f64, high: f64) -> bool {
        let name = Name::new("square", Subject::None).at(self.period).at(self.lines.len());
        let new = self.lines.insert(low.to_bits());
        if new {
            model.row(
                name,
                [(self.square, 1.0), (self.out, -(low + high) / self.unit)],
                Relation::AtLeast,
                -low * high / self.unit,
            );
        }
        new
    }
}

impl Reserve {
    pub fn new(model: &mut Model, problem: &Problem, encoding: &Encoding, purpose: Purpose) -> Option<Self> {
        let squares = problem.squares.as_ref()?;
        let (mut terms, mut most) = (vec![Vec::new(); problem.horizon], vec![0.0; problem.horizon]);
        for (j, job) in problem.jobs.iter().enumerate() {
            encoding.spread(j, &vec![job.lost; job.duration], true, |p, variable, mw| terms[p].push((variable, -mw)));
            job.reach().for_each(|p| most[p] += job.lost);
        }
        most.iter_mut()
            .zip(&problem.limits[DEMAND].room)
            .for_each(|(most, &room): (&mut f64, _)| *most = most.min(room));
        let mut reserve =
            Self { totals: totals(problem, most.iter().copied().fold(0.0, f64::max)), periods: Vec::new(), error: 0.0 };
        let lines = match purpose {
            Purpose::File => (100_000 / problem.horizon).max(16),
            Purpose::Solve => (2_000 / problem.horizon).clamp(12, 64),
        };
        for (p, terms) in terms.into_iter().enumerate() {
            model.constant += squares.cost(p, 0.0);
            if most[p] <= 0.0 {
                continue;
            }
            let (name, unit) =
                (|family| Name::new(family, Subject::None).at(p), 2f64.powi(most[p].log2().ceil() as i32));
            let out = model.continuous(name("m"), -2.0 * squares.weight * squares.reserve[p], 0.0, most[p]);
            let square = model.continuous(name("q"), squares.weight * unit, 0.0, unit);
            model.row(name("outage"), terms.into_iter().chain([(out, 1.0)]), Relation::Equal, 0.0);
            let mut square = Square { period: p, out, square, unit, lines: HashSet::new() };
            let within = &reserve.totals[..reserve.totals.partition_point(|&total| total <= most[p] + 1e-6)];
            if (1..=lines + 1).contains(&within.len()) {
                within.windows(2).for_each(|pair| _ = square.add_line(model, pair[0], pair[1]));
            } else {
                let step = most[p] / lines as f64;
                for (low, high) in (1..=lines).map(|i| around(&reserve.totals, step * i as f64)) {
                    square.add_line(model, low, high);
                }
                reserve.error += squares.weight * (step / 2.0).powi(2);
            }
            reserve.periods.push(square);
        }
        Some(reserve)
    }

    pub fn approximation(&self) -> Option<String> {
        (self.error > 0.0).then(|| {
            format!(
                "The model is approximate: too many totals can be out to write a row for each, so the squares are held on an even \
                 grid of {} lines a period, and a schedule's value may be up to {} too low.",
                self.periods.iter().map(|square| square.lines.len()).max().unwrap_or(0),
                self.error.ceil()
            )
        })
    }

    /// Adds the lines that are exact at these MW out. Returns whether any was missing.
    pub fn refine(&mut self, model: &mut Model, out: &[f64]) -> bool {
        let mut added = false;
        for square in self.periods.iter_mut().filter(|_| self.error > 0.0) {
            let (low, high) = around(&self.totals, out[square.period]);
            added |= high > 0.0 && square.add_line(model, low, high);
        }
        added
    }
}

/// The neighbouring totals with `mw` between them; `mw` twice where totals are not listed.
fn around(totals: &[f64], mw: f64) -> (f64, f64) {
    match totals.len() {
        0 | 1 => (mw, mw),
        count => {
            let high = totals.partition_point(|&total| total < mw).clamp(1, count - 1);
            (totals[high - 1], totals[high])
        }
    }
}

fn totals(problem: &Problem, most: f64) -> Vec<f64> {
    let demand = &problem.limits[DEMAND];
    let mut totals = vec![0.0];
    for job in &problem.jobs {
        let more: Vec<_> = totals
            .iter()
            .map(|total| total + demand.whole(job.lost))
            .filter(|&total| total <= demand.whole(most))
            .collect();
        totals.extend(more);
        totals.sort_by(f64::total_cmp);
        totals.dedup();
        if totals.len() > MAX_TOTALS {
            return Vec::new();
        }
    }
    totals.into_iter().map(|total| total / demand.scale).collect()
}
