//! Says why no schedule exists, and what would give one.

use crate::system::System;

use super::Settings;

/// Why no schedule exists.
#[derive(Debug, Clone, PartialEq, Default, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Explanation {}

/// Explains a system that is proven infeasible, within the settings' time limit.
pub(crate) fn explain(_system: &System, _settings: &Settings) -> Explanation {
    Explanation {}
}
