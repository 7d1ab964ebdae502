//! Columns of the units table whose headings may mean something else, and are read only where their cells bear them out.

use crate::input::table::{Field, Moment, Table};
use crate::input::value::date::{Order, year_or_month};

/// An outage that lasts longer than this many years is more likely the unit's life.
const LONGEST_OUTAGE: i16 = 10;

type Parses<'a> = &'a dyn Fn(Field) -> bool;

pub(super) fn set_doubtful_aside(table: &mut Table) {
    let moment = |field: Field| field.peek_moment(Some(Order::DayFirst));
    let is_number = |field: Field| field.peek().is_some();
    let is_moment = |field: Field| moment(field).is_some() || year_or_month(field.raw()).is_some();
    let is_date = |field: Field| matches!(moment(field), Some(Moment::Date(_))) || year_or_month(field.raw()).is_some();
    let tests: [(&[&str], Parses<'_>, &str); 3] = [
        (&["count", "priority"], &is_number, "numbers"),
        (&["in_service_from", "retires", "start", "end", "preferred_start"], &is_moment, "dates or periods"),
        (&["last_overhaul"], &is_date, "dates"),
    ];
    for (names, parses, expected) in tests {
        for name in names {
            table.set_aside_unless(name, parses, expected);
        }
    }
    if table.has("start")
        && !table.is_stated("start")
        && !table.heading("start").eq_ignore_ascii_case("start")
        && is_life(table)
    {
        let lines = table.mapping.column_lines("in_service_from", &[table.heading("start")]);
        table.set_aside(
            "start",
            Some(format!("as it does not look like an outage's; if it is the unit's first day, write {lines}")),
        );
    }
    if table.has("end") && !table.has("start") && !table.is_stated("end") {
        table.set_aside(
            "end",
            Some("as there is no `start`; a unit's last day is `retires`, and a deadline `latest_end`".into()),
        );
    }
}

/// Whether `start` and `end` seem to be those of the units themselves.
fn is_life(table: &Table) -> bool {
    let Some(first) = table.frame.calendar.start else { return !table.has("end") && !table.has("duration") };
    let year = |field: Field| match field.peek_moment(Some(Order::DayFirst))? {
        Moment::Date(stamp) => Some(stamp.date.year()),
        Moment::Number(number) => (number > table.frame.horizon).then_some(number.min(9999) as i16),
    };
    let is_old = table.rows().filter_map(|row| year(row.get("start"))).any(|year| year < first.year() - LONGEST_OUTAGE);
    is_old || !table.has("end") && !table.has("duration")
}
