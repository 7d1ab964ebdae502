//! A row of the model: the amounts that the chosen columns take must fit in its room.

use std::ops::Range;

/// More than any amount of a [scaled](Row::scaled) row.
pub(super) const GREATEST_AMOUNT: f64 = 1.5;

/// Neighbouring columns of one job that take the same amount, such as the starts that cover a period.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Run {
    pub job: u32,
    pub from: u32,
    pub to: u32,
    /// Positive.
    pub amount: f64,
}

impl Run {
    pub fn columns(&self) -> Range<usize> {
        self.from as usize..self.to as usize
    }

    /// A point's share in these columns. `sums[c]` is the sum of its shares in the columns before `c`.
    pub fn share(&self, sums: &[f64]) -> f64 {
        sums[self.to as usize] - sums[self.from as usize]
    }
}

#[derive(Debug, Clone, Default)]
pub(super) struct Row {
    /// In the order of the columns.
    pub runs: Vec<Run>,
    pub room: f64,
    /// The room and all amounts are exact multiples of this.
    pub unit: f64,
    /// A bit for each job that has a run. Jobs share bits, so this can only rule a job out.
    pub jobs: u128,
}

pub(super) fn bit(job: usize) -> u128 {
    1 << (job % 128)
}

impl Row {
    /// A row with no columns yet, whose figures are whole numbers.
    pub fn new(room: f64) -> Self {
        Self { room, unit: 1.0, ..Self::default() }
    }

    /// Gives an amount to some columns, which come after all that it has.
    pub fn push(&mut self, job: usize, columns: Range<usize>, amount: f64) {
        let (from, to) = (columns.start as u32, columns.end as u32);
        match self.runs.last_mut() {
            _ if amount <= 0.0 || from >= to => {}
            Some(last) if (last.job, last.to, last.amount) == (job as u32, from, amount) => last.to = to,
            _ => {
                self.runs.push(Run { job: job as u32, from, to, amount });
                self.jobs |= bit(job);
            }
        }
    }

    /// Brings the greatest amount near 1. The factor is a power of two, so nothing is rounded.
    pub fn scaled(mut self) -> Self {
        let greatest = self.runs.iter().map(|run| run.amount).fold(self.unit, f64::max);
        let factor = (-greatest.log2().round()).exp2();
        self.runs.iter_mut().for_each(|run| run.amount *= factor);
        Self { room: self.room * factor, unit: self.unit * factor, ..self }
    }

    pub fn by_job(&self) -> impl Iterator<Item = &[Run]> {
        self.runs.chunk_by(|a, b| a.job == b.job)
    }

    pub fn amount(&self, column: usize) -> f64 {
        let run = self.runs.get(self.runs.partition_point(|run| run.to as usize <= column));
        run.filter(|run| run.from as usize <= column).map_or(0.0, |run| run.amount)
    }

    /// What a point takes.
    pub fn load(&self, sums: &[f64]) -> f64 {
        self.runs.iter().map(|run| run.amount * run.share(sums)).sum()
    }

    /// Adds a multiple of the row to figures that are held as the steps from each column to the next.
    pub fn add_to(&self, steps: &mut [f64], factor: f64) {
        for run in &self.runs {
            steps[run.from as usize] += factor * run.amount;
            steps[run.to as usize] -= factor * run.amount;
        }
    }

    /// Whether some choice of a column for each job breaks it.
    pub fn can_bind(&self) -> bool {
        self.by_job().map(|runs| runs.iter().map(|run| run.amount).fold(0.0, f64::max)).sum::<f64>() > self.room
    }

    /// Whether it is plain that whatever keeps this row keeps the other.
    pub fn implies(&self, other: &Self) -> bool {
        let mut own = self.runs.iter().peekable();
        let is_covered = |run: &Run| {
            while own.next_if(|own| own.to < run.to).is_some() {}
            own.peek().is_some_and(|own| own.from <= run.from && own.amount >= run.amount)
        };
        self.room <= other.room && other.jobs & !self.jobs == 0 && other.runs.iter().all(is_covered)
    }
}

/// The least amount that a job with these runs takes, if it must choose one of these columns.
pub(super) fn least(runs: &[Run], columns: &Range<usize>) -> f64 {
    let (mut next, mut least) = (columns.start, f64::INFINITY);
    for run in runs.iter().filter(|run| run.to as usize > columns.start) {
        if run.from as usize > next || next >= columns.end {
            break;
        }
        (next, least) = (run.to as usize, least.min(run.amount));
    }
    if next >= columns.end { least } else { 0.0 }
}
