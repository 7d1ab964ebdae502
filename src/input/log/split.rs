//! What some logs spread over two columns: a date and its time of day, or a station and the number of its unit.

use std::collections::HashMap;

use crate::input::table::Table;
use crate::input::value::clock::Clock;
use crate::input::value::words;

/// Joins such columns, unless the settings say what to read.
pub(super) fn join(table: &mut Table) {
    for name in ["start", "end"] {
        if let Some((date, time)) = date_and_time(table, name) {
            table.join(name, date, time);
        }
    }
    if let Some(station) = station(table) {
        let first = table.headings()[station].as_str();
        let own = table.row(0).get("unit").parts().map(|part| part.heading());
        let lines = table.mapping.column_lines("unit", &Vec::from_iter([first].into_iter().chain(own)));
        let cause = format!(
            "one name stands under several of {first:?}, so units are named by both; to end this warning, write"
        );
        table.notes.warn(table.note("unit", format!("{cause} {lines}")));
        table.qualify("unit", station);
    }
}

fn date_and_time(table: &Table, name: &str) -> Option<(usize, usize)> {
    let first_text = |index: usize| table.rows().map(|row| row.cell(index)).find(|text| !text.is_empty());
    let is_time = |&index: &usize| first_text(index).is_some_and(|text| Clock::parse(text).is_some());
    let (times, dates): (Vec<_>, Vec<_>) = table.namesakes(name).into_iter().partition(is_time);
    let is_bare =
        |&index: &usize| first_text(index).is_some_and(|text| !text.trim_end_matches(" 00:00:00").contains(':'));
    Some((*dates.first().filter(|index| is_bare(index))?, *times.first()?))
}

/// Only where the unit's column alone would make one unit of two, as with a "1" at each station.
fn station(table: &Table) -> Option<usize> {
    const STATIONS: &str =
        "plant plantname powerplant station stationname powerstation site sitename facility facilityname";
    let is_station = |&at: &usize| STATIONS.split(' ').any(|known| known == words(&table.headings()[at]).concat());
    let (station, mut stations) = (table.open_columns().into_iter().find(is_station)?, HashMap::new());
    let names = table.rows().map(|row| (row.get("unit").joined(), row.cell(station)));
    let mut names = names.filter(|(_, at)| !at.is_empty());
    names.any(|(name, at)| !stations.entry(name).or_insert(at).eq_ignore_ascii_case(at)).then_some(station)
}
