//! Trades one objective against another, by minimising weighted sums of the two.

mod front;
mod search;

use crate::error::{Error, Result};
use crate::objective::Objective;
use crate::system::System;

use super::solve::solve_in_stages;
use super::stages::in_turn;
use super::sweep::check_objectives;
use super::{Outcome, Settings};
use search::Search;

const MAX_POINTS: usize = 1_000;

/// What [`tradeoff`] found.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Tradeoff {
    /// The two objectives.
    pub objectives: [Objective; 2],
    /// Schedules of which none is as good as another by both objectives, from the best by the first to the best by the
    /// second. Each is an outcome for the first objective, among the schedules at least as good by the second: so
    /// [`Status::Optimal`](crate::Status::Optimal) means proven non-dominated. Its `scores` hold both values.
    ///
    /// Where no schedule was found, this is the one outcome that says why.
    pub points: Vec<Outcome>,
    /// Whether it is proven that no weighted sum of the two has a better schedule than these, so that asking for more
    /// points would give none.
    pub complete: bool,
}

/// Finds up to `points` non-dominated schedules, with the best by each objective among them.
///
/// It finds only schedules that are best for some weighted sum of the two objectives. The time limit holds for each
/// search; there is about one a point.
///
/// # Errors
/// Those of [`solve`](crate::solve), and [`Error::Request`] where the objectives are the same, `points` is not from 2
/// to 1 000, or the settings ask for a piecewise objective.
pub fn tradeoff(system: &System, objectives: [Objective; 2], points: usize, settings: &Settings) -> Result<Tradeoff> {
    trace(system, objectives, points, settings, &|_| {})
}

/// As [`tradeoff`]; after each search, `on_points` is told how many points there are.
pub(crate) fn trace(
    system: &System,
    objectives: [Objective; 2],
    points: usize,
    settings: &Settings,
    on_points: &dyn Fn(usize),
) -> Result<Tradeoff> {
    validate(system, objectives, points, settings)?;
    let system = in_turn(system, objectives);
    let first = Settings { control: settings.control.child(), ..settings.clone() };
    // All points decline the same, least priority.
    let (staged, first) = solve_in_stages(&system, objectives[0], &first, None)?;
    Search::new(&staged.system, objectives, settings, on_points)?.run(first, points)
}

/// Refuses a request that [`tradeoff`] could not serve.
pub(crate) fn validate(system: &System, objectives: [Objective; 2], points: usize, settings: &Settings) -> Result<()> {
    let refuse = |message: String| Err(Error::Request(message));
    if objectives[0] == objectives[1] {
        return refuse(format!("both objectives are {}; expected two that differ", objectives[0]));
    }
    if !(2..=MAX_POINTS).contains(&points) {
        return refuse(format!("the number of points is {points}; expected from 2 to {MAX_POINTS}"));
    }
    if settings.piecewise.is_some() {
        return refuse("a trade-off uses the exact objectives, and has no piecewise form".into());
    }
    if settings.then.is_some() {
        return refuse("a trade-off breaks each objective's ties by the other, and takes no third".into());
    }
    check_objectives(system, &objectives, settings)
}

impl Tradeoff {
    /// A point's value by each objective; `None` where it has no schedule.
    pub fn values(&self, point: &Outcome) -> Option<[f64; 2]> {
        Some([point.scores.get(self.objectives[0])?, point.scores.get(self.objectives[1])?])
    }
}
