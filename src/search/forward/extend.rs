//! Extends a label by one period, with each set of tasks that may start in it.
//!
//! A start is left out where an earlier one would be no dearer and would have fitted beside everything that did run.
//! Moving the task there improves any schedule that the label leads to, so none of them is the best (the left-shift rule
//! of Demeulemeester and Herroelen, 1992).

use super::bounds::{Bounds, Pair, Rises, Table};
use super::layer::{BLOCKED, Label, Layer, undominated};
use super::lp::Lp;
use super::model::{BLOCK, Model, Task};
use super::stage::Stage;
use super::tuning::TUNING;

/// The step from one period to the next.
pub(super) struct Step<'a> {
    model: &'a Model,
    pub stage: &'a Stage,
    pub next: &'a Stage,
    table: Table<Pair>,
    /// By live task.
    rises: Vec<Rises>,
    tasks: Vec<&'a Task>,
    /// By live task of the next stage: its position in this one.
    pub sources: Vec<Option<usize>>,
    /// No child's bound reaches this.
    cutoff: f32,
}

pub(super) struct Extended {
    pub children: Layer,
    /// The cutoff, or the least bound that was dropped for want of width.
    pub limit: f32,
    pub branches: usize,
}

impl<'a> Step<'a> {
    pub fn new(lp: &Lp<'a>, stage: &'a Stage, next: &'a Stage, bounds: &Bounds, cutoff: f32) -> Self {
        let (model, (table, rises)) = (lp.model, bounds.pairs(lp, stage, cutoff));
        let tasks = stage.live.iter().map(|live| &model.tasks[live.task]).collect();
        let sources = next.live.iter().map(|live| stage.position[live.task]).collect();
        Self { model, stage, next, table, rises, tasks, sources, cutoff }
    }
}

/// Extends some `parents` of a layer, and keeps at least the best `width` of their children. `None` if `go_on` says no.
#[multiversion::multiversion(targets("x86_64+avx2"))]
pub(super) fn extend(
    step: &Step<'_>,
    layer: &Layer,
    parents: &mut dyn Iterator<Item = usize>,
    width: usize,
    go_on: &dyn Fn() -> bool,
) -> Option<Extended> {
    let mut extension = Extension {
        step,
        width,
        go_on,
        is_stopped: false,
        free: [&step.model.room[..], &[0.0; BLOCK]].concat(),
        clocks: Vec::new(),
        running: Vec::new(),
        candidates: Vec::new(),
        open: Vec::new(),
        found: Extended { children: Layer::new(step.next.live.len()), limit: step.cutoff, branches: 0 },
    };
    for parent in parents {
        extension.extend(Label { parent: parent as u32, ..layer.labels[parent] }, layer.clocks_of(parent));
        if extension.is_stopped {
            return None;
        }
    }
    Some(extension.found)
}

/// A task that was started, with what to go on from when it waits instead.
#[derive(Clone, Copy)]
struct Branch {
    candidate: usize,
    clock: i16,
    grains: i64,
    bound: Pair,
}

struct Extension<'a> {
    step: &'a Step<'a>,
    width: usize,
    go_on: &'a dyn Fn() -> bool,
    is_stopped: bool,
    /// The model's rooms, less what the running tasks take.
    free: Vec<f64>,
    clocks: Vec<i16>,
    /// The tasks that run on from before, each with the periods that it has done.
    running: Vec<(&'a Task, usize)>,
    /// The live tasks that may start.
    candidates: Vec<usize>,
    open: Vec<Branch>,
    found: Extended,
}

