//! Schedules and standing plans: tables, our own results, and solvers' solution files.

mod fit;
mod json;
mod matching;
mod rows;

use crate::error::{Diagnostic, Result};
use crate::schedule::Schedule;
use crate::system::{Period, Plan, System};

use super::notes::Notes;
use super::solution;
use super::source::{self, Grid, Workbook};
use super::table::Table;
use super::value::names::Names;
use rows::{Entry, SCHEDULE};

/// Reads a schedule that has exactly the system's outages.
pub(super) fn schedule(system: &System, file: &str, bytes: &[u8], notes: &Notes) -> Result<Option<Schedule>> {
    let of_table = |table: &Table, names: &Names| {
        let (starts, strangers) = starts_in(system, table, names);
        // An unknown name is most likely the missing unit, misspelt.
        if starts.iter().filter(|start| start.is_none()).count() > strangers {
            for o in (0..starts.len()).filter(|&o| starts[o].is_none()) {
                let message = format!("the outage of {:?} is missing; expected a row for each outage", system.label(o));
                notes.error(Diagnostic::new(table.file(), message));
            }
        }
        starts.into_iter().map(Option::flatten).collect::<Option<Vec<_>>>().map(Schedule::new)
    };
    read(system, file, bytes, notes, |schedule| schedule, of_table)
}

/// Reads a schedule that may lack some of the system's outages, and has no others.
pub(super) fn starts(system: &System, file: &str, bytes: &[u8], notes: &Notes) -> Result<Option<Vec<Option<Period>>>> {
    let of_table = |table: &Table, names: &Names| {
        Some(starts_in(system, table, names).0.into_iter().map(Option::flatten).collect())
    };
    read(system, file, bytes, notes, |schedule| Plan::from(&schedule).starts, of_table)
}

/// By outage, its row's start where it has a row; and how many rows name no unit of the system.
fn starts_in(system: &System, table: &Table, names: &Names) -> (Vec<Option<Option<Period>>>, usize) {
    let (by_unit, strangers) = rows::read(system, table, names);
    strangers.iter().for_each(|entry| entry.unit.refuse_units(&[entry.unit.text()], names));
    let mut starts = vec![None; system.outages.len()];
    for (unit, entries) in by_unit.iter().enumerate() {
        for (entry, outage) in entries.iter().zip(matching::of_schedule(system, unit, entries)) {
            if let Some(o) = outage {
                starts[o] = Some(entry.start);
                entry.check_end(system, o);
            }
        }
    }
    (starts, strangers.len())
}

/// Reads a plan, which may lack some of the system's outages and have others.
pub(super) fn plan(system: &System, file: &str, bytes: &[u8], notes: &Notes) -> Result<Option<Plan>> {
    read(
        system,
        file,
        bytes,
        notes,
        |schedule| Plan::from(&schedule),
        |table, names| {
            let (by_unit, strangers) = rows::read(system, table, names);
            let mut plan = Plan::new(vec![None; system.outages.len()]);
            let mut note_gone = |name: &str, number: usize, entry: &Entry, hint: String| {
                entry.unit.warn(format!("the system no longer has this outage{hint}"));
                plan.gone.extend(entry.start.map(|start| (name.into(), entry.number.unwrap_or(number), start)));
            };
            for entry in &strangers {
                let field = entry.unit;
                note_gone(field.text(), 1, entry, field.hint(field.text(), names));
            }
            let mut starts: Vec<Option<Period>> = vec![None; system.outages.len()];
            for (unit, entries) in by_unit.iter().enumerate() {
                for ((number, entry), outage) in (1..).zip(entries).zip(matching::of_plan(system, unit, entries)) {
                    match outage {
                        Some(o) => starts[o] = entry.start,
                        None => note_gone(names.name(unit), number, entry, String::new()),
                    }
                }
            }
            if by_unit.iter().all(Vec::is_empty) && !starts.is_empty() {
                notes.error(Diagnostic::new(
                    table.file(),
                    "the plan has none of the system's outages; is it of another system?",
                ));
            }
            for o in (0..starts.len()).filter(|&o| starts[o].is_none()) {
                notes.warn(Diagnostic::new(
                    table.file(),
                    format!("the outage of {:?} is new since this plan", system.label(o)),
                ));
            }
            Some(Plan { starts, ..plan })
        },
    )
}

fn read<T>(
    system: &System,
    file: &str,
    bytes: &[u8],
    notes: &Notes,
    of_solution: impl FnOnce(Schedule) -> T,
    of_table: impl FnOnce(&Table, &Names) -> Option<T>,
) -> Result<Option<T>> {
    source::check_size(file, bytes.len())?;
    let score = |grid: &Grid| SCHEDULE.score(grid);
    let grid = match Workbook::open(file, bytes)? {
        Some(mut workbook) => match workbook.sheet_names().iter().find(|name| name.eq_ignore_ascii_case("schedule")) {
            Some(name) => workbook.sheet(name)?,
            None => source::grid(file, bytes, score, notes)?,
        },
        None => {
            let text = source::decode(file, bytes, notes)?;
            if let Some(schedule) = solution::read(system, file, &text) {
                return schedule.map(of_solution).map(Some);
            }
            json::grid(system, file, &text).unwrap_or_else(|| source::split(file, &text, score, notes))?
        }
    };
    let Some(mut table) = Table::new(&grid, &SCHEDULE, notes) else { return Ok(None) };
    table.frame = super::frame(system);
    table.check_rows(None);
    Ok(of_table(&table, &Names::new(system.units.iter().map(|unit| unit.name.as_str()))))
}
