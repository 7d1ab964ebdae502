//! A problem in the form that the forward search reads quickly, with time running forwards or backwards.

use std::ops::Range;

use crate::problem::{Job, Link, Need, Problem, Use};
use crate::search::math::spread;
use crate::search::math::twins::{are_twins, may_lead};

use super::mixes::Mixes;

/// Rooms are compared and charged in blocks of this many periods, each by one vector instruction.
pub(super) const BLOCK: usize = 4;
/// The longest clock that a label can hold.
const LONGEST_CLOCK: usize = i16::MAX as usize;
/// Labels add up costs in whole grains, so that the order of a sum cannot decide which is cheaper. A unit has this many.
pub(super) const GRAINS: f64 = (1u64 << 60) as f64;

/// What a task takes from one limit, in whole numbers.
#[derive(Debug, Clone)]
pub(super) struct Draw {
    pub limit: usize,
    /// By the task's own step, or by period from its first start. A block of zeros follows.
    amounts: Vec<f64>,
    by_period: bool,
}

/// The task `leader` starts first, by a lag from `least` to `most`.
#[derive(Debug, Clone)]
pub(super) struct Lead {
    pub leader: usize,
    pub least: usize,
    /// `None` where all longer lags are alike.
    pub most: Option<usize>,
    /// By lag from `least` on, in grains above the cheapest lag. Empty where lags cost nothing.
    pub grains: Vec<i64>,
}

/// A job, in the direction of the search.
#[derive(Debug, Clone)]
pub(super) struct Task {
    pub job: usize,
    pub first: usize,
    pub duration: usize,
    /// By start from `first`, above the cheapest. Infinite where it may not start.
    pub cost: Vec<f64>,
    /// The same in grains, with one more for each period so that ties go to the earlier start; or `i64::MAX`.
    pub grains: Vec<i64>,
    pub draws: Vec<Draw>,
    pub leads: Vec<Lead>,
    /// The periods from its start for which it matters when it started: its duration, or longer for a link.
    pub memory: usize,
    /// While its clock is at most this, an earlier start would leave at least as much room in every later period.
    pub easing: usize,
    /// Whether an earlier start could change the cost of a mix, or break a link that limits or charges a long lag.
    pub is_tied: bool,
}

pub(super) struct Model {
    pub horizon: usize,
    /// Whether time runs backwards: the model's first period is the problem's last.
    pub is_mirrored: bool,
    /// Leaders of twins come before their followers, and otherwise the bulkiest first.
    pub tasks: Vec<Task>,
    /// By limit, then period, in whole numbers.
    pub room: Vec<f64>,
    /// By period. Empty where periods cost nothing.
    pub mixes: Vec<Mixes>,
    /// The cost of the cheapest start of each job and the cheapest lag of each link, and the constant.
    pub base: f64,
    /// Bounds are shares of this. No schedule costs more than one unit above the base.
    pub unit: f64,
}

impl Task {
    pub fn last(&self) -> usize {
        self.first + self.cost.len() - 1
    }

    pub fn window(&self) -> Range<usize> {
        self.first..self.first + self.cost.len()
    }

    /// The periods in which it might run.
    pub fn reach(&self) -> Range<usize> {
        self.first..self.last() + self.duration
    }

    pub fn cost_at(&self, start: usize) -> f64 {
        self.cost.get(start.wrapping_sub(self.first)).copied().unwrap_or(f64::INFINITY)
    }

    /// What it takes in one block of the periods from `period` on, when it has `done` some before.
    #[inline(always)]
    pub fn block(&self, draw: &Draw, period: usize, done: usize, block: usize) -> [f64; BLOCK] {
        let step = done + BLOCK * block;
        let amounts = &draw.amounts[if draw.by_period { period - done - self.first + step } else { step }..][..BLOCK];
        if draw.by_period {
            std::array::from_fn(|i| if step + i < self.duration { amounts[i] } else { 0.0 })
        } else {
            std::array::from_fn(|i| amounts[i])
        }
    }

    /// The most that it could take in a period of its reach.
    pub fn peak(&self, draw: &Draw, period: usize) -> f64 {
        if draw.by_period {
            draw.amounts[period - self.first]
        } else {
            draw.amounts.iter().copied().fold(0.0, f64::max)
        }
    }

