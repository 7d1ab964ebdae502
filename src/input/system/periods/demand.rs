//! The table with a row for each period, which sets the horizon.

use std::collections::HashMap;

use jiff::ToSpan;
use jiff::civil::{Date, Weekday};

use crate::input::settings::Settings;
use crate::input::table::{Field, Frame, Moment, Row, Table, is_summary, is_total};
use crate::input::value::date::Order;
use crate::input::value::measure::Measure;
use crate::input::value::names::folded;
use crate::input::value::words;
use crate::system::limits::MAX_PERIODS;
use crate::system::{Calendar, PeriodLength};

use super::strand::Strand;

/// The column that says which period a row is of.
pub(super) fn key(table: &Table) -> &'static str {
    if table.has("period") { "period" } else { "date" }
}

/// Drops the rows that sum up the others, and lines of text between them.
pub(super) fn drop_summaries(table: &mut Table) {
    let key = key(table);
    table.leave_out(|row| {
        let (label, period) = (row.texts().next().unwrap_or_default(), row.get(key).raw());
        let has_period = period.contains(char::is_numeric) && !is_total(period);
        let is_remark = || row.texts().nth(1).is_none() && !label.contains(char::is_numeric);
        (!has_period && (is_summary(label) || is_remark())).then(|| "as totals or remarks".into())
    });
}

/// In a table whose dates run in order, refuses each that is a year or more out of step with the rows around it: it would
/// move the horizon, or leave a gap that another row is blamed for. Returns whether there is none.
pub(super) fn check_years(table: &Table) -> bool {
    const NEAR_DAYS: i64 = 31;
    const FAR_DAYS: i64 = 300;
    let column = if table.has("date") { "date" } else { "period" };
    let dated = table.rows().filter_map(|row| match row.get(column).peek_moment(None)? {
        Moment::Date(stamp) => Some((stamp.date, row.get(column))),
        Moment::Number(_) => None,
    });
    let dated: Vec<_> = dated.collect();
    let apart = |a: usize, b: usize| (dated[a].0.duration_since(dated[b].0).as_hours() / 24).abs();
    let count = dated.len();
    if count < 6 || (1..count).filter(|&at| apart(at - 1, at) > NEAR_DAYS).count() > (count / 5).max(2) {
        return true;
    }
    let around = |at: usize| match at {
        0 => (1, 2),
        _ if at == count - 1 => (at - 1, at - 2),
        _ => (at - 1, at + 1),
    };
    // A table may begin with the last row of its year, and go on with the first.
    let is_stray = |&at: &usize| {
        let ((one, other), far_end) = (around(at), if at == 0 { count - 1 } else { 0 });
        let wraps = (at == 0 || at == count - 1) && apart(at, far_end) <= 7;
        apart(one, other) <= NEAR_DAYS && apart(at, one) > FAR_DAYS && !wraps
    };
    let strays: Vec<usize> = (0..count).filter(is_stray).collect();
    for &at in &strays {
        let near = dated[around(at).0].0;
        dated[at].1.refuse(format!("this date lies far from the rows around it, such as {near}; correct its year"));
    }
    strays.is_empty()
}

/// The length of a period and the first day. What the settings leave open, the table may show.
pub(super) fn calendar(table: &mut Table, settings: &Settings) -> Calendar {
    let mut calendar = Calendar { length: settings.length.unwrap_or_default(), start: settings.start };
    let horizon = count(table).min(MAX_PERIODS);
    table.frame = Frame { calendar, horizon };
    let dated = if table.has("date") { "date" } else { "period" };
    // Only one reading of 04/01/2027, 11/01/2027 and so on goes in even steps.
    let even = [Order::DayFirst, Order::MonthFirst].map(|order| step(&days(table, dated, Some(order))).map(|_| order));
    if let [Some(order), None] | [None, Some(order)] = even {
        table.known_habits.order = Some(order);
    }
    let days = days(table, dated, None);
    let has_dated_days = step(&days) == Some(1) && days.len() == count(table);
    let is_daily = has_dated_days || table.measure("period") == Some(&Measure::Time(Some(24.0))) && days.is_empty();
    if is_daily && settings.length.is_none() {
        calendar.length = PeriodLength::Day;
        let message =
            "the rows are days, so durations, ages and rates count days too; set `period = \"day\"` to confirm it";
        table.notes.warn(table.note(key(table), message));
    }
    if let (None, Some(&first)) = (settings.start, days.first()) {
        let (is_weekly, earlier) = (step(&days) == Some(7), first.saturating_sub(6.days()));
        let are_last = is_weekly && words(table.heading(dated)).iter().any(|word| word.ends_with("ending"));
        let start = if are_last { earlier } else { first };
        let mut message = assumed_start(start);
        // So pandas labels weeks, and so do many reports.
        if is_weekly && !are_last && first.weekday() == Weekday::Sunday {
            message += &format!(". If each date is its week's last day, that is {earlier}");
        }
        calendar.start = Some(start);
        table.notes.warn(table.note(dated, message));
    }
    calendar
}

pub(super) fn assumed_start(day: Date) -> String {
    format!("period 1 is taken to begin on {day}; set `start_date` to confirm or change it")
}

