//! What the search solves: choose one column for each job, at the least cost, so that every row fits.
//!
//! Propagation is time-tabling (Le Pape, 1994). A job of two periods that starts in 0 or 1 runs in period 1 either way.
//! If it needs 8 of a crew of 14, another job that needs 8 loses every start that covers period 1.

use std::ops::Range;
use std::sync::Arc;

use super::row::{GREATEST_AMOUNT, Row, Run, bit, least};

/// Roughly what some steps cost, in [passes over the model](Model::size).
pub(super) mod work {
    pub const PART: usize = 4;
    pub const CUTS: usize = 10;
}

/// One start of a job.
#[derive(Debug, Clone, Copy)]
pub(super) struct Column {
    pub job: usize,
    /// Its position in the whole model, of which this one may be a part.
    pub origin: usize,
    /// Its job's position there.
    pub whole_job: usize,
    pub cost: f64,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Model {
    /// The columns of each job, which are in the order of their starts.
    pub jobs: Vec<Range<usize>>,
    pub columns: Vec<Column>,
    /// Rows of neighbouring periods are neighbours.
    pub rows: Vec<Arc<Row>>,
    /// The cost of what is decided.
    pub constant: f64,
    /// The columns of the whole model that are decided, and whose jobs this one lacks.
    pub decided: Vec<usize>,
    /// The LP may change each cost by this much to break ties.
    pub resolution: f64,
}

impl Model {
    /// Adds a job with a column for each cost.
    pub fn add_job(&mut self, costs: impl IntoIterator<Item = f64>) {
        let (job, first) = (self.jobs.len(), self.columns.len());
        self.columns.extend(costs.into_iter().zip(first..).map(|(cost, origin)| Column {
            job,
            origin,
            whole_job: job,
            cost,
        }));
        self.jobs.push(first..self.columns.len());
    }

    /// Adds a row, unless it cannot bind or the last implies it.
    pub fn add_row(&mut self, row: Row) {
        if row.can_bind() && !self.rows.last().is_some_and(|last| last.implies(&row)) {
            while self.rows.pop_if(|last| row.implies(last)).is_some() {}
            self.rows.push(row.into());
        }
    }

    /// A measure of the work of going through it once.
    pub fn size(&self) -> usize {
        4 * self.columns.len() + 50 * self.rows.len()
    }

    /// The columns of the whole model that these stand for, with those that are decided.
    pub fn origins(&self, columns: impl Iterator<Item = usize>) -> Vec<usize> {
        columns.map(|c| self.columns[c].origin).chain(self.decided.iter().copied()).collect()
    }

    /// More than any choice costs.
    pub fn ceiling(&self) -> f64 {
        let dearest = |job: &Range<usize>| job.clone().map(|c| self.columns[c].cost).fold(f64::MIN, f64::max);
        let (sum, size) =
            self.jobs.iter().map(dearest).fold((0.0, 1.0), |(sum, size), cost| (sum + cost, size + cost.abs()));
        self.constant + sum + size
    }

    /// The model with only the columns that are kept, of which each job needs one. A job that has no more is decided.
    pub fn part(&self, is_kept: impl Fn(usize) -> bool) -> (Self, Renumbering) {
        let mut part = Self {
            constant: self.constant,
            decided: self.decided.clone(),
            resolution: self.resolution,
            ..Self::default()
        };
        let mut numbers = Renumbering::default();
        for job in &self.jobs {
            let (first, number) = (part.columns.len(), part.jobs.len());
            let mut kept = job.clone().filter(|&c| is_kept(c));
            let only = kept.next().filter(|_| kept.next().is_none());
            for c in job.clone() {
                numbers.columns.push(part.columns.len());
                if only.is_none() && is_kept(c) {
                    part.columns.push(Column { job: number, ..self.columns[c] });
                }
            }
            if let Some(c) = only {
                part.constant += self.columns[c].cost;
                part.decided.push(self.columns[c].origin);
            } else {
                part.jobs.push(first..part.columns.len());
            }
            numbers.jobs.push(only.map_or(Fate::Open(number), Fate::Decided));
        }
        numbers.columns.push(part.columns.len());
        self.rows.iter().for_each(|row| part.add_row(numbers.row(row)));
        (part, numbers)
    }

    /// Rules out each column that does not fit beside what the other jobs take wherever they start, by making its
    /// figure infinite. Returns what is [open](Self::open) then, or `None` if that leaves no schedule.
    pub fn propagate(&self, figures: &mut [f64]) -> Option<Vec<Range<usize>>> {
        let mut before = Vec::new();
        loop {
            let open = self.open(figures)?;
            let changed = (0..open.len()).filter(|&j| before.get(j) != Some(&open[j]));
            let changed = changed.fold(0, |jobs, j| jobs | bit(j));
            if changed == 0 {
                return self.rows.iter().all(|row| row.room >= 0.0).then_some(open);
            }
            for row in self.rows.iter().filter(|row| row.jobs & changed != 0) {
                let taken = |runs: &[Run]| least(runs, &open[runs[0].job as usize]);
                let left = row.room - row.by_job().map(taken).sum::<f64>();
                if left < 0.0 {
                    return None;
                }
                if left < GREATEST_AMOUNT {
                    for runs in row.by_job() {
                        let most = left + taken(runs);
                        runs.iter()
                            .filter(|run| run.amount > most)
                            .for_each(|run| figures[run.columns()].fill(f64::INFINITY));
                    }
                }
            }
            before = open;
        }
    }

    /// For each job, from its first column with a finite figure to its last. `None` if some job has none.
    pub fn open(&self, figures: &[f64]) -> Option<Vec<Range<usize>>> {
        let is_open = |c: &usize| figures[*c].is_finite();
        self.jobs.iter().map(|job| Some(job.clone().find(is_open)?..job.clone().rfind(is_open)? + 1)).collect()
    }
}

#[derive(Clone, Copy)]
pub(super) enum Fate {
    /// The job's number in the part.
    Open(usize),
    /// The column that it takes.
    Decided(usize),
}

/// Leads from a model to a [part](Model::part) of it.
#[derive(Default)]
pub(super) struct Renumbering {
    pub jobs: Vec<Fate>,
    /// For each column and for their end: how many of the part's columns come before it.
    pub columns: Vec<usize>,
}

impl Renumbering {
    pub fn row(&self, row: &Row) -> Row {
        let mut part = Row { room: row.room, unit: row.unit, ..Row::default() };
        for run in &row.runs {
            match self.jobs[run.job as usize] {
                Fate::Open(job) => {
                    part.push(job, self.columns[run.from as usize]..self.columns[run.to as usize], run.amount)
                }
                Fate::Decided(column) if run.columns().contains(&column) => part.room -= run.amount,
                Fate::Decided(_) => {}
            }
        }
        part
    }
}
