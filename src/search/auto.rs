//! Picks and combines the methods.
//!
//! The graph search is far the quickest where its graph is small. A large graph takes seconds, in which the search for
//! large fleets may already have a proof. So that one runs beside it or, on a lone thread, has a short turn first.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use crate::error::Result;
use crate::problem::Problem;

use super::graph::Search;
use super::{Method, Race, large, local};

/// A graph of up to this many arcs is searched at once, and alone for its `HEAD_START`.
const SMALL_GRAPH: f64 = 1e6;
const HEAD_START: Duration = Duration::from_secs(1);
/// The graph search seldom ends in less than a second for this many arcs.
const ARCS_A_SECOND: f64 = 2e6;
/// The share of the time that is left which the graph search may take on a lone thread.
const GRAPH_SHARE: f64 = 0.6;

pub(crate) fn run(problem: Problem, race: &Race<'_>) -> Result<()> {
    local::first(&problem, race);
    let arcs = if race.is_over() { None } else { Search::estimate(&problem) };
    let in_reach = |&arcs: &f64| arcs <= SMALL_GRAPH.max(GRAPH_SHARE * race.seconds_left() * ARCS_A_SECOND);
    let narrowed = match arcs.filter(in_reach) {
        Some(arcs) if race.budget.threads > 1 => side_by_side(&problem, race, arcs),
        Some(arcs) => by_turns(&problem, race, arcs)?,
        None => None,
    };
    if race.is_over() {
        return Ok(());
    }
    let Some(mut narrowed) = narrowed else { return large::run(&problem, race, race.budget.threads) };
    if !narrowed.tighten() {
        race.raise_to_best(f64::INFINITY, Method::Graph);
        return Ok(());
    }
    large::run(&narrowed, race, race.budget.threads)
}

/// Searches the graph. Returns the problem without the starts that it has ruled out, unless the race is settled or
/// there was no graph.
fn by_graph(problem: &Problem, race: &Race<'_>) -> Option<Problem> {
    let mut search = Search::new(problem, race)?;
    search.run();
    (!race.is_settled()).then(|| search.narrowed())
}

fn by_turns(problem: &Problem, race: &Race<'_>, arcs: f64) -> Result<Option<Problem>> {
    if arcs > SMALL_GRAPH {
        race.turn(Duration::from_secs_f64(arcs / ARCS_A_SECOND / 2.0), || large::run(problem, race, 1))?;
    }
    let share = Duration::try_from_secs_f64(GRAPH_SHARE * race.seconds_left()).unwrap_or(Duration::MAX);
    Ok(race.turn(share, || by_graph(problem, race)))
}

fn side_by_side(problem: &Problem, race: &Race<'_>, arcs: f64) -> Option<Problem> {
    let wait = if arcs > SMALL_GRAPH { Duration::ZERO } else { HEAD_START };
    race.turn(Duration::MAX, || {
        std::thread::scope(|scope| {
            let (_searching, ended) = mpsc::channel::<()>();
            // Should this fail, it fails again once the graph has had its turn, and is reported then.
            scope.spawn(move || {
                let is_due = ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
                is_due.then(|| large::run(problem, race, race.budget.threads - 1))
            });
            let narrowed = by_graph(problem, race);
            race.end_turn();
            narrowed
        })
    })
}
