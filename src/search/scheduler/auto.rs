//! The order of work of `auto`. All turns share the race's schedule and bound, so each shrinks the work of the next.
//!
//! | method | is far the quickest where | how that is known |
//! |---|---|---|
//! | [graph] | its graph is small | its size is estimated first |
//! | [forward] | a few dozen jobs are undecided at a time | narrow passes show whether wide ones have hope |
//! | [branch] | the problem is not plain, and its costs lie on starts | the graph and the forward search decline it |
//! | [large] | many jobs run at once, and the LP is nearly exact | it has a short turn early, and all that is left in the end |
//! | [`Split`] | few jobs can cross some period | the best schedule shows it, and each side is then solved as the whole is |

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use crate::error::Result;
use crate::problem::Problem;
use crate::search::split::Split;
use crate::search::{Method, Race, Search, branch, forward, graph, local};

use super::{TUNING, both, first_schedule, large};

pub(super) fn run(problem: &Problem, race: &Race<'_>) -> Result<()> {
    first_schedule(problem, race);
    if race.is_over() {
        return Ok(());
    }
    if !problem.is_plain() {
        return by_branching(problem, race);
    }
    let is_lone = race.budget.threads == 1;
    let in_reach = TUNING.small_graph.max(TUNING.graph_share * race.seconds_left() * TUNING.arcs_a_second);
    let graph = graph::Graph::new(problem).ok().filter(|graph| graph.arcs <= in_reach);
    let is_small = graph.as_ref().is_some_and(|graph| graph.arcs <= TUNING.small_graph);
    // A cost with no close MILP is dear to score, and the search for large fleets bounds it with far fewer mixes.
    let prepared = (!is_small && problem.periods.has_close_milp())
        .then(|| forward::Prepared::new(problem, &trial(race, TUNING.forward_trial)).ok())
        .flatten();
    let mut forward = prepared.as_ref().map(forward::Prepared::search);

    let mut has_hope = false;
    if let Some(forward) = &mut forward {
        let turn = trial(race, TUNING.forward_trial);
        has_hope = beside_large(problem, &turn, TUNING.forward_head_start, || forward.run(&turn.on(1)))?;
        if is_lone && has_hope {
            large::run(problem, &trial(race, TUNING.large_trial))?;
        }
    } else if graph.is_none() && !problem.periods.is_empty() && Split::suits(problem) {
        // Only a good schedule shows how to split.
        large::improve(problem, &trial(race, TUNING.large_trial));
    }
    if let Some(split) = graph.is_none().then(|| Split::find(problem, race)).flatten() {
        by_sides(problem, &split, race)?;
    }
    let mut narrowed = None;
    if let Some(mut graph) = graph.filter(|_| !race.is_over()) {
        if !is_small {
            // Another method first has half as long as the graph will take.
            let turn = race.turn(graph.arcs / TUNING.arcs_a_second / 2.0);
            match &mut forward {
                Some(forward) if has_hope => _ = forward.run(&turn)?,
                _ if is_lone => large::run(problem, &turn)?,
                _ => {}
            }
        }
        let turn = race.share(if is_lone { TUNING.graph_share } else { 1.0 });
        // A graph that turns out too large leaves the work to the others.
        _ = beside_large(problem, &turn, if is_small { TUNING.graph_head_start } else { 0.0 }, || graph.run(&turn));
        narrowed = graph.narrowed(race).filter(|_| !race.is_settled());
    }
    if let Some(mut forward) = forward {
        forward.run(&race.share(TUNING.forward_share))?;
    }
    if narrowed.as_mut().is_some_and(|narrowed| !narrowed.tighten()) {
        race.raise_to_best(f64::INFINITY, Method::Graph);
    }
    large::run(narrowed.as_ref().unwrap_or(problem), race)
}

/// Branch and cut has all the time where its bound is close and its LP is small. Elsewhere it may still settle a small
/// problem at once, or in the end.
fn by_branching(problem: &Problem, race: &Race<'_>) -> Result<()> {
    let Ok(mut branch) = branch::Branch::new(problem, &trial(race, TUNING.branch_trial)) else {
        return large::run(problem, race);
    };
    if !problem.periods.is_empty() || problem.jobs.len() > TUNING.branch_jobs {
        branch.run(&trial(race, TUNING.branch_trial))?;
        large::run(problem, &race.share(TUNING.large_share))?;
    }
    branch.run(race).map(drop)
}

fn trial<'a>(race: &Race<'a>, seconds: f64) -> Race<'a> {
    race.turn(seconds.min(TUNING.trial_share * race.seconds_left()))
}

/// Runs a method, and ends the turn with it. After so many seconds, the search for large fleets has the other threads.
fn beside_large<T>(problem: &Problem, turn: &Race<'_>, wait: f64, method: impl FnOnce() -> T) -> T {
    if turn.budget.threads == 1 {
        return method();
    }
    let (running, ended) = mpsc::channel::<()>();
    let own = || {
        let (_running, result) = (running, method());
        turn.end();
        result
    };
    // Should this fail, it fails again in its last turn, and is reported then.
    let other = move || {
        let is_due = ended.recv_timeout(Duration::from_secs_f64(wait)) == Err(RecvTimeoutError::Timeout);
        is_due.then(|| large::run(problem, &turn.on(turn.budget.threads - 1)))
    };
    both(own, other).0
}

/// Solves each side as a problem of its own. The first has the smaller gap, and leaves its spare time to the other.
pub(in crate::search) fn by_sides(problem: &Problem, split: &Split, race: &Race<'_>) -> Result<()> {
    let (threads, solve) = (race.budget.threads, |side: usize, turn: Race<'_>| split.solve(side, &turn, run));
    if !problem.periods.is_empty() {
        // The first side is easy, and the second may not bring a schedule of the whole.
        solve(0, trial(race, TUNING.large_trial))?;
        solve(1, race.share(TUNING.costly_side_share))?;
    } else if threads > 1 {
        let (second, first) = both(|| solve(1, race.on(threads.div_ceil(2))), || solve(0, race.on(threads / 2)));
        first.and(second)?;
    } else {
        solve(0, race.share(TUNING.first_side_share))?;
        solve(1, race.on(1))?;
        solve(0, race.on(1))?;
    }
    split.mend(problem, race, |part, race| local::quick(part, race, TUNING.mending_moves * part.jobs.len() as u64));
    Ok(())
}
