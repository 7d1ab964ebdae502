//! Schedules as CSV.

use std::borrow::Cow;

use crate::input::looks_like_formula;
use crate::schedule::Schedule;
use crate::system::System;

/// `unit,outage,start,end`, with the first and last day where the system has dates.
pub(crate) fn schedule(system: &System, schedule: &Schedule) -> Vec<u8> {
    let calendar = system.calendar;
    let header = ["unit", "outage", "start", "end", "start_date", "end_date"].map(String::from);
    let rows = system.outages.iter().zip(schedule.starts()).map(|(outage, &start)| {
        let (name, end) = (text(&system.units[outage.unit].name), outage.end(start));
        let [first, last] =
            [calendar.first_day(start), calendar.last_day(end)].map(|day| day.map(|day| day.to_string()));
        let (number, first, last) = (outage.number.to_string(), first.unwrap_or_default(), last.unwrap_or_default());
        [name.into(), number, start.to_string(), end.to_string(), first, last]
    });
    let width = if calendar.start.is_some() { 6 } else { 4 };
    table([header].into_iter().chain(rows).map(|row| row.into_iter().take(width)))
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
