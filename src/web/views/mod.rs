//! The page, and the views that it shows one at a time.

mod data;
mod page;
mod plan;
mod reading;
mod requests;
mod runs;
mod selected;
mod simulate;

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
        "selected.html", "forms.html", "matching.html", "view.html", "status.html", "commands.html", "requests.html", "simulate.html",
    ))
});

pub(super) fn matching(upload: &Matching) -> crate::error::Result<String> {
    TEMPLATES.render("matching.html", &upload.context()?)
}

/// A view, led by the state of the very document that it draws.
pub(super) fn view(workspace: &Workspace, name: &str, pair: Pair) -> Result<String, Refusal> {
    let document = workspace.document();
    let mut context = match name {
        "plan" => plan::context(workspace, &document)?,
        "requests" => requests::context(workspace, &document)?,
        "data" => data::context(workspace, &document)?,
        "runs" => runs::context(&document, pair)?,
        "simulate" => simulate::context(&document),
        "sweep" => json!({
            "sweep": document.sweep.as_ref().and_then(|swept| swept.report()).as_ref().map(html::summary_context),
            "caveats": document.sweep.as_ref().map(|swept| swept.caveats(&document.draft)).unwrap_or_default(),
        }),
        _ => {
            return Err(Refusal::not_found(
                "there is no such view; expected plan, requests, data, runs, sweep or simulate",
            ));
        }
    };
    context["view"] = format!("{name}.html").into();
    context["state"] = document.json().to_string().into();
    Ok(TEMPLATES.render("view.html", &context)?)
}
