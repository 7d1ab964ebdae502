//! The files that can be downloaded. Their names are fixed, and none is read from the disk.

use crate::input;
use crate::milp::Milp;
use crate::report::html::Sheet;
use crate::report::summary::Summary;
use crate::report::{csv, html, workbook};
use crate::study::{Outcome, check};
use crate::system::{Replan, Scenario, System};

use super::matching::SETTINGS_FILE;
use super::refusal::Refusal;
use super::search::Search;
use super::sweep::Swept;
use super::{Workspace, views};

const SYSTEM: &str = "system.xlsx";

pub(super) struct File {
    pub bytes: Vec<u8>,
    /// What the user should know of it, in ASCII.
    pub warning: Option<&'static str>,
}

pub(super) fn file(workspace: &Workspace, name: &str, search: &Search) -> Result<File, Refusal> {
    match name {
        SYSTEM => system(workspace),
        _ => Ok(File { bytes: result(workspace, name, search)?, warning: None }),
    }
}

/// The edited system with the schedule. It is read back at once, and its edits count as saved only if all is there.
fn system(workspace: &Workspace) -> Result<File, Refusal> {
    let draft = workspace.document().draft;
    let bytes = workbook::system(draft.system(), draft.schedule.as_ref())?;
    let upload = [(SYSTEM.to_owned(), bytes)];
    let is_whole = input::load_uploads(&upload).is_ok_and(|read| is_same(&read.value, draft.system()));
    let warning = if is_whole {
        workspace.note(|document| document.downloaded = draft.edition.id);
        (draft.scenario != Scenario::default())
            .then_some("the workbook has the system's own demand, margin, crew and windows, and not the scenario's")
    } else {
        Some("the workbook does not read back as exactly this system; inspect it before you rely on it")
    };
    let [(_, bytes)] = upload;
    Ok(File { bytes, warning })
}

/// A workbook has no row for an outage that is gone from the standing plan.
fn is_same(read: &System, written: &System) -> bool {
    let mut replan: Option<Replan> = written.replan.clone();
    replan.iter_mut().for_each(|replan| replan.plan.gone.clear());
    *read == System { replan, ..written.clone() }
}

/// A file of the draft as it stands. A model is the one that this search would solve, pins included.
fn result(workspace: &Workspace, name: &str, search: &Search) -> Result<Vec<u8>, Refusal> {
    let document = workspace.document();
    let draft = &document.draft;
    let system = || draft.with_scenario();
    let schedule = || draft.schedule.as_ref().ok_or_else(|| Refusal::conflict("there is no schedule yet; solve first"));
    let swept = document.sweep.as_deref();
    let sweep = || swept.and_then(Swept::report).ok_or_else(|| Refusal::conflict("there is no sweep yet"));
    let caveats = swept.map(|swept| swept.caveats(draft)).unwrap_or_default();
    let model = || {
        let system = draft.pin(&search.system(draft)?)?;
        Milp::build(&system, search.objective(&system), search.formulation.unwrap_or_default(), None)
    };
    Ok(match name {
        "schedule.csv" => csv::schedule(&system()?, schedule()?),
        "schedule.xlsx" => match document.current_run().filter(|run| run.outcome.schedule.is_some()) {
            Some(run) => {
                let warnings = [&workspace.origin.warnings[..], &run.outcome.warnings].concat();
                workbook::solve_under(&run.system, &Outcome { warnings, ..run.outcome.clone() }, run.verdict())?
            }
            None => {
                let (system, schedule) = (system()?, schedule()?);
                workbook::check(&system, schedule, &check(&system, schedule)?, &workspace.origin.warnings)?
            }
        },
        "report.html" => {
            views::with_sheet(workspace, &document, |sheet| Sheet { baseline: None, ..sheet }.report())?.into_bytes()
        }
        SETTINGS_FILE => match &workspace.origin.settings {
            Some(settings) => settings.clone().into(),
            None => return Err(Refusal::conflict("no columns of this system were matched on the page")),
        },
        "model.lp" => model()?.to_lp().into_bytes(),
        "model.mps" => model()?.to_mps().into_bytes(),
        "simulation.html" => {
            let simulated =
                document.simulation.as_ref().ok_or_else(|| Refusal::conflict("there is no simulation yet"))?;
            let caveat = Vec::from_iter(simulated.caveat(draft));
            simulated.report().html(&[&caveat, &simulated.asked.subject, simulated.warnings()].concat())?.into_bytes()
        }
        "sweep.csv" => sweep()?.csv()?,
        "sweep.html" => html::summary(&sweep()?, &[&caveats[..], &workspace.origin.warnings].concat())?.into_bytes(),
        _ => return Err(Refusal::not_found("there is no such file")),
    })
}

pub(super) fn media_type(name: &str) -> &'static str {
    match name.rsplit('.').next() {
        Some("css") => "text/css; charset=utf-8",
        Some("csv") => "text/csv; charset=utf-8",
        Some("html") => "text/html; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        Some("svg") => "image/svg+xml",
        Some("xlsx") => "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        _ => "text/plain; charset=utf-8",
    }
}
