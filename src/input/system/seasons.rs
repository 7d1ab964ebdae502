//! The days of each season that the settings name.

use std::ops::Range;

use jiff::civil::Date;

use crate::input::notes::Notes;
use crate::input::settings::Sections;
use crate::input::table::mapping::Entry;
use crate::input::table::{Frame, MINUTES_A_DAY, SEASONAL, Table};
use crate::input::value::words;

/// A season's name, with its stretches of days from the start of the horizon.
pub(super) type Season = (String, Vec<Range<i64>>);

/// The seasons in the order given. A seasonal column whose season has no days is left unread, with the line that gives them.
pub(super) fn read(units: &mut Table, sections: &Sections, frame: Frame) -> Vec<Season> {
    let season = |entry: &Entry| (words(&entry.key).join("_"), stretches(entry, frame, units.notes));
    let seasons: Vec<Season> = sections.seasons.iter().map(season).collect();
    for (entry, (name, _)) in sections.seasons.iter().zip(&seasons) {
        if !units.has(&format!("{SEASONAL}{name}")) {
            let lines = units.mapping.column_lines(&format!("{SEASONAL}{name}"), &["its heading"]);
            units
                .notes
                .warn(entry.value.note(format!("no column gives this season's capacity; if one does, write {lines}")));
        }
    }
    let columns: Vec<String> = units.family(SEASONAL).into_iter().map(String::from).collect();
    for name in columns.iter().filter(|name| !seasons.iter().any(|season| season.0 == **name)) {
        let lines = sections.lines("seasons", name, &format!("{:?}", example(name)));
        units.set_aside(
            &format!("{SEASONAL}{name}"),
            Some(format!("as no seasons say when {name} is; with your own days, write {lines}")),
        );
    }
    seasons
}

/// Days that a season might have, to show how they are written.
pub(in crate::input) fn example(season: &str) -> &'static str {
    match season {
        "summer" => "06-01..09-30",
        "winter" => "12-01..02-29",
        _ => "MM-DD..MM-DD",
    }
}

fn stretches(entry: &Entry, frame: Frame, notes: &Notes) -> Vec<Range<i64>> {
    let spans: Option<Vec<_>> = entry.value.items(|_| false).into_iter().map(span).collect();
    let (Some(spans), Some(start)) = (&spans, frame.calendar.start) else {
        let cause = if spans.is_none() {
            "expected its first and last day as month and day, such as \"06-01..09-30\""
        } else {
            "a season needs a `start_date`; set that too"
        };
        notes.error(entry.value.note(cause));
        return Vec::new();
    };
    let holds = |day: Date| {
        let day = (day.month(), day.day());
        spans
            .iter()
            .any(|&(first, last)| if first <= last { first <= day && day <= last } else { first <= day || day <= last })
    };
    let mut stretches: Vec<Range<i64>> = Vec::new();
    let days = (0..frame.end() / MINUTES_A_DAY).zip(std::iter::successors(Some(start), |day| day.tomorrow().ok()));
    for (number, _) in days.filter(|&(_, day)| holds(day)) {
        match stretches.last_mut().filter(|last| last.end == number) {
            Some(last) => last.end += 1,
            None => stretches.push(number..number + 1),
        }
    }
    stretches
}

type MonthAndDay = (i8, i8);

fn span(text: &str) -> Option<(MonthAndDay, MonthAndDay)> {
    const A_LEAP_YEAR: i16 = 2000;
    let day = |text: &str| {
        let (month, day) = text.trim().split_once('-')?;
        Date::new(A_LEAP_YEAR, month.parse().ok()?, day.parse().ok()?).ok().map(|day| (day.month(), day.day()))
    };
    let (first, last) = text.split_once("..")?;
    day(first).zip(day(last))
}
