//! Reports as one self-contained HTML file.

use crate::error::{Error, Result};
use crate::schedule::Schedule;
use crate::study::{Assessment, Outcome};
use crate::system::System;

/// The report of a solve.
pub(crate) fn solve(_system: &System, _outcome: &Outcome) -> Result<String> {
    Err(Error::Internal("no report yet".into()))
}

/// The report of a checked schedule.
pub(crate) fn check(_system: &System, _schedule: &Schedule, _assessment: &Assessment) -> Result<String> {
    Err(Error::Internal("no report yet".into()))
}
