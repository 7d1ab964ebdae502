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
mod tuning;

use crate::error::Result;
use crate::problem::Problem;

use super::cores::Threads;
use super::{Method, Race, Refusal, Search};

use model::Model;
use pass::Pass;
use root::Root;
use rows::Cells;
use tuning::TUNING;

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
        if problem.jobs.len() > TUNING.max_jobs
            || problem.horizon > TUNING.max_periods
            || job_periods > TUNING.max_job_periods
        {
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
        let (model, pass) = (&self.model, Some(Pass::new(&self.model, TUNING.first_width)));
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
                    pass.advance(&self.root, cutoff, &threads, &|| !turn.is_over());
                    #[cfg(test)]
                    tests::audit(self.model, pass, turn);
                }
                Some(_) => self.pass = self.pass.take().and_then(|pass| self.conclude(&pass, turn)),
            }
        }
        Ok(self.pass.is_some())
    }
}

impl Forward<'_> {
    /// Widens as far as memory allows, however little the passes gain.
    pub fn without_giving_up(self) -> Self {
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
        let widest = TUNING.layer_bytes / pass.label_bytes;
        let expected = TUNING.least_progress * (pass.width as f64 / TUNING.telling_width as f64).sqrt();
        if pass.width >= widest || (self.may_give_up && pass.width >= TUNING.telling_width && progress < expected) {
            return None;
        }
        let widening = if race.cost() < before { TUNING.widening } else { 2 * TUNING.widening };
        let width =
            (widening * pass.width).min(if pass.width < TUNING.telling_width { TUNING.telling_width } else { widest });
        self.rounds =
            if pass.width < TUNING.telling_width { self.rounds + TUNING.rounds_a_pass } else { TUNING.most_rounds };
        Some(Pass::new(self.model, width))
    }
}
