//! What all relaxations of one problem share.

use crate::problem::Problem;
use crate::search::cores::Threads;
use crate::search::{Method, Race, math};

use super::blocks::Blocks;
use super::classes::Classes;
use super::dag::Dag;

/// What is worked out once for a graph.
pub(super) struct Setting {
    classes: Classes,
    blocks: Option<Blocks>,
    /// The part of the cost that is on no arc.
    base: f64,
    /// More than any schedule costs, so a bound above it proves that there is none.
    ceiling: f64,
}

/// A setting in one turn.
pub(super) struct Context<'a> {
    pub problem: &'a Problem,
    pub race: &'a Race<'a>,
    pub classes: &'a Classes,
    pub blocks: Option<&'a Blocks>,
    pub threads: Threads,
    pub base: f64,
    ceiling: f64,
}

impl Setting {
    pub fn new(problem: &Problem, classes: Classes, dag: &Dag, is_timeless: bool) -> Self {
        let tables = problem.jobs.iter().map(|job| &job.cost).chain(problem.links.iter().map(|link| &link.cost));
        Self {
            base: problem.constant + problem.links.iter().map(|link| link.least_cost(&problem.jobs)).sum::<f64>(),
            ceiling: math::ceiling(problem.constant, tables.chain(dag.layers.iter().map(|layer| &layer.fixed))),
            blocks: is_timeless.then(|| Blocks::new(problem, &classes)).flatten(),
            classes,
        }
    }

    pub fn during<'a>(&'a self, problem: &'a Problem, race: &'a Race<'a>) -> Context<'a> {
        let (Self { classes, blocks, base, ceiling }, threads) = (self, Threads::new(race.budget.threads));
        Context { problem, race, classes, blocks: blocks.as_ref(), threads, base: *base, ceiling: *ceiling }
    }
}

impl Context<'_> {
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