/// The number of periods. Rows that are dated before the first, or lie past a `stated` horizon, are left out.
pub(super) fn horizon(table: &mut Table, calendar: Calendar, stated: Option<usize>) -> Option<usize> {
    let (key, frame) = (key(table), Frame { calendar, horizon: count(table) });
    table.frame = frame;
    let period = |row: Row| frame.period(row.get(key).peek_moment(None)?).ok();
    if table.rows().any(|row| period(row) == Some(1)) {
        table.leave_out_and_warn(|row| (period(row)? < 1).then(|| "before the first period".into()));
    }
    table.leave_out(|row| (period(row)? > stated? as i64).then(|| "after the last period".into()));
    let count = count(table);
    let cause = match stated {
        _ if count == 0 => "there are no periods; expected a row for each".into(),
        _ if count > MAX_PERIODS => format!("there are {count} periods, and the limit is {MAX_PERIODS}"),
        Some(stated) if count < stated => {
            format!("there are {count} periods, and the settings ask for {stated}; add rows, or shorten the horizon")
        }
        // Where periods are missing, the other tables are still checked against the last one.
        _ => return Some(table.rows().filter_map(period).fold(count as i64, i64::max) as usize),
    };
    table.notes.error(table.note("", cause));
    None
}

fn days(table: &Table, column: &str, order: Option<Order>) -> Vec<Date> {
    let moments = table.rows().filter_map(|row| row.get(column).peek_moment(order));
    let mut days: Vec<_> =
        moments.filter_map(|m| if let Moment::Date(time) = m { Some(time.date) } else { None }).collect();
    days.sort_unstable();
    days.dedup();
    days
}

/// The days from each date to the next, where that is always 1 or always 7.
fn step(days: &[Date]) -> Option<i64> {
    let steps = days.windows(2).map(|pair| pair[1].duration_since(pair[0]).as_hours() / 24);
    crate::input::value::consensus(steps).filter(|step| [1, 7].contains(step))
}

/// The row of each period with its index, in order. Periods that are missing or repeated are noted.
pub(super) fn rows_by_period<'a>(table: &'a Table<'a>, strand: &Strand) -> Vec<(usize, Row<'a>)> {
    let key = key(table);
    let (mut rows, mut unread) = (Vec::<Option<Row>>::new(), 0);
    for row in strand.rows(table) {
        let field = row.get(key).required("a period");
        let Some(period) = field.period() else {
            unread += 1;
            continue;
        };
        check_date(row.get("date"), period);
        rows.resize(rows.len().max(period), None);
        match rows[period - 1] {
            Some(first) => field.refuse(format!(
                "{} {period} is repeated from row {}; expected one row for each",
                table.frame.calendar.length,
                first.number()
            )),
            None => rows[period - 1] = Some(row),
        }
    }
    // A row whose period could not be read is most likely the one that is missing.
    if rows.iter().filter(|row| row.is_none()).count() > unread {
        report_gaps(table, &rows);
    }
    check_wrap(&rows, key);
    if let Some((area, Some(last))) =
        strand.area.as_ref().zip(rows.last()).filter(|_| rows.len() + unread < table.frame.horizon)
    {
        last.get(key)
            .refuse(format!("area {area:?} ends here; expected a row for each of the {} periods", table.frame.horizon));
    }
    rows.into_iter().take(table.frame.horizon).enumerate().filter_map(|(period, row)| Some((period, row?))).collect()
}

/// The rows of the area that has the most.
fn count(table: &Table) -> usize {
    let mut counts = HashMap::<String, usize>::new();
    table.rows().for_each(|row| *counts.entry(folded(row.get("area").raw())).or_default() += 1);
    counts.into_values().max().unwrap_or(0)
}

fn check_date(field: Field, period: usize) {
    if let Some(other) = field.period().filter(|&other| other != period) {
        field.refuse(format!(
            "the date is in period {other}, and the row is of period {period}; correct one, or `start_date`"
        ));
    }
}

fn report_gaps(table: &Table, rows: &[Option<Row>]) {
    let mut first = 1;
    for (period, row) in (1..).zip(rows).filter_map(|(period, row)| Some((period, (*row)?))) {
        let missing = match period - first {
            0 => None,
            1 => Some(format!("period {first} is missing")),
            _ => Some(format!("periods {first} to {} are missing", period - 1)),
        };
        if let Some(missing) = missing {
            row.get(key(table)).refuse(format!("{missing} before this one; expected a row for each period from 1"));
        }
        first = period + 1;
    }
}

/// Calendar weeks 14 to 52 and then 1 to 13 are a year from April, which sorting would turn into one from January.
fn check_wrap(rows: &[Option<Row>], key: &str) {
    let rows: Vec<Row> = rows.iter().flatten().copied().collect();
    let falls = rows.windows(2).filter(|pair| pair[1].number() < pair[0].number()).count();
    if let ([first, _, .., last], 1, 52..) = (&rows[..], falls, rows.len())
        && last.number() < first.number()
    {
        first.get(key).warn("period 1 is the first of the plan, though it follows the last in the table; if the plan begins with the top row, number the rows from 1");
    }
}
