//! The page, and the views that it shows one at a time.

mod data;
mod page;
mod plan;
mod runs;

pub(super) use page::page;
pub(super) use plan::with_sheet;
pub(super) use runs::Pair;

use std::sync::LazyLock;

use serde_json::json;

use crate::report::html::templates::{Templates, embed};
use crate::report::html::{self, Sheet};

use super::Workspace;
use super::refusal::Refusal;

static TEMPLATES: LazyLock<Templates> = LazyLock::new(|| {
    Templates::with(embed!(
        "../templates": "page.html", "controls.html", "open.html", "plan.html", "data.html", "runs.html", "sweep.html",
    ))
});

pub(super) fn view(workspace: &Workspace, name: &str, pair: Pair) -> Result<String, Refusal> {
    let session = workspace.session().clone();
    let context = match name {
        "plan" => with_sheet(workspace, &session, |sheet| {
            let mut context = Sheet { pins: Some(&session.draft.pins), ..sheet }.context();
            context["pins"] = json!(session.draft.pins.len());
            Ok(context)
        })?,
        "data" => data::context(workspace, &session)?,
        "runs" => runs::context(&session, pair)?,
        "sweep" => json!({ "sweep": session.sweep_report(&workspace.system).as_ref().map(html::summary_context) }),
        _ => return Err(Refusal::not_found("there is no such view; expected plan, data, runs or sweep")),
    };
    Ok(TEMPLATES.render(&format!("{name}.html"), &context)?)
}
