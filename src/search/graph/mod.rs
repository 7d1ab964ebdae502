//! The graph search.

use crate::error::Result;
use crate::problem::Problem;

use super::Race;

pub(crate) fn run(problem: &Problem, race: &Race<'_>) -> Result<()> {
    super::large::run(problem, race)
}
