//! The starts that a row's `earliest`, `latest` and `latest_end` allow.

use crate::input::table::{Field, MINUTES_A_DAY, Moment, Row};
use crate::system::OutageRequest;

use super::days;

/// Sets the window of an outage that lasts so many `minutes`. Dates are rounded inwards, unless `is_holding`.
/// Returns how far into its first period the outage begins, which is 0 unless it is to start on one given day.
pub(super) fn read(outage: &mut OutageRequest, row: Row, minutes: i64, is_holding: bool, open_end: bool) -> i64 {
    outage.outside = outside(row, outage.duration as i64, open_end);
    if outage.outside.is_some() || !holding(outage, row) || is_holding {
        return 0;
    }
    let frame = row.table().frame;
    let room = frame.horizon + if open_end && outage.latest.is_some() { outage.duration - 1 } else { 0 };
    let dated = |field: Field| field.extent().filter(|_| matches!(field.moment(), Some(Moment::Date(_))));
    let day =
        |column: &str| dated(row.get(column)).map(|extent| extent.start.div_euclid(MINUTES_A_DAY) * MINUTES_A_DAY);
    let (opens, deadline) = (day("earliest"), dated(row.get("latest_end")).map(|extent| extent.end));
    let first = outage.earliest.unwrap_or(1) as i64;
    let last = outage.latest.unwrap_or(usize::MAX).min((room + 1).saturating_sub(outage.duration)) as i64;
    if last < first {
        return 0;
    }
    if let Some(opens) = opens.filter(|&opens| Some(opens) == day("latest")) {
        let touched = frame.touched(&(opens..opens + minutes));
        outage.duration =
            (touched.end.min(if open_end { i64::MAX } else { frame.horizon as i64 }) - touched.start) as usize;
        if opens % frame.length() != 0 {
            let length = frame.calendar.length;
            row.get("earliest")
                .rounded(format!("the outage covers the {} that it touches", length.count(outage.duration)));
        }
        if let Some(late) = deadline.map(|deadline| opens + minutes - deadline).filter(|&late| late > 0) {
            row.get("latest_end").warn(format!("from its given day, the outage ends {} after this", days(late)));
        }
        return opens % frame.length();
    }
    let length = frame.length() * outage.duration as i64;
    let early = |start: i64| opens.map_or(0, |opens| (opens - (start - 1) * frame.length()).max(0));
    let late = |start: i64| deadline.map_or(0, |deadline| ((start - 1) * frame.length() + length - deadline).max(0));
    // Only the first and the last of the periods that hold the dates can overrun them.
    let inner = (first + i64::from(early(first) > 0), last - i64::from(late(last) > 0));
    let period = |number: i64| format!("{} {number}", frame.calendar.length);
    if inner.0 <= inner.1 {
        if inner.0 > first {
            outage.earliest = Some(inner.0 as usize);
            row.get("earliest").rounded(format!("rounded inwards: the first start is {}", period(inner.0)));
        }
        if inner.1 < last {
            outage.latest = Some(inner.1 as usize);
            row.get("latest_end").rounded(format!("rounded inwards: the last start is {}", period(inner.1)));
        }
        return 0;
    }
    let start = (first..=last).min_by_key(|&start| early(start) + late(start)).unwrap_or(first);
    (outage.earliest, outage.latest) = (Some(start as usize), Some(start as usize));
    let overruns = [(early(start), "begins", "before `earliest`"), (late(start), "ends", "after `latest_end`")];
    let overruns =
        overruns.iter().filter(|overrun| overrun.0 > 0).map(|(by, verb, what)| format!("{verb} {} {what}", days(*by)));
    row.get(if early(start) > 0 { "earliest" } else { "latest_end" }).warn(format!(
        "no whole {}s fit the window of {}, so it starts in {}, and {}; widen the window, or plan in days",
        frame.calendar.length,
        row.get("unit").joined(),
        period(start),
        overruns.collect::<Vec<_>>().join(" and ")
    ));
    0
}

/// The numbers of the first and the last start, where the window is sound in itself and has no start in the horizon.
fn outside(row: Row, duration: i64, open_end: bool) -> Option<(i64, i64)> {
    let horizon = row.table().frame.horizon as i64;
    let [opens, latest, end] = ["earliest", "latest", "latest_end"].map(|column| row.get(column).period_or_earlier());
    let closes = latest.into_iter().chain(end.map(|end| end + 1 - duration)).min();
    let first = opens.unwrap_or(closes.unwrap_or(1).min(1));
    let last = closes.unwrap_or(first.max(horizon));
    let is_dated = |column: &&str| matches!(row.get(column).peek_moment(None), Some(Moment::Date(_)));
    let is_dated = ["latest", "latest_end"].iter().any(is_dated);
    // One that cannot end inside the horizon, and may wait until after it, belongs to a later plan.
    let waits = !open_end && first > 1 && first + duration > horizon + 1 && last > horizon;
    (first <= last && (first > horizon || is_dated && (last < 1 || waits))).then_some((first, last))
}

/// Sets the window in which each date stands for the period that holds it. Returns whether it could be read.
fn holding(outage: &mut OutageRequest, row: Row) -> bool {
    outage.earliest = row.get("earliest").period_or_earlier().map(|period| period.max(1) as usize);
    outage.latest = row.get("latest").period();
    let Some(end) = row.get("latest_end").period() else { return true };
    let earliest = outage.earliest.unwrap_or(1);
    let Some(start) = (end + 1).checked_sub(outage.duration).filter(|&start| start >= earliest) else {
        let message =
            format!("the window cannot hold the outage; expected period {} or later", earliest + outage.duration - 1);
        row.get("latest_end").refuse(message);
        return false;
    };
    outage.latest = Some(outage.latest.map_or(start, |latest| latest.min(start)));
    true
}
