//! The forward search: dynamic programming over the periods, for fleets whose graph is too large to build.
//!
//! A label is a schedule up to some period. Of that, the future depends only on which jobs have started, and how long each
//! has left to run. Period by period, every label is extended by each set of jobs that may start, and then dropped if
//!
//! - another label has started the same jobs, costs no more and is no further behind ([`layer`]);
//! - one of its jobs could have started earlier at no cost ([`extend`]); or
//! - its cost and a lower bound on the rest reach the cost of the best schedule ([`bounds`]).
//!
//! Of the cheapest schedules that keep look-alike jobs in order, take one with the least sum of starts. The first rule
//! drops its label only for one that leads to another such schedule. The second never does, as it would show a smaller
//! sum, and nor does the third while the schedule is better than the best known. So a pass that keeps all other labels
//! is a proof. One that keeps only the most promising is a beam search, and a proof up to the least bound that it drops.
//! The search makes ever wider passes, with more cuts in the bounds before each.
//!
//! The rules bite where an early start is cheap. Where a late one is, as for `energy`, time runs backwards.
//! Where periods have costs, labels pay for each period's [mix](mixes), and an earlier start is no longer safe: the first
//! rule then needs equal clocks, and the second is off.

mod bounds;
mod charges;
mod cuts;
mod extend;
mod lanes;
mod layer;
mod lp;
mod mixes;
mod model;
mod pass;
mod pool;
mod root;
mod rows;
mod stage;
#[cfg(test)]
mod tests;
mod trail;

use crate::problem::Problem;

use super::cores::Threads;
use super::{Method, Race};

use model::Model;
use pass::Pass;
use root::Root;
use rows::Cells;

/// Beyond these, the LP alone takes seconds, and labels have no hope.
const MAX_JOBS: usize = 400;
const MAX_PERIODS: usize = 4096;
const MAX_JOB_PERIODS: usize = 60_000;
/// The labels that the first pass keeps in a period. Each pass is this many times as wide as the last, or twice that
/// where the last found no better schedule.
const FIRST_WIDTH: usize = 64;
const WIDENING: usize = 4;
/// What the labels of one period may take. Their children, and the sorting of those, take about seven times as much.
const LAYER_BYTES: usize = 100 << 20;
/// The rounds of cuts before each pass but the first, and in all. Passes beyond the telling width have them all.
const ROUNDS_A_PASS: usize = 2;
const MOST_ROUNDS: usize = 17;
/// The search gives up if a pass of this width proves less than this share of the gap that the LP leaves.
/// The share that it expects grows with the square root of the width, and so nears the whole at the widest pass.
const TELLING_WIDTH: usize = 8192;
const LEAST_PROGRESS: f64 = 0.1;
/// Bounds are in single precision. One above this many units shows that there is no schedule.
const CEILING: f32 = 1.001;

/// What a search reads and never changes.
pub(super) struct Prepared {
    model: Model,
    cells: Cells,
}

impl Prepared {
    /// For a tightened problem. `None` where it is too large, of a kind that the search does not take,
    /// or `go_on` says no.
    pub fn new(problem: &Problem, go_on: &dyn Fn() -> bool) -> Option<Self> {
        let job_periods: usize = problem.jobs.iter().map(|job| job.reach().len()).sum();
        let is_small =
            problem.jobs.len() <= MAX_JOBS && problem.horizon <= MAX_PERIODS && job_periods <= MAX_JOB_PERIODS;
        if !is_small {
            return None;
        }
        if !problem.periods.is_empty() {
            let (linear, mixes) = mixes::tabulate(problem, go_on)?;
            return Model::new(&linear, mixes, false).map(Self::of);
        }
        let rise: f64 = problem.jobs.iter().map(|job| job.cost_at(job.last()) - job.cost_at(job.first)).sum();
        Self::in_direction(problem, rise < 0.0)
    }

    fn in_direction(problem: &Problem, is_mirrored: bool) -> Option<Self> {
        Model::new(problem, Vec::new(), is_mirrored).map(Self::of)
    }

    fn of(model: Model) -> Self {
        Self { cells: Cells::new(&model), model }
    }
}

/// A search that goes on where it was when its turn ended.
pub(super) struct Search<'a> {
    model: &'a Model,
    race: &'a Race<'a>,
    root: Root<'a>,
    /// The rounds of cuts that are due before the pass.
    rounds: usize,
    /// `None` once a wider pass has no hope.
    pass: Option<Pass>,
}

impl<'a> Search<'a> {
    pub fn new(Prepared { model, cells }: &'a Prepared, race: &'a Race<'a>) -> Self {
        Self { model, race, root: Root::new(model, cells), rounds: 1, pass: Some(Pass::new(model, FIRST_WIDTH)) }
    }

    pub fn has_hope(&self) -> bool {
        self.pass.is_some()
    }

    /// Searches until the race is over, or there is no hope.
    pub fn run(&mut self, threads: usize) {
        let (race, threads) = (self.race, Threads::new(threads));
        while !race.is_over() {
            let cutoff = self.cutoff();
            match &mut self.pass {
                None => return,
                Some(_) if self.root.rounds < self.rounds => {
                    self.root.round(cutoff, &|| !race.is_over());
                    self.report(self.root.bound);
                }
                Some(pass) if !pass.is_done(self.model) => {
                    pass.advance(&self.root, cutoff, &threads, &|| !race.is_over())
                }
                Some(_) => self.pass = self.pass.take().and_then(|pass| self.conclude(&pass)),
            }
        }
    }

    /// A schedule is of interest if it costs less than this, in the model's unit.
    fn cutoff(&self) -> f32 {
        (((self.race.target() - self.model.base) / self.model.unit) as f32).next_up().min(CEILING)
    }

    /// Records that no schedule of interest costs less.
    fn report(&self, bound: f64) {
        let is_final = bound >= f64::from(self.cutoff());
        let bound = if is_final { f64::INFINITY } else { self.model.base + self.model.unit * bound };
        self.race.raise_to_best(bound, Method::Auto);
    }

    /// Reports what a pass has shown, and returns the next.
    fn conclude(&mut self, pass: &Pass) -> Option<Pass> {
        let (before, mut bound) = (self.race.cost(), f64::from(pass.cut_off));
        if let Some((starts, label)) = pass.best(self.model)
            && self.race.offer(&self.model.schedule(&starts)).is_none()
        {
            // The checker has rules that the problem lacks, so the labels that this one beat may matter.
            self.report(bound.min(label.bound.into()));
            return None;
        }
        self.report(bound);
        bound = bound.max(self.root.bound);
        let progress = (bound - self.root.bound) / (f64::from(self.cutoff()) - self.root.bound);
        let closed = 100.0 * progress.min(1.0);
        self.race
            .log(format_args!("a forward pass with {} labels a period closes {closed:.0}% of the gap", pass.width));
        let widest = LAYER_BYTES / pass.label_bytes;
        let expected = LEAST_PROGRESS * (pass.width as f64 / TELLING_WIDTH as f64).sqrt();
        if pass.width >= widest || (pass.width >= TELLING_WIDTH && progress < expected) {
            return None;
        }
        let widening = if self.race.cost() < before { WIDENING } else { 2 * WIDENING };
        let width = (widening * pass.width).min(if pass.width < TELLING_WIDTH { TELLING_WIDTH } else { widest });
        self.rounds = if pass.width < TELLING_WIDTH { self.rounds + ROUNDS_A_PASS } else { MOST_ROUNDS };
        Some(Pass::new(self.model, width))
    }
}
