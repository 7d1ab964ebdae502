//! The search of systems whose graph is too large.

use crate::error::Result;
use crate::milp::{Encoding, Formulation, Purpose};
use crate::problem::Problem;
use crate::solver::Solver;

use super::{MilpRun, Race};

pub(super) fn run(problem: &Problem, race: &Race<'_>) -> Result<()> {
    let (model, encoding) = Encoding::new(problem, Formulation::Compact, None, Purpose::Solve)?;
    let run =
        MilpRun { problem, model, encoding, solver: Solver::best(), threads: race.budget.threads, heuristics: true };
    run.run(race, &|| false).map(drop)
}
