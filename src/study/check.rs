//! Checks and scores any schedule.

use crate::error::Result;
use crate::objective::Scores;
use crate::schedule::{Schedule, Violation, tolerated, violations};
use crate::system::System;

/// What [`check`] found.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Assessment {
    /// The value by each objective that the data allow.
    pub scores: Scores,
    /// Every broken rule.
    pub violations: Vec<Violation>,
    /// The breaches that no schedule can avoid, where the system tolerates those. They are not among the `violations`.
    pub tolerated: Vec<Violation>,
}

impl Assessment {
    /// Whether the schedule keeps every rule.
    pub fn is_feasible(&self) -> bool {
        self.violations.is_empty()
    }
}

/// Scores a schedule and lists every rule that it breaks.
///
/// # Errors
/// [`Error::Request`](crate::Error::Request) where the schedule has not one start for each outage.
pub fn check(system: &System, schedule: &Schedule) -> Result<Assessment> {
    schedule.belongs_to(system)?;
    // A schedule would score better for each outage that it leaves out.
    let scores = if schedule.is_whole(system) { Scores::new(system, schedule) } else { Scores::default() };
    Ok(Assessment { scores, violations: violations(system, schedule), tolerated: tolerated(system, schedule) })
}
