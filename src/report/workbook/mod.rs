//! Results as Excel workbooks. Users' text goes into string cells, which a spreadsheet never runs.
//!
//! Programs read these workbooks, so a sheet keeps its place and a column its position. What is new goes last.

mod cell;
mod columns;
mod gantt;
mod heat;
mod long;
mod marks;
mod periods;
mod requests;
pub(super) mod schedule;
mod sheet;
mod summary;
mod system;
mod wall;

pub(super) use cell::Cell;
pub(super) use columns::Columns;
pub(crate) use heat::writing_time;
pub(super) use sheet::Book;
pub(crate) use system::system;

use crate::error::Result;
use crate::objective::{Objective, Scores};
use crate::schedule::{Schedule, Violation, tolerated};
use crate::study::explain::Explanation;
use crate::study::moves::moves;
use crate::study::{Assessment, Outcome};
use crate::system::System;

use super::verdict::{self, Verdict};
use super::{areas, options, wording};
use sheet::Note;
use summary::Summary;

/// The workbook of a solve.
pub(crate) fn solve(system: &System, outcome: &Outcome) -> Result<Vec<u8>> {
    solve_under(system, outcome, verdict::outcome(system, outcome))
}

/// The workbook of a solve whose verdict has more to say, such as that it rests on pins.
pub(crate) fn solve_under(system: &System, outcome: &Outcome, verdict: Verdict) -> Result<Vec<u8>> {
    let mut book = Book::titled(wording::title(system));
    add_outcome(&mut book, system, outcome, verdict)?;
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
    add_tables(&mut book, system, schedule, &assessment.scores)?;
    let summary = Summary::new(system, verdict::assessment(assessment)).scores(Some(schedule), &assessment.scores);
    summary.add(&mut book, warnings)?;
    if !assessment.is_feasible() {
        add_violations(&mut book, "Violations", &assessment.violations)?;
    }
    add_last(&mut book, system, system.usual_objective(), schedule)?;
    book.finish()
}

fn add_outcome(book: &mut Book, system: &System, outcome: &Outcome, verdict: Verdict) -> Result<()> {
    let schedule = outcome.schedule.as_ref();
    schedule.map_or(Ok(()), |schedule| add_tables(book, system, schedule, &outcome.scores))?;
    Summary::new(system, verdict).search(outcome).scores(schedule, &outcome.scores).add(book, &outcome.warnings)?;
    outcome.explanation.as_ref().map_or(Ok(()), |explanation| add_explanation(book, explanation))?;
    schedule.map_or(Ok(()), |schedule| add_last(book, system, outcome.objective, schedule))
}

/// The sheets that come after the summary.
fn add_last(book: &mut Book, system: &System, objective: Objective, schedule: &Schedule) -> Result<()> {
    gantt::add(book, system, schedule)?;
    requests::add(book, system, objective, schedule)?;
    let tolerated = tolerated(system, schedule);
    if tolerated.is_empty() { Ok(()) } else { add_violations(book, "Tolerated", &tolerated) }
}

fn add_tables(book: &mut Book, system: &System, schedule: &Schedule, scores: &Scores) -> Result<()> {
    schedule::add(book, "Schedule", system, schedule, Some(scores))?;
    marks::add(book, system, schedule)?;
    periods::add(book, system, schedule, scores)?;
    moves(system, schedule).map_or(Ok(()), |moves| schedule::add_moves(book, system, moves))?;
    add_areas(book, system, schedule, scores)
}

fn add_areas(book: &mut Book, system: &System, schedule: &Schedule, scores: &Scores) -> Result<()> {
    let areas = areas::figures(system, schedule);
    let mut columns = Columns::of(&areas);
    columns.add("area", |area| area.area.as_str().into());
    columns.add("capacity_mw", |area| area.capacity_mw.into());
    columns.add("outages", |area| area.outages.into());
    columns.add("least_spare_mw", |area| area.least_margin.map(|least| least.spare_mw).into());
    columns.add("in_period", |area| area.least_margin.map(|least| least.period).into());
    let risk =
        |area: &areas::AreaFigures| Some(scores.adequacy()?.areas.iter().find(|own| own.area == area.area)?.indices);
    columns.add("lole_days", |area| risk(area).map(|own| own.lole).into());
    columns.add("lolh_hours", |area| risk(area).map(|own| own.lolh).into());
    columns.add("eue_mwh", |area| risk(area).map(|own| own.eue).into());
    if areas.is_empty() { Ok(()) } else { book.figures("Areas", &columns.header, columns.rows) }
}

fn add_violations(book: &mut Book, name: &str, violations: &[Violation]) -> Result<()> {
    let rows = violations.iter().map(|violation| {
        let Violation { rule, periods, amount, message, .. } = violation;
        vec![rule.name().into(), periods.first().copied().into(), (*amount).into(), message.as_str().into()]
    });
    book.figures(name, &["rule", "first period", "amount", "what is wrong"], rows)
}

fn add_explanation(book: &mut Book, explanation: &Explanation) -> Result<()> {
    let conflict = explanation.conflict.iter().map(|part| Note::new(part.rule.name(), part.message.as_str()));
    book.notes("Conflict", conflict)?;
    book.notes(
        "Repairs",
        explanation.repairs.iter().map(|repair| Note::new(repair.rule.name(), repair.message.as_str())),
    )
}
