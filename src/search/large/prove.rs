//! The MILP solver's side of the search: the bound, and a proof where one is in reach.

use crate::error::Result;
use crate::milp::{Encoding, Formulation, Purpose};
use crate::problem::Problem;
use crate::search::{Method, MilpRun, Race};
use crate::solver::Solver;

use super::outline::Kept;
use super::rounds::{Client, Rounds};
use super::volume::Dual;

/// The most entries of a matrix that the solver is given. A larger one gains nothing on the Lagrangian bound, and takes much memory.
const MAX_ENTRIES: usize = 2_000_000;
/// A problem with fewer starts needs no outline.
const SMALL: usize = 1000;
/// An outline is worth its rounds if it has at most this share of the starts, and at most this many.
const OUTLINE_SHARE: f64 = 0.35;
const MAX_OUTLINE: usize = 30_000;
/// The first outline keeps the rows in which the relaxation leaves less room than this many typical uses.
const TIGHT: f64 = 1.2;

/// Returns when the race is settled, on a stop, or at once if the problem is too large for the solver.
pub(super) fn prove(problem: &Problem, dual: &Dual, race: &Race<'_>) -> Result<()> {
    // Where the model holds only a lower bound on the cost, branching only settles whether a schedule exists.
    let should_stop = &|| race.is_over() || (!problem.periods.has_close_milp() && race.cost().is_finite());
    let best = race.best();
    let mut narrow = best.as_ref().map_or_else(|| problem.clone(), |(_, cost)| dual.narrow(problem, *cost));
    if !narrow.tighten() {
        race.raise(f64::INFINITY, Method::Auto);
        return Ok(());
    }
    race.log(format_args!("{} of {} starts can beat the best schedule", narrow.size(), problem.size()));
    let (solver, fits) = (Solver::best(), Encoding::entries(&narrow) <= MAX_ENTRIES);
    if best.is_some() && narrow.periods.is_empty() {
        let client = &mut Whole { race, should_stop };
        if narrow.size() > SMALL {
            let largest = MAX_OUTLINE.min((OUTLINE_SHARE * narrow.size() as f64) as usize);
            let tight = dual.slack.iter().map(|&slack| slack < TIGHT).collect();
            let rounds = Rounds { race, solver, totals: true, heuristics: false, largest };
            rounds.run(&narrow, Kept::new(&narrow, tight), client)?;
        }
        if fits && Encoding::has_twins(&narrow) {
            let rounds = Rounds { race, solver, totals: false, heuristics: true, largest: usize::MAX };
            rounds.run(&narrow, Kept::all(&narrow), client)?;
        }
    }
    if fits && !narrow.periods.is_empty() {
        let (model, encoding) = Encoding::pooled(&narrow, false)?;
        let mut run = MilpRun { problem: &narrow, model, encoding, solver, threads: 1, heuristics: true };
        if should_stop() {
            return run.cut_relaxation(race, &|| false);
        }
        run.run(race, should_stop)?;
    }
    if should_stop() || !fits {
        return Ok(());
    }
    let (model, encoding) = Encoding::new(&narrow, Formulation::Compact, None, Purpose::Bound)?;
    MilpRun { problem: &narrow, model, encoding, solver, threads: 1, heuristics: true }.run(race, should_stop).map(drop)
}

/// Rounds on the whole problem speak for the race.
pub(super) struct Whole<'a> {
    pub race: &'a Race<'a>,
    pub should_stop: &'a dyn Fn() -> bool,
}

impl Client for Whole<'_> {
    fn better_than(&self, cost: f64) -> Option<(Vec<usize>, f64)> {
        (self.race.cost() < cost).then(|| self.race.best())?
    }

    fn schedule(&mut self, starts: &[usize], cost: f64) {
        if cost < self.race.target() {
            self.race.offer(starts);
        }
    }

    fn bound(&mut self, bound: f64) -> bool {
        self.race.raise(bound, Method::Milp)
    }

    fn should_stop(&self) -> bool {
        (self.should_stop)()
    }
}
