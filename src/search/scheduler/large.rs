//! The search for large fleets: one thread works on the bound, and the others on the schedule. A lone one takes turns.

use std::sync::OnceLock;
use std::time::Instant;

use crate::error::Result;
use crate::milp::Encoding;
use crate::problem::Problem;
use crate::search::improve::Improver;
use crate::search::{Race, ReducedCosts, Search, lagrangian, milp, mixes};

use super::{TUNING, on_each_thread};

/// Returns when the turn is over, or when there is nothing more to try.
pub(in crate::search) fn run(problem: &Problem, turn: &Race<'_>) -> Result<()> {
    if turn.is_over() {
        return Ok(());
    }
    let (reduced, failure) = (OnceLock::new(), OnceLock::new());
    on_each_thread(turn, |thread| {
        let Some(mut improver) = Improver::new(problem, turn, &reduced, milp::solve_part, thread) else { return };
        let bounded = if thread == 0 { bound(problem, turn, &reduced, &mut improver) } else { Ok(()) };
        if let Err(error) = bounded.and(improver.run(turn)) {
            _ = failure.set(error);
        }
    });
    match failure.into_inner() {
        Some(error) if turn.best().is_none() => return Err(error),
        Some(error) => turn.warn(format!("the bound may be weak, because the MILP solver gave up: {error}")),
        None => {}
    }
    Ok(())
}

/// Works on the schedule alone.
pub(super) fn improve(problem: &Problem, turn: &Race<'_>) {
    on_each_thread(turn, |thread| {
        _ = Improver::new(problem, turn, &OnceLock::new(), milp::solve_part, thread).map(|mut own| own.run(turn));
    });
}

fn bound(
    problem: &Problem,
    turn: &Race<'_>,
    reduced: &OnceLock<ReducedCosts>,
    improver: &mut Improver<'_>,
) -> Result<()> {
    let (began, entries) = (Instant::now(), Encoding::entries(problem) as u64);
    let (is_lone, seconds, turn) = (turn.budget.threads == 1, turn.seconds_left(), &turn.on(1));
    // With other threads at work on the schedule, the bound may have all of this one's time.
    let until = |share: f64| turn.turn(if is_lone { share * seconds - began.elapsed().as_secs_f64() } else { seconds });
    improver.run_while(turn, |improver| improver.moves < entries.min(TUNING.warm_up * problem.jobs.len() as u64));
    if turn.is_over() {
        return Ok(());
    }
    let reduced = reduced.get_or_init(|| lagrangian::raise(problem, &until(TUNING.lone_share / 2.0)));
    // No tangent can add to a higher bound by mixes.
    if !problem.periods.has_close_milp()
        && mixes::raise(problem, &until(TUNING.lone_mixes_share)).is_some_and(|bound| bound > reduced.bound)
    {
        return Ok(());
    }
    if is_lone && problem.periods.is_empty() {
        improver.run_while(&until(TUNING.lone_share / 2.0), |improver| !improver.is_stale(entries));
        let trial = TUNING.solver_trial * began.elapsed().as_secs_f64();
        milp::prove(problem, reduced, &turn.share(TUNING.lone_share / 2.0).turn(trial))?;
    }
    if is_lone {
        improver.run_while(&until(TUNING.lone_share), |improver| !improver.is_stale(TUNING.lone_moves * entries));
    }
    milp::prove(problem, reduced, turn)
}
