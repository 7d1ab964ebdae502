//! A system as a workbook that reads back the same, in the documented sheets and columns.

mod fleet;
mod load;
mod outages;
mod periods;
mod rules;

use crate::error::Result;
use crate::report::wording;
use crate::schedule::Schedule;
use crate::system::{Period, System};

use super::{Book, Cell, Columns};

/// A sheet that the reader is to find a table in.
struct Sheet {
    name: String,
    header: Vec<String>,
    rows: Vec<Vec<Cell>>,
}

/// The sheets so far, and the settings that they call for.
#[derive(Default)]
struct Tables {
    settings: Vec<(String, Cell)>,
    sheets: Vec<Sheet>,
}

impl Tables {
    /// Adds a sheet, unless it has no row.
    fn add<T>(&mut self, name: &str, columns: Columns<T>) {
        if !columns.rows.is_empty() {
            self.sheets.push(Sheet { name: name.into(), header: columns.header, rows: columns.rows });
        }
    }

    fn set(&mut self, key: &str, value: impl Into<Cell>) {
        self.settings.push((key.into(), value.into()));
    }

    /// A setting that is a list of names, spelt so that any text may be among them.
    fn set_list<'a>(&mut self, key: &str, names: impl IntoIterator<Item = &'a str>) {
        self.set(key, toml::Value::Array(names.into_iter().map(Into::into).collect()).to_string());
    }
}

/// The system's workbook. A schedule gets a sheet of its own, from which it is read as from a result.
pub(crate) fn system(system: &System, schedule: Option<&Schedule>) -> Result<Vec<u8>> {
    let mut tables = Tables::default();
    tables.set("name", system.name());
    tables.set("period", system.calendar.length.name());
    tables.set("start_date", system.calendar.start.map(Cell::Date));
    tables.set("now", now(system));
    tables.set("safety_margin", if system.has_demand_rule { share(system.safety_margin) } else { "none".into() });
    tables.set("objective", system.objective.clone());
    tables.set("start_days", system.start_days.map(|days| days.to_string()));
    tables.set("confidence", system.confidence);
    tables.set("tolerate", yes(system.tolerate));
    tables.set("open_end", yes(system.open_end));
    for resource in system.resources.iter().filter(|resource| resource.turnaround > 0) {
        tables.set(&format!("turnaround_{}", resource.name), resource.turnaround);
    }
    tables.set("currency", system.remarks.currency.clone());
    fleet::add(&mut tables, system);
    periods::add(&mut tables, system);
    rules::add(&mut tables, system);
    let long = load::add(&mut tables, system);
    tables.set("ignore", schedule.map(|_| "schedule"));

    let mut book = Book::titled(wording::title(system));
    let settings = tables.settings.into_iter().filter(|(_, value)| *value != Cell::Blank);
    book.table("system", &["key", "value"], settings.map(|(key, value)| vec![key.into(), value]))?;
    for Sheet { name, header, rows } in tables.sheets {
        book.table(&name, &header, rows)?;
    }
    schedule.map_or(Ok(()), |schedule| super::schedule::add(&mut book, "schedule", system, schedule, None))?;
    super::long::with_rows(book.finish()?, long)
}

/// Once the last period has begun, only a date can say so.
fn now(system: &System) -> Cell {
    match system.now().index() {
        0 => Cell::Blank,
        index if index < system.horizon() => system.now().into(),
        index => system.calendar.last_day(Period::at(index - 1)).map(Cell::Date).into(),
    }
}

fn yes(holds: bool) -> Cell {
    holds.then_some("yes").into()
}

/// A share of 1 or more is only believed with its per cent sign.
fn share(share: f64) -> Cell {
    if share < 1.0 { share.into() } else { format!("{}%", share * 100.0).into() }
}

/// Names in one cell, parted by a mark that none of them holds.
fn list(names: impl IntoIterator<Item = String>) -> Cell {
    let names = Vec::from_iter(names);
    names.join(if names.iter().any(|name| name.contains(';')) { "\n" } else { "; " }).into()
}

fn unit_list(system: &System, units: &[usize]) -> Cell {
    list(units.iter().map(|&unit| system.units[unit].name.clone()))
}
