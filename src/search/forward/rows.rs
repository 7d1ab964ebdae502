//! The rows of the LP. Each is about one period, and is written over cells.
//!
//! A phase is a stretch of a task's steps, such as the second week of an outage. A cell is a phase in a period, and its
//! figure is the share of the task that is in that phase then. So a row has an entry for each phase, not for each start.

use std::ops::Range;

use super::model::Model;

#[derive(Debug, Clone)]
pub(super) struct Phase {
    pub steps: Range<usize>,
    /// The periods in which it may run, and the cell of the first.
    pub periods: Range<usize>,
    pub first_cell: usize,
}

/// What one task may take from a limit in one period.
pub(super) struct Choice {
    /// Each cell with its amount. At most one is 1 in a schedule.
    pub cells: Vec<(u32, f64)>,
}

/// A limit in one period, in whole numbers.
pub(super) struct Knapsack {
    pub period: usize,
    pub room: f64,
    pub choices: Vec<Choice>,
}

/// Σ weight · cell ≤ room, scaled so that the greatest weight is 1.
#[derive(Debug, Clone)]
pub(super) struct Row {
    pub period: usize,
    pub entries: Vec<(u32, f32)>,
    pub room: f32,
}

pub(super) struct Cells {
    /// By task.
    pub phases: Vec<Vec<Phase>>,
    pub count: usize,
    /// Those that the tasks could exceed.
    pub knapsacks: Vec<Knapsack>,
}

impl Phase {
    pub fn cells(&self) -> Range<usize> {
        self.first_cell..self.first_cell + self.periods.len()
    }
}

impl Row {
    /// Rounds the weights down and the room up, so that every schedule keeps it. `None` if no weight is positive.
    pub fn new(period: usize, entries: &[(u32, f64)], room: f64) -> Option<Self> {
        let greatest = entries.iter().map(|&(_, weight)| weight).reduce(f64::max).filter(|&weight| weight > 0.0)?;
        let positive = entries.iter().filter(|&&(_, weight)| weight > 0.0);
        let entries = positive.map(|&(cell, weight)| (cell, ((weight / greatest) as f32).next_down().max(0.0)));
        Some(Self { period, entries: entries.collect(), room: (room / greatest) as f32 * (1.0 + 2.0 * f32::EPSILON) })
    }
}

impl Knapsack {
    pub fn row(&self) -> Option<Row> {
        let entries: Vec<_> = self.choices.iter().flat_map(|choice| &choice.cells).copied().collect();
        Row::new(self.period, &entries, self.room)
    }
}

impl Cells {
    /// The cell of a task's whole run, in a model with mixes.
    pub fn running(&self, task: usize, period: usize) -> u32 {
        let whole = &self.phases[task][0];
        (whole.first_cell + period - whole.periods.start) as u32
    }

    pub fn new(model: &Model) -> Self {
        let empty = |(i, &room): (usize, &f64)| Knapsack { period: i % model.horizon, room, choices: Vec::new() };
        let mut knapsacks: Vec<_> = model.room.iter().enumerate().map(empty).collect();
        let (mut all, mut count) = (Vec::new(), 0);
        for task in &model.tasks {
            let mut phases: Vec<Phase> = Vec::new();
            if !model.mixes.is_empty() {
                phases.push(Phase { steps: 0..task.duration, periods: task.reach(), first_cell: count });
                count += task.reach().len();
            }
            for draw in &task.draws {
                let mut own = Vec::new();
                for steps in task.phases(draw) {
                    own.push(phases.iter().position(|phase| phase.steps == steps).unwrap_or_else(|| {
                        let periods = task.first + steps.start..task.last() + steps.end;
                        phases.push(Phase { steps, periods: periods.clone(), first_cell: count });
                        count += periods.len();
                        phases.len() - 1
                    }));
                }
                for period in task.reach() {
                    let knapsack = &mut knapsacks[draw.limit * model.horizon + period];
                    let may_run = |phase: &&Phase| {
                        let mut starts = phase.steps.clone().filter_map(|step| period.checked_sub(step));
                        knapsack.room.is_finite() && starts.any(|start| task.cost_at(start).is_finite())
                    };
                    let cells = own.iter().map(|&phase| &phases[phase]).filter(may_run).map(|phase| {
                        let cell = phase.first_cell + period - phase.periods.start;
                        (cell as u32, task.amount(draw, phase.steps.start, period))
                    });
                    let cells: Vec<_> = cells.filter(|&(_, amount)| amount > 0.0).collect();
                    knapsack.choices.extend((!cells.is_empty()).then_some(Choice { cells }));
                }
            }
            all.push(phases);
        }
        let peak = |choice: &Choice| choice.cells.iter().map(|&(_, amount)| amount).fold(0.0, f64::max);
        knapsacks.retain(|knapsack| knapsack.choices.iter().map(peak).sum::<f64>() > knapsack.room);
        Self { phases: all, count, knapsacks }
    }
}
