//! The graph search: exact, where few outages can run at once. `docs/methods.md` explains it.

mod ascent;
mod build;
mod classes;
mod cores;
mod dag;
mod labels;
mod menu;
mod pricing;
mod refine;
mod relaxation;
mod rules;
mod search;
mod select;
mod setting;

pub(super) use search::Search;

use crate::error::{Error, Result};
use crate::problem::Problem;

use super::{Race, local};

/// A graph of more arcs may be stopped before it has a schedule of its own, so local search gives it one.
/// A smaller one finds its own, which lets tests against enumeration see a schedule that it loses.
const SLOW_GRAPH: f64 = 1e5;

/// Searches until the race is over, or memory allows no more.
pub(crate) fn run(problem: &Problem, race: &Race<'_>) -> Result<()> {
    let arcs = Search::estimate(problem);
    if arcs.is_some_and(|arcs| arcs > SLOW_GRAPH) {
        local::first(problem, race);
    }
    match arcs.and_then(|_| Search::new(problem, race)) {
        Some(mut search) => search.run(),
        None if race.is_over() => {}
        None => {
            return Err(Error::Request(
                "the graph method declines this system: too many combinations of outages can run at once; \
                 to go on by other means, choose the method `auto`"
                    .into(),
            ));
        }
    }
    Ok(())
}
