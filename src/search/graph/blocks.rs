//! Breaks the symmetry of a year in which every period is like every other.
//!
//! A block is a stretch of periods that no job runs into or out of. Where neither rules nor costs depend on time, as with
//! flat demand and open windows, the blocks of a schedule can come in any order, and a dozen have half a billion orders.
//! So labels keep to one: each block starts a job of the bulkiest class that still has one waiting. Any schedule can be put
//! in that order by choosing its blocks one by one, and its idle periods then come last.

use crate::problem::{Job, Need, Problem};

use super::beam::Label;
use super::classes::Classes;
use super::dag::Dag;
use super::job_set::JobSet;

pub(super) struct Blocks {
    /// The jobs of each class, the bulkiest class first.
    classes: Vec<Vec<usize>>,
    /// By job.
    durations: Vec<usize>,
}

/// What the block that a label is in must still do.
pub(super) struct Duty<'a, const WORDS: usize> {
    /// One of these jobs must start. `None` where that has been done, or no job waits.
    waiting: Option<JobSet<WORDS>>,
    /// By node that the label may go to: whether the block ends there.
    is_idle: &'a [bool],
    /// The spare bit of a label's jobs, which says that its block has done its duty.
    done: usize,
}

impl Blocks {
    /// For a problem whose costs of periods do not depend on time. `None` if anything else does.
    pub fn new(problem: &Problem, classes: &Classes) -> Option<Self> {
        let is_level = |figures: &[f64]| figures.iter().all(|&figure| figure == figures[0]);
        let is_timeless = |job: &Job| {
            let follows_calendar = job.uses.iter().any(|used| matches!(used.need, Need::ByPeriod(_)));
            job.reach() == (0..problem.horizon) && is_level(&job.cost) && !follows_calendar
        };
        let are_rooms_level = problem.limits.iter().all(|limit| is_level(&limit.room));
        if !problem.links.is_empty() || !are_rooms_level || !problem.jobs.iter().all(is_timeless) {
            return None;
        }
        let bulk = |job: &Job| {
            let shares = job.uses.iter().map(|used| used.need.typical() / problem.limits[used.limit].room[0]);
            job.duration as f64 * shares.sum::<f64>()
        };
        let mut classes: Vec<_> = classes.all.iter().map(|class| class.members.clone()).collect();
        classes.sort_by(|a, b| bulk(&problem.jobs[b[0]]).total_cmp(&bulk(&problem.jobs[a[0]])));
        Some(Self { classes, durations: problem.jobs.iter().map(|job| job.duration).collect() })
    }

    /// By layer and head of its arcs: whether no job runs on there.
    pub fn idle_heads(&self, dag: &Dag) -> Vec<Vec<bool>> {
        // By node: the periods for which its jobs run on. A node that no arc reaches is on no path.
        let mut busy = vec![Some(0); dag.nodes(0)];
        let layers = dag.layers.iter().enumerate().map(|(p, layer)| {
            let mut next = vec![None; dag.nodes(p + 1)];
            for arc in &layer.arcs {
                if let (Some(before), None) = (busy[arc.tail as usize], next[arc.head as usize]) {
                    let started = layer.sets.cheapest(arc.set).map(|start| self.durations[usize::from(start.job)]);
                    next[arc.head as usize] = Some(started.fold(before, usize::max).saturating_sub(1));
                }
            }
            busy = next;
            busy.iter().map(|&busy| busy == Some(0)).collect()
        });
        layers.collect()
    }

    pub fn duty<'a, const WORDS: usize>(&self, started: JobSet<WORDS>, is_idle: &'a [bool]) -> Duty<'a, WORDS> {
        let done = self.durations.len();
        let class = self.classes.iter().find(|class| !started.has(done) && class.iter().any(|&job| !started.has(job)));
        Duty {
            waiting: class.map(|class| JobSet::of(class.iter().copied().filter(|&job| !started.has(job)))),
            is_idle,
            done,
        }
    }
}

impl<const WORDS: usize> Duty<'_, WORDS> {
    /// A child of the label with its spare bit brought up to date. `None` if it ends a block that has not done its duty.
    pub fn review(&self, label: Label<WORDS>) -> Option<Label<WORDS>> {
        let is_done = self.waiting.is_none_or(|waiting| label.started.meets(&waiting));
        match (self.is_idle[label.node as usize], is_done) {
            (true, false) => None,
            (true, true) => Some(Label { started: label.started.without(self.done), ..label }),
            (false, true) => Some(Label { started: label.started.with(self.done), ..label }),
            (false, false) => Some(label),
        }
    }
}
