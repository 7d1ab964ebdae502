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
mod tuning;

pub(super) use cool::{Annealer, Best, Cooling};
pub(super) use record::Record;
pub(super) use rng::Rng;
pub(super) use state::{Change, State};

use std::sync::Mutex;

use crate::problem::Problem;

use super::Race;
use super::race::lock;

/// Builds a schedule greedily, anneals it for about this many moves, and offers the best that broke no rule.
pub(super) fn quick(problem: &Problem, race: &Race<'_>, moves: u64) {
    let should_stop = || race.is_over();
    let Some(mut annealer) = Annealer::greedy(problem, Rng::new(race.budget.seed, 0), &should_stop) else { return };
    let mut best = Best::none(&annealer.state);
    best.note(&annealer.state);
    annealer.cool(Cooling { hot: 2.0, cold: 0.1, moves }, &mut best, &should_stop);
    if best.exists() && (problem.periods.is_estimated() || best.cost < race.target()) {
        race.offer(&best.starts);
    }
}

/// A checker for a part of a problem, which has no system behind it. `None` if a job has no start.
pub(super) fn checker(part: &Problem) -> Option<impl Fn(&[usize]) -> Option<f64> + Sync> {
    let state = Mutex::new(State::new(part)?);
    Some(move |starts: &[usize]| {
        let mut state = lock(&state);
        state.adopt(starts);
        state.is_feasible().then_some(state.cost)
    })
}
