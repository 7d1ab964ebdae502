//! Lower bounds on what a label has yet to pay, by Lagrangian relaxation (Geoffrion, 1974).
//!
//! Drop the rows from the label's period on, and charge their multipliers instead. Each waiting task then takes its
//! cheapest start that is left, each running task pays for the periods that it has left, and the rows' room is paid back.
//! That is a bound for every label and any multipliers, and a sum of one figure for each task.

use std::ops::Add;

use crate::search::math::rounding;

use super::lanes::{LANES, Lanes};
use super::lp::Lp;
use super::model::Model;
use super::rows::{Cells, Row};
use super::stage::{Live, Stage};

/// Eight sets of multipliers, worked out in double precision. Figures are in the model's unit.
pub(super) struct Bounds {
    /// By cell: what its phase pays from the cell's period on.
    onwards: Vec<Exact>,
    /// By task and start: the cheapest start from that one on, with its charges.
    cheapest: Vec<Vec<Exact>>,
    /// By period: the worth of its room.
    worth: Vec<Exact>,
    /// By period: what the tasks whose windows have yet to open pay, less the worth of the room from that period on.
    rest: Vec<Exact>,
    /// By lane: the worth of all room. A bound's other terms are positive, so this limits the rounding in it.
    magnitude: Exact,
}

type Exact = [f64; LANES];

/// The terms of the bounds in one period.
pub(super) struct Table<T = Lanes> {
    /// With a margin for rounding taken off.
    constant: T,
    /// For each task of the stage, from its offset on: its term while it waits, and then by its clock.
    terms: Vec<T>,
}

/// Two bounds on a label whose period is being filled. The first charges for that period's rows, and so rises as tasks
/// start that crowd it. The second does not, and so rises as tasks wait that could have used it. Once every task has
/// started or waited, the second is the bound of the new label.
#[derive(Clone, Copy)]
pub(super) struct Pair(pub Lanes, pub Lanes);

/// What a pair of bounds rises by when a waiting task starts, and when it waits on.
#[derive(Clone, Copy)]
pub(super) struct Rises {
    pub starting: Pair,
    pub waiting: Pair,
}

impl Add for Pair {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl Pair {
    #[inline(always)]
    pub fn all(figure: f32) -> Self {
        Self(Lanes::all(figure), Lanes::all(figure))
    }

    #[inline(always)]
    pub fn is_below(self, limit: f32) -> bool {
        self.0.max(self.1).is_below(limit)
    }
}

#[inline(always)]
fn zip(a: Exact, b: Exact, join: impl Fn(f64, f64) -> f64) -> Exact {
    std::array::from_fn(|lane| join(a[lane], b[lane]))
}

#[inline(always)]
fn add(to: &mut Exact, factor: f64, figure: Exact) {
    *to = zip(*to, figure, |to, figure| to + factor * figure);
}

fn single(figure: Exact) -> Lanes {
    Lanes(figure.map(|figure| figure as f32))
}

impl Bounds {
    /// `multipliers` are by row of the LP, and not negative.
    pub fn new(lp: &Lp<'_>, multipliers: &[Lanes]) -> Self {
        Self::of_rows(lp, lp.rows.iter().zip(multipliers.iter().copied()))
    }

    /// For other rows than the LP's own, each with its multipliers.
    pub fn of_rows<'a>(lp: &Lp<'_>, rows: impl Iterator<Item = (&'a Row, Lanes)>) -> Self {
        let (model, cells) = (lp.model, lp.cells);
        let (mut onwards, mut worth) = (vec![[0.0; LANES]; cells.count], vec![[0.0; LANES]; model.horizon + 1]);
        let mut magnitude = [0.0; LANES];
        for (row, multiplier) in rows.filter(|(_, multiplier)| *multiplier != Lanes::ZERO) {
            let multiplier = multiplier.0.map(f64::from);
            add(&mut worth[row.period], row.room.into(), multiplier);
            add(&mut magnitude, row.room.abs().into(), multiplier);
            row.entries.iter().for_each(|&(cell, weight)| add(&mut onwards[cell as usize], weight.into(), multiplier));
        }
        for phase in cells.phases.iter().flatten() {
            sum_from_the_end(&mut onwards[phase.cells()]);
        }
        let rest = worth.iter().map(|worth| worth.map(|worth| -worth)).collect();
        let mut bounds = Self { onwards, cheapest: Vec::new(), worth, rest, magnitude };
        for (t, task) in model.tasks.iter().enumerate() {
            let mut cheapest: Vec<_> = task.window().map(|start| bounds.charged(lp, t, start, start)).collect();
            for i in (1..cheapest.len()).rev() {
                cheapest[i - 1] = zip(cheapest[i - 1], cheapest[i], f64::min);
            }
            if let Some(before) = task.first.checked_sub(1) {
                add(&mut bounds.rest[before], 1.0, cheapest[0]);
            }
            bounds.cheapest.push(cheapest);
        }
        sum_from_the_end(&mut bounds.rest);
        bounds
    }

