//! The files that can be downloaded. Their names are fixed, and none is read from the disk.

use crate::milp::Milp;
use crate::report::summary::Summary;
use crate::report::{csv, html, workbook};
use crate::study::check;

use super::refusal::Refusal;
use super::search::Search;
use super::{Workspace, views};

/// A file of the draft as it stands. A model is the one that this search would solve, pins included.
pub(super) fn file(workspace: &Workspace, name: &str, search: &Search) -> Result<Vec<u8>, Refusal> {
    let session = workspace.session().clone();
    let draft = &session.draft;
    let system = || workspace.system.with_scenario(&draft.scenario);
    let schedule = || draft.schedule.as_ref().ok_or_else(|| Refusal::conflict("there is no schedule yet; solve first"));
    let sweep = || session.sweep_report(&workspace.system).ok_or_else(|| Refusal::conflict("there is no sweep yet"));
    let model = || {
        let system = draft.pin(&search.system(&workspace.system, draft)?)?;
        Milp::build(&system, search.objective, search.formulation.unwrap_or_default(), None)
    };
    Ok(match name {
        "schedule.csv" => csv::schedule(&system()?, schedule()?),
        "schedule.xlsx" => {
            let (system, schedule) = (system()?, schedule()?);
            workbook::check(&system, schedule, &check(&system, schedule)?, &workspace.warnings)?
        }
        "report.html" => views::with_sheet(workspace, &session, |sheet| sheet.report())?.into_bytes(),
        "model.lp" => model()?.to_lp().into_bytes(),
        "model.mps" => model()?.to_mps().into_bytes(),
        "sweep.csv" => sweep()?.csv()?,
        "sweep.html" => html::summary(&sweep()?, &workspace.warnings)?.into_bytes(),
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
