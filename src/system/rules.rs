//! The rules that tie outages to each other and to the calendar. Units and outages are named by position.

use super::Period;

/// The crew's position among a system's resources.
pub(crate) const CREW: usize = 0;

/// Something that running outages share: the crew, a crane, a contractor.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Resource {
    pub name: String,
    /// By period; infinite where there is no limit.
    pub limit: Vec<f64>,
}

/// At most `limit` of these units are out at once.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Exclusion {
    pub name: String,
    pub limit: usize,
    pub units: Vec<usize>,
}

/// The periods between the end of outage `before` and the start of outage `after` lie within the gaps.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Precedence {
    pub before: usize,
    pub after: usize,
    pub min_gap: usize,
    pub max_gap: Option<usize>,
}

/// No outage of these units runs in `from..=to`.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Blackout {
    /// `None` stands for all units.
    pub units: Option<Vec<usize>>,
    pub from: Period,
    pub to: Period,
}

impl Blackout {
    pub fn covers(&self, unit: usize) -> bool {
        self.units.as_ref().is_none_or(|units| units.contains(&unit))
    }
}
