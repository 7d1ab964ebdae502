//! A unit's own figures and dates, on which all its rows must agree.

use std::ops::Range;

use crate::input::table::{Field, Frame, MINUTES_A_DAY, Moment, Row, SEASONAL, Table};
use crate::input::value::date::{from_early_number, year_or_month};
use crate::system::Unit;
use crate::system::limits::MAX_FIGURE;

use super::is_two_file_layout;

/// The rows of one unit.
#[derive(Clone, Copy)]
pub(in crate::input::system) struct Rows<'r, 'a>(pub &'r [Row<'a>]);

impl<'a> Rows<'_, 'a> {
    /// The value that the rows give, with its first cell. A default counts only where none of them gives one.
    pub fn agreed<T: PartialEq>(self, column: &str, read: impl Fn(Field) -> Option<T>) -> Option<(T, Field<'a>)> {
        let is_given = self.0.iter().any(|row| row.get(column).is_given());
        let rows = self.0.iter().filter(|row| !(is_given && row.get(column).is_default()));
        let mut given = rows.filter_map(|row| Some((row, read(row.get(column))?)));
        let (first, value) = given.next()?;
        for (row, _) in given.filter(|(_, other)| *other != value) {
            row.get(column).refuse(format!(
                "row {} gives {} for the same unit; expected the same or a blank, or another name if it is another unit",
                first.number(),
                first.get(column).raw()
            ));
        }
        Some((value, first.get(column)))
    }

    fn figure(self, column: &str) -> Option<f64> {
        self.agreed(column, |field| field.figure()).map(|(figure, _)| figure)
    }

    pub fn unit(self, table: &Table, name: String) -> Unit {
        if self.0.iter().all(|row| row.get("capacity_mw").is_blank()) {
            self.0[0].get("capacity_mw").required("the capacity in MW");
        }
        let mut unit = Unit::new(name, self.figure("capacity_mw").unwrap_or(MAX_FIGURE));
        unit.failure_rate = self.figure("failure_rate");
        (unit.weibull_shape, unit.weibull_scale) = (self.figure("weibull_shape"), self.figure("weibull_scale"));
        unit.forced_outage_rate = self.forced_outage_rate(table);
        unit.marginal_cost = self.figure("marginal_cost");
        unit.area = self
            .agreed("area", |field| (!field.text().is_empty()).then(|| table.notes.area(field.text())))
            .map(|(area, _)| area);
        unit.age = self.age(table);
        unit.repair_hours = self.figure("repair_hours");
        crate::input::system::stores::read(self, &mut unit);
        unit
    }

    fn forced_outage_rate(self, table: &Table) -> Option<f64> {
        let (rate, field) = self.agreed("forced_outage_rate", |field| field.figure())?;
        if rate >= 1.0 && !field.has_measure() {
            let lines = table.mapping.measure_lines("forced_outage_rate", "%");
            let message =
                format!("this would keep the unit down all the time; if the column is in per cent, write {lines}");
            // Once is enough, as one line cures every row.
            if !table.notes.has_error(&message) {
                field.refuse(message);
            }
            return Some(0.0);
        }
        Some(rate)
    }

    fn age(self, table: &Table) -> Option<f64> {
        let age = self.agreed("age", |field| field.figure());
        let since = self.agreed("last_overhaul", |field| since_overhaul(field, table.frame));
        match (age, since) {
            (Some((age, field)), Some((since, date))) if field.is_given() => {
                if (age - since).abs() > 1.0 && date.is_given() {
                    date.warn(format!("this gives an age of {since:.1} periods, and the `age` of {age} is taken"));
                }
                Some(age)
            }
            (_, Some((since, _))) => Some(since),
            (None, None) if is_two_file_layout(table) => {
                let (horizon, (previous, field)) =
                    (table.frame.horizon as f64, self.agreed("previous_maintenance_date", |f| f.figure())?);
                if previous > horizon {
                    field.refuse(format!("expected a period of the previous horizon, from 0 to {horizon}"));
                }
                Some((horizon - previous).max(0.0))
            }
            (age, None) => age.map(|(age, _)| age),
        }
    }

    /// Its rating in each season that has one, by the season's name.
    pub fn seasonal(self, table: &Table) -> Vec<(String, f64)> {
        let rating = |season: &str| Some((season.into(), self.figure(&format!("{SEASONAL}{season}"))?));
        table.family(SEASONAL).into_iter().filter_map(rating).collect()
    }

    /// The indices of the periods that lie wholly between its first and its last day.
    pub fn service(self, frame: Frame) -> Range<usize> {
        let from = self.agreed("in_service_from", |field| boundary(field, frame, true));
        let to = self.agreed("retires", |field| boundary(field, frame, false));
        if let Some((_, (_, field))) = from.zip(to).filter(|((from, _), (to, _))| to < from && *to > 0) {
            field.refuse("the unit retires before it enters service; correct one of the two");
        }
        let clamped = |period: i64| period.clamp(0, frame.horizon as i64) as usize;
        let first = from.map_or(0, |(minute, _)| clamped((minute + frame.length() - 1).div_euclid(frame.length())));
        let end = to.map_or(frame.horizon, |(minute, _)| clamped(minute.div_euclid(frame.length())));
        for (minute, field) in from.into_iter().chain(to).filter(|(minute, _)| (0..frame.end()).contains(minute)) {
            if minute % frame.length() != 0 {
                field.rounded(format!(
                    "the unit has no capacity in {} {}, which holds this date",
                    frame.calendar.length,
                    minute / frame.length() + 1
                ));
            }
        }
        first..end.max(first)
    }
}

