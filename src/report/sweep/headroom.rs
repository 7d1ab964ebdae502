//! The headroom in words and in JSON.

use serde_json::{Value, json};

use crate::error::Result;
use crate::report::json::{add_limits, add_schedule};
use crate::study::Status;
use crate::study::sweep::Headroom;
use crate::system::{Scenario, System};

use super::{Report, describe_limits, percent};

impl Report<'_> {
    /// The headroom under the margin, crew and windows of the base scenario.
    pub(super) fn base_headroom(&self) -> Option<&(Scenario, Headroom)> {
        let base = self.base().map(|base| Scenario { demand_percent: 100.0, ..base });
        self.headrooms.iter().find(|(scenario, _)| Some(*scenario) == base).or(self.headrooms.first())
    }
}

/// "106.52% of demand", with what is not proven.
pub(super) fn figure(headroom: &Headroom) -> String {
    match (headroom.percent.map(percent), headroom.status) {
        (Some(most), Status::Optimal) => format!("{most} of demand"),
        (Some(most), _) => format!("at least {most} of demand"),
        (None, Status::Infeasible) => "none".into(),
        (None, _) => "unknown".into(),
    }
}

pub(super) fn sentences(scenario: &Scenario, headroom: &Headroom) -> String {
    let beyond = percent(headroom.infeasible_percent);
    let cause = headroom.explanation.as_ref().map_or("", |explanation| &explanation.summary);
    let rest = match headroom.status {
        Status::Optimal => format!(", proven. At {beyond} there is no schedule. {cause}"),
        Status::Infeasible => format!(". There is no schedule even with no demand. {cause}"),
        Status::Feasible | Status::Unknown => {
            format!(". The search ended early, having shown that it is below {beyond}.")
        }
    };
    format!("Headroom with {}: {}{}", describe_limits(scenario), figure(headroom), rest.trim_end())
}

pub(super) fn json(base: &System, scenario: &Scenario, headroom: &Headroom) -> Result<Value> {
    let system = base.with_scenario(scenario)?;
    let mut document = json!({});
    add_limits(&mut document, &system);
    document["status"] = json!(headroom.status);
    document["percent"] = json!(headroom.percent);
    document["infeasible_percent"] = json!(headroom.infeasible_percent);
    if let Some(explanation) = &headroom.explanation {
        document["cause"] = json!(explanation.summary);
        document["conflict"] = json!(explanation.conflict);
    }
    if let Some(schedule) = &headroom.schedule {
        add_schedule(&mut document, &system, schedule, None);
    }
    Ok(document)
}
