//! Results as JSON documents. Scripts rely on these names: add to them, and change none.

use serde::Serialize;
use serde_json::{Map, Value, json};

use crate::objective::{EXTRA_COST, Objective, Scores};
use crate::schedule::{Schedule, tolerated};
use crate::study::answers::answers;
use crate::study::moves::moves;
use crate::study::{Assessment, Outcome};
use crate::system::{CREW, System};

use super::areas;
use super::listing::{self, Listed};
use super::margin::LeastMargin;

/// The version of every document and stored file.
pub(crate) const FORMAT: u32 = 1;

/// The document of `solve`, which is also one result of a sweep or a trade-off.
pub(crate) fn solve(system: &System, outcome: &Outcome) -> Value {
    let mut document = json!({
        "format": FORMAT,
        "system": system.name(),
        "objective": outcome.objective.label(system),
        "sense": outcome.objective.sense(),
        "status": outcome.status,
        "stop": outcome.stop,
        "value": outcome.value,
    });
    add(&mut document, "approximate_value", outcome.approximate_value);
    document["bound"] = json!(outcome.bound);
    document["gap"] = json!(outcome.gap);
    add(&mut document, "extra_gap", outcome.extra_gap());
    add(&mut document, "then", outcome.then);
    document["method"] = json!(outcome.method);
    document["seconds"] = json!(outcome.seconds);
    add_scores(&mut document, system, &outcome.scores);
    document["schedule"] = json!([]);
    if let Some(schedule) = &outcome.schedule {
        add_schedule(&mut document, system, schedule, Some(&outcome.scores));
        add_answers(&mut document, system, outcome.objective, schedule);
    }
    if let Some(explanation) = &outcome.explanation {
        document["cause"] = json!(explanation.summary);
        document["conflict"] = json!(explanation.conflict);
        document["conflict_minimal"] = json!(explanation.minimal);
        document["repairs"] = json!(explanation.repairs);
        document["repairs_complete"] = json!(explanation.complete);
    }
    add(&mut document, "adequacy", outcome.scores.adequacy());
    document["warnings"] = json!(outcome.warnings);
    document
}

/// The document of `check`.
pub(crate) fn check(system: &System, assessment: &Assessment) -> Value {
    let mut document = json!({ "format": FORMAT, "system": system.name(), "feasible": assessment.is_feasible() });
    add_scores(&mut document, system, &assessment.scores);
    document["violations"] = json!(assessment.violations);
    add(&mut document, "adequacy", assessment.scores.adequacy());
    document
}

/// Adds `schedule`, `declined` and `least_margin` to a document, with `areas` where there are any, and in a re-plan `moves`.
pub(crate) fn add_schedule(document: &mut Value, system: &System, schedule: &Schedule, scores: Option<&Scores>) {
    let (listed, slack) = (listing::rows(system, schedule), system.slack(schedule).unwrap_or_default());
    let entry = |listed: &Listed| {
        let (outage, (first, last)) = (listed.outage, listed.days.unzip());
        let mut row = json!({ "unit": listed.unit });
        add(&mut row, "outage", listed.number());
        add(&mut row, "start", listed.start);
        add(&mut row, "end", listed.end());
        add(&mut row, "start_date", first);
        add(&mut row, "end_date", last);
        add(&mut row, "name", outage.name.as_ref());
        match (listed.position, listed.start) {
            (Some(o), Some(_)) => {
                add(&mut row, "fixed", outage.fixed.then_some(true));
                add(&mut row, "area", areas::name(system, o));
                add(&mut row, "own_cost", scores.and_then(Scores::own_costs).map(|costs| costs[o]));
                add(&mut row, "buffer", listing::buffer(system, o));
                row["slack"] = json!(slack[o]);
            }
            (Some(_), None) => row["priority"] = json!(outage.priority),
            (None, _) => {}
        }
        row
    };
    let list = |absence| Vec::from_iter(listed.iter().filter(|row| row.absence() == absence).map(entry));
    document["schedule"] = list(None).into();
    document["declined"] = list(Some("declined")).into();
    document["declined_priority"] = json!(schedule.declined_priority(system));
    add(document, "history", Some(list(Some("history"))).filter(|rows| !rows.is_empty()));
    add(document, "tolerated", system.tolerate.then(|| tolerated(system, schedule)));
    document["least_margin"] = json!(LeastMargin::of(system, schedule));
    add(document, "areas", Some(areas::figures(system, schedule)).filter(|areas| !areas.is_empty()));
    add(document, "moves", moves(system, schedule));
}

/// Adds `requests` and `room_mw`. The objective is that by which the schedule was chosen.
pub(crate) fn add_answers(document: &mut Value, system: &System, objective: Objective, schedule: &Schedule) {
    add(document, "requests", answers(system, objective, schedule).ok());
    add(document, "room_mw", system.room_mw(schedule).ok());
}

/// A document as it is printed and stored: indented, with a final newline.
pub(crate) fn text(document: &Value) -> String {
    format!("{document:#}\n")
}

/// Adds the scenario and the calendar.
pub(super) fn add_setting(document: &mut Value, system: &System) {
    document["scenario"] = json!({ "demand_percent": system.scenario.demand_percent });
    add_limits(&mut document["scenario"], system);
    document["period"] = json!(system.calendar.length);
    add(document, "start_date", system.calendar.start);
}

fn add_scores(document: &mut Value, system: &System, scores: &Scores) {
    add_setting(document, system);
    add(document, "currency", system.remarks.currency.as_ref());
    let listed = scores.listed(system).into_iter();
    document["scores"] = listed.map(|(name, value, _)| (name.into(), json!(value))).collect::<Map<_, _>>().into();
    add(document, EXTRA_COST, scores.extra_cost());
}

/// Adds the parts of the scenario but its demand, as they stand in the system.
pub(super) fn add_limits(document: &mut Value, system: &System) {
    document["safety_margin"] = json!(system.has_demand_rule.then_some(system.safety_margin));
    document["crew"] = json!(crew_limit(system));
    document["windows"] = json!(system.scenario.windows.to_string());
    add(document, "confidence", system.confidence);
    add(document, "tolerate", system.tolerate.then_some(true));
}

/// The crew limit, where there is one and it is the same in every period.
pub(super) fn crew_limit(system: &System) -> Option<f64> {
    let limits = &system.resources[CREW].limit;
    limits.first().copied().filter(|first| first.is_finite() && limits.iter().all(|limit| limit == first))
}

pub(super) fn add(document: &mut Value, key: &str, value: Option<impl Serialize>) {
    if let Some(value) = value {
        document[key] = json!(value);
    }
}
