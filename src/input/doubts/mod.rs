//! Whether what was read is plausible, as a planner would ask on seeing it.
//!
//! No reader can know every shape of file, but a misread one mostly leaves an absurd system: a fleet of twice its size,
//! or outages of half a year. Each check here is a small function of the system and its tables. Its doubt says what is
//! odd, what to write for each likely cause, and what to write if all is well.

mod clocks;
mod dates;
mod fleet;
mod lengths;
mod size;
mod unread;
mod zones;

pub(super) use clocks::local_clock;
pub(super) use dates::strays;
pub(super) use fleet::{NOT_FIRM, sorting_columns};
pub(super) use lengths::are_hours_of_storage;
pub(super) use unread::{count_column, depth_columns, version_columns};
pub(super) use zones::{are_versions, total_among};

use crate::error::Diagnostic;
use crate::system::System;

use super::reading::{self, LeftOut};
use super::table::{Row, Table};

/// The keys under `confirm`.
const KINDS: [&str; 12] = [
    "stations",
    "firm",
    "total",
    "status",
    "count",
    "derates",
    "versions",
    "size",
    "durations",
    "clock",
    "dates",
    "weeks",
];

/// A system with the tables that it came from.
pub(super) struct Read<'r, 'a> {
    /// `None` where it could not be built.
    pub system: Option<&'r System>,
    pub units: &'r Table<'a>,
    pub outages: Option<&'r Table<'a>>,
    /// The demand, the load and the renewables, of those that there are.
    pub periods: &'r [&'r Table<'a>],
    /// All the rest, the outages among them.
    pub others: &'r [&'r Table<'a>],
}

/// Notes each doubt about a system. Call it before the tables are closed.
pub(super) fn raise(read: &Read) {
    let checks: [fn(&Read); 10] = [
        fleet::stations,
        fleet::firmness,
        zones::totals,
        unread::of_system,
        lengths::durations,
        size::fleet_against_peak,
        clocks::of_load,
        clocks::of_lists,
        dates::stray_dates,
        dates::loose_weeks,
    ];
    checks.into_iter().for_each(|check| check(read));
    [read.units].iter().chain(read.periods).chain(read.others).for_each(|table| check_confirmed(table));
}

/// Notes each doubt about a log of outages.
pub(super) fn raise_of_log(log: &Table) {
    unread::status(log, true);
    unread::derates(log, |row| row.get("capacity_mw").peek());
    check_confirmed(log);
}

fn check_confirmed(table: &Table) {
    for entry in table.mapping.confirmed.iter().filter(|entry| !KINDS.contains(&&*entry.key)) {
        table.notes.error(entry.value.note(format!("there is no such doubt; expected one of {}", KINDS.join(", "))));
    }
}

#[must_use]
struct Doubt<'t> {
    kind: &'static str,
    table: &'t Table<'t>,
    /// Where it is, with what is odd.
    note: Diagnostic,
    rows: LeftOut,
    /// Each likely cause, to follow "If", with the lines that mend it.
    causes: Vec<(String, String)>,
    /// Whether the lines for the first cause are whole, and need nothing filled in.
    is_mendable: bool,
    stops: bool,
}

impl<'t> Doubt<'t> {
    fn new(kind: &'static str, table: &'t Table<'t>, note: Diagnostic) -> Self {
        Self { kind, table, note, rows: LeftOut::default(), causes: Vec::new(), is_mendable: true, stops: false }
    }

    fn in_rows<'r>(mut self, rows: impl IntoIterator<Item = Row<'r>>) -> Self {
        rows.into_iter().for_each(|row| self.rows.add(row.number()));
        self
    }

    fn cause(mut self, cause: impl Into<String>, lines: String) -> Self {
        self.causes.push((cause.into(), lines));
        self
    }

    /// A cause whose lines the user must complete, as a guess would pass for a cure.
    fn open_cause(self, cause: impl Into<String>, lines: String) -> Self {
        Self { is_mendable: !self.causes.is_empty(), ..self }.cause(cause, lines)
    }

    /// Makes it an error, where the reading is surely wrong or has failed for this reason.
    fn stopping(self, stops: bool) -> Self {
        Self { stops, ..self }
    }

    /// Notes it, unless the user has confirmed its kind. Returns whether it stands.
    fn raise(self) -> bool {
        let (mapping, notes) = (self.table.mapping, self.table.notes);
        if mapping.confirmed.iter().any(|entry| entry.key == self.kind && entry.value.text() != "false") {
            return false;
        }
        let confirming = mapping.lines(&format!("confirm.{}", self.kind), "true");
        let cure = self.causes.first().filter(|_| self.is_mendable).map_or(&confirming, |(_, lines)| lines);
        let settings = Vec::from_iter(cure.lines().skip(1).map(str::trim)).join("\n");
        let mut message = self.note.message.clone();
        if self.rows.count > 1 {
            message += &format!(" ({})", self.rows.places());
        }
        for (cause, lines) in self.causes.iter().chain([&("it is right as read".into(), confirming)]) {
            message += &format!("\n  If {cause}, write {lines}");
        }
        let warning = Diagnostic { message: message.clone(), ..self.note };
        if self.stops {
            notes.error(warning);
        } else {
            notes.warn_foremost(warning.clone());
            let doubt = reading::Doubt {
                kind: self.kind,
                table: mapping.section,
                rows: self.rows.rows,
                message,
                settings,
                warning,
            };
            notes.reading.borrow_mut().doubts.push(doubt);
        }
        true
    }
}

/// The first few of some names, in quotes.
fn some_of<'n>(names: impl IntoIterator<Item = &'n str>) -> String {
    const MOST: usize = 5;
    let names: Vec<_> = names.into_iter().collect();
    let listed = Vec::from_iter(names.iter().take(MOST).map(|name| format!("{name:?}"))).join(", ");
    if names.len() > MOST { format!("{listed} and {} more", names.len() - MOST) } else { listed }
}
