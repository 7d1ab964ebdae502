//! Results as Excel workbooks. Users' text goes into string cells, which a spreadsheet never runs.

mod gantt;
mod periods;
mod sheet;

pub(super) use sheet::{Book, Cell};

use crate::error::Result;
use crate::objective::Scores;
use crate::schedule::{Schedule, Violation};
use crate::study::explain::Explanation;
use crate::study::moves::{Moves, moves};
use crate::study::{Assessment, Outcome};
use crate::system::System;

use super::verdict::{self, Verdict};

/// The workbook of a solve.
pub(crate) fn solve(system: &System, outcome: &Outcome) -> Result<Vec<u8>> {
    let mut book = Book::new();
    if let Some(schedule) = &outcome.schedule {
        add_schedule(&mut book, system, schedule, &outcome.scores)?;
    }
    let mut rows = vec![
        item("objective", outcome.objective.name()),
        item("status", outcome.status.name()),
        item("value", outcome.value),
        item("bound", outcome.bound),
        item("gap", outcome.gap),
    ];
    rows.extend(outcome.approximate_value.map(|value| item("approximate value", value)));
    rows.extend(outcome.warnings.iter().map(|warning| item("warning", warning.as_str())));
    add_summary(&mut book, system, verdict::outcome(system, outcome), &outcome.scores, rows)?;
    if let Some(explanation) = &outcome.explanation {
        add_explanation(&mut book, explanation)?;
    }
    book.finish()
}

/// The workbook of a checked schedule.
pub(crate) fn check(system: &System, schedule: &Schedule, assessment: &Assessment) -> Result<Vec<u8>> {
    let mut book = Book::new();
    add_schedule(&mut book, system, schedule, &assessment.scores)?;
    add_summary(&mut book, system, verdict::assessment(assessment), &assessment.scores, Vec::new())?;
    if !assessment.is_feasible() {
        add_violations(&mut book, &assessment.violations)?;
    }
    book.finish()
}

fn add_schedule(book: &mut Book, system: &System, schedule: &Schedule, scores: &Scores) -> Result<()> {
    let calendar = system.calendar;
    let rows = system.outages.iter().zip(schedule.starts()).map(|(outage, &start)| {
        let (unit, end) = (system.units[outage.unit].name.as_str(), outage.end(start));
        let mut row = vec![unit.into(), outage.number.into(), start.into(), end.into()];
        row.extend([calendar.first_day(start), calendar.last_day(end)].into_iter().flatten().map(Cell::Date));
        row
    });
    let header = ["unit", "outage", "start", "end", "start_date", "end_date"];
    book.table("Schedule", &header[..if calendar.start.is_some() { 6 } else { 4 }], rows)?;
    gantt::add(book, system, schedule)?;
    periods::add(book, system, schedule, scores)?;
    moves(system, schedule).map_or(Ok(()), |moves| add_moves(book, moves))
}

fn item(name: &str, value: impl Into<Cell>) -> Vec<Cell> {
    vec![name.into(), value.into()]
}

fn add_summary(
    book: &mut Book,
    system: &System,
    verdict: Verdict,
    scores: &Scores,
    more: Vec<Vec<Cell>>,
) -> Result<()> {
    let mut rows = vec![item("system", system.name()), item("setting", verdict::setting(system))];
    rows.push(item("verdict", verdict.headline));
    rows.extend(verdict.details.into_iter().map(|detail| item("", detail)));
    rows.extend(more);
    for (name, value, unit) in scores.listed(system.calendar.length) {
        rows.push(item(&if unit.is_empty() { name.into() } else { format!("{name} ({unit})") }, value));
    }
    rows.extend(scores.adequacy().map(|adequacy| item("", verdict::adequacy_basis(adequacy))));
    book.notes("Summary", rows)
}

fn add_moves(book: &mut Book, moves: Moves) -> Result<()> {
    let moved = moves.moved.into_iter().map(|m| (m.label, "moved", Some(m.from), Some(m.to), Some(m.by as f64)));
    let new = moves.new.into_iter().map(|new| (new.label, "new", None, Some(new.start), None));
    let gone = moves.gone.into_iter().map(|gone| (gone.label, "gone", Some(gone.start), None, None));
    let rows = moved.chain(new).chain(gone);
    let rows =
        rows.map(|(name, change, from, to, by)| vec![name.into(), change.into(), from.into(), to.into(), by.into()]);
    book.table("Changes", &["outage", "change", "planned start", "new start", "moved by"], rows).map(drop)
}

fn add_violations(book: &mut Book, violations: &[Violation]) -> Result<()> {
    let rows = violations.iter().map(|violation| {
        let Violation { rule, periods, amount, message, .. } = violation;
        vec![rule.name().into(), periods.first().copied().into(), (*amount).into(), message.as_str().into()]
    });
    book.table("Violations", &["rule", "first period", "amount", "what is wrong"], rows).map(drop)
}

fn add_explanation(book: &mut Book, explanation: &Explanation) -> Result<()> {
    let conflict = explanation.conflict.iter().map(|part| item(part.rule.name(), part.message.as_str()));
    book.notes("Conflict", conflict)?;
    book.notes("Repairs", explanation.repairs.iter().map(|repair| item(repair.rule.name(), repair.message.as_str())))
}
