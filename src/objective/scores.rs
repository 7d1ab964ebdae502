//! A schedule's value by every objective that the data allow.

use crate::schedule::{Schedule, clashes};
use crate::system::System;

use super::{Adequacy, Objective, production};

/// The name of the score that is [`Scores::extra_cost`].
pub(crate) const EXTRA_COST: &str = "extra_cost";

/// A schedule's value by each objective for which the system has the data.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Scores {
    values: Vec<(Objective, f64)>,
    adequacy: Option<Adequacy>,
    extra_cost: Option<f64>,
    own_costs: Option<Vec<f64>>,
    clashes: Option<f64>,
}

impl Scores {
    /// About how long it takes to score a schedule, where that is long enough to keep back from a time limit.
    pub(crate) fn time(system: &System) -> std::time::Duration {
        production::billing_time(system)
    }

    pub(crate) fn new(system: &System, schedule: &Schedule) -> Self {
        let adequacy = Adequacy::new(system, schedule);
        let production = production::bill(system, schedule);
        let value = |objective: Objective| match objective {
            Objective::Lole => Some(adequacy.as_ref()?.total.lole),
            Objective::AreaLole => adequacy.as_ref()?.area_lole(),
            Objective::Eue => Some(adequacy.as_ref()?.total.eue),
            Objective::Production => Some(production.as_ref()?.total),
            _ => objective.score(system, schedule).ok(),
        };
        Self {
            values: Objective::ALL.iter().filter_map(|&objective| Some((objective, value(objective)?))).collect(),
            adequacy,
            extra_cost: production.as_ref().map(|bill| bill.total - bill.least),
            own_costs: production.and_then(|bill| bill.own),
            clashes: clashes(system, schedule),
        }
    }

    /// The value by one objective.
    pub fn get(&self, objective: Objective) -> Option<f64> {
        self.values.iter().find(|(known, _)| *known == objective).map(|&(_, value)| value)
    }

    /// What the outages that can move add to the cost of `production`, where every unit has a marginal cost.
    pub fn extra_cost(&self) -> Option<f64> {
        self.extra_cost
    }

    /// By outage, what `production` would cost less without it, were the others to stay where they are.
    /// Outages that run together make each other dearer, so these may add up to more than the extra cost.
    pub fn own_costs(&self) -> Option<&[f64]> {
        self.own_costs.as_deref()
    }

    /// The expected number of outages that outrun their [slack](System::slack), where some may run late.
    pub fn clashes(&self) -> Option<f64> {
        self.clashes
    }

    /// The risk of losing load, where every unit has a forced outage rate.
    pub fn adequacy(&self) -> Option<&Adequacy> {
        self.adequacy.as_ref()
    }

    /// Each score's name, value and unit, in the order in which reports list them. `lolh`, the extra cost and the clashes are among them.
    pub(crate) fn listed(&self, system: &System) -> Vec<(&'static str, f64, String)> {
        let mut listed = Vec::new();
        for &(objective, value) in &self.values {
            listed.push((objective.name(), value, objective.unit(system)));
            if let (Objective::Lole, Some(adequacy)) = (objective, &self.adequacy) {
                listed.push(("lolh", adequacy.total.lolh, "hours".into()));
            }
            if let (Objective::Production, Some(extra)) = (objective, self.extra_cost) {
                listed.push((EXTRA_COST, extra, objective.unit(system)));
            }
        }
        listed.extend(self.clashes.map(|clashes| ("clashes", clashes, "outages".into())));
        listed
    }
}
