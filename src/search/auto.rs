//! Picks and combines the methods.

use crate::error::Result;
use crate::problem::Problem;

use super::{Race, large, local};

pub(crate) fn run(problem: Problem, race: &Race<'_>) -> Result<()> {
    local::quick(&problem, race, 20_000, race.budget.seed);
    large::run(&problem, race)
}
