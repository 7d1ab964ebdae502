//! Dates with a mistyped year, and weeks that may be periods or calendar weeks.

use std::ops::Range;

use jiff::ToSpan;

use crate::input::table::{Field, MINUTES_A_DAY, Moment, Table};

use super::{Doubt, Read};

/// The columns whose dates may rightly lie decades apart.
const LIFELONG: [&str; 3] = ["in_service_from", "retires", "last_overhaul"];
/// From this year on, a date stands for "no end".
const NEVER: i16 = 2099;

/// Of these times in order, the positions of those that are not strays: one in twenty at most, or a single one, at
/// either end and further than `gap` from the rest.
pub(in crate::input) fn strays<T>(sorted: &[T], time: impl Fn(&T) -> i64, gap: i64) -> Range<usize> {
    const LEAST_TIMES: usize = 4;
    const MOST_STRAYS: usize = 3;
    let count = sorted.len();
    let most = if count < LEAST_TIMES { 0 } else { (count / 20).clamp(1, MOST_STRAYS) };
    let is_gap = |&at: &usize| time(&sorted[at]) - time(&sorted[at - 1]) > gap;
    (1..=most).rev().find(is_gap).unwrap_or(0)..(count - most..count).find(is_gap).unwrap_or(count)
}

/// The tables with a row for each unit, outage or rule.
fn lists<'r, 'a>(read: &Read<'r, 'a>) -> impl Iterator<Item = &'r Table<'a>> {
    [read.units].into_iter().chain(read.others.iter().copied())
}

/// The demand and the load blame their own strays, as those stop their reading.
pub(super) fn stray_dates(read: &Read) {
    for table in lists(read) {
        let names: Vec<_> = table.moments().into_iter().filter(|name| !LIFELONG.contains(name)).collect();
        let dated = |field: Field<'_>| match field.peek_moment(None)? {
            moment @ Moment::Date(stamp) if stamp.date.year() < NEVER => Some(table.frame.extent(moment).ok()?.start),
            _ => None,
        };
        let fields = table.rows().flat_map(|row| names.iter().map(move |name| row.get(name)));
        let mut dates: Vec<_> = fields.filter_map(|field| Some((dated(field)?, field))).collect();
        dates.sort_by_key(|&(minute, _)| minute);
        let kept = strays(&dates, |&(minute, _)| minute, 3 * 365 * MINUTES_A_DAY);
        let mut odd: Vec<_> = dates[..kept.start].iter().chain(&dates[kept.end..]).collect();
        odd.retain(|(minute, _)| !(0..table.frame.end()).contains(minute));
        let Some((_, first)) = odd.first() else { continue };
        let message = "this date lies years from all the others; if its year is mistyped, correct it";
        Doubt::new("dates", table, first.note(message.into()))
            .in_rows(odd.iter().map(|(_, field)| field.row()))
            .raise();
    }
}

pub(super) fn loose_weeks(read: &Read) {
    let Some(start) = read.units.frame.calendar.start else { return };
    let first_week = start.saturating_add(3.days()).iso_week_date().week();
    for table in lists(read).filter(|_| first_week != 1) {
        let mut names = table.moments();
        names.retain(|name| table.rows().any(|row| row.get(name).is_loose_week()));
        let Some(first) = names.first() else { continue };
        let message = format!("these weeks are read as periods, and period 1 is calendar week {first_week}");
        Doubt::new("weeks", table, table.note(first, message))
            .in_rows(table.rows().filter(|row| names.iter().any(|name| row.get(name).is_loose_week())))
            .cause("they are calendar weeks", table.mapping.measure_all_lines(&names, "calendar weeks"))
            .stopping(table.notes.has_errors())
            .raise();
    }
}
