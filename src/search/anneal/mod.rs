//! Simulated annealing.

mod parameters;

pub use parameters::Annealing;

use crate::problem::Problem;

use super::Race;

/// Runs a chain on each thread.
pub(crate) fn run(_problem: &Problem, _race: &Race<'_>, _parameters: &Annealing) {}
