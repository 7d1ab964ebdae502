//! The form that asks for a simulation, and the last one.

use serde_json::{Value, json};

use crate::web::document::Document;

pub(super) fn context(document: &Document) -> Value {
    let (draft, last) = (&document.draft, document.simulation.as_deref());
    let runs = document.runs.iter().rev().filter(|run| run.outcome.schedule.is_some());
    let runs =
        runs.map(|run| (json!({ "run": run.number }), format!("run {}, by {}", run.number, run.outcome.objective)));
    let standing = draft.system().replan.as_ref().map(|_| (json!("standing"), "the standing plan".to_owned()));
    let plans = [(json!("page"), "the schedule on the page".to_owned())].into_iter().chain(standing).chain(runs);
    let mut context = json!({ "found": last.map(|last| last.report().context(last.warnings())) });
    context["plans"] = plans.map(|(value, label)| json!([value.to_string(), label])).collect();
    context["has_load"] = draft.system().load.is_some().into();
    context["is_busy"] = document.job.is_some().into();
    context["caveat"] = json!(last.and_then(|last| last.caveat(draft)));
    context["subject"] = json!(last.map(|last| last.asked.subject.join(" ")));
    context
}
