//! Says why no schedule exists, and what would give one.

mod explanation;

pub use explanation::{Change, Explanation, Repair, Requirement};

use crate::system::System;

use super::Settings;

/// Explains a system that is proven infeasible, within the settings' time limit.
pub(crate) fn explain(_system: &System, _settings: &Settings) -> Explanation {
    Explanation::default()
}
