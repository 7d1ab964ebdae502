//! Schedules and standing plans: tables, our own results, and solvers' solution files.

mod fit;
mod json;
mod matching;
mod numbering;
mod rows;

use crate::error::{Diagnostic, Result};
use crate::schedule::Schedule;
use crate::system::{Period, Plan, Planned, System};

use super::notes::Notes;
use super::solution;
use super::source::{self, Grid, Workbook};
use super::table::Table;
use super::value::names::Names;
use rows::{Entry, SCHEDULE};

const NEEDS_PLAN: &str =
    "the outage began before the horizon, which only a standing plan can say; give this file as the plan too";

/// Reads a schedule that has every outage of the system, but for those that it declines.
pub(super) fn schedule(system: &System, file: &str, bytes: &[u8], notes: &Notes) -> Result<Option<Schedule>> {
    let of_table = |table: &Table, names: &Names| {
        let (starts, strangers) = starts_in(system, table, names);
        let missing = Vec::from_iter((0..starts.len()).filter(|&o| starts[o].is_none() && !system.may_decline(o)));
        // An unknown name is most likely the missing unit, misspelt.
        for &o in missing.iter().filter(|_| missing.len() > strangers) {
            let message = format!("the outage of {:?} is missing; expected a row for each outage", system.label(o));
            notes.error(Diagnostic::new(table.file(), message));
        }
        missing.is_empty().then(|| Schedule::partial(starts.into_iter().map(Option::flatten)))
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

/// By outage, its start where a row gives one, which may be refused; and how many rows name no unit of the system.
fn starts_in(system: &System, table: &Table, names: &Names) -> (Vec<Option<Option<Period>>>, usize) {
    let whole = system.whole();
    let (by_unit, mut strangers) = rows::read(&whole, table, names);
    strangers.retain(|entry| !entry.is_history(1));
    strangers.iter().for_each(|entry| entry.unit.refuse_units(&[entry.unit.text()], names));
    let mut starts = vec![None; system.outages.len()];
    for (unit, entries) in by_unit.iter().enumerate() {
        let matched = entries.iter().zip(matching::of_schedule(&whole, unit, entries));
        for (entry, outage) in matched.filter_map(|(entry, o)| Some((entry, &whole.outages[o?]))) {
            let Some(o) = system.numbered(unit, outage.number) else {
                if matches!(entry.start, Some(Planned::In(start)) if start.number() <= system.horizon()) {
                    entry.unit.refuse("this outage is history, or lies outside the horizon; take out its row");
                } else if entry.is_early() && !entry.is_history(outage.duration) && outage.began.is_none() {
                    entry.unit.refuse(NEEDS_PLAN);
                }
                continue;
            };
            let start = match entry.start {
                Some(Planned::In(start)) => Some(start),
                Some(_) if outage.carried_over > 0 || outage.fixed && outage.earliest.index() == 0 => Period::new(1),
                Some(_) => {
                    entry.unit.refuse(NEEDS_PLAN);
                    None
                }
                None if entry.has_no_start() => continue,
                None => None,
            };
            starts[o] = Some(start);
            start.into_iter().for_each(|start| entry.check_end(system, o, start));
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
        |table, names| Some(plan_in(system, table, names)),
    )
}

fn plan_in(system: &System, table: &Table, names: &Names) -> Plan {
    let whole = system.whole();
    let (by_unit, strangers) = rows::read(&whole, table, names);
    let mut gone = Vec::new();
    let mut note_gone = |name: &str, number: usize, entry: &Entry, hint: String| {
        if let Some(first) = entry.first().filter(|_| !entry.is_history(1)) {
            entry.unit.warn(format!("the system no longer has this outage{hint}"));
            gone.push((name.into(), entry.number.unwrap_or(number), Period::at(first.max(1) as usize - 1)));
        }
    };
    for entry in &strangers {
        note_gone(entry.unit.text(), 1, entry, entry.unit.hint(entry.unit.text(), names));
    }
    let mut rows: Vec<Option<&Entry>> = vec![None; whole.outages.len()];
    for (unit, entries) in by_unit.iter().enumerate() {
        for ((number, entry), outage) in (1..).zip(entries).zip(matching::of_plan(&whole, unit, entries)) {
            match outage {
                Some(o) => rows[o] = Some(entry),
                None => note_gone(names.name(unit), number, entry, String::new()),
            }
        }
    }
    let note = |message: String| Diagnostic::new(table.file(), message);
    if by_unit.iter().all(Vec::is_empty) && !system.outages.is_empty() {
        table.notes.error(note("the plan has none of the system's outages; is it of another system?".into()));
    }
    for o in (0..rows.len()).filter(|&o| rows[o].is_none() && !whole.outages[o].is_aside()) {
        table.notes.warn(note(format!("the outage of {:?} is new since this plan", whole.label(o))));
    }
    Plan { gone, ..Plan::of_whole(system, &whole, rows.into_iter().map(|row| row?.start)) }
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
