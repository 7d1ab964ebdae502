//! The list of requests, each with its answer and what a coordinator can say to it.

use serde_json::{Value, json};

use crate::error::Result;
use crate::report::html::Sheet;
use crate::report::html::requests::{self, Line};
use crate::report::wording;
use crate::system::Period;
use crate::web::Workspace;
use crate::web::document::Document;
use crate::web::run::Run;

use super::plan;

/// The outages that the sentence on a decision names.
const MOST_EFFECTS: usize = 12;

pub(super) fn context(workspace: &Workspace, document: &Document) -> Result<Value> {
    plan::headed(workspace, document, |sheet| {
        let (mut context, lines) = (sheet.head(), requests::lines(&sheet, |_| true));
        context["requests"] = requests::table(&sheet, &lines);
        context["warnings"] = wording::warnings(sheet.system, sheet.warnings).into();
        context["decisions"] = lines.iter().map(|line| decisions(document, &sheet, line)).collect();
        context
    })
}

/// The selected outage's answer and decisions; null where it is no request.
pub(super) fn of_selected(document: &Document, sheet: &Sheet) -> Value {
    let lines = requests::lines(sheet, |outage| Some(outage) == document.selected);
    let Some(line) = lines.first().filter(|line| line.answer.is_some()) else { return Value::Null };
    let mut context = decisions(document, sheet, line);
    context["answer"] = format!("The request is {}. {}", line.verdict(sheet.system), line.reason(sheet.system)).into();
    context
}

/// What the `decide` macro draws.
fn decisions(document: &Document, sheet: &Sheet, line: &Line) -> Value {
    let (system, o) = (sheet.system, line.outage);
    let (asked, start) = (system.asked(o), sheet.schedule.and_then(|schedule| schedule.start(o)));
    let offer = line.answer.as_ref().and_then(|answer| answer.nearest_start).or(start).or(asked);
    let typed = |period: Period| system.calendar.first_day(period).map_or(period.to_string(), |day| day.to_string());
    json!({
        "outage": o,
        "name": wording::outage(system, o),
        "is_open": sheet.schedule.is_some() && document.job.is_none() && system.settled(o).is_none(),
        "is_held": line.is_held,
        "can_accept": asked.is_some() && !(line.is_held && start == asked),
        "can_decline": system.may_decline(o) && !(line.is_held && start.is_none()),
        "offer": offer.map(typed).unwrap_or_default(),
    })
}

/// What the decision that a run followed from did to the other outages.
pub(super) fn effects(run: &Run) -> Option<String> {
    let (decided, system) = (run.decided.as_ref().filter(|_| run.outcome.schedule.is_some())?, &run.system);
    let mut effects = decided.effects(&run.draft);
    effects.sort_by_key(|&(_, was, is)| (is.is_some(), was.is_some()));
    let told = effects.iter().take(MOST_EFFECTS).map(|&(o, was, is)| {
        let what = match (was, is) {
            (_, None) => "is declined".into(),
            (None, Some(start)) => format!("now runs, from {}", system.calendar.describe(start)),
            (Some(was), Some(is)) => {
                format!("starts {}", requests::shift(system, is.number() as i64 - was.number() as i64))
            }
        };
        format!("{} {what}", wording::outage(system, o))
    });
    let more =
        effects.len().checked_sub(MOST_EFFECTS).filter(|&more| more > 0).map(|more| format!("{more} more change"));
    Some(match Vec::from_iter(told.chain(more)).join("; ") {
        told if told.is_empty() => format!("{} changes no other outage.", decided.words),
        told => format!("{}: {told}.", decided.words),
    })
}
