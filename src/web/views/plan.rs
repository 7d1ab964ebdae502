//! What is said of the draft: a run's verdict while that holds, and otherwise the checker's.

use crate::error::Result;
use crate::report::html::{Baseline, Sheet};
use crate::report::verdict::{self, Tone, Verdict};
use crate::study::{Assessment, check};
use crate::system::System;
use crate::web::Workspace;
use crate::web::workspace::Session;

/// Hands the draft's sheet to `draw`.
pub(in crate::web) fn with_sheet<T>(
    workspace: &Workspace,
    session: &Session,
    draw: impl FnOnce(Sheet) -> Result<T>,
) -> Result<T> {
    let system = workspace.system.with_scenario(&session.draft.scenario)?;
    let (run, schedule) = (session.current_run(), session.draft.schedule.as_ref());
    let assessment = schedule.map(|schedule| check(&system, schedule)).transpose()?;
    let checked =
        schedule.zip(assessment.as_ref()).map(|(schedule, found)| Sheet::of_assessment(&system, schedule, found));
    let sheet = match (run, checked) {
        // The schedule stays on the chart after a run that found none, so that it can be mended or unpinned.
        (Some(run), Some(checked)) if run.outcome.schedule.is_none() => {
            let Sheet { mut verdict, explanation, warnings, .. } = run.sheet();
            verdict.details.push("The chart and the scores are of the schedule from before this run.".into());
            Sheet { verdict, explanation, warnings, ..checked }
        }
        (Some(run), _) => run.sheet(),
        (None, Some(mut checked)) => {
            let origin =
                session.origin.iter().chain(session.runs.iter().rev()).find(|run| run.outcome.schedule.is_some());
            checked.verdict.details.extend(assessment.as_ref().map(first_fault));
            let baseline = origin.map(|run| Baseline::new(run.name(), &run.system, &run.outcome, &system));
            Sheet { objective: origin.map(|run| run.outcome.objective), baseline, ..checked }
        }
        (None, None) => unsolved(&system),
    };
    let warnings = [&workspace.warnings, sheet.warnings].concat();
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