    /// By lane: the bound on the whole, above the model's base and in its unit.
    pub fn root(&self, model: &Model) -> Exact {
        let mut bound = self.rest[0];
        for (_, cheapest) in model.tasks.iter().zip(&self.cheapest).filter(|(task, _)| task.first == 0) {
            add(&mut bound, 1.0, cheapest[0]);
        }
        add(&mut bound, -rounding::SUM, self.magnitude);
        bound
    }

    /// The cost of a start with its charges from period `from` on.
    fn charged(&self, lp: &Lp<'_>, task: usize, start: usize, from: usize) -> Exact {
        match lp.model.tasks[task].cost_at(start) / lp.model.unit {
            f64::INFINITY => [f64::INFINITY; LANES],
            cost => self.charges(lp.cells, task, start, from).map(|charges| charges + cost),
        }
    }

    /// What a task with this start pays from a period on.
    #[inline(always)]
    fn charges(&self, cells: &Cells, task: usize, start: usize, period: usize) -> Exact {
        let mut charges = [0.0; LANES];
        for phase in cells.phases[task].iter().filter(|phase| start + phase.steps.end > period) {
            let onwards = &self.onwards[phase.cells()];
            add(&mut charges, 1.0, onwards[period.max(start + phase.steps.start) - phase.periods.start]);
            if let Some(&later) = onwards.get(start + phase.steps.end - phase.periods.start) {
                add(&mut charges, -1.0, later);
            }
        }
        charges
    }

    /// What a task pays at the least if it starts in a period or later.
    fn waiting(&self, model: &Model, task: usize, period: usize) -> Lanes {
        self.cheapest[task].get(period - model.tasks[task].first).map_or(Lanes::INFINITY, |&cost| single(cost))
    }

    /// For each clock of a task in a period, what it pays from period `from` on.
    fn running(&self, lp: &Lp<'_>, task: usize, period: usize, from: usize) -> impl Iterator<Item = Lanes> {
        let own = &lp.model.tasks[task];
        (0..=own.memory).map(move |clock| match (period + clock).checked_sub(own.memory) {
            Some(start) if own.window().contains(&start) => single(self.charges(lp.cells, task, start, from)),
            _ => Lanes::ZERO,
        })
    }

    /// Less a margin for a sum of up to three terms for each task in single precision, where it is below `cutoff`.
    fn constant(&self, rest: Exact, stage: &Stage, cutoff: f32) -> Lanes {
        let rounding = (3 * stage.live.len() + 8) as f64 * f64::from(f32::EPSILON) / 2.0;
        single(zip(rest, self.magnitude, |rest, magnitude| rest - rounding * (magnitude + f64::from(cutoff))))
    }

    /// For the labels that enter a stage.
    pub fn table(&self, lp: &Lp<'_>, stage: &Stage, cutoff: f32) -> Table {
        let (period, mut terms) = (stage.period, Vec::new());
        for live in &stage.live {
            terms.push(self.waiting(lp.model, live.task, period));
            terms.extend(self.running(lp, live.task, period, period));
        }
        Table { constant: self.constant(self.rest[period], stage, cutoff), terms }
    }

    /// For filling a stage's period, with the rises of each live task.
    pub fn pairs(&self, lp: &Lp<'_>, stage: &Stage, cutoff: f32) -> (Table<Pair>, Vec<Rises>) {
        let (model, period, mut terms, mut rises) = (lp.model, stage.period, Vec::new(), Vec::new());
        for &Live { task, .. } in &stage.live {
            let starting = |from| single(self.charged(lp, task, period, from));
            let (starting, waiting) =
                (Pair(starting(period), starting(period + 1)), self.waiting(model, task, period + 1));
            let least = Pair(starting.0.min(waiting), starting.1.min(waiting));
            let above = |Pair(first, second)| Pair(first - least.0, second - least.1);
            rises.push(Rises { starting: above(starting), waiting: above(Pair(waiting, waiting)) });
            terms.push(least);
            let running = self.running(lp, task, period, period).zip(self.running(lp, task, period, period + 1));
            terms.extend(running.map(|(first, second)| Pair(first, second)));
        }
        let second = zip(self.rest[period], self.worth[period], |rest, worth| rest + worth);
        let constant = Pair(self.constant(self.rest[period], stage, cutoff), self.constant(second, stage, cutoff));
        (Table { constant, terms }, rises)
    }
}

impl<T: Copy + Add<Output = T>> Table<T> {
    /// By lane: the bound on what a label with these clocks has yet to pay.
    #[inline(always)]
    pub fn bound(&self, stage: &Stage, clocks: &[i16]) -> T {
        let mut bound = self.constant;
        for (&offset, &clock) in stage.offsets.iter().zip(clocks) {
            bound = bound + self.terms[offset as usize + (clock.max(-1) + 1) as usize];
        }
        bound
    }
}

/// Adds to each figure all that follow it.
fn sum_from_the_end(figures: &mut [Exact]) {
    for i in (1..figures.len()).rev() {
        let later = figures[i];
        add(&mut figures[i - 1], 1.0, later);
    }
}
