//! `outage` and `square`: a cost that is a square. With m MW out, (R − m)² = R² − 2Rm + m², and lines under m² keep it linear.
//!
//! The line through two neighbouring totals that can be out is exact at both and too low at every other.
//! Where the totals are too many to list, the lines are tangents.

use std::collections::HashSet;

use crate::milp::variables::Pool;
use crate::milp::{Model, Name, Purpose, Relation, Subject, Variable};
use crate::objective::period::Series;
use crate::problem::{DEMAND, Limit, Problem, Sums};

/// The most totals that are listed.
const MAX_TOTALS: usize = 20_000;
/// Sums that differ by less are one total, added up in two ways.
const SAME_MW: f64 = 1e-6;

#[derive(Debug, Clone)]
pub(in crate::milp) struct Squares {
    /// By season: every sum of outages, in order; empty where they are too many.
    totals: Vec<Vec<f64>>,
    periods: Vec<Square>,
    /// How far below the true cost the model's can lie.
    error: f64,
}

#[derive(Debug, Clone)]
struct Square {
    period: usize,
    season: usize,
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

impl Squares {
    pub fn new(
        model: &mut Model,
        problem: &Problem,
        sums: &Sums<'_>,
        levels: &[f64],
        pools: &[Pool],
        purpose: Purpose,
    ) -> Self {
        let (lost, demand) = (Vec::from_iter(sums.adds.iter().map(|adds| &adds[0].1)), &problem.limits[DEMAND]);
        let mut terms = vec![Vec::new(); problem.horizon];
        for pool in pools {
            pool.by_period(|p, variable| terms[p].push((variable, -lost[pool.jobs[0]].at(p))));
        }
        let most: Vec<_> = sums.most().into_iter().zip(&demand.room).map(|(most, &room)| most.min(room)).collect();
        let (seasons, highest) =
            (Series::seasons(problem.horizon, lost.clone()), most.iter().copied().fold(0.0, f64::max));
        let lines = match purpose {
            Purpose::File => (100_000 / problem.horizon).max(16),
            Purpose::Solve | Purpose::Bound => (2_000 / problem.horizon).clamp(12, 64),
        };
        let (mut squares, weight) = (Self { totals: Vec::new(), periods: Vec::new(), error: 0.0 }, sums.term.weight);
        for ((p, terms), season) in terms.into_iter().enumerate().zip(seasons) {
            if season == squares.totals.len() {
                squares.totals.push(totals(demand, lost.iter().map(|lost| lost.at(p)), highest));
            }
            let level = levels[p] - sums.staying[p];
            model.constant += weight * level.powi(2);
            if most[p] <= 0.0 {
                continue;
            }
            let (name, unit) =
                (|family| Name::new(family, Subject::None).at(p), 2f64.powi(most[p].log2().ceil() as i32));
            let out = model.continuous(name("m"), -2.0 * weight * level, 0.0, most[p]);
            let square = model.continuous(name("q"), weight * unit, 0.0, unit);
            model.row(name("outage"), terms.into_iter().chain([(out, 1.0)]), Relation::Equal, 0.0);
            let mut square = Square { period: p, season, out, square, unit, lines: HashSet::new() };
            let totals = &squares.totals[season];
            let within = &totals[..totals.partition_point(|&total| total <= most[p] + SAME_MW)];
            if (1..=lines + 1).contains(&within.len()) {
                within.windows(2).for_each(|pair| _ = square.add_line(model, pair[0], pair[1]));
            } else {
                let step = most[p] / lines as f64;
                for (low, high) in (1..=lines).map(|i| around(totals, step * i as f64)) {
                    square.add_line(model, low, high);
                }
                squares.error += weight * (step / 2.0).powi(2);
            }
            squares.periods.push(square);
        }
        squares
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
            let (low, high) = around(&self.totals[square.season], out[square.period]);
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

fn totals(demand: &Limit, lost: impl Iterator<Item = f64>, most: f64) -> Vec<f64> {
    let mut totals = vec![0.0];
    for mw in lost {
        let more: Vec<_> =
            totals.iter().map(|total| total + demand.whole(mw)).filter(|&total| total <= demand.whole(most)).collect();
        totals.extend(more);
        totals.sort_by(f64::total_cmp);
        totals.dedup();
        if totals.len() > MAX_TOTALS {
            return Vec::new();
        }
    }
    totals.into_iter().map(|total| total / demand.scale).collect()
}
