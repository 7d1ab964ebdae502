//! Multipliers for the costs of mixes, by Lagrangian decomposition (Guignard and Kim, 1987).
//!
//! Charge each task μ for each period in which it runs. In a period, no mix's charges exceed its cost by more than
//! some figure w. So "Σ μ − w" never exceeds the period's cost, and can stand for it in the [bounds](super::bounds) as
//! a row with room w and a multiplier of 1. If two tasks cost 12 together and nothing alone, charges of 12 give w = 12.
//!
//! The bound takes the cheapest start of each task and the best mix of each period. To climb it, each such minimum is
//! replaced by a [soft] one, whose temperature falls from round to round.

use crate::search::math::{lbfgs, soft};

use super::bounds::Bounds;
use super::lanes::{LANES, Lanes};
use super::lp::Lp;
use super::mixes::{Mixes, members_of};
use super::model::Task;
use super::rows::Row;
use super::tuning::TUNING;

/// Figures are in the model's unit.
pub(super) struct Charges {
    /// By task, for each period of its reach.
    values: Vec<f64>,
    /// By task: where its values begin. Copies share theirs.
    offsets: Vec<usize>,
    /// By period and member: its task.
    tasks: Vec<Vec<usize>>,
    temperature: Option<f64>,
    /// The rows of the latest rounds, one round for each lane.
    latest: Vec<Vec<Row>>,
}

impl Charges {
    pub fn new(lp: &Lp<'_>) -> Self {
        let (model, mut count) = (lp.model, 0);
        let (mut task_of, mut offsets) = (vec![0; model.tasks.len()], Vec::new());
        for (t, task) in model.tasks.iter().enumerate() {
            task_of[task.job] = t;
            offsets.push(count);
            count += task.reach().len();
        }
        for mixes in &model.mixes {
            for (&job, &first) in mixes.members.iter().zip(&mixes.firsts) {
                offsets[task_of[job]] = offsets[task_of[mixes.members[first]]];
            }
        }
        let tasks = model.mixes.iter().map(|mixes| mixes.members.iter().map(|&job| task_of[job]).collect()).collect();
        Self { values: vec![0.0; count], offsets, tasks, temperature: None, latest: Vec::new() }
    }

    /// Climbs at the next temperature. `gap` is how far the bound could rise.
    pub fn round(&mut self, lp: &Lp<'_>, gap: f64, go_on: &dyn Fn() -> bool) -> Bounds {
        let highest = TUNING.first_temperature * gap.max(f64::EPSILON) / lp.model.horizon as f64;
        let temperature = self.temperature.map_or(highest, |last| highest.min(TUNING.cooling * last));
        let mut values = std::mem::take(&mut self.values);
        let evaluate = |values: &[f64], slopes: &mut [f64]| self.soft_bound(lp, values, temperature, slopes);
        lbfgs::maximise(&mut values, temperature, evaluate, &|| !go_on());
        (self.values, self.temperature) = (values, Some(temperature));

        let rows = lp.model.mixes.iter().enumerate().map(|(period, mixes)| self.row(lp, period, mixes)).collect();
        self.latest.truncate(LANES - 1);
        self.latest.insert(0, rows);
        let only = |lane: usize| Lanes(std::array::from_fn(|other| f32::from(other == lane)));
        let rows =
            self.latest.iter().enumerate().flat_map(|(lane, rows)| rows.iter().map(move |row| (row, only(lane))));
        Bounds::of_rows(lp, rows)
    }

    /// The places among the values of a period's members.
    fn places<'a>(&'a self, lp: &'a Lp<'_>, period: usize) -> impl Iterator<Item = usize> + 'a {
        self.tasks[period].iter().map(move |&t| self.offsets[t] + period - lp.model.tasks[t].first)
    }

    /// Fills `slopes` with each task's share in each period by its starts, less that by the period's mixes.
    fn soft_bound(&self, lp: &Lp<'_>, values: &[f64], temperature: f64, slopes: &mut [f64]) -> f64 {
        let (model, mut bound, mut costs, per_unit) = (lp.model, 0.0, Vec::new(), 1.0 / lp.model.unit);
        slopes.fill(0.0);
        for (task, &offset) in model.tasks.iter().zip(&self.offsets) {
            let own = offset..offset + task.reach().len();
            bound += soft_start(task, per_unit, &values[own.clone()], temperature, &mut slopes[own]);
        }
        for (period, mixes) in model.mixes.iter().enumerate() {
            let places: Vec<_> = self.places(lp, period).collect();
            mixes.sum_up(&Vec::from_iter(places.iter().map(|&place| values[place])), &mut costs);
            costs.iter_mut().zip(&mixes.all).for_each(|(charges, mix)| *charges = mix.cost * per_unit - *charges);
            bound += soft::minimum(&mut costs, temperature, TUNING.negligible);
            for (weight, mix) in costs.iter().zip(&mixes.all).filter(|&(&weight, _)| weight > 0.0) {
                members_of(mix.bits).for_each(|member| slopes[places[member]] -= weight);
            }
        }
        bound
    }

    /// A period's charges, none negative, with a room that is rounded up.
    fn row(&self, lp: &Lp<'_>, period: usize, mixes: &Mixes) -> Row {
        let (weights, mut sums) =
            (Vec::from_iter(self.places(lp, period).map(|place| self.values[place].max(0.0) as f32)), Vec::new());
        mixes.sum_up(&Vec::from_iter(weights.iter().copied().map(f64::from)), &mut sums);
        let excess = sums.iter().zip(&mixes.all).map(|(charges, mix)| charges - mix.cost / lp.model.unit);
        let room = (excess.fold(f64::NEG_INFINITY, f64::max) as f32).next_up();
        let cells = self.tasks[period].iter().map(|&task| lp.cells.running(task, period));
        Row { period, entries: cells.zip(weights).collect(), room }
    }
}

/// The soft minimum of a task's charged starts. Adds to `shares` its share in each period of its reach.
fn soft_start(task: &Task, per_unit: f64, charges: &[f64], temperature: f64, shares: &mut [f64]) -> f64 {
    let (mut paid, mut costs) = (charges[..task.duration - 1].iter().sum::<f64>(), Vec::new());
    for (start, cost) in task.cost.iter().enumerate() {
        paid += charges[start + task.duration - 1];
        costs.push(cost * per_unit + paid);
        paid -= charges[start];
    }
    let (least, mut running) = (soft::minimum(&mut costs, temperature, TUNING.negligible), 0.0);
    for (period, share) in shares.iter_mut().enumerate() {
        running += costs.get(period).unwrap_or(&0.0);
        *share += running;
        running -= (period + 1).checked_sub(task.duration).map_or(0.0, |start| costs[start]);
    }
    least
}
