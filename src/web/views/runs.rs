//! The finished runs, and two of them side by side.

use serde::Deserialize;
use serde_json::{Value, json};

use crate::report::html::Sheet;
use crate::report::html::tables::cell;
use crate::report::number;
use crate::report::verdict;
use crate::web::document::Document;
use crate::web::refusal::Refusal;
use crate::web::run::Run;

/// The runs to compare, by number: `b` is measured against `a`. By default they are the last two with a schedule.
#[derive(Debug, Clone, Copy, Deserialize)]
pub(in crate::web) struct Pair {
    a: Option<usize>,
    b: Option<usize>,
}

pub(super) fn context(document: &Document, pair: Pair) -> Result<Value, Refusal> {
    let scheduled = || document.runs.iter().rev().filter(|run| run.outcome.schedule.is_some());
    let chosen = |number: Option<usize>, back| match number {
        Some(number) => document.run(number).map(Some),
        None => Ok(scheduled().nth(back)),
    };
    Ok(json!({
        "runs": Value::from_iter(document.runs.iter().rev().map(|run| row(run, document))),
        "choices": Value::from_iter(scheduled().rev().map(|run| run.number)),
        "comparison": chosen(pair.a, 1)?.zip(chosen(pair.b, 0)?).map(|(a, b)| comparison(a, b)),
    }))
}

fn row(run: &Run, document: &Document) -> Value {
    let (outcome, pins) = (&run.outcome, run.draft.pins.len());
    let edits = Some(run.draft.edition.steps.len()).filter(|&edits| edits > 0);
    let edits = edits.map(|edits| format!(", {}", number::count(edits, "edit")));
    let scenario = verdict::terms(&run.system) + &cell(edits);
    json!({
        "number": run.number,
        "objective": outcome.objective,
        "scenario": format!("{scenario}{}", cell((pins > 0).then(|| format!(", {pins} pinned")))),
        "revision": run.revision,
        "outdated": run.outdated_by(&document.draft),
        "tone": run.verdict().tone,
        "status": outcome.status,
        "value": cell(outcome.value.map(number::value)),
        "gap": cell(outcome.gap.map(number::percent)),
        "method": outcome.method,
        "time": number::seconds(outcome.seconds),
    })
}

fn comparison(a: &Run, b: &Run) -> Value {
    let mut sheet = Sheet { baseline: Some(a.baseline(&b.draft)), ..b.sheet() };
    let from = sheet.baseline.as_ref().and_then(|baseline| baseline.starts.as_ref());
    if let Some((from, to)) = from.filter(|_| a.outcome.schedule.is_some()).zip(b.outcome.schedule.as_ref()) {
        let pairs = || from.iter().enumerate().map(|(o, &from)| (from, to.start(o)));
        let shifts = pairs().filter_map(|(from, to)| Some(from?.number().abs_diff(to?.number())));
        let moved: Vec<_> = shifts.filter(|&by| by > 0).collect();
        let by = b.system.calendar.length.count(moved.iter().sum());
        let outages = number::count(to.starts().len(), "outage");
        sheet.verdict.details = vec![match moved.len() {
            0 if a.draft.edition == b.draft.edition && a.outcome.schedule == b.outcome.schedule => {
                format!("It has the same schedule as {}.", a.name())
            }
            0 => format!("It moves no outage from {}.", a.name()),
            count => format!("It moves {count} of {outages} from {}, by {by} in all.", a.name()),
        }];
        let declined = pairs().filter(|(from, to)| from.is_some() && to.is_none()).count();
        sheet.verdict.details.extend(
            (declined > 0).then(|| format!("It declines {} that ran there.", number::count(declined, "outage"))),
        );
    }
    json!({ "a": a.number, "b": b.number, "sheet": sheet.context() })
}
