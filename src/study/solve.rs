//! Finds the best schedule.

use std::time::Instant;

use crate::error::Result;
use crate::milp::Milp;
use crate::objective::{Objective, Scores};
use crate::problem::Goal;
use crate::system::System;

use super::explain::explain;
use super::pursue::pursue_within;
use super::{Outcome, Settings, Status};

/// Finds the best schedule of a system.
///
/// A system with no schedule is no error: its outcome is [`Status::Infeasible`], with an explanation.
///
/// # Errors
/// Where the system lacks the objective's data, the settings are out of range or do not go together,
/// or the method that was asked for cannot take the objective or a system of this size.
pub fn solve(system: &System, objective: Objective, settings: &Settings) -> Result<Outcome> {
    solve_within(system, objective, settings, None)
}

impl Milp {
    /// Solves the model with the rows that were added. Its own formulation and `piecewise` stand in for the settings'.
    ///
    /// # Errors
    /// Where the settings are out of range, or name a method other than `auto` or `milp`.
    pub fn solve(&self, settings: &Settings) -> Result<Outcome> {
        let settings = Settings {
            formulation: Some(self.formulation),
            piecewise: self.piecewise,
            // An explanation speaks of the system's rules, and the added rows may be the cause.
            explain: settings.explain && self.added_rows().is_empty(),
            ..settings.clone()
        };
        solve_within(&self.system, self.objective, &settings, Some(self))
    }
}

fn solve_within(system: &System, objective: Objective, settings: &Settings, milp: Option<&Milp>) -> Result<Outcome> {
    let began = Instant::now();
    let remaining = || Settings {
        time_limit: settings.time_limit.map(|limit| limit.saturating_sub(began.elapsed())),
        ..settings.clone()
    };
    let goal = Goal::of(system, objective, settings.piecewise)?;
    let found = pursue_within(system, &goal, &remaining(), milp)?;
    let shown = |cost: f64| goal.sign() * cost + 0.0;
    let (schedule, cost) = found.best.unzip();
    let scores = schedule.as_ref().map(|schedule| Scores::new(system, schedule)).unwrap_or_default();
    let explanation = (found.status == Status::Infeasible && settings.explain).then(|| explain(system, &remaining()));
    Ok(Outcome {
        objective,
        status: found.status,
        stop: found.stop,
        schedule,
        value: scores.get(objective),
        approximate_value: settings.piecewise.and(cost).map(shown),
        bound: found.bound.map(shown),
        gap: found.gap,
        method: found.method,
        seconds: began.elapsed().as_secs_f64(),
        scores,
        explanation,
        warnings: found.warnings,
    })
}
