//! How much capacity a schedule leaves above what the demand rule requires.

use serde::Serialize;

use crate::schedule::{Schedule, Usage};
use crate::system::{Period, System};

use super::number;

/// The period, of those that are not history, with the least to spare.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub(crate) struct LeastMargin {
    pub period: Period,
    /// Above the required capacity; negative where the period is short.
    pub spare_mw: f64,
    /// The capacity in service and the imports, as a share above the bare demand.
    pub above_demand: Option<f64>,
}

/// The MW in service above those required. Sums of fractions miss an exact fit by less than is rounded off here.
pub(crate) fn spare(system: &System, usage: &Usage, period: usize) -> f64 {
    ((usage.in_service[period] - system.required(period)) * 1e6).round() / 1e6 + 0.0
}

impl LeastMargin {
    pub fn of(system: &System, schedule: &Schedule) -> Self {
        let (usage, now) = (Usage::new(system, schedule), system.now().index());
        let spare = |period| spare(system, &usage, period);
        let p = (now..system.horizon()).min_by(|&a, &b| spare(a).total_cmp(&spare(b))).unwrap_or(now);
        let above_demand = (usage.in_service[p] + system.imports[p]) / system.demand[p] - 1.0;
        Self {
            period: Period::at(p),
            spare_mw: spare(p),
            above_demand: Some(above_demand).filter(|share| share.is_finite()),
        }
    }

    pub fn sentence(self, system: &System) -> String {
        let (when, mw) = (system.calendar.describe(self.period), number::amount(self.spare_mw.abs()));
        let side = if self.spare_mw < 0.0 { "short of" } else { "above" };
        let share = self
            .above_demand
            .filter(|&share| share >= 0.0)
            .map(|share| format!(", or {} above demand", number::percent(share)));
        format!("The least margin is in {when}: {mw} MW {side} what is required{}.", share.unwrap_or_default())
    }
}