impl Extension<'_> {
    #[inline(always)]
    fn extend(&mut self, label: Label, clocks: &[i16]) {
        let step = self.step;
        let mut bound = step.table.bound(step.stage, clocks) + Pair::all(label.paid());
        if label.bound >= self.found.limit || !bound.is_below(self.found.limit) {
            return;
        }
        self.clocks.clear();
        self.clocks.extend_from_slice(clocks);
        self.running.clear();
        for (&task, &clock) in step.tasks.iter().zip(clocks) {
            if clock > (task.memory - task.duration) as i16 {
                self.running.push((task, task.memory - clock as usize));
            }
        }
        // Most labels can start nothing, and the first block of periods shows it.
        self.charge_running(0, 1, 1.0);
        self.candidates.clear();
        for (i, (live, &clock)) in step.stage.live.iter().zip(clocks).enumerate() {
            if clock < 0 {
                let is_wanted = live.grains.is_some() && BLOCKED - clock < live.needless_after;
                if is_wanted
                    && (bound + step.rises[i].starting).is_below(self.found.limit)
                    && self.fits(step.tasks[i], 1)
                {
                    self.candidates.push(i);
                } else {
                    bound = bound + step.rises[i].waiting;
                }
            }
        }
        let mut blocks = 1;
        if bound.is_below(self.found.limit) {
            if !self.candidates.is_empty() {
                blocks = usize::MAX;
                self.charge_running(1, blocks, 1.0);
            }
            self.branch(label, bound);
        }
        self.charge_running(0, blocks, -1.0);
    }

    /// Depth first: each candidate starts if it can, and then waits.
    #[inline(always)]
    fn branch(&mut self, label: Label, mut bound: Pair) {
        let (step, mut candidate, mut grains) = (self.step, 0, label.grains);
        loop {
            self.found.branches += 1;
            if self.found.branches.is_multiple_of(TUNING.branches_between_checks) && !(self.go_on)() {
                self.is_stopped = true;
                return;
            }
            if bound.is_below(self.found.limit) {
                if let Some(&i) = self.candidates.get(candidate) {
                    let (task, Rises { starting, waiting }) = (step.tasks[i], step.rises[i]);
                    let may_start = (bound + starting).is_below(self.found.limit) && self.fits(task, usize::MAX);
                    if let Some(lags) = if may_start { self.lag_grains(task) } else { None } {
                        self.open.push(Branch { candidate, clock: self.clocks[i], grains, bound: bound + waiting });
                        self.clocks[i] = task.memory as i16;
                        self.charge(task, 0, 0, usize::MAX, 1.0);
                        grains += step.stage.live[i].grains.unwrap_or(0) + lags;
                        bound = bound + starting;
                    } else {
                        bound = bound + waiting;
                    }
                    candidate += 1;
                    continue;
                }
                let mix = self.mix_grains();
                let bound = (bound.1.highest() + Label { grains: mix, ..label }.paid()).max(label.bound);
                if bound < self.found.limit {
                    self.finish(Label { grains: grains + mix, bound, ..label });
                }
            }
            let Some(branch) = self.open.pop() else { return };
            let i = self.candidates[branch.candidate];
            self.charge(step.tasks[i], 0, 0, usize::MAX, -1.0);
            (self.clocks[i], grains, bound) = (branch.clock, branch.grains, branch.bound);
            candidate = branch.candidate + 1;
        }
    }

    #[inline(always)]
    fn charge_running(&mut self, first: usize, end: usize, sign: f64) {
        for i in 0..self.running.len() {
            let (task, done) = self.running[i];
            self.charge(task, done, first, end, sign);
        }
    }

    /// Takes from the rooms what a task needs in the blocks of periods from `first` to before `end`.
    #[inline(always)]
    fn charge(&mut self, task: &Task, done: usize, first: usize, end: usize, sign: f64) {
        let (horizon, period) = (self.step.model.horizon, self.step.stage.period);
        for block in first..end.min((task.duration - done).div_ceil(BLOCK)) {
            for draw in &task.draws {
                let amounts = task.block(draw, period, done, block);
                let free = &mut self.free[draw.limit * horizon + period + BLOCK * block..][..BLOCK];
                for i in 0..BLOCK {
                    free[i] -= sign * amounts[i];
                }
            }
        }
    }

    /// Whether a task that starts now fits in its first blocks of periods.
    #[inline(always)]
    fn fits(&self, task: &Task, blocks: usize) -> bool {
        let (horizon, period) = (self.step.model.horizon, self.step.stage.period);
        for block in 0..blocks.min(task.duration.div_ceil(BLOCK)) {
            let mut fits = true;
            for draw in &task.draws {
                let amounts = task.block(draw, period, 0, block);
                let free = &self.free[draw.limit * horizon + period + BLOCK * block..][..BLOCK];
                for i in 0..BLOCK {
                    fits &= amounts[i] <= free[i];
                }
            }
            if !fits {
                return false;
            }
        }
        true
    }

    /// What a task's lags would cost if it started now; `None` if one is not allowed.
    #[inline(always)]
    fn lag_grains(&self, task: &Task) -> Option<i64> {
        let (model, stage, mut grains) = (self.step.model, self.step.stage, 0);
        for lead in &task.leads {
            let leader = &model.tasks[lead.leader];
            let outside = if stage.period < leader.first { BLOCKED } else { 0 };
            let clock = usize::try_from(stage.position[lead.leader].map_or(outside, |i| self.clocks[i])).ok()?;
            let lag = leader.memory - clock;
            if lag < lead.least || lead.most.is_some_and(|most| lag > most) {
                return None;
            }
            grains += lead.grains.get(lag - lead.least).unwrap_or(&0);
        }
        Some(grains)
    }

    /// What the tasks that run in this period cost as a mix.
    #[inline(always)]
    fn mix_grains(&self) -> i64 {
        let Step { model, stage, tasks, .. } = self.step;
        let Some(mixes) = model.mixes.get(stage.period) else { return 0 };
        let mut key = 0;
        for ((live, task), &clock) in stage.live.iter().zip(tasks).zip(&self.clocks) {
            key += if clock > (task.memory - task.duration) as i16 { live.key } else { 0 };
        }
        model.grains(mixes.cost(key))
    }

    /// Records the label with the tasks that have been started, unless a task that waits should have run by now.
    #[inline(always)]
    fn finish(&mut self, label: Label) {
        let (step, first) = (self.step, self.found.children.clocks.len());
        self.found.children.clocks.resize(first + step.sources.len(), BLOCKED);
        for (to, &source) in (first..).zip(&step.sources) {
            let Some(i) = source else { continue };
            let (live, mut clock) = (&step.stage.live[i], self.clocks[i]);
            if clock >= 0 {
                clock = (clock - 1).max(0);
            } else if self.would_have_fitted(i) {
                clock = clock.max(i16::MIN + 2) - 1;
                if live.is_overdue_once_it_fits && (BLOCKED - clock) as usize >= step.tasks[i].duration {
                    return self.found.children.clocks.truncate(first);
                }
            } else {
                clock = BLOCKED;
            }
            self.found.children.clocks[to] = clock;
        }
        self.found.children.labels.push(label);
        if self.found.children.len() >= TUNING.thinning * self.width {
            self.thin_out();
        }
    }

    #[inline(always)]
    fn would_have_fitted(&self, live: usize) -> bool {
        let mut fits = true;
        for &(room, peak) in &self.step.stage.live[live].peaks {
            fits &= peak <= self.free[room];
        }
        fits && self.lag_grains(self.step.tasks[live]).is_some()
    }

    fn thin_out(&mut self) {
        let (children, next) = (std::mem::take(&mut self.found.children), self.step.next);
        let keys = children.keys(next);
        self.found.children = undominated(&[(children, keys)], next, 0, 1);
        self.found.limit = self.found.limit.min(self.found.children.keep_best(self.width));
    }
}
