//! Finds the best schedule.

use crate::error::{Error, Result};
use crate::objective::Objective;
use crate::problem::Goal;
use crate::schedule::Schedule;
use crate::system::System;

use super::{Method, Outcome, Settings, Status, Stop};

/// The end of a search, in costs to minimise.
#[derive(Debug, Clone)]
pub(crate) struct Found {
    pub status: Status,
    pub stop: Stop,
    pub method: Method,
    /// A checked schedule and its cost by the goal.
    pub best: Option<(Schedule, f64)>,
    pub bound: Option<f64>,
    pub warnings: Vec<String>,
}

/// Searches for the schedule of least cost by any goal.
pub(crate) fn pursue(_system: &System, _goal: &Goal, _settings: &Settings) -> Result<Found> {
    Err(Error::Internal("no method yet".into()))
}

/// Finds the best schedule of a system.
pub fn solve(_system: &System, _objective: Objective, _settings: &Settings) -> Result<Outcome> {
    Err(Error::Internal("no method yet".into()))
}
