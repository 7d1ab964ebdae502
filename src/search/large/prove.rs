//! The MILP solver's side of the search: the bound, and a proof where one is in reach.

use crate::error::Result;
use crate::milp::{Encoding, Formulation, Purpose};
use crate::problem::Problem;
use crate::search::local::State;
use crate::search::{Method, MilpRun, Race};
use crate::solver::Solver;

use super::outline::Kept;
use super::prices::Prices;
use super::rounds::Rounds;

/// The most entries of a matrix that the solver is given. A larger one gains nothing on the prices, and takes much memory.
const MAX_ENTRIES: usize = 2_000_000;
/// A problem with fewer starts goes to the solver whole.
const SMALL: usize = 1000;
/// An outline is worth its rounds if it has at most this share of the starts.
const OUTLINE_SHARE: f64 = 0.35;
const MAX_OUTLINE: usize = 30_000;

/// Returns when the race is settled, on a stop, or at once if the problem is too large for the solver.
pub(super) fn prove(problem: &Problem, prices: &Prices, race: &Race<'_>, should_stop: &dyn Fn() -> bool) -> Result<()> {
    let best = race.best();
    let mut narrow =
        best.as_ref().map_or_else(|| problem.clone(), |(starts, cost)| prices.narrow(problem, starts, *cost));
    if !narrow.tighten() {
        race.raise(f64::INFINITY, Method::Auto);
        return Ok(());
    }
    race.log(format_args!("{} of {} starts can beat the best schedule", narrow.size(), problem.size()));
    if best.is_some() && narrow.squares.is_none() && narrow.size() > SMALL {
        let rounds = Rounds {
            race,
            should_stop,
            on_bound: &|bound| race.raise(bound, Method::Milp),
            on_schedule: &|state: &State<'_>| {
                if state.is_feasible() && state.cost < race.target() {
                    race.offer(&state.starts);
                }
            },
            deadline: race.deadline(),
            largest: MAX_OUTLINE.min((OUTLINE_SHARE * narrow.size() as f64) as usize),
        };
        let tight = prices.slack.iter().map(|&slack| slack < 1.2).collect();
        rounds.run(&narrow, Kept::new(&narrow, tight), &|| race.best())?;
    }
    if should_stop() || Encoding::entries(&narrow) > MAX_ENTRIES {
        return Ok(());
    }
    let (model, encoding) = Encoding::new(&narrow, Formulation::Compact, None, Purpose::Solve)?;
    let run = MilpRun { problem: &narrow, model, encoding, solver: Solver::best(), threads: 1, heuristics: true };
    run.run(race, should_stop).map(drop)
}
