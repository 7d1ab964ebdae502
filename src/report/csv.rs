//! Schedules as CSV.

use std::borrow::Cow;

use crate::error::Result;
use crate::input::looks_like_formula;
use crate::schedule::Schedule;
use crate::system::{Period, System};

/// `unit,outage,start,end`, with the first and last day where the system has dates, and `name` where an outage has one.
pub(crate) fn schedule(system: &System, schedule: &Schedule) -> Vec<u8> {
    let listed = super::listing::rows(system, schedule);
    let (is_dated, named) = (system.calendar.start.is_some(), listed.iter().any(|row| row.outage.name.is_some()));
    let mut header = vec!["unit", "outage", "start", "end"];
    header.extend(["start_date", "end_date"].into_iter().filter(|_| is_dated).chain(named.then_some("name")));
    let rows = listed.iter().map(|row| {
        let numbers = [row.number(), row.start.map(Period::number), row.end().map(Period::number)];
        let days = <[_; 2]>::from(row.days.unzip());
        let mut cells = vec![text(row.unit).into()];
        cells.extend(numbers.map(|number| number.map(|number| number.to_string()).unwrap_or_default()));
        cells.extend(days.iter().filter(|_| is_dated).map(|day| day.map(|day| day.to_string()).unwrap_or_default()));
        cells.extend(named.then(|| text(row.outage.name.as_deref().unwrap_or_default()).into()));
        cells
    });
    table([header.into_iter().map(String::from).collect::<Vec<_>>()].into_iter().chain(rows))
}

/// A row for each period and a column for each unit, with the share of its capacity that is in service.
pub(crate) fn availability(system: &System, schedule: &Schedule) -> Result<Vec<u8>> {
    let (shares, calendar) = (system.availability(schedule)?, system.calendar);
    let keys = ["period"].into_iter().chain(calendar.start.map(|_| "start_date")).map(String::from);
    let header = Vec::from_iter(keys.chain(system.units.iter().map(|unit| text(&unit.name).into())));
    let rows = (0..system.horizon()).map(|p| {
        let day = calendar.first_day(Period::at(p)).map(|day| day.to_string());
        let keys = [Period::at(p).to_string()].into_iter().chain(day);
        keys.chain(shares.iter().map(|shares| shares[p].to_string())).collect()
    });
    Ok(table([header].into_iter().chain(rows)))
}

/// Rows of cells as CSV. Users' text must have passed through [`text`].
pub(crate) fn table(rows: impl IntoIterator<Item = impl IntoIterator<Item = impl AsRef<[u8]>>>) -> Vec<u8> {
    let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(Vec::new());
    for row in rows {
        writer.write_record(row).expect("writing to memory cannot fail");
    }
    writer.into_inner().expect("writing to memory cannot fail")
}

/// A user's text as a cell. One that a spreadsheet would run as a formula gets an apostrophe, which our reader takes off.
pub(crate) fn text(text: &str) -> Cow<'_, str> {
    if looks_like_formula(text) { format!("'{text}").into() } else { text.into() }
}
