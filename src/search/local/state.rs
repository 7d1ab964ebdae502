//! A schedule that may break rules, with its cost and its penalty kept up by difference.

use crate::problem::{DECLINED, FORBIDDEN, Link, Problem};

use super::periods::Periods;
use super::rows::Rows;

/// The start of a job that is yet to be placed.
const WAITING: usize = DECLINED + 1;

/// The periods by which two starts break a link. A job that runs without one that it needs counts as one period.
pub(super) fn excess(link: &Link, before: usize, after: usize) -> f64 {
    match before.max(after) {
        WAITING => 0.0,
        DECLINED => f64::from(!link.allows(before, after)),
        _ => link.excess(after as i64 - before as i64) as f64,
    }
}

/// What a move adds.
#[derive(Debug, Clone, Copy, Default)]
pub(in crate::search) struct Change {
    pub cost: f64,
    pub penalty: f64,
}

impl Change {
    pub fn total(self) -> f64 {
        self.cost + self.penalty
    }
}

/// Every start is an allowed one, or [`WAITING`]. So only limits and links can break.
#[derive(Clone)]
pub(in crate::search) struct State<'a> {
    pub problem: &'a Problem,
    pub starts: Vec<usize>,
    /// Some period costs enter it as estimates.
    pub cost: f64,
    /// The weighted excess over limits and links.
    pub penalty: f64,
    pub rows: Rows,
    /// The penalty for each period by which a link is broken.
    pub link_weight: Vec<f64>,
    /// Each job's allowed starts, and last [`DECLINED`] where it may be.
    pub choices: Vec<Vec<u32>>,
    pub(super) links: Vec<Vec<usize>>,
    pub(super) periods: Periods,
    /// The number of exceeded rows and broken links.
    broken: isize,
    /// The moves since the last [`commit`](Self::commit): the job and its former start.
    journal: Vec<(usize, usize)>,
    committed: Change,
}

impl<'a> State<'a> {
    /// With no job placed yet. `None` if a job has no start.
    pub fn new(problem: &'a Problem) -> Option<Self> {
        let choices: Vec<Vec<_>> =
            problem.jobs.iter().map(|job| job.choices().map(|(start, _)| start as u32).collect()).collect();
        if choices.iter().any(Vec::is_empty) {
            return None;
        }
        let mut state = Self {
            problem,
            starts: vec![WAITING; problem.jobs.len()],
            cost: 0.0,
            penalty: 0.0,
            rows: Rows::new(problem),
            link_weight: vec![0.0; problem.links.len()],
            choices,
            links: problem.links_by_job(),
            periods: Periods::new(problem),
            broken: 0,
            journal: Vec::with_capacity(problem.jobs.len() + 8),
            committed: Change::default(),
        };
        state.broken = state.rows.exceeded().count() as isize;
        Some(state)
    }

    pub fn is_feasible(&self) -> bool {
        self.broken == 0
    }

    pub fn allows(&self, job: usize, start: usize) -> bool {
        self.problem.jobs[job].cost_at(start) < FORBIDDEN
    }

    /// The jobs that have a choice.
    pub fn movable(&self) -> Vec<usize> {
        (0..self.starts.len()).filter(|&job| self.choices[job].len() > 1).collect()
    }

    /// Whether a start's own cost is all that a move can change, beside the penalty.
    pub(super) fn is_separate(&self, job: usize) -> bool {
        self.problem.periods.is_empty() && self.links[job].iter().all(|&l| self.problem.links[l].cost.is_empty())
    }

    /// The starts of a link's two jobs, with one job at this start.
    fn ends(&self, link: &Link, job: usize, start: usize) -> [usize; 2] {
        [link.before, link.after].map(|j| if j == job { start } else { self.starts[j] })
    }

    /// What moving a job would add.
    pub fn delta(&self, job: usize, to: usize) -> Change {
        let (from, own) = (self.starts[job], &self.problem.jobs[job]);
        let mut change = Change {
            cost: own.cost_at(to) - if from == WAITING { 0.0 } else { own.cost_at(from) }
                + self.periods.delta(self.problem, job, from, to),
            penalty: self.rows.delta(job, from, to),
        };
        for &l in &self.links[job] {
            let link = &self.problem.links[l];
            for (start, sign) in [(from, -1.0), (to, 1.0)] {
                let [before, after] = self.ends(link, job, start);
                if before.max(after) < WAITING {
                    change.cost += sign * link.cost_at(after as i64 - before as i64);
                    change.penalty += sign * self.link_weight[l] * excess(link, before, after);
                }
            }
        }
        change
    }

    /// Moves a job, given the move's [`delta`](Self::delta).
    pub fn apply(&mut self, job: usize, to: usize, change: Change) {
        self.journal.push((job, self.starts[job]));
        self.shift(job, to);
        self.cost += change.cost;
        self.penalty = if self.is_feasible() { 0.0 } else { self.penalty + change.penalty };
    }

    /// Keeps the moves so far.
    pub fn commit(&mut self) {
        self.journal.clear();
        self.committed = Change { cost: self.cost, penalty: self.penalty };
    }

    /// Takes back the moves since the last commit.
    pub fn undo(&mut self) {
        while let Some((job, start)) = self.journal.pop() {
            self.shift(job, start);
        }
        Change { cost: self.cost, penalty: self.penalty } = self.committed;
    }

    /// Whether a job has moved since the last commit.
    pub fn has_moved(&self, job: usize) -> bool {
        self.journal.iter().any(|&(moved, _)| moved == job)
    }

    /// Moves a job and leaves the cost and the penalty to [`recount`](Self::recount).
    pub(super) fn shift(&mut self, job: usize, to: usize) {
        let from = self.starts[job];
        for &l in &self.links[job] {
            let link = &self.problem.links[l];
            let breaks = |start| {
                let [before, after] = self.ends(link, job, start);
                excess(link, before, after) > 0.0
            };
            self.broken += isize::from(breaks(to)) - isize::from(breaks(from));
        }
        self.broken += self.rows.shift(job, from, to);
        self.periods.shift(self.problem, job, from, to);
        self.starts[job] = to;
    }

    /// The exceeded rows, each with its limit.
    pub fn exceeded(&self) -> impl Iterator<Item = (usize, usize)> {
        self.rows.exceeded().map(|(row, _)| self.rows.clash_at(row)).map(|clash| (clash.limit, clash.first))
    }

    pub fn adopt(&mut self, starts: &[usize]) {
        starts.iter().enumerate().for_each(|(job, &start)| self.shift(job, start));
        self.recount();
    }

    /// Sums the cost and the penalty afresh, and commits. Every job must be placed.
    pub fn recount(&mut self) {
        let problem = self.problem;
        let jobs: f64 = problem.jobs.iter().zip(&self.starts).map(|(job, &start)| job.cost_at(start)).sum();
        let links: f64 = problem.links.iter().map(|link| link.cost_at(link.lag(&self.starts))).sum();
        self.cost = problem.constant + jobs + links + self.periods.cost(problem);
        let rows: f64 = self.rows.exceeded().map(|(row, excess)| self.rows.weight[row] * excess).sum();
        let links = problem.links.iter().zip(&self.link_weight);
        self.penalty = rows
            + links
                .map(|(link, weight)| weight * excess(link, self.starts[link.before], self.starts[link.after]))
                .sum::<f64>();
        self.commit();
    }
}
