//! Reports as one self-contained HTML file, and the parts of them that the planner shows too.

mod brief;
mod cards;
mod front;
pub(crate) mod heat;
pub(crate) mod requests;
mod sheet;
pub(crate) mod tables;
pub(crate) mod templates;
pub(crate) mod timeline;

pub(crate) use cards::summary as summary_context;
pub(crate) use sheet::{Baseline, Sheet};

use std::sync::LazyLock;

use crate::error::Result;
use crate::schedule::Schedule;
use crate::study::{Assessment, Outcome};
use crate::system::System;

use super::summary::Summary;
use super::{options, verdict, wording};
use templates::Templates;

static TEMPLATES: LazyLock<Templates> = LazyLock::new(|| Templates::with(&[]));

/// The report of a solve.
pub(crate) fn solve(system: &System, outcome: &Outcome) -> Result<String> {
    Sheet::of_outcome(system, outcome).report()
}

/// The report of a checked schedule.
pub(crate) fn check(
    system: &System,
    schedule: &Schedule,
    assessment: &Assessment,
    warnings: &[String],
) -> Result<String> {
    Sheet { warnings, ..Sheet::of_assessment(system, schedule, assessment) }.report()
}

/// The report of what each start costs, with the plan that the costs are measured from.
pub(crate) fn options(report: &options::Report) -> Result<String> {
    let plan = Sheet::of_outcome(report.system, &report.options.outcome);
    let heat = report.options.outcome.value.map(|_| heat::context(report));
    Sheet { verdict: report.verdict(), heat, ..plan }.report()
}

/// The report of a sweep, a trade-off or a fit.
pub(crate) fn summary(summary: &impl Summary, warnings: &[String]) -> Result<String> {
    let mut context = summary_context(summary);
    context["warnings"] = warnings.into();
    if let Some(system) = summary.system() {
        context["setting"] = verdict::setting(system).into();
        context["warnings"] = wording::warnings(system, warnings).into();
        context["front"] = front::context(system, &summary.schedules());
    }
    context["provenance"] = serde_json::json!(summary.provenance().rows());
    TEMPLATES.render("summary-report.html", &context)
}
