//! What the checker reports.

use serde::{Deserialize, Serialize};

use crate::names::named_enum;
use crate::system::{Period, System};

named_enum! {
    /// A kind of rule that a schedule must keep.
    pub enum Rule {
        /// Each outage starts within its window.
        Window = "window",
        /// The capacity in service covers demand and margin.
        Demand = "demand",
        /// Running outages need no more people than there are.
        Crew = "crew",
        /// Running outages need no more of a further resource than there is.
        Resource = "resource",
        /// No more units of a group are out than its limit.
        Exclusion = "exclusion",
        /// A unit's outages do not overlap, and keep what order they have.
        Overlap = "overlap",
        /// A unit is in service long enough before an outage.
        Spacing = "spacing",
        /// One outage follows another, within the gaps.
        Precedence = "precedence",
        /// No outage runs in a blackout of its unit, or starts in one of starts.
        Blackout = "blackout",
        /// In a re-plan, what has begun stays and nothing else starts in the past.
        Plan = "plan",
        /// Each outage that may not be declined has a start.
        Missing = "missing",
        /// Each outage of a group runs within the longest of them.
        Together = "together",
        /// A tie carries no more than its capacity. Only a repair names it: a full tie shows as a shortfall of `demand`.
        Tie = "tie",
        /// Each outage starts on one of its days of the week.
        StartDay = "start_day",
        /// The MW out, the units out or the starts keep to a cap.
        Cap = "cap",
        /// Only a repair names it: to let an outage be declined.
        Optional = "optional",
        /// Only a repair names it: to tolerate the breaches that no schedule can avoid.
        Tolerate = "tolerate",
        /// Only the reason for an answer names it: the start breaks no rule, and the plan is better without it.
        Objective = "objective",
    }
}

/// One broken rule.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Violation {
    /// The kind of rule.
    pub rule: Rule,
    /// The names of the units involved.
    pub units: Vec<String>,
    /// The periods in which it is broken.
    pub periods: Vec<Period>,
    /// By how much: MW, people or other resource, units, or periods.
    pub amount: f64,
    /// The areas that are short, where the demand rule fails behind full ties.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub areas: Vec<String>,
    /// Those ties, each from an area and to an area.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub ties: Vec<(String, String)>,
    /// The name of the resource, the group or the cap.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The same in a sentence.
    pub message: String,
    /// The positions of the outages involved.
    #[serde(skip)]
    pub(crate) outages: Vec<usize>,
    /// The position of the resource, the group, the cap or the blackout.
    #[serde(skip)]
    pub(crate) position: Option<usize>,
}

impl Violation {
    pub(super) fn new(
        system: &System,
        rule: Rule,
        outages: &[usize],
        periods: Vec<Period>,
        amount: f64,
        message: String,
    ) -> Self {
        let mut units: Vec<_> = outages.iter().map(|&o| system.unit_of(o).name.clone()).collect();
        units.dedup();
        let (areas, ties) = (Vec::new(), Vec::new());
        Self { rule, units, periods, amount, areas, ties, name: None, message, outages: outages.into(), position: None }
    }
}

/// A figure for a message: two decimals at most, or more where those would show as zero.
pub(crate) fn figure(value: f64) -> String {
    let decimals = if value != 0.0 && value.abs() < 0.005 { 9 } else { 2 };
    let text = format!("{:.decimals$}", value + 0.0);
    text.trim_end_matches('0').trim_end_matches('.').to_owned()
}
