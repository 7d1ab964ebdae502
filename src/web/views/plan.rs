//! What is said of the draft: a run's verdict while that holds, and otherwise the checker's.

use serde_json::{Value, json};

use crate::error::Result;
use crate::report::html::{Baseline, Sheet};
use crate::report::verdict::{self, Tone, Verdict};
use crate::study::{Assessment, check};
use crate::system::{Plan, System};
use crate::web::Workspace;
use crate::web::run::Run;
use crate::web::workspace::Session;

use super::selected;

pub(super) fn context(workspace: &Workspace, session: &Session) -> Result<Value> {
    let draft = &session.draft;
    let mut context = with_sheet(workspace, session, |sheet| Ok(Sheet { pins: Some(&draft.pins), ..sheet }.context()))?;
    let system = draft.system();
    let standing = system.replan.as_ref().map(|replan| &replan.plan);
    context["pins"] = json!(draft.pins.len());
    context["upload"] = json!(workspace.origin.upload);
    context["lift"] = json!(session.current_run().and_then(Run::lift));
    context["selected"] = selected::context(session);
    context["edits"] = draft.edition.edits.iter().map(|edit| &**edit).collect();
    context["unsaved"] = json!(session.is_unsaved());
    context["today"] = json!((system.now().index() > 0).then(|| system.calendar.describe(system.now())));
    context["is_standing"] = json!(standing.is_some() && standing == draft.schedule.as_ref().map(Plan::from).as_ref());
    Ok(context)
}

/// Hands the draft's sheet to `draw`.
pub(in crate::web) fn with_sheet<T>(
    workspace: &Workspace,
    session: &Session,
    draw: impl FnOnce(Sheet) -> Result<T>,
) -> Result<T> {
    let system = session.draft.with_scenario()?;
    let (run, schedule) = (session.current_run(), session.draft.schedule.as_ref());
    let assessment = schedule.map(|schedule| check(&system, schedule)).transpose()?;
    let checked =
        schedule.zip(assessment.as_ref()).map(|(schedule, found)| Sheet::of_assessment(&system, schedule, found));
    let mut sheet = match (run, checked) {
        // The schedule stays on the chart after a run that found none, so that it can be mended or unpinned.
        (Some(run), Some(checked)) if run.outcome.schedule.is_none() => {
            let Sheet { mut verdict, explanation, warnings, .. } = run.sheet();
            verdict.details.push("The chart and the scores are of the schedule from before this run.".into());
            Sheet { verdict, explanation, warnings, ..checked }
        }
        (Some(run), _) => run.sheet(),
        (None, Some(mut checked)) => {
            let origin =
                session.last_run.iter().chain(session.runs.iter().rev()).find(|run| run.outcome.schedule.is_some());
            checked.verdict.details.extend(assessment.as_ref().map(first_fault));
            let baseline = origin.map(|run| Baseline::new(run.name(), &run.system, &run.outcome, &system));
            // The chart compares with a standing plan where there is one, and the scores with the run in any case.
            let baseline = baseline.map(|of| Baseline { starts: of.starts.filter(|_| system.replan.is_none()), ..of });
            Sheet { objective: origin.map(|run| run.outcome.objective), baseline, ..checked }
        }
        (None, None) => unsolved(&system),
    };
    if session.draft.system().replan.is_some() {
        sheet.verdict.details.extend(schedule.and_then(|schedule| verdict::moves(&system, schedule)));
    }
    let warnings = [&workspace.origin.warnings, sheet.warnings].concat();
    draw(Sheet { warnings: &warnings, ..sheet })
}

pub(super) fn unsolved(system: &System) -> Sheet<'_> {
    let headline = format!("Not solved: {}.", verdict::setting(system));
    Sheet::new(system, Verdict { tone: Tone::Open, headline, details: vec!["Solve to find the best schedule.".into()] })
}

fn first_fault(assessment: &Assessment) -> String {
    match assessment.violations.first() {
        Some(violation) => format!("The first: {}.", violation.message),
        None => "Solve to see whether a better one exists.".into(),
    }
}
