//! Columns of the units table whose headings may mean something else, and are read only where their cells bear them out.

use std::collections::HashSet;

use crate::input::doubts::count_column;
use crate::input::table::{Field, Moment, Table, is_total};
use crate::input::value::date::{Order, year_or_month};
use crate::input::value::number::Number;
use crate::input::value::{has_word, words};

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

/// "Units" names the units in one register, and counts them in another that has a row for each station.
pub(super) fn take_units_as_count(table: &mut Table) {
    // A register that gives the count only here and there, or in words, gives the capacity of the whole station.
    let is_count = |&at: &usize| {
        let is_bare = table.rows().all(|row| Number::parse(row.cell(at)).is_some() || is_total(row.get("unit").raw()));
        words(&table.headings()[at]) == ["units"] && is_bare && count_column(table, at)
    };
    let named = table.namesakes("unit");
    let Some(at) = named.iter().copied().chain(table.open_columns()).find(is_count) else { return };
    let Some(name) = table.position("unit").into_iter().chain(named).find(|&other| other != at) else { return };
    let mut seen = HashSet::new();
    let is_whole = has_word(table.heading("capacity_mw"), "total installed plant station");
    if table.has("count") || !table.rows().all(|row| row.cell(name).is_empty() || seen.insert(row.cell(name))) {
        return;
    }
    if is_whole {
        // Whatever it counts, it is no name.
        return if table.position("unit") == Some(at) {
            table.adopt("unit", name)
        };
    }
    let (mapping, heading) = (table.mapping, table.headings()[at].as_str());
    let message = format!(
        "this is taken to count each row's units, of which each has the row's capacity; to confirm it, write {}\n  \
         If the capacity is that of all together, write {}",
        mapping.column_lines("count", &[heading]),
        mapping.ignore_lines(&[heading])
    );
    table.notes.warn(table.note_on_heading(at, message));
    table.adopt("count", at);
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
