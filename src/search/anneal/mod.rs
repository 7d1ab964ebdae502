//! Simulated annealing, as published.

mod chain;
mod parameters;

pub use parameters::Annealing;

use crate::problem::Problem;

use super::Race;
use super::local::{Annealer, Record, Rng};

/// Runs one thread's chain. Chains read nothing from each other, so a limit on moves makes the result repeatable.
pub(super) fn run(problem: &Problem, race: &Race<'_>, parameters: &Annealing, thread: usize) {
    // Were a chain to end when another closes the gap, the clock would choose among equal schedules.
    let should_stop = || if parameters.iterations.is_some() { race.is_interrupted() } else { race.is_over() };
    if let Some(annealer) = Annealer::greedy(problem, Rng::new(race.budget.seed, thread), &should_stop) {
        chain::Chain::new(annealer, parameters, race, &should_stop).run(&mut Record::new(problem));
    }
}
