//! The MILP solver's part in a search: the bound, and a proof where one is in reach.

mod outline;
mod rounds;
mod run;
#[cfg(test)]
mod tests;
mod tuning;

pub(crate) use run::MilpRun;

use crate::error::Result;
use crate::milp::{Encoding, Formulation, Model, Purpose};
use crate::problem::Problem;
use crate::solver::Solver;

use super::{Method, Race, ReducedCosts};

use outline::Kept;
use rounds::Rounds;
use tuning::TUNING;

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
    let (solver, fits) = (Solver::best(), Encoding::entries(&narrow) <= TUNING.max_entries);
    if cost.is_finite() && narrow.periods.is_empty() && narrow.is_plain() {
        if narrow.size() > TUNING.few_starts {
            let largest = TUNING.max_outline.min((TUNING.outline_share * narrow.size() as f64) as usize);
            let kept = Kept::new(&narrow, |limit, row| reduced.slack[limit][row] < TUNING.tight);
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
