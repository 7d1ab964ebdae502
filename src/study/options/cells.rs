//! The best schedule and the bound that are known for each start, as costs to minimise.

use std::ops::Range;

use crate::schedule::{Rule, Schedule};
use crate::search::Scale;
use crate::study::cause::part::Shapes;
use crate::study::explain::wording::obstacle;
use crate::study::{Outcome, Status};
use crate::system::{Period, System};

use super::{Moves, Options, OutageOptions, StartOption, moved};

/// An outage and one of its starts, by index.
pub(super) type Place = (usize, usize);

pub(super) struct Cells {
    /// By outage; empty for one that was not asked for.
    rows: Vec<Row>,
    /// The plan that was found first, or any starts where none was.
    reference: Vec<usize>,
    /// The best schedule of all.
    best: Option<(Vec<usize>, f64)>,
    /// Turns costs into values.
    sign: f64,
    scale: Scale,
    proven: usize,
}

#[derive(Default)]
struct Row {
    first: usize,
    may_decline: bool,
    cells: Vec<Cell>,
}

struct Cell {
    best: Option<(Moves, f64)>,
    /// Infinite once it is proven that no schedule has this start.
    bound: f64,
    obstacle: Option<(Rule, String)>,
}

/// What the cells know of the plan as a whole.
pub(super) struct News {
    pub schedule: Option<Schedule>,
    pub bound: f64,
}

/// The starts that an outage has cells for.
pub(super) fn window(system: &System, outage: usize) -> Range<usize> {
    match system.begun(outage) {
        Some(start) => start.index()..start.number(),
        None => system.outages[outage].earliest.index()..system.outages[outage].latest.number(),
    }
}

impl Cell {
    fn cost(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |&(_, cost)| cost)
    }

    fn status(&self, scale: Scale) -> Status {
        match self.best {
            Some((_, cost)) if scale.is_proof(cost, self.bound) => Status::Optimal,
            Some(_) => Status::Feasible,
            None if self.bound == f64::INFINITY => Status::Infeasible,
            None => Status::Unknown,
        }
    }

    fn is_proven(&self, scale: Scale) -> bool {
        matches!(self.status(scale), Status::Optimal | Status::Infeasible)
    }
}

impl Cells {
    /// The cells of these outages, with what the plan's own outcome shows and the starts that break a rule alone.
    pub fn new(shapes: &Shapes<'_>, outages: &[usize], plan: &Outcome, scale: Scale) -> Self {
        let (system, sign) = (shapes.system, plan.objective.sense().sign());
        let unproven = if plan.status == Status::Infeasible { f64::INFINITY } else { f64::NEG_INFINITY };
        let bound = plan.bound.map_or(unproven, |bound| sign * bound);
        let mut rows = Vec::from_iter(system.outages.iter().map(|_| Row::default()));
        for &outage in outages {
            let cells = window(system, outage).map(|start| {
                let obstacle = obstacle(shapes, outage, start);
                Cell { best: None, bound: if obstacle.is_some() { f64::INFINITY } else { bound }, obstacle }
            });
            rows[outage] = Row {
                first: window(system, outage).start,
                may_decline: system.may_decline(outage),
                cells: cells.collect(),
            };
        }
        let proven = rows.iter().flat_map(|row| &row.cells).filter(|cell| cell.is_proven(scale)).count();
        let reference = plan.schedule.as_ref().map_or(vec![0; rows.len()], Schedule::indices);
        let mut cells = Self { rows, reference: reference.clone(), best: None, sign, scale, proven };
        plan.value.into_iter().for_each(|value| cells.offer(&reference, sign * value));
        cells
    }

    fn get(&self, (outage, start): Place) -> Option<&Cell> {
        self.rows[outage].cells.get(start.wrapping_sub(self.rows[outage].first))
    }

