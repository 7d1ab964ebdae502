//! Days that are cut at midnight in UTC, and not by the system's own clock.

use crate::input::table::mapping::setting_lines;
use crate::input::table::{Content, Moment, Row, Table};
use crate::input::value::date::{Day, Order, Stamp};
use crate::input::value::zone::{self, Zone};
use crate::system::System;

use super::{Doubt, Read};

/// The hours of the day in which no load has its low, but for one that sunshine on roofs has hollowed out.
const DAYTIME: std::ops::Range<usize> = 8..21;
/// Fewer days than this show no daily shape.
const LEAST_DAYS: usize = 7;

fn is_utc(stamp: Stamp) -> bool {
    stamp.clock.is_some_and(|clock| clock.offset == Some(0))
}

fn stamp_at(row: Row, at: usize) -> Option<Stamp> {
    Day::parse(row.cell(at))?.under(|| Some(Order::DayFirst)).ok()
}

fn is_in_utc(table: &Table, at: usize) -> bool {
    zone::of_heading(&table.headings()[at]) == Some(0)
        || table.rows().take(30).all(|row| stamp_at(row, at).is_some_and(is_utc))
}

/// The columns that give a series' times by a local clock: a stamp, or else a date with the number of an hour.
pub(in crate::input) fn local_clock(table: &Table) -> Option<Vec<usize>> {
    let all = || (0..table.headings().len()).filter(|&at| !table.mapping.bars(&table.headings()[at]));
    let is_local = |&at: &usize| {
        let is_of_writing = table.is_headed(at, "update updated created publish publication issued run modified");
        table.content(at) == Content::Dates && !is_of_writing && !is_in_utc(table, at)
    };
    let has_times = |&at: &usize| {
        let mut clocks = table.rows().take(500).filter_map(|row| stamp_at(row, at)?.clock);
        clocks.next().is_some_and(|first| clocks.any(|clock| clock.seconds != first.seconds))
    };
    let is_hour = |&at: &usize| {
        table.is_headed(at, "hour hr he stunde heure hora")
            && table.content(at) == Content::Numbers
            && !is_in_utc(table, at)
    };
    let stamp = all().filter(is_local).find(has_times).map(|at| vec![at]);
    stamp.or_else(|| Some(vec![all().find(is_local)?, all().find(is_hour)?]))
}

/// A zone's name would be a guess, and would pass for a cure, so the user must fill it in.
fn zone_lines(table: &Table) -> String {
    setting_lines(table.mapping.in_sheet, "", "time_zone", "\"Continent/City\"")
}

fn timed_load<'r, 'a>(read: &Read<'r, 'a>) -> Option<(&'r Table<'a>, &'static str)> {
    let series = read.periods.iter().filter(|table| table.mapping.section != "renewables").rev();
    let timed = |table: &&'r Table<'a>| {
        let is_series = table.has("time") || table.has("hour") && (table.has("date") || table.has("day"));
        Some((*table, ["time", "date", "hour"].into_iter().find(|name| is_series && table.has(name))?))
    };
    series.filter(|table| table.rows().len() > 0).find_map(timed)
}

pub(super) fn of_load(read: &Read) {
    let Some((table, column)) = timed_load(read).filter(|(table, _)| !matches!(table.zone, Some(Zone::Named(_))))
    else {
        return;
    };
    let says_utc = table.position(column).is_some_and(|at| is_in_utc(table, at));
    if let Some(local) = local_clock(table).filter(|_| says_utc) {
        let headings: Vec<_> = local.iter().map(|&at| &table.headings()[at]).collect();
        let message = format!("days are cut at midnight in UTC, though {:?} seems to give the local time", headings[0]);
        let doubt = Doubt::new("clock", table, table.note(column, message));
        if doubt.cause("that is the system's clock", table.mapping.column_lines("time", &headings)).raise() {
            local.into_iter().for_each(|at| table.mark_explained(at));
        }
    } else if let Some(hour) = read.system.and_then(daily_low).filter(|hour| DAYTIME.contains(hour))
        && (says_utc || table.zone.is_none())
    {
        let message =
            format!("the load is lowest at about {hour:02}:00, so its days may be cut by another clock than its own");
        let mut lines = zone_lines(table);
        if !says_utc {
            lines += &format!("\n  and {}", table.mapping.measure_lines(column, "UTC"));
        }
        Doubt::new("clock", table, table.note(column, message)).open_cause("its times are in UTC", lines).raise();
    }
}

/// The hour at which the load of the first weather year is lowest on average, where it has a daily shape.
fn daily_low(system: &System) -> Option<usize> {
    let (load, days) = (system.load.as_ref()?, system.calendar.length.days());
    let mut hours = [0.0; 24];
    for slices in load.series().iter().step_by(load.years.len()).flatten() {
        let a_day = Some(slices.len() / days).filter(|a_day| a_day % 24 == 0 && a_day * days == slices.len())?;
        slices.iter().enumerate().for_each(|(slice, mw)| hours[slice % a_day * 24 / a_day] += mw);
    }
    let low = (0..24).min_by(|&a, &b| hours[a].total_cmp(&hours[b]))?;
    let night = (0..24).filter(|hour| !DAYTIME.contains(hour)).map(|hour| hours[hour]).fold(f64::INFINITY, f64::min);
    (system.horizon() * days >= LEAST_DAYS && hours[low] < 0.97 * night).then_some(low)
}

/// Times in UTC, where neither the settings nor the load say what the system's clock is.
pub(super) fn of_lists(read: &Read) {
    for table in [read.units].iter().chain(read.others).filter(|table| table.zone.is_none()) {
        let names = table.moments();
        let column = |row: Row| {
            let matters =
                |stamp: Stamp| timed_load(read).is_some() || stamp.clock.is_some_and(|clock| clock.seconds > 0);
            let is_doubtful = |name: &&&str| matches!(row.get(name).peek_moment(None), Some(Moment::Date(stamp)) if is_utc(stamp) && matters(stamp));
            names.iter().find(is_doubtful).copied()
        };
        let Some(first) = table.rows().find_map(column) else { continue };
        let message =
            "these times are in UTC, and nothing gives the system's clock, so days are cut at midnight in UTC";
        Doubt::new("clock", table, table.note(first, message))
            .in_rows(table.rows().filter(|&row| column(row).is_some()))
            .open_cause("the system keeps another time", zone_lines(table))
            .raise();
    }
}
