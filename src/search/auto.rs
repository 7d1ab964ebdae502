//! Picks and combines the methods.
//!
//! The graph search is far the quickest where its graph is small. A large graph takes seconds, in which the methods for
//! large fleets may already have a proof, so they get a short turn first. Whatever the graph leaves open goes to them.

use std::time::Duration;

use crate::error::Result;
use crate::problem::Problem;

use super::graph::Search;
use super::{Method, Race, large, local};

/// The moves of local search that give the first schedule, for each job.
const FIRST_MOVES: u64 = 100;
/// A graph of up to this many arcs is searched at once.
const SMALL_GRAPH: f64 = 1e6;
/// The graph search seldom ends in less than a second for this many arcs.
const ARCS_A_SECOND: f64 = 2e6;
/// The share of the time that is left which the graph search may take.
const GRAPH_SHARE: f64 = 0.6;

pub(crate) fn run(problem: Problem, race: &Race<'_>) -> Result<()> {
    local::quick(&problem, race, FIRST_MOVES * problem.jobs.len() as u64, race.budget.seed);
    let share = || GRAPH_SHARE * race.seconds_left();
    let arcs = if race.is_over() || local::tune(59, 1.0) == 0.0 { None } else { Search::estimate(&problem) };
    let mut narrowed = None;
    if let Some(arcs) = arcs.filter(|&arcs| arcs <= SMALL_GRAPH.max(share() * ARCS_A_SECOND)) {
        if arcs > SMALL_GRAPH {
            race.turn(Duration::from_secs_f64(arcs / ARCS_A_SECOND / 2.0), || large::run(&problem, race))?;
        }
        narrowed = race.turn(Duration::try_from_secs_f64(share()).unwrap_or(Duration::MAX), || {
            let mut search = Search::new(&problem, race)?;
            search.run();
            (!race.is_settled()).then(|| search.narrowed())
        });
    }
    if race.is_over() {
        return Ok(());
    }
    match narrowed {
        Some(mut narrowed) => match narrowed.tighten() {
            true => large::run(&narrowed, race),
            false => {
                race.raise_to_best(f64::INFINITY, Method::Graph);
                Ok(())
            }
        },
        None => large::run(&problem, race),
    }
}