    /// The stretches of its steps in which a draw does not depend on the step.
    pub fn phases(&self, draw: &Draw) -> Vec<Range<usize>> {
        let (mut phases, mut first) = (Vec::new(), 0);
        for step in 1..=self.duration {
            if step == self.duration || (!draw.by_period && draw.amounts[step] != draw.amounts[first]) {
                phases.push(std::mem::replace(&mut first, step)..step);
            }
        }
        phases
    }

    /// What it takes in a period, at a step.
    pub fn amount(&self, draw: &Draw, step: usize, period: usize) -> f64 {
        draw.amounts[if draw.by_period { period - self.first } else { step }]
    }

    fn new(problem: &Problem, j: usize, is_mirrored: bool) -> Self {
        let job = &problem.jobs[j];
        let turned = |mut figures: Vec<f64>| {
            if is_mirrored {
                figures.reverse();
            }
            figures
        };
        let binds = |used: &&Use| job.reach().any(|period| problem.limits[used.limit].room[period].is_finite());
        let draws = job.uses.iter().filter(binds).map(|Use { limit, need, .. }| {
            let by_period = matches!(need, Need::ByPeriod(_));
            let periods = if by_period { job.reach() } else { job.first..job.first + job.duration };
            let amounts = periods.map(|period| problem.limits[*limit].whole(need.at(job.first, period))).collect();
            Draw { limit: *limit, amounts: [turned(amounts), vec![0.0; BLOCK]].concat(), by_period }
        });
        let draws: Vec<_> = draws.collect();
        let rises_at = |step: &usize| draws.iter().any(|d| !d.by_period && d.amounts[*step] > d.amounts[step - 1]);
        let last_rise = (1..job.duration).rfind(rises_at).unwrap_or(0);
        let least = cheapest(job);
        Self {
            job: j,
            first: if is_mirrored { problem.horizon - job.reach().end } else { job.first },
            duration: job.duration,
            cost: turned(job.cost.iter().map(|cost| cost - least).collect()),
            grains: Vec::new(),
            draws,
            leads: Vec::new(),
            memory: job.duration,
            easing: job.duration - last_rise,
            is_tied: false,
        }
    }
}

fn cheapest(job: &Job) -> f64 {
    job.cost.iter().copied().fold(f64::INFINITY, f64::min)
}

impl Model {
    /// For a tightened problem. `None` where a clock would be too long, or a link lets its two jobs overlap.
    /// With mixes, time must run forwards.
    pub fn new(problem: &Problem, mixes: Vec<Mixes>, is_mirrored: bool) -> Option<Self> {
        let horizon = problem.horizon;
        let mut room = Vec::with_capacity(problem.limits.len() * horizon);
        for limit in &problem.limits {
            room.extend((0..horizon).map(|p| limit.whole(limit.room[if is_mirrored { horizon - 1 - p } else { p }])));
        }
        let lag_costs = |link: &Link| spread(link.allowed(&problem.jobs).map(|lag| link.cost_at(lag)));
        let span = problem.jobs.iter().map(|job| spread(job.cost.iter().copied())).sum::<f64>()
            + problem.links.iter().map(lag_costs).sum::<f64>()
            + mixes.iter().map(Mixes::dearest).sum::<f64>();
        let base = problem.constant
            + problem.jobs.iter().map(cheapest).sum::<f64>()
            + problem.links.iter().map(|link| link.least_cost(&problem.jobs)).sum::<f64>();
        let tasks = (0..problem.jobs.len()).map(|j| Task::new(problem, j, is_mirrored)).collect();
        let unit = if span.is_normal() { span } else { base.abs().max(1.0) };
        let mut model = Self { horizon, is_mirrored, tasks, room, mixes, base, unit };
        if !model.mixes.is_empty() {
            model.tasks.iter_mut().for_each(|task| (task.is_tied, task.easing) = (true, 0));
        }
        for t in 0..model.tasks.len() {
            let grains =
                |(&cost, delay): (&f64, i64)| if cost.is_finite() { model.grains(cost) + delay } else { i64::MAX };
            model.tasks[t].grains = model.tasks[t].cost.iter().zip(0..).map(grains).collect();
        }
        model.sort_tasks();
        model.order_twins(problem);
        for link in &problem.links {
            model.add_link(problem, link)?;
        }
        model.tasks.iter().all(|task| task.memory <= LONGEST_CLOCK).then_some(model)
    }

