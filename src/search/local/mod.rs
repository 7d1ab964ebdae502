//! Local search.

use crate::problem::Problem;

use super::Race;

/// Looks for a good schedule in about this many moves.
pub(crate) fn quick(_problem: &Problem, _race: &Race<'_>, _moves: u64, _seed: u64) {}
