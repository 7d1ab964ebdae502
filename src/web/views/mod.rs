//! The page, and the views that it shows one at a time.

mod data;
mod page;
mod plan;
mod reading;
mod runs;
mod selected;

pub(super) use data::units;
pub(super) use page::page;
pub(super) use plan::with_sheet;
pub(super) use runs::Pair;

use std::sync::LazyLock;

use serde_json::json;

use crate::report::html;
use crate::report::html::templates::{Templates, embed};

use super::Workspace;
use super::matching::Matching;
use super::refusal::Refusal;

static TEMPLATES: LazyLock<Templates> = LazyLock::new(|| {
    Templates::with(embed!(
        "../templates": "page.html", "controls.html", "open.html", "plan.html", "data.html", "runs.html", "sweep.html",
        "selected.html", "forms.html", "matching.html",
    ))
});

pub(super) fn matching(upload: &Matching) -> crate::error::Result<String> {
    TEMPLATES.render("matching.html", &upload.context()?)
}

pub(super) fn view(workspace: &Workspace, name: &str, pair: Pair) -> Result<String, Refusal> {
    let session = workspace.session().clone();
    let context = match name {
        "plan" => plan::context(workspace, &session)?,
        "data" => data::context(workspace, &session)?,
        "runs" => runs::context(&session, pair)?,
        "sweep" => json!({ "sweep": session.sweep_report().as_ref().map(html::summary_context) }),
        _ => return Err(Refusal::not_found("there is no such view; expected plan, data, runs or sweep")),
    };
    Ok(TEMPLATES.render(&format!("{name}.html"), &context)?)
}
