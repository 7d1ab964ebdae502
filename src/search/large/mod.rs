//! The search of systems whose graph is too large: one thread works on the bound, and the others on the schedule.

mod dual;
mod improve;
mod linear;
mod merge;
mod neighbourhood;
mod outline;
mod prices;
mod prove;
mod rounds;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;
use std::time::Instant;

use crate::error::Result;
use crate::milp::Encoding;
use crate::problem::Problem;

use super::Race;

use improve::Improver;
use prices::Prices;

/// The moves for each job before prices are sought, since their steps aim at a good schedule's cost.
const WARM_UP: u64 = 200;
/// A lone thread anneals before it turns to the solver: at least this many moves for each entry of the MILP's matrix,
/// and at most this share of the time.
const LONE_MOVES: u64 = 20;
const LONE_SHARE: f64 = 0.5;
/// Annealing is given up after this many moves, times the square of the jobs, without a better schedule.
const STALE: u64 = 5000;

/// Returns when the race is over, or when there is nothing more to try.
pub(super) fn run(problem: &Problem, race: &Race<'_>, threads: usize) -> Result<()> {
    let (prices, is_over) = (OnceLock::new(), || race.is_over());
    let improver = |thread| Improver::new(problem, race, &prices, thread, &is_over);
    let stale = STALE * (problem.jobs.len() as u64).pow(2);
    let to_the_end = |improver: &mut Improver<'_>| improver.run_while(|improver| !improver.is_stale(stale));
    let solved = std::thread::scope(|scope| {
        for thread in 1..threads {
            scope.spawn(move || improver(thread).as_mut().map(to_the_end));
        }
        let mut own = improver(0)?;
        let solved = bound(problem, race, &prices, &mut own, threads == 1);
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
    prices: &OnceLock<Prices>,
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
    let linear = problem.loss.as_ref().map(|loss| linear::below_loss(problem, loss, &enough));
    let priced = linear.as_ref().unwrap_or(problem);
    let prices = prices.get_or_init(|| Prices::new(priced, race, &enough));
    race.log(format_args!("prices bound the cost at {}", prices.bound));
    if lone {
        improver.run_while(|improver| !improver.is_stale(LONE_MOVES * entries) && !used(LONE_SHARE));
    }
    // Loss of load has no MILP, so there the solver only settles whether a schedule exists.
    let should_stop = || race.is_over() || (linear.is_some() && race.cost().is_finite());
    if should_stop() { Ok(()) } else { prove::prove(priced, prices, race, &should_stop) }
}
