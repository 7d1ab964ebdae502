//! What is said of the draft: a run's verdict while that holds, and otherwise the checker's.

use serde_json::{Value, json};

use crate::error::Result;
use crate::report::html::{Baseline, Sheet};
use crate::report::number;
use crate::report::verdict::{self, Tone, Verdict};
use crate::schedule::violations;
use crate::study::check;
use crate::system::{Plan, Scenario, System};
use crate::web::Workspace;
use crate::web::document::{Aside, Document};
use crate::web::draft::Draft;

use super::selected;

pub(super) fn context(workspace: &Workspace, document: &Document) -> Result<Value> {
    let mut context = headed(workspace, document, |sheet| {
        let selected = selected::context(document, &sheet);
        let mut context = Sheet { is_editable: true, ..sheet }.context();
        context["selected"] = selected;
        context
    })?;
    context["pins"] = json!(document.draft.pins.len());
    context["unsaved"] = json!(document.is_unsaved());
    Ok(context)
}

/// What `draw` makes of the draft's sheet, with all that `status.html` and `commands.html` need beside its head.
pub(super) fn headed(workspace: &Workspace, document: &Document, draw: impl FnOnce(Sheet) -> Value) -> Result<Value> {
    let draft = &document.draft;
    let mut context = with_sheet(workspace, document, |mut sheet| {
        sheet.verdict.details.extend(prompt(document, &sheet));
        let question = question(draft, &sheet);
        let mut context = draw(sheet);
        context["question"] = question.into();
        Ok(context)
    })?;
    let (system, run) = (draft.system(), document.current_run());
    let standing = system.replan.as_ref().map(|replan| &replan.plan);
    context["upload"] = json!(workspace.origin.upload_id());
    context["doubts"] = json!(system.remarks.reading.doubts.len());
    context["scheduled"] = json!(draft.schedule.is_some());
    context["run"] = json!(run.map(|run| run.number));
    context["lift"] = json!(run.and_then(|run| run.lift()));
    context["effects"] = json!(run.and_then(|run| super::requests::effects(run)));
    context["aside"] = aside(document);
    context["today"] = json!((system.now().index() > 0).then(|| system.calendar.describe(system.now())));
    context["is_standing"] = json!(standing.is_some() && standing == draft.schedule.as_ref().map(Plan::from).as_ref());
    Ok(context)
}

/// What only makes sense on the page, where no run holds: why the last one does not, and what to do.
fn prompt(document: &Document, sheet: &Sheet) -> Vec<String> {
    if document.current_run().is_some() {
        return Vec::new();
    }
    let passed = document.last_run.as_ref().and_then(|run| {
        Some(format!("Run {} is out of date: {} since.", run.number, run.outdated_by(&document.draft)?))
    });
    let next = match sheet.schedule {
        None => Some("Solve to find the best schedule."),
        Some(_) => sheet.violations.is_empty().then_some("Solve to see whether a better one exists."),
    };
    passed.into_iter().chain(next.map(String::from)).collect()
}

/// The newest run, where it is not what the page shows.
fn aside(document: &Document) -> Value {
    let Some((run, why)) = document.set_aside.as_ref() else { return Value::Null };
    let (number, headline) = (run.number, run.verdict().headline);
    let message = match (why, run.outdated_by(&document.draft)) {
        (Aside::Late, None) => return Value::Null,
        (Aside::Late, _) => format!(
            "Run {number} is out of date: it answers the plan as it was before your last changes, which are kept."
        ),
        (Aside::NoBetter, _) => format!("Run {number} found nothing better, so the schedule stays."),
    };
    json!({ "run": number, "message": message, "headline": headline, "has_schedule": run.outcome.schedule.is_some() })
}

/// What to ask before the schedule becomes the standing plan; blank where there is no cause.
fn question(draft: &Draft, sheet: &Sheet) -> String {
    let broken = sheet.violations.first().map(|first| {
        format!(
            "This schedule has {}. The first: {}.",
            number::count(sheet.violations.len(), "violation"),
            first.message
        )
    });
    // A standing plan outlives the scenario, so it should hold without it.
    let in_system = draft.schedule.as_ref().filter(|_| broken.is_none() && draft.scenario != Scenario::default());
    let only_in_scenario = in_system.and_then(|schedule| violations(draft.system(), schedule).into_iter().next());
    let only_in_scenario =
        only_in_scenario.map(|first| format!("It holds only in this scenario. Without that, {}.", first.message));
    let replaced = draft.schedule.as_ref().and_then(|schedule| verdict::moves(draft.system(), schedule));
    let replaced = replaced.map(|moves| format!("It would replace the plan that was approved. {moves}"));
    Vec::from_iter([broken, only_in_scenario, replaced].into_iter().flatten()).join("\n")
}

/// Hands the draft's sheet to `draw`.
pub(in crate::web) fn with_sheet<T>(
    workspace: &Workspace,
    document: &Document,
    draw: impl FnOnce(Sheet) -> Result<T>,
) -> Result<T> {
    let system = document.draft.with_scenario()?;
    let (run, schedule) = (document.current_run(), document.draft.schedule.as_ref());
    let assessment = schedule.map(|schedule| check(&system, schedule)).transpose()?;
    let checked =
        schedule.zip(assessment.as_ref()).map(|(schedule, found)| Sheet::of_assessment(&system, schedule, found));
    let mut sheet = match (run, checked) {
        // The schedule stays on the chart after a run that found none, so that it can be mended or unpinned.
        (Some(run), Some(checked)) if run.outcome.schedule.is_none() => {
            let Sheet { mut verdict, is_impossible, explanation, warnings, .. } = run.sheet();
            verdict.details.push("The chart and the scores are of an earlier schedule.".into());
            Sheet { verdict, is_impossible, explanation, warnings, ..checked }
        }
        (Some(run), _) => run.sheet(),
        (None, Some(mut checked)) => {
            let origin =
                document.last_run.iter().chain(document.runs.iter().rev()).find(|run| run.outcome.schedule.is_some());
            checked
                .verdict
                .details
                .extend(checked.violations.first().map(|first| format!("The first: {}.", first.message)));
            let baseline = origin.map(|run| run.baseline(&document.draft));
            // The chart compares with a standing plan where there is one, and the scores with the run in any case.
            let baseline = baseline.map(|of| Baseline { starts: of.starts.filter(|_| system.replan.is_none()), ..of });
            Sheet { objective: Some(document.draft.objectives().0), baseline, ..checked }
        }
        (None, None) => unsolved(&system),
    };
    if document.draft.system().replan.is_some() {
        sheet.verdict.details.extend(schedule.and_then(|schedule| verdict::moves(&system, schedule)));
    }
    let warnings = [&workspace.origin.warnings, sheet.warnings].concat();
    let edits = document.draft.edition.steps.iter().map(|step| step.sentence.as_str()).collect();
    draw(Sheet { warnings: &warnings, edits, held: &document.draft.pins, ..sheet })
}

pub(super) fn unsolved(system: &System) -> Sheet<'_> {
    let headline = format!("Not solved: {}.", verdict::setting(system));
    Sheet::new(system, Verdict { tone: Tone::Open, headline, details: Vec::new() })
}
