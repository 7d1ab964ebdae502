//! Picks and combines the methods. They share the race's schedule and bound, so each turn shrinks the work of the next.
//!
//! | method | is far the quickest where | how that is known |
//! |---|---|---|
//! | [graph](super::graph) | its graph is small | its size is estimated first |
//! | [forward] | a few dozen jobs are undecided at a time | narrow passes show whether wide ones have hope |
//! | [large] | many jobs run at once, and the LP is nearly exact | it has a short turn early, and all that is left in the end |
//! | [split] | few jobs can cross some period | the best schedule shows it, and each side is then solved as the whole is |

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use crate::error::Result;
use crate::problem::Problem;

use super::race::seconds;
use super::{Method, Race, forward, graph, large, local, split};

/// A graph of up to this many arcs is searched at once, and alone for its `HEAD_START`.
const SMALL_GRAPH: f64 = 1e6;
const HEAD_START: Duration = Duration::from_secs(1);
/// The graph search seldom ends in less than a second for this many arcs.
const ARCS_A_SECOND: f64 = 2e6;
/// The shares of the time that is left which the graph search and the forward search may take.
const GRAPH_SHARE: f64 = 0.6;
const FORWARD_SHARE: f64 = 0.9;
/// The first turns of the forward search and of the search for large fleets: in seconds, and at most as a share.
const FORWARD_TRIAL: f64 = 2.0;
const LARGE_TRIAL: f64 = 0.7;
const TRIAL_SHARE: f64 = 0.3;
/// Most forward searches end sooner than this, and so need not wait for a solver on another thread to stop.
const FORWARD_HEAD_START: Duration = Duration::from_millis(100);

pub(crate) fn run(problem: Problem, race: &Race<'_>) -> Result<()> {
    local::first(&problem, race);
    if race.is_over() {
        return Ok(());
    }
    let in_reach = |&arcs: &f64| arcs <= SMALL_GRAPH.max(GRAPH_SHARE * race.seconds_left() * ARCS_A_SECOND);
    let arcs = graph::Search::estimate(&problem).filter(in_reach);
    // A cost with no close MILP is dear to score, and the search for large fleets bounds it with far fewer mixes.
    let suits_forward = arcs.is_none_or(|arcs| arcs > SMALL_GRAPH) && problem.periods.has_close_milp();
    let prepare = || forward::Prepared::new(&problem, &|| !race.is_over());
    let prepared = suits_forward.then(|| race.turn(trial(race, FORWARD_TRIAL), prepare)).flatten();
    let mut forward = prepared.as_ref().map(|prepared| forward::Search::new(prepared, race));
    if let Some(forward) = &mut forward {
        try_forward(&problem, race, forward)?;
        if arcs.is_none() && !race.is_over() {
            split::run(&problem, race, run)?;
        }
    }
    let mut narrowed = None;
    if let Some(arcs) = arcs.filter(|_| !race.is_over()) {
        // Another method first has half as long as the graph will take.
        let turn = if arcs > SMALL_GRAPH { seconds(arcs / ARCS_A_SECOND / 2.0) } else { Duration::ZERO };
        match forward.as_mut().filter(|forward| forward.has_hope()) {
            Some(forward) => race.turn(turn, || forward.run(race.budget.threads)),
            None if race.budget.threads == 1 && !turn.is_zero() => race.turn(turn, || large::run(&problem, race, 1))?,
            None => {}
        }
        narrowed = by_graph(&problem, race, arcs);
    }
    if let Some(forward) = &mut forward {
        race.turn(seconds(FORWARD_SHARE * race.seconds_left()), || forward.run(race.budget.threads));
    }
    drop(forward);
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

fn trial(race: &Race<'_>, length: f64) -> Duration {
    seconds(length.min(TRIAL_SHARE * race.seconds_left()))
}

/// A short turn for the forward search and, if that goes on, one for the search for large fleets.
fn try_forward(problem: &Problem, race: &Race<'_>, forward: &mut forward::Search<'_>) -> Result<()> {
    race.turn(trial(race, FORWARD_TRIAL), || beside_large(problem, race, FORWARD_HEAD_START, || forward.run(1)));
    if race.budget.threads == 1 && forward.has_hope() && !race.is_over() {
        race.turn(trial(race, LARGE_TRIAL), || large::run(problem, race, 1))?;
    }
    Ok(())
}

/// Searches the graph. Returns the problem without the starts that it has ruled out, unless the race is settled or
/// there was no graph.
fn by_graph(problem: &Problem, race: &Race<'_>, arcs: f64) -> Option<Problem> {
    let turn = if race.budget.threads > 1 { Duration::MAX } else { seconds(GRAPH_SHARE * race.seconds_left()) };
    let search = || {
        let mut search = graph::Search::new(problem, race)?;
        search.run();
        (!race.is_settled()).then(|| search.narrowed())
    };
    race.turn(turn, || {
        beside_large(problem, race, if arcs > SMALL_GRAPH { Duration::ZERO } else { HEAD_START }, search)
    })
}

/// Runs a method in the present turn, and ends the turn with it. After a `wait`, the search for large fleets has the
/// other threads.
fn beside_large<T>(problem: &Problem, race: &Race<'_>, wait: Duration, method: impl FnOnce() -> T) -> T {
    if race.budget.threads == 1 {
        return method();
    }
    std::thread::scope(|scope| {
        let (_running, ended) = mpsc::channel::<()>();
        // Should this fail, it fails again in its last turn, and is reported then.
        scope.spawn(move || {
            let is_due = ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
            is_due.then(|| large::run(problem, race, race.budget.threads - 1))
        });
        let result = method();
        race.end_turn();
        result
    })
}
