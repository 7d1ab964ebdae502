//! What is the same for all labels of one period.

use crate::search::local::Rng;

use super::mixes::Mixes;
use super::model::{Model, Task};

/// A task whose window has opened, and whose start may still matter.
pub(super) struct Live {
    pub task: usize,
    /// The cost of starting now, where it may.
    pub grains: Option<i64>,
    /// A start now is needless if the task has fitted in this many periods before: an earlier one would cost no more.
    pub needless_after: i16,
    /// Whether a task that has fitted for its whole duration up to now would have been cheaper than at any later start.
    pub is_overdue_once_it_fits: bool,
    /// For each limit that it draws on, the place of this period among the model's rooms, and the most that it takes.
    pub peaks: Vec<(usize, f64)>,
    /// Its key in the period's mixes; 0 where it is in none.
    pub key: u64,
}

pub(super) struct Stage {
    pub period: usize,
    /// In the order of the tasks. A label has a clock for each.
    pub live: Vec<Live>,
    /// By task: its position among the live ones.
    pub position: Vec<Option<usize>>,
    /// Where each live task's terms begin in a table of bounds.
    pub offsets: Vec<u32>,
    /// For each live task, its `easing`.
    pub easing: Vec<i16>,
    /// For each live task, a random key for hashing.
    pub keys: Vec<u32>,
}

impl Stage {
    pub fn new(model: &Model, period: usize) -> Self {
        let (mut rng, mut terms) = (Rng::new(0, 0), 0);
        let (live, position) = (Vec::new(), vec![None; model.tasks.len()]);
        let mut stage = Self { period, live, position, offsets: Vec::new(), easing: Vec::new(), keys: Vec::new() };
        for (t, task) in model.tasks.iter().enumerate() {
            // It is live for a period after its last start, in which that start is read from the clocks.
            if (task.first..task.last() + task.memory.max(2)).contains(&period) {
                stage.position[t] = Some(stage.live.len());
                stage.live.push(Live::new(model, t, task, period));
                stage.offsets.push(terms as u32);
                stage.easing.push(task.easing as i16);
                stage.keys.push(rng.bits() as u32 | 1);
                terms += task.memory + 2;
            }
        }
        stage
    }
}

impl Live {
    fn new(model: &Model, t: usize, task: &Task, period: usize) -> Self {
        let key = |mixes: &Mixes| Some(mixes.key(mixes.members.iter().position(|&job| job == task.job)?));
        let (key, peaks) = (model.mixes.get(period).and_then(key).unwrap_or(0), Vec::new());
        let mut live =
            Self { task: t, grains: None, needless_after: i16::MAX, is_overdue_once_it_fits: false, peaks, key };
        let Some((earlier, [now, later @ ..])) = task.grains.split_at_checked(period - task.first) else { return live };
        live.grains = Some(*now).filter(|&grains| grains < i64::MAX);
        live.peaks =
            task.draws.iter().map(|draw| (draw.limit * model.horizon + period, task.peak(draw, period))).collect();
        if task.is_tied {
            return live;
        }
        // An earlier run that overlaps this one must take no more in the periods that they share.
        let nearest = if task.easing == task.memory { 1 } else { task.duration };
        let shift = (nearest..=earlier.len()).find(|shift| earlier[earlier.len() - shift] < *now);
        live.needless_after = shift.and_then(|shift| shift.try_into().ok()).unwrap_or(i16::MAX);
        if let Some(ending_now) = (earlier.len() + 1).checked_sub(task.duration).map(|start| task.grains[start]) {
            live.is_overdue_once_it_fits = later.iter().all(|&later| ending_now < later);
        }
        live
    }
}
