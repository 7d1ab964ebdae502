//! Local search: a schedule that is changed a few jobs at a time.

mod construct;
mod cool;
mod exact;
mod moves;
mod periods;
mod record;
mod rng;
mod rows;
mod state;
#[cfg(test)]
mod tests;

pub(super) use cool::{Annealer, Best, Cooling};
pub(super) use record::Record;
pub(super) use rng::Rng;
pub(super) use state::{Change, State};

use crate::problem::Problem;

use super::Race;

/// The moves that give the first schedule, for each job.
const FIRST_MOVES: u64 = 100;

/// Seeks a first schedule, in milliseconds.
pub(super) fn first(problem: &Problem, race: &Race<'_>) {
    quick(problem, race, FIRST_MOVES * problem.jobs.len() as u64, race.budget.seed);
}

/// Builds a schedule greedily, anneals it for about this many moves, and offers the best that broke no rule.
pub(crate) fn quick(problem: &Problem, race: &Race<'_>, moves: u64, seed: u64) {
    let should_stop = || race.is_over();
    let Some(mut annealer) = Annealer::greedy(problem, Rng::new(seed, 0), &should_stop) else { return };
    let mut best = Best::none(&annealer.state);
    best.note(&annealer.state);
    annealer.cool(Cooling { hot: 2.0, cold: 0.1, moves }, &mut best, &should_stop);
    if best.exists() && (problem.periods.is_estimated() || best.cost < race.target()) {
        race.offer(&best.starts);
    }
}