    fn update(&mut self, (outage, start): Place, change: impl FnOnce(&mut Cell)) {
        let row = &mut self.rows[outage];
        let Some(cell) = row.cells.get_mut(start.wrapping_sub(row.first)) else { return };
        self.proven -= usize::from(cell.is_proven(self.scale));
        change(cell);
        self.proven += usize::from(cell.is_proven(self.scale));
    }

    pub fn places(&self) -> impl Iterator<Item = Place> {
        let rows = self.rows.iter().enumerate();
        rows.flat_map(|(outage, row)| (row.first..row.first + row.cells.len()).map(move |start| (outage, start)))
    }

    pub fn is_open(&self, place: Place) -> bool {
        self.get(place).is_some_and(|cell| !cell.is_proven(self.scale))
    }

    pub fn proven(&self) -> usize {
        self.proven
    }

    pub fn bound(&self, place: Place) -> f64 {
        self.get(place).map_or(f64::NEG_INFINITY, |cell| cell.bound)
    }

    pub fn schedule(&self, place: Place) -> Option<Vec<usize>> {
        Some(moved(&self.reference, &self.get(place)?.best.as_ref()?.0))
    }

    /// The best schedule of all.
    pub fn plan(&self) -> Option<Vec<usize>> {
        self.best.as_ref().map(|(starts, _)| starts.clone())
    }

    /// Gives a checked schedule to each cell that it is the best for.
    pub fn offer(&mut self, starts: &[usize], cost: f64) {
        let moves = starts.iter().copied().enumerate().filter(|&(outage, start)| start != self.reference[outage]);
        let moves: Moves = moves.collect();
        for place in starts.iter().copied().enumerate() {
            if self.get(place).is_some_and(|cell| cost < cell.cost()) {
                self.update(place, |cell| cell.best = Some((moves.clone(), cost)));
            }
        }
        if self.best.as_ref().is_none_or(|&(_, least)| cost < least) {
            self.best = Some((starts.into(), cost));
        }
    }

    pub fn raise(&mut self, place: Place, bound: f64) {
        self.update(place, |cell| cell.bound = cell.bound.max(bound));
    }

    /// What the cells know beyond an outcome that was not proven. Every plan has one of the starts of each outage that must run.
    pub fn news_for(&self, plan: &Outcome) -> Option<News> {
        let least = |row: &Row| row.cells.iter().map(|cell| cell.bound.min(cell.cost())).reduce(f64::min);
        let bound = self.rows.iter().filter(|row| !row.may_decline).filter_map(least).fold(f64::NEG_INFINITY, f64::max);
        let better = self.best.as_ref().filter(|(_, cost)| plan.value.is_none_or(|value| *cost < self.sign * value));
        let is_news = better.is_some() || bound > plan.bound.map_or(f64::NEG_INFINITY, |known| self.sign * known);
        let schedule = better.map(|(starts, _)| Schedule::from_indices(starts));
        (is_news && matches!(plan.status, Status::Feasible | Status::Unknown)).then_some(News { schedule, bound })
    }

    pub fn into_options(self, outcome: Outcome) -> Options {
        let shown = |cost: f64| cost.is_finite().then_some(self.sign * cost + 0.0);
        let option = |(start, cell): (usize, Cell)| {
            let (status, value, bound) =
                (cell.status(self.scale), shown(cell.cost()), shown(cell.bound.min(cell.cost())));
            let (reason, message) = cell.obstacle.unzip();
            let moves = cell.best.map(|(moves, _)| moves);
            StartOption {
                start: Period::at(start),
                status,
                value,
                bound,
                reason,
                message,
                declined_priority: None,
                moves,
            }
        };
        let rows = self.rows.into_iter().enumerate().filter(|(_, row)| !row.cells.is_empty());
        let outages = rows
            .map(|(outage, row)| OutageOptions { outage, starts: (row.first..).zip(row.cells).map(option).collect() });
        Options { outages: outages.collect(), outcome, reference: self.reference }
    }
}
