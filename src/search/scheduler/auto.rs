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
    run_on(problem, race, false)
}

fn run_on(problem: &Problem, race: &Race<'_>, is_side: bool) -> Result<()> {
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
        .then(|| forward::Prepared::new(problem, &trial(race, TUNING.forward_glance + TUNING.forward_trial)).ok())
        .flatten();
    let mut forward = prepared.as_ref().map(forward::Prepared::search);

    // Trials, each followed by a look for a split, since each brings a better schedule.
    let (mut has_hope, mut may_split) = (false, graph.is_none());
    for (round, seconds) in [TUNING.forward_glance, TUNING.forward_trial].into_iter().enumerate() {
        let turn = trial(race, seconds);
        if let Some(forward) = &mut forward {
            has_hope = beside_large(problem, &turn, TUNING.forward_head_start, || forward.run(&turn.on(1)))?;
        } else if round == 0 && may_split && !problem.periods.is_empty() && Split::suits(problem) {
            // The solver settles an easy problem at once. Of a hard one, only a good schedule shows the idle jobs.
            large::run(problem, &turn)?;
            large::improve(problem, &trial(race, TUNING.large_trial));
        }
        match round {
            0 if is_side && problem.periods.is_empty() => branch_while_it_gains(problem, race)?,
            1 if is_lone && has_hope => large::run(problem, &trial(race, TUNING.large_trial))?,
            _ => {}
        }
        if let Some(split) = may_split.then(|| Split::find(problem, race)).flatten() {
            by_sides(problem, &split, race)?;
            may_split = false;
        }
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

/// A side of a split year has few enough jobs for branch and cut, and its first turns show whether it will end.
fn branch_while_it_gains(problem: &Problem, race: &Race<'_>) -> Result<()> {
    let gap = || race.cost() - race.standing().bound;
    let Some(Ok(mut branch)) = (!race.is_over()).then(|| branch::Branch::new(problem, race)) else { return Ok(()) };
    loop {
        let before = gap();
        let goes_on = branch.run(&trial(race, TUNING.branch_step))?;
        race.log(format_args!("that leaves a gap of {}", gap()));
        if !goes_on || race.is_over() || gap() >= TUNING.branch_gain * before {
            return Ok(());
        }
    }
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
    let solve = |side: usize, turn: &Race<'_>| split.solve(side, turn, |side, race| run_on(side, race, true));
    solve(0, &race.share(TUNING.first_side_share))?;
    if problem.periods.is_empty() {
        solve(1, race)?;
        solve(0, race)?;
    } else {
        // This side's schedules need not lead to any of the whole, so time is left for that.
        solve(1, &race.share(TUNING.costly_side_share))?;
    }
    split.mend(problem, race, |part, race| local::quick(part, race, TUNING.mending_moves * part.jobs.len() as u64));
    Ok(())
}
