//! Builds the MILP of a system, for a file or for rows of one's own.

use crate::error::Result;
use crate::milp::{Formulation, Milp};
use crate::objective::Objective;
use crate::system::System;

use super::clock::Clock;
use super::explain::wording::phrases::sentence;
use super::stages::Staged;
use super::{Settings, Status};

impl Milp {
    /// Builds the model. Where outages are optional, it first searches for the least priority that must be declined,
    /// and a row holds the model to that.
    ///
    /// # Errors
    /// Where the system lacks the objective's data, the objective has no MILP (`lole`), or the model would be too large.
    pub fn new(system: &System, objective: Objective, formulation: Formulation) -> Result<Self> {
        Self::build(system, objective, formulation, None)
    }

    /// Builds the model of `energy` through straight pieces that are fitted to this relative error, such as 0.005.
    ///
    /// # Errors
    /// As [`new`](Self::new), and where the tolerance is out of range.
    pub fn piecewise(system: &System, formulation: Formulation, tolerance: f64) -> Result<Self> {
        Self::build(system, Objective::Energy, formulation, Some(tolerance))
    }

    /// The complete model, fit to be written to a file.
    pub(crate) fn build(
        system: &System,
        objective: Objective,
        formulation: Formulation,
        piecewise: Option<f64>,
    ) -> Result<Self> {
        objective.terms(system)?;
        let settings = Settings::default();
        let staged = Staged::new(system, &[objective], Clock::start(&settings), None)?;
        let mut milp = Self::of(&staged.system, objective, formulation, piecewise)?;
        // Rows that are added may change what must be declined, so a solve goes through the stages again.
        milp.system.held = system.held;
        let no_schedule = staged.dead_end().filter(|found| found.status == Status::Unknown);
        let unheld =
            no_schedule.map(|_| "no schedule was found in time, so no row limits the priority that is declined".into());
        let notes = staged.warnings().chain(unheld).map(|warning| sentence(&warning));
        milp.approximation = milp.approximation.into_iter().chain(notes).reduce(|all, note| format!("{all} {note}"));
        Ok(milp)
    }
}
