//! Results as Excel workbooks. Users' text goes into string cells, which a spreadsheet never runs.

mod cell;
mod columns;
mod gantt;
mod heat;
mod periods;
pub(super) mod schedule;
mod sheet;
mod system;
mod wall;

pub(super) use cell::Cell;
pub(super) use columns::Columns;
pub(super) use sheet::Book;
pub(crate) use system::system;

use crate::error::Result;
use crate::objective::{Objective, Scores};
use crate::schedule::{Schedule, Violation};
use crate::study::explain::Explanation;
use crate::study::moves::moves;
use crate::study::{Assessment, Outcome};
use crate::system::System;

use super::margin::LeastMargin;
use super::verdict::{self, Verdict};
use super::{options, wording};

/// A row of the summary: a name and a value.
type Item = (String, Cell);

/// The workbook of a solve.
pub(crate) fn solve(system: &System, outcome: &Outcome) -> Result<Vec<u8>> {
    let mut book = Book::titled(wording::title(system));
    add_outcome(&mut book, system, outcome, verdict::outcome(system, outcome))?;
    book.finish()
}

/// The workbook of what each start costs, with the plan that the costs are measured from.
pub(crate) fn options(report: &options::Report) -> Result<Vec<u8>> {
    let mut book = Book::titled(wording::title(report.system));
    heat::add(&mut book, report)?;
    add_outcome(&mut book, report.system, &report.options.outcome, report.verdict())?;
    book.finish()
}

/// The workbook of a checked schedule.
pub(crate) fn check(
    system: &System,
    schedule: &Schedule,
    assessment: &Assessment,
    warnings: &[String],
) -> Result<Vec<u8>> {
    let mut book = Book::titled(wording::title(system));
    let summary = [head(system, verdict::assessment(assessment)), figures(system, Some(schedule), &assessment.scores)];
    add_sheets(&mut book, system, Some((schedule, &assessment.scores)), summary.concat(), warnings)?;
    if !assessment.is_feasible() {
        add_violations(&mut book, &assessment.violations)?;
    }
    book.finish()
}

fn add_outcome(book: &mut Book, system: &System, outcome: &Outcome, verdict: Verdict) -> Result<()> {
    let mut summary = head(system, verdict);
    summary.extend([item("objective", outcome.objective.name()), item("status", outcome.status.name())]);
    let known = [
        ("value", outcome.value),
        ("bound", outcome.bound),
        ("gap", outcome.gap),
        ("approximate value", outcome.approximate_value),
    ];
    summary.extend(known.into_iter().filter_map(|(name, figure)| Some(item(name, figure?))));
    summary.extend(outcome.then.map(|then| item("then", then.objective.name())));
    summary.extend(figures(system, outcome.schedule.as_ref(), &outcome.scores));
    let found = outcome.schedule.as_ref().map(|schedule| (schedule, &outcome.scores));
    add_sheets(book, system, found, summary, &outcome.warnings)?;
    outcome.explanation.as_ref().map_or(Ok(()), |explanation| add_explanation(book, explanation))
}

fn add_sheets(
    book: &mut Book,
    system: &System,
    found: Option<(&Schedule, &Scores)>,
    mut summary: Vec<Item>,
    warnings: &[String],
) -> Result<()> {
    summary.extend(wording::warnings(system, warnings).into_iter().map(|warning| item("warning", warning)));
    let Some((schedule, scores)) = found else { return book.notes("Summary", summary) };
    schedule::add(book, "Schedule", system, schedule)?;
    gantt::add(book, system, schedule)?;
    book.notes("Summary", summary)?;
    moves(system, schedule).map_or(Ok(()), |moves| schedule::add_moves(book, system, moves))?;
    periods::add(book, system, schedule, scores)
}

fn item(name: &str, value: impl Into<Cell>) -> Item {
    (name.into(), value.into())
}

fn head(system: &System, verdict: Verdict) -> Vec<Item> {
    let head =
        [item("system", system.name()), item("setting", verdict::setting(system)), item("verdict", verdict.headline)];
    head.into_iter().chain(verdict.details.into_iter().map(|detail| item("", detail))).collect()
}

/// The least margin, and each score under its name, its meaning and its unit.
fn figures(system: &System, schedule: Option<&Schedule>, scores: &Scores) -> Vec<Item> {
    let margin = schedule.map(|schedule| item("least margin", LeastMargin::of(system, schedule).sentence(system)));
    let listed = scores.listed(system).into_iter().map(|(name, value, unit)| {
        let plain = name.parse::<Objective>().map_or("hours of lost load", wording::plain_name);
        item(&if unit.is_empty() { format!("{name}: {plain}") } else { format!("{name}: {plain} ({unit})") }, value)
    });
    margin
        .into_iter()
        .chain(listed)
        .chain(scores.adequacy().map(|adequacy| item("", verdict::adequacy_basis(adequacy))))
        .collect()
}

fn add_violations(book: &mut Book, violations: &[Violation]) -> Result<()> {
    let rows = violations.iter().map(|violation| {
        let Violation { rule, periods, amount, message, .. } = violation;
        vec![rule.name().into(), periods.first().copied().into(), (*amount).into(), message.as_str().into()]
    });
    book.figures("Violations", &["rule", "first period", "amount", "what is wrong"], rows)
}

fn add_explanation(book: &mut Book, explanation: &Explanation) -> Result<()> {
    let conflict = explanation.conflict.iter().map(|part| item(part.rule.name(), part.message.as_str()));
    book.notes("Conflict", conflict)?;
    book.notes("Repairs", explanation.repairs.iter().map(|repair| item(repair.rule.name(), repair.message.as_str())))
}
