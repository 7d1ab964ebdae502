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

use crate::error::Result;
use crate::problem::Problem;

use super::cores::Threads;
use super::{Method, Race, Refusal, Search};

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
const OVERLAP: Refusal = Refusal("outages that are linked may run together");

/// What a search reads and never changes.
pub(super) struct Prepared {
    model: Model,
    cells: Cells,
}

impl Prepared {
    /// For a tightened problem.
    pub fn new(problem: &Problem, race: &Race<'_>) -> Result<Self, Refusal> {
        Refusal::unless_plain(problem)?;
        let job_periods: usize = problem.jobs.iter().map(|job| job.reach().len()).sum();
        if problem.jobs.len() > MAX_JOBS || problem.horizon > MAX_PERIODS || job_periods > MAX_JOB_PERIODS {
            return Err(Refusal("it has too many outages, or their windows are too long"));
        }
        if !problem.periods.is_empty() {
            let tables = mixes::tabulate(problem, &|| !race.is_over());
            let (linear, mixes) = tables.ok_or(Refusal("too many mixes of outages can run in a period"))?;
            return Model::new(&linear, mixes, false).map(Self::of).ok_or(OVERLAP);
        }
        let rise: f64 = problem.jobs.iter().map(|job| job.cost_at(job.last()) - job.cost_at(job.first)).sum();
        Self::in_direction(problem, rise < 0.0)
    }

    fn in_direction(problem: &Problem, is_mirrored: bool) -> Result<Self, Refusal> {
        Model::new(problem, Vec::new(), is_mirrored).map(Self::of).ok_or(OVERLAP)
    }

    pub fn search(&self) -> Forward<'_> {
        let (model, pass) = (&self.model, Some(Pass::new(&self.model, FIRST_WIDTH)));
        Forward { model, root: Root::new(model, &self.cells), rounds: 1, pass, may_give_up: true }
    }

    fn of(model: Model) -> Self {
        Self { cells: Cells::new(&model), model }
    }
}

pub(super) struct Forward<'a> {
    model: &'a Model,
    root: Root<'a>,
    /// The rounds of cuts that are due before the pass.
    rounds: usize,
    /// `None` once a wider pass has no hope.
    pass: Option<Pass>,
    may_give_up: bool,
}

impl Search for Forward<'_> {
    fn run(&mut self, turn: &Race<'_>) -> Result<bool> {
        let threads = Threads::new(turn.budget.threads);
        while !turn.is_over() {
            let cutoff = self.cutoff(turn);
            match &mut self.pass {
                None => break,
                Some(_) if self.root.rounds < self.rounds => {
                    self.root.round(cutoff, &|| !turn.is_over());
                    self.report(self.root.bound, turn);
                }
                Some(pass) if !pass.is_done(self.model) => {
                    pass.advance(&self.root, cutoff, &threads, &|| !turn.is_over())
                }
                Some(_) => self.pass = self.pass.take().and_then(|pass| self.conclude(&pass, turn)),
            }
        }
        Ok(self.pass.is_some())
    }
}

impl Forward<'_> {
    /// Widens as far as memory allows, however little the passes gain.
    pub fn to_the_end(self) -> Self {
        Self { may_give_up: false, ..self }
    }

    /// A schedule is of interest if it costs less than this, in the model's unit.
    fn cutoff(&self, race: &Race<'_>) -> f32 {
        (((race.target() - self.model.base) / self.model.unit) as f32).next_up().min(CEILING)
    }

    /// Records that no schedule of interest costs less.
    fn report(&self, bound: f64, race: &Race<'_>) {
        let is_final = bound >= f64::from(self.cutoff(race));
        let bound = if is_final { f64::INFINITY } else { self.model.base + self.model.unit * bound };
        race.raise_to_best(bound, Method::Forward);
    }

    /// Reports what a pass has shown, and returns the next.
    fn conclude(&mut self, pass: &Pass, race: &Race<'_>) -> Option<Pass> {
        let (before, mut bound) = (race.cost(), f64::from(pass.cut_off));
        if let Some((starts, label)) = pass.best(self.model)
            && race.offer(&self.model.schedule(&starts)).is_none()
        {
            // The checker has rules that the problem lacks, so the labels that this one beat may matter.
            self.report(bound.min(label.bound.into()), race);
            return None;
        }
        self.report(bound, race);
        bound = bound.max(self.root.bound);
        let progress = (bound - self.root.bound) / (f64::from(self.cutoff(race)) - self.root.bound);
        let closed = 100.0 * progress.min(1.0);
        race.log(format_args!("a forward pass with {} labels a period closes {closed:.0}% of the gap", pass.width));
        let widest = LAYER_BYTES / pass.label_bytes;
        let expected = LEAST_PROGRESS * (pass.width as f64 / TELLING_WIDTH as f64).sqrt();
        if pass.width >= widest || (self.may_give_up && pass.width >= TELLING_WIDTH && progress < expected) {
            return None;
        }
        let widening = if race.cost() < before { WIDENING } else { 2 * WIDENING };
        let width = (widening * pass.width).min(if pass.width < TELLING_WIDTH { TELLING_WIDTH } else { widest });
        self.rounds = if pass.width < TELLING_WIDTH { self.rounds + ROUNDS_A_PASS } else { MOST_ROUNDS };
        Some(Pass::new(self.model, width))
    }
}
