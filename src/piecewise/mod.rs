//! The breakpoint fit: straight pieces through a sampled curve.

use crate::error::{Error, Result};
use crate::system::System;

/// For each outage, the knots of its fitted energy curve: (period number, value), in order, reaching over its whole window.
pub(crate) fn energy_knots(_system: &System, _tolerance: f64) -> Result<Vec<Vec<(f64, f64)>>> {
    Err(Error::Internal("no fit yet".into()))
}
