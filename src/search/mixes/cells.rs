//! What has a multiplier: a job in one period and one phase. Within a phase, a job's needs do not depend on its start.

use crate::problem::{DECLINED, FORBIDDEN, Job, Problem, Rows, Use};

/// The uses that a job has in every period in which it runs, of limits that have a row for each. The bound drops the rest.
pub(super) fn uses<'a>(problem: &'a Problem, job: &'a Job) -> impl Iterator<Item = &'a Use> {
    job.uses.iter().filter(|used| used.span >= job.duration && problem.limits[used.limit].rows == Rows::Periods)
}

pub(super) struct Cells {
    /// By job: its first cell, and last the number of all.
    firsts: Vec<usize>,
    /// By job and by the periods that it has done, its cell as an offset from the first that its start reaches.
    steps: Vec<Vec<usize>>,
    /// By job.
    phases: Vec<usize>,
    /// By job: how many starts it has, and the periods from the first to the horizon.
    lengths: Vec<(usize, usize)>,
}

impl Cells {
    pub fn new(problem: &Problem) -> Self {
        let mut cells = Self { firsts: vec![0], steps: Vec::new(), phases: Vec::new(), lengths: Vec::new() };
        for (j, job) in problem.jobs.iter().enumerate() {
            let profiles = || uses(problem, job).map(|used| &used.need).filter(|need| need.depends_on_start());
            let mut phases = Vec::<Vec<f64>>::new();
            let phase_of = |step: usize| {
                let needs: Vec<_> = profiles().map(|need| need.at(0, step)).collect();
                phases.iter().position(|known| *known == needs).unwrap_or_else(|| {
                    phases.push(needs);
                    phases.len() - 1
                })
            };
            let by_step: Vec<_> = (0..job.duration).map(phase_of).collect();
            cells.steps.push(by_step.iter().enumerate().map(|(step, phase)| step * phases.len() + phase).collect());
            cells.firsts.push(cells.firsts[j] + job.reach().len() * phases.len());
            cells.phases.push(phases.len());
            cells.lengths.push((job.cost.len(), problem.horizon.saturating_sub(job.first)));
        }
        cells
    }

    pub fn len(&self) -> usize {
        self.firsts[self.phases.len()]
    }

    /// The cells that a job runs in from the start at this position in its window. The next position is to be declined.
    #[inline]
    pub fn of_start(&self, job: usize, position: usize) -> impl Iterator<Item = usize> {
        let first = self.firsts[job] + position * self.phases[job];
        let (starts, periods) = self.lengths[job];
        let inside = if position < starts { periods.saturating_sub(position) } else { 0 };
        self.steps[job].iter().take(inside).map(move |offset| first + offset)
    }

    /// A job's cell in a period in which it runs; `None` if it may not have that start.
    pub fn find(&self, problem: &Problem, job: usize, start: usize, period: usize) -> Option<u32> {
        if problem.jobs[job].cost_at(start) == FORBIDDEN {
            return None;
        }
        self.of_start(job, start - problem.jobs[job].first).nth(period - start).map(|cell| cell as u32)
    }

    /// The cost of each start in a job's window with the multipliers of its cells, and last that of being declined.
    pub fn charged(&self, problem: &Problem, job: usize, multipliers: &[f64]) -> impl Iterator<Item = f64> {
        let own = &problem.jobs[job];
        let costs = own.cost.iter().copied().chain([own.cost_at(DECLINED)]).enumerate();
        costs.map(move |(at, cost)| cost + self.of_start(job, at).map(|cell| multipliers[cell]).sum::<f64>())
    }

    pub fn cheapest_start(&self, problem: &Problem, job: usize, multipliers: &[f64]) -> f64 {
        self.charged(problem, job, multipliers).fold(FORBIDDEN, f64::min)
    }
}
