//! The search of systems whose graph is too large: one thread works on the bound, and the others on the schedule.

mod improve;
mod lagrangian;
mod merge;
mod mixes;
mod neighbourhood;
mod outline;
mod prove;
mod rounds;
mod tangent;
#[cfg(test)]
mod tests;
mod volume;

use std::sync::OnceLock;
use std::time::Instant;

use crate::error::Result;
use crate::milp::Encoding;
use crate::problem::Problem;

use super::Race;
use super::race::seconds;

use improve::Improver;
use volume::Dual;

/// The moves for each job before the Lagrangian bound is sought, since its steps aim at a good schedule's cost.
const WARM_UP: u64 = 200;
/// A lone thread anneals before it turns to the solver: at least this many moves for each entry of the MILP's matrix,
/// and at most this share of the time.
const LONE_MOVES: u64 = 20;
const LONE_SHARE: f64 = 0.5;
/// It leaves the bound by mixes once this share of the time is gone.
const LONE_MIXES_SHARE: f64 = 0.7;
/// Early in that, the solver has a turn of this many times the time so far, in which it settles an easy problem.
const SOLVER_TRIAL: f64 = 2.0;
/// Annealing is given up after this many moves, times the square of the jobs, without a better schedule.
const STALE: u64 = 5000;

/// Returns when the race is over, or when there is nothing more to try.
pub(super) fn run(problem: &Problem, race: &Race<'_>, threads: usize) -> Result<()> {
    let (dual, is_over) = (OnceLock::new(), || race.is_over());
    let improver = |thread| Improver::new(problem, race, &dual, thread, &is_over);
    let stale = STALE * (problem.jobs.len() as u64).pow(2);
    let to_the_end = |improver: &mut Improver<'_>| improver.run_while(|improver| !improver.is_stale(stale));
    let solved = std::thread::scope(|scope| {
        for thread in 1..threads {
            scope.spawn(move || improver(thread).as_mut().map(to_the_end));
        }
        let mut own = improver(0)?;
        let solved = bound(problem, race, &dual, &mut own, threads == 1);
        to_the_end(&mut own);
        Some(solved)
    });
    match solved {
        Some(Err(error)) if race.best().is_none() => return Err(error),
        Some(Err(error)) => race.warn(format!("the bound may be weak, because the MILP solver gave up: {error}")),
        _ => {}
    }
    Ok(())
}

fn bound(
    problem: &Problem,
    race: &Race<'_>,
    dual: &OnceLock<Dual>,
    improver: &mut Improver<'_>,
    lone: bool,
) -> Result<()> {
    let (began, entries) = (Instant::now(), Encoding::entries(problem) as u64);
    let used = |share: f64| race.deadline().is_some_and(|end| began.elapsed() >= (end - began).mul_f64(share));
    improver.run_while(|improver| improver.moves < entries.min(WARM_UP * problem.jobs.len() as u64));
    if race.is_over() {
        return Ok(());
    }
    let enough = || race.is_over() || (lone && used(LONE_SHARE / 2.0));
    let dual = dual.get_or_init(|| Dual::new(problem, race, &enough));
    race.log(format_args!("the Lagrangian bound is {}", dual.bound));
    if !problem.periods.has_close_milp() && mixes::suits(problem) {
        let reached = mixes::raise(problem, race, &|| race.is_over() || (lone && used(LONE_MIXES_SHARE)));
        // No tangent can add to that.
        if reached.is_some_and(|bound| bound > dual.bound) {
            return Ok(());
        }
    }
    if lone && problem.periods.is_empty() {
        improver.run_while(|improver| !improver.is_stale(entries) && !used(LONE_SHARE / 2.0));
        let turn = seconds((SOLVER_TRIAL * began.elapsed().as_secs_f64()).min(LONE_SHARE / 2.0 * race.seconds_left()));
        race.turn(turn, || if race.is_over() { Ok(()) } else { prove::prove(problem, dual, race) })?;
    }
    if lone {
        improver.run_while(|improver| !improver.is_stale(LONE_MOVES * entries) && !used(LONE_SHARE));
    }
    if race.is_over() { Ok(()) } else { prove::prove(problem, dual, race) }
}
