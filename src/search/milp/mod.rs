//! The MILP solver's part in a search: the bound, and a proof where one is in reach.

mod outline;
mod rounds;
mod run;
#[cfg(test)]
mod tests;

pub(crate) use run::MilpRun;

use crate::error::Result;
use crate::milp::{Encoding, Formulation, Model, Purpose};
use crate::problem::Problem;
use crate::solver::Solver;

use super::{Method, Race, ReducedCosts};

use outline::Kept;
use rounds::Rounds;

/// The most entries of a matrix that the solver is given. A larger one gains nothing on the Lagrangian bound, and takes much memory.
const MAX_ENTRIES: usize = 2_000_000;
/// A problem with fewer starts needs no outline.
const SMALL: usize = 1000;
/// An outline is worth its rounds if it has at most this share of the starts, and at most this many.
const OUTLINE_SHARE: f64 = 0.35;
const MAX_OUTLINE: usize = 30_000;
/// The first outline keeps the rows in which the relaxation leaves less room than this many typical uses.
const TIGHT: f64 = 1.2;

/// Returns when the turn is over, or at once if the problem is too large for the solver.
pub(super) fn prove(problem: &Problem, reduced: &ReducedCosts, race: &Race<'_>) -> Result<()> {
    if race.is_over() {
        return Ok(());
    }
    let cost = race.cost();
    let mut narrow = if cost.is_finite() { reduced.narrow(problem, cost) } else { problem.clone() };
    if !narrow.tighten() {
        race.raise(f64::INFINITY, Method::Auto);
        return Ok(());
    }
    #[cfg(test)]
    race.audit("fixing", |optimum| super::tests::allows(&narrow, optimum));
    race.log(format_args!("{} of {} starts can beat the best schedule", narrow.size(), problem.size()));
    let (solver, fits) = (Solver::best(), Encoding::entries(&narrow) <= MAX_ENTRIES);
    if cost.is_finite() && narrow.periods.is_empty() && narrow.is_plain() {
        if narrow.size() > SMALL {
            let largest = MAX_OUTLINE.min((OUTLINE_SHARE * narrow.size() as f64) as usize);
            let kept = Kept::new(&narrow, |limit, row| reduced.slack[limit][row] < TIGHT);
            Rounds { race, solver, totals: true, heuristics: false, largest }.run(&narrow, kept)?;
        }
        if fits && Encoding::has_twins(&narrow) {
            let rounds = Rounds { race, solver, totals: false, heuristics: true, largest: usize::MAX };
            rounds.run(&narrow, Kept::all(&narrow))?;
        }
    }
    let with =
        |(model, encoding)| MilpRun { problem: &narrow, model, encoding, solver: solver.into(), heuristics: true };
    // Where the model holds only a lower bound on the cost, branching only settles whether a schedule exists.
    let is_done = || race.is_over() || (!problem.periods.has_close_milp() && race.cost().is_finite());
    if fits && !narrow.periods.is_empty() && !race.is_over() {
        let mut run = with(encode(&narrow)?);
        if is_done() {
            return run.cut_relaxation(race);
        }
        run.run_until(race, &is_done)?;
    }
    if fits && !is_done() {
        with(Encoding::new(&narrow, Formulation::Compact, None, Purpose::Bound)?).run_until(race, &is_done)?;
    }
    Ok(())
}

/// Solves a small part of a problem, for a race that has a schedule of it.
pub(super) fn solve_part(part: &Problem, race: &Race<'_>) -> Result<()> {
    // CBC solves one model at a time, and is busy with the bound.
    let solver = Some(Solver::best()).filter(|&solver| solver != Solver::Cbc).unwrap_or(Solver::Microlp);
    if part.periods.is_empty() && part.is_plain() {
        return Rounds { race, solver, totals: false, heuristics: false, largest: usize::MAX }
            .run(part, Kept::all(part));
    }
    let (model, encoding) = encode(part)?;
    MilpRun { problem: part, model, encoding, solver: solver.into(), heuristics: false }.run(race)
}

/// The model in which twins share their variables, where the problem allows that.
fn encode(problem: &Problem) -> Result<(Model, Encoding)> {
    match problem.is_plain() {
        true => Encoding::pooled(problem, false),
        false => Encoding::new(problem, Formulation::Compact, None, Purpose::Bound),
    }
}
