//! The settings that say how a year is planned: its objective, start days, turnarounds, buffers and limits that may give.

use crate::error::Diagnostic;
use crate::input::table::{Field, Row};
use crate::objective::{Objective, respelt};
use crate::system::{SystemBuilder, Weekdays, nearest};

#[derive(Debug)]
pub(in crate::input) struct Rules {
    objective: Option<String>,
    start_days: Option<Weekdays>,
    /// By the resource's name.
    turnarounds: Vec<(String, usize)>,
    confidence: Option<f64>,
    has_demand_rule: bool,
    tolerate: bool,
    pub open_end: bool,
}

impl Rules {
    pub(super) fn read(row: Row) -> Self {
        let turnaround = |name: &str| Some((name.into(), row.get(&format!("turnaround_{name}")).whole()?));
        Self {
            objective: objective(row.get("objective")),
            start_days: row.get("start_days").weekdays(),
            turnarounds: row.table().family("turnaround_").into_iter().filter_map(turnaround).collect(),
            confidence: row.get("confidence").figure(),
            has_demand_rule: !row.get("safety_margin").raw().eq_ignore_ascii_case("none"),
            tolerate: row.get("tolerate").is_yes(),
            open_end: row.get("open_end").is_yes(),
        }
    }

    pub fn apply(&self, mut builder: SystemBuilder) -> SystemBuilder {
        builder.objective = self.objective.clone();
        (builder.start_days, builder.confidence) = (self.start_days, self.confidence);
        (builder.has_demand_rule, builder.tolerate) = (self.has_demand_rule, self.tolerate);
        builder.open_end = self.open_end;
        self.turnarounds.iter().fold(builder, |builder, (name, periods)| builder.turnaround(name, *periods))
    }
}

/// Where the keys stand that only the whole system can judge.
pub(super) fn places(row: Row) -> Vec<(String, Diagnostic)> {
    let turnarounds = row.table().family("turnaround_").into_iter().map(|name| format!("turnaround_{name}"));
    let keys = turnarounds.chain(["start_days", "confidence"].map(String::from));
    keys.map(|key| (key.clone(), row.table().note(&key, "").about(row.get(&key).raw()))).collect()
}

/// Words that are like no objective's name may be the user's own note, and get only a warning.
fn objective(field: Field) -> Option<String> {
    let objective = respelt(field.text());
    let is_term = |word: &str| word.parse::<Objective>().is_ok();
    if let Err(error) = &objective
        && field.text().contains(['+', '*'])
        && field.text().split(['+', '*']).any(is_term)
    {
        field.refuse(error.to_string());
    } else if objective.is_err() && !field.is_blank() {
        let names = Vec::from_iter(Objective::ALL.iter().map(|objective| objective.name()));
        match nearest(field.text(), names.iter().copied()) {
            Some(near) => field.refuse(format!("there is no such objective; did you mean {near:?}?")),
            None => field.warn(format!("this is ignored, as it is not one of {}", names.join(", "))),
        }
    }
    objective.ok()
}