/// The minutes that a bare year or month covers, as a register often gives no more; or a day of the last century,
/// by a spreadsheet's count.
fn vague(field: Field, frame: Frame) -> Option<Option<Range<i64>>> {
    let text = field.joined();
    let number = text.parse().ok().filter(|&number: &usize| number > frame.horizon);
    let early = || number.and_then(from_early_number).filter(|_| frame.calendar.start.is_some()).map(|day| (day, day));
    let (first, last) = year_or_month(&text).filter(|_| number.is_some() || text.len() > 4).or_else(early)?;
    let extent = |day: jiff::civil::Date| frame.extent(Moment::Date(day.into()));
    Some(extent(first).and_then(|first| Ok(first.start..extent(last)?.end)).map_err(|cause| field.refuse(cause)).ok())
}

/// The minute at which service begins or ends. Of a year or a month, none counts as in service.
fn boundary(field: Field, frame: Frame, is_beginning: bool) -> Option<i64> {
    let Some(minutes) = vague(field, frame) else {
        return field.extent().map(|minutes| if is_beginning { minutes.start } else { minutes.end });
    };
    let minutes = minutes?;
    if minutes.start < frame.end() && minutes.end > 0 {
        field.warn("no day is given, so the unit has no capacity in any of that time; give the day to have it count");
    }
    Some(if is_beginning { minutes.end } else { minutes.start })
}

/// The periods from the end of that day to the start of the horizon.
fn since_overhaul(field: Field, frame: Frame) -> Option<f64> {
    let end = match vague(field, frame) {
        Some(minutes) => {
            field.rounded("no day is given, so the overhaul is taken to have ended with that time");
            minutes.map(|minutes| if minutes.start < 0 { minutes.end.min(0) } else { minutes.end })?
        }
        None => field.stamp().and(field.extent())?.start.div_euclid(MINUTES_A_DAY) * MINUTES_A_DAY + MINUTES_A_DAY,
    };
    if end > 0 {
        field.refuse("expected a day before `start_date`; list an outage that ends later with its `start` and `end`");
    }
    Some((-end).max(0) as f64 / frame.length() as f64)
}
