//! What all relaxations of one problem share.

use crate::problem::Problem;
use crate::search::cores::Threads;
use crate::search::{Method, Race};

use super::blocks::Blocks;
use super::classes::Classes;
use super::dag::Dag;

/// The ceiling lies above the dearest schedule by this share and this figure, which are far more than rounding can add.
const RELATIVE_MARGIN: f64 = 1e-6;
const MARGIN: f64 = 1e-3;

pub(super) struct Context<'a> {
    pub problem: &'a Problem,
    pub race: &'a Race<'a>,
    pub classes: Classes,
    pub blocks: Option<Blocks>,
    pub threads: Threads,
    /// The part of the cost that is on no arc.
    base: f64,
    /// More than any schedule costs, so a bound above it proves that there is none.
    ceiling: f64,
}

impl<'a> Context<'a> {
    pub fn new(problem: &'a Problem, race: &'a Race<'a>, classes: Classes, dag: &Dag, is_timeless: bool) -> Self {
        let dearest =
            |costs: &Vec<f64>| costs.iter().copied().filter(|cost| cost.is_finite()).reduce(f64::max).unwrap_or(0.0);
        let tables = problem.jobs.iter().map(|job| &job.cost).chain(problem.links.iter().map(|link| &link.cost));
        let parts = tables.chain(dag.layers.iter().map(|layer| &layer.fixed)).map(dearest).chain([problem.constant]);
        Self {
            base: problem.constant + problem.links.iter().map(|link| link.least_cost(&problem.jobs)).sum::<f64>(),
            ceiling: parts.map(|cost| cost + RELATIVE_MARGIN * cost.abs()).sum::<f64>() + MARGIN,
            threads: Threads::new(race.budget.threads),
            blocks: is_timeless.then(|| Blocks::new(problem, &classes)).flatten(),
            problem,
            race,
            classes,
        }
    }

    pub fn go_on(&self) -> bool {
        !self.race.is_over()
    }

    /// Paths that cost this or more are of no interest.
    pub fn goal(&self) -> f64 {
        self.race.target().min(self.ceiling) - self.base
    }

    /// Records that no schedule of interest is a path that costs less.
    pub fn report(&self, bound: f64) {
        self.race.raise_to_best(if bound >= self.goal() { f64::INFINITY } else { bound + self.base }, Method::Graph);
    }
}
