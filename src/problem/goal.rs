//! What a search minimises.

use crate::objective::Objective;

/// A cost to minimise. An objective that is maximised enters it negated.
#[derive(Debug, Clone)]
pub(crate) enum Goal {
    /// The sum of these objectives, each times a positive weight. With none, any schedule is optimal.
    Weighted(Vec<(Objective, f64)>),
    /// `energy` through each outage's knots: (period number, value), in order, reaching over its whole window.
    Piecewise(Vec<Vec<(f64, f64)>>),
}

impl Goal {
    pub const FEASIBILITY: Self = Self::Weighted(Vec::new());
}
