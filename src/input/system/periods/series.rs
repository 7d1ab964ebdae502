//! A demand or load table whose rows have times.

use std::ops::Range;

use jiff::civil::Date;

use crate::input::series::{Layout, Timeline, Times, day_of, minute_of};
use crate::input::table::{Field, Frame, MINUTES_A_DAY, Row, Table};
use crate::input::value::is_nothing;
use crate::input::value::measure::Measure;
use crate::system::Calendar;
use crate::system::limits::MAX_PERIODS;

pub(in crate::input::system) struct Series<'a> {
    pub table: Table<'a>,
    /// The column with the MW.
    column: &'static str,
    timeline: Timeline,
    /// The minutes that have figures.
    span: Range<i64>,
    is_dated: bool,
}

impl<'a> Series<'a> {
    pub fn new(mut table: Table<'a>, layout: Option<Layout>, column: &'static str) -> Option<Self> {
        let Some(layout) = layout else {
            table.notes.error(table.note("", "there are no rows; expected one for each step of the series"));
            return None;
        };
        layout.prepare(&mut table);
        table.check_rows(None);
        let mut times = Times::read(&table, layout)?;
        let points = std::mem::take(&mut times.points);
        let timeline = Timeline::new(&table, &times, points);
        let span = timeline.as_ref()?.span(&table, |row| !is_missing(row.get(column)));
        if span.is_none() {
            table.notes.error(table.note(column, "the column has no figures; expected MW"));
        }
        Some(Self { table, column, timeline: timeline?, span: span?, is_dated: times.is_dated })
    }

    /// The first day that it covers from midnight, to begin the horizon where the settings do not.
    pub fn first_day(&self) -> Option<Date> {
        let day = self.is_dated.then(|| day_of(self.span.start + MINUTES_A_DAY - 1))?;
        self.table.notes.warn(self.table.note("", super::demand::assumed_start(day)));
        Some(day)
    }

    fn origin(&self, calendar: Calendar) -> i64 {
        calendar.start.filter(|_| self.is_dated).map_or(0, minute_of)
    }

    /// The whole periods that it covers.
    pub fn horizon(&self, calendar: Calendar) -> Option<usize> {
        let periods = (self.span.end - self.origin(calendar)).div_euclid(Frame { calendar, horizon: 0 }.length());
        let cause = match usize::try_from(periods) {
            Ok(periods @ 1..=MAX_PERIODS) => return Some(periods),
            Ok(1..) => {
                format!("the series covers {periods} periods, and the limit is {MAX_PERIODS}; set a shorter `horizon`")
            }
            _ if self.is_dated => format!(
                "the series runs from {} to {}, which holds no whole {} from `start_date` on; set `start_date` within it",
                day_of(self.span.start),
                day_of(self.span.end - 1),
                calendar.length
            ),
            _ => format!("the series has {} hours, which is no whole {}", self.span.end / 60, calendar.length),
        };
        self.table.notes.error(self.table.note("", cause));
        None
    }

    /// The MW in each step of each period. With `is_cut`, the user has set the horizon, and knows that rows lie past it.
    pub fn slices(&self, is_cut: bool) -> Option<Vec<Vec<f64>>> {
        let (table, frame) = (&self.table, self.table.frame);
        let origin = self.origin(frame.calendar);
        let before = format!("before the first {}", frame.calendar.length);
        let after = format!("after the last whole {}", frame.calendar.length);
        for (minute, row) in self.timeline.rows(table, origin) {
            match minute {
                ..0 if is_cut => row.pass_over(&before),
                ..0 => row.skip(&before),
                _ if minute < frame.end() => {}
                _ if is_cut => row.pass_over(&after),
                _ => row.skip(&after),
            }
        }
        self.timeline.slices(table, origin, frame, |row| megawatts(row.get(self.column), self.timeline.step))
    }

    /// Whether it has more than the time and the MW.
    pub fn has_other_figures(&self) -> bool {
        let named = ["crew", "price", "reserve_mw", "imports_mw"].into_iter().any(|name| self.table.has(name));
        named || !self.table.family("limit_").is_empty()
    }

    /// The rows inside the horizon, each with the index of its period.
    pub fn rows_by_period(&self) -> impl Iterator<Item = (usize, Row<'_>)> {
        let frame = self.table.frame;
        let rows = self.timeline.rows(&self.table, self.origin(frame.calendar));
        rows.filter(move |(minute, _)| (0..frame.end()).contains(minute))
            .map(move |(minute, row)| ((minute / frame.length()) as usize, row))
    }
}

/// A sum of several columns is missing where any of them is.
fn is_missing(field: Field) -> bool {
    let says_so = |text: &str| ["nan", "n/e", "#n/a"].iter().any(|word| text.eq_ignore_ascii_case(word));
    field.parts().any(|part| is_nothing(part.raw()) || says_so(part.raw()))
}

/// The mean power over a step of so many minutes; `None` for a gap. 0 stands in for what cannot be read.
fn megawatts(field: Field, step: i64) -> Option<f64> {
    let per_hour = if matches!(field.measure(), Some(Measure::Energy(_))) { 60.0 / step as f64 } else { 1.0 };
    (!is_missing(field)).then(|| field.figure().unwrap_or(0.0) * per_hour)
}
