//! What is done where the user does not say.

use crate::objective::Objective;
use crate::system::System;

/// The system's own, or else `risk`, or `reserve`, which needs no further data, where no unit has a failure rate.
pub(crate) fn objective(system: &System) -> Objective {
    if let Some(own) = system.objective.as_deref().and_then(|text| Objective::of_setting(text).ok()) {
        return own;
    }
    let has_rates = system.units.iter().any(|unit| unit.failure_rate.is_some());
    if has_rates || Objective::Risk.terms(system).is_ok() { Objective::Risk } else { Objective::Reserve }
}

impl System {
    /// The objective for a user who names none: the system's own, or else `risk`, or `reserve` where no unit has a failure rate.
    pub fn usual_objective(&self) -> Objective {
        objective(self)
    }
}