    #[inline(always)]
    pub fn grains(&self, cost: f64) -> i64 {
        (cost / self.unit * GRAINS).round() as i64
    }

    /// The starts of the problem's jobs, from those of the tasks.
    pub fn schedule(&self, starts: &[usize]) -> Vec<usize> {
        let mut schedule = vec![0; starts.len()];
        for (task, &start) in self.tasks.iter().zip(starts) {
            schedule[task.job] = if self.is_mirrored { self.horizon - task.duration - start } else { start };
        }
        schedule
    }

    fn sort_tasks(&mut self) {
        let mean = |room: &[f64]| {
            let finite = room.iter().filter(|room| room.is_finite());
            finite.clone().sum::<f64>().max(1.0) / finite.count() as f64
        };
        let rooms: Vec<_> = self.room.chunks(self.horizon).map(mean).collect();
        let key = |task: &Task| {
            let share = |draw: &Draw| task.peak(draw, task.first) / rooms[draw.limit];
            let bulk = task.draws.iter().map(share).sum::<f64>() * task.duration as f64;
            (-bulk, task.first, task.last(), task.cost_at(task.first) - task.cost_at(task.last()))
        };
        self.tasks.sort_by(|a, b| {
            let (a, b) = (key(a), key(b));
            a.0.total_cmp(&b.0).then((a.1, a.2).cmp(&(b.1, b.2))).then(a.3.total_cmp(&b.3))
        });
    }

    /// Some optimum starts look-alikes in this order, so no other is searched.
    fn order_twins(&mut self, problem: &Problem) {
        let links = problem.links_by_job();
        let is_free = |task: &Task| links[task.job].is_empty();
        for follower in 0..self.tasks.len() {
            let (earlier, [task, ..]) = self.tasks.split_at_mut(follower) else { continue };
            for (leader, other) in earlier.iter().enumerate() {
                let (first, second) = (&problem.jobs[other.job], &problem.jobs[task.job]);
                let leads = || if self.is_mirrored { may_lead(second, first) } else { may_lead(first, second) };
                if is_free(task) && is_free(other) && are_twins(first, second) && leads() {
                    task.leads.push(Lead { leader, least: 0, most: None, grains: Vec::new() });
                }
            }
        }
    }

    fn add_link(&mut self, problem: &Problem, link: &Link) -> Option<()> {
        let position = |job: usize| self.tasks.iter().position(|task| task.job == job);
        let (mut leader, mut follower) = (position(link.before)?, position(link.after)?);
        let (allowed, mut shift) = (link.allowed(&problem.jobs), 0);
        if self.is_mirrored {
            shift = self.tasks[follower].duration as i64 - self.tasks[leader].duration as i64;
            std::mem::swap(&mut leader, &mut follower);
        }
        let least = usize::try_from(allowed.start() + shift).ok().filter(|&lag| lag >= self.tasks[leader].duration)?;
        let is_open = link.cost.is_empty() && allowed.end() == link.possible(&problem.jobs).end();
        let most = (!is_open).then(|| (allowed.end() + shift) as usize);
        let cheapest = link.least_cost(&problem.jobs);
        let lags = allowed.filter(|_| !link.cost.is_empty());
        let grains = lags.map(|lag| self.grains(link.cost_at(lag) - cheapest)).collect();
        self.tasks[follower].leads.push(Lead { leader, least, most, grains });
        self.tasks[follower].is_tied |= !is_open;
        let leader = &mut self.tasks[leader];
        let longer = most.map_or(least, |most| most + 1).saturating_sub(leader.memory);
        leader.memory += longer;
        leader.is_tied |= !is_open;
        leader.easing = if leader.is_tied { 0 } else { leader.easing + longer };
        Some(())
    }
}
