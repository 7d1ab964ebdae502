//! A cell that gives a period, by its number or by a date.

use std::borrow::Cow;
use std::ops::Range;

use jiff::ToSpan;
use jiff::civil::Date;

use crate::input::source::Kind;
use crate::input::value::date::{self, Day, Order, Stamp};
use crate::input::value::measure::{Measure, Quantity};
use crate::input::value::number::{Number, split_unit};
use crate::input::value::words;
use crate::system::limits::MAX_PERIODS;
use crate::system::{Calendar, Period, PeriodLength, Planned};

use super::field::{Reading, whole};
use super::heading::measure_for;
use super::{Column, Field};

pub(in crate::input) const MINUTES_A_DAY: i64 = 1440;
const WEEK_HOURS: f64 = 168.0;

/// The time that a table's periods lie in.
#[derive(Debug, Clone, Copy, Default)]
pub(in crate::input) struct Frame {
    pub calendar: Calendar,
    pub horizon: usize,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::input) enum Moment {
    Number(usize),
    Date(Stamp),
}

impl Frame {
    /// The number of the period that holds a moment: 0 or less for a date before the first.
    pub fn period(&self, moment: Moment) -> Reading<i64> {
        let number = match (moment, self.calendar.start) {
            (Moment::Number(number), _) => number as i64,
            (Moment::Date(time), Some(start)) => self.number_from(start, time.date),
            (Moment::Date(time), None) => {
                let day = time.date;
                return Err(format!(
                    "the date {day} needs a `start_date` in the system's settings; set it, or give a period's number"
                ));
            }
        };
        match moment {
            Moment::Number(number) if !(1..=MAX_PERIODS).contains(&number) => Err(self.expected()),
            _ => Ok(number.min(MAX_PERIODS as i64)),
        }
    }

    /// The minutes in a period.
    pub fn length(&self) -> i64 {
        self.calendar.length.days() as i64 * MINUTES_A_DAY
    }

    /// The minutes in the horizon.
    pub fn end(&self) -> i64 {
        self.horizon as i64 * self.length()
    }

    /// The minutes from the start of the horizon that a moment covers: a period, a day, or none for an instant.
    pub fn extent(&self, moment: Moment) -> Reading<Range<i64>> {
        let number = self.period(moment)?;
        Ok(match (moment, self.calendar.start) {
            (Moment::Date(stamp), Some(start)) => {
                let minute = stamp.time().duration_since(start.into()).as_secs().div_euclid(60);
                minute..minute + if stamp.clock.is_some() { 0 } else { MINUTES_A_DAY }
            }
            _ => (number - 1) * self.length()..number * self.length(),
        })
    }

    /// The indices of the periods that these minutes touch, inside the horizon or not.
    pub fn touched(&self, minutes: &Range<i64>) -> Range<i64> {
        minutes.start.div_euclid(self.length())..(minutes.end - 1).div_euclid(self.length()) + 1
    }

    pub fn number_from(&self, start: Date, day: Date) -> i64 {
        (day.duration_since(start).as_hours() / 24).div_euclid(self.calendar.length.days() as i64) + 1
    }

    /// Reads a moment with no table around it to give clues.
    pub fn parse(&self, text: &str) -> Reading<Moment> {
        self.moment(text, None, false, |_| None, || None)
    }

    /// With `is_last`, a week stands for its last day.
    fn moment(
        &self,
        text: &str,
        heading: Option<&Measure>,
        is_last: bool,
        settle: impl FnOnce(Number) -> Option<f64>,
        order: impl FnOnce() -> Option<Order>,
    ) -> Reading<Moment> {
        if let Some(monday) = date::week(text) {
            return Ok(day_of_week(monday, is_last));
        }
        let (number, own) = match Number::parse(text) {
            Some(number) => (number, None),
            None => match Day::parse(text) {
                Some(day) => return day.under(order).map(Moment::Date),
                None => labelled(text).or_else(|| suffixed(text)).ok_or_else(|| self.expected())?,
            },
        };
        let value = match number {
            Number::Sure(value, _) => Some(value),
            Number::Either { .. } => settle(number),
        };
        let is_timed = |&value: &f64| whole(value).is_none() && value > self.horizon as f64;
        if let Some(stamp) = value.filter(is_timed).and_then(date::from_serial) {
            return Ok(Moment::Date(stamp));
        }
        let number = value.and_then(whole).ok_or_else(|| self.expected())?;
        if let Some(day) = date::from_number(number).filter(|_| number > self.horizon) {
            return Ok(Moment::Date(day.into()));
        }
        let is_week = own.as_ref().is_none_or(|own| *own == Measure::Time(Some(WEEK_HOURS)));
        let is_of_calendar = own == Some(Measure::CalendarWeek) || is_week && heading == Some(&Measure::CalendarWeek);
        if let Some(week) = self.calendar_week(number, is_last).filter(|_| is_of_calendar) {
            return Ok(week);
        }
        let measure = if is_of_calendar { Some(&Measure::Time(Some(WEEK_HOURS))) } else { own.as_ref().or(heading) };
        match (measure, self.calendar.length) {
            (Some(&Measure::Time(Some(hours))), length) if hours != length.hours() => Err(format!(
                "this does not count {length}s, as the system's periods do; give a {length}'s number or a date, or change `period` in the settings"
            )),
            _ => Ok(Moment::Number(number)),
        }
    }

    /// The first calendar week of this number in the horizon, or else the nearest to it.
    /// In a plan by the week, it is the period that holds most of it.
    fn calendar_week(&self, number: usize, is_last: bool) -> Option<Moment> {
        let (start, number) = (self.calendar.start?, i8::try_from(number).ok()?);
        let period = |monday: Date| self.number_from(start, monday.saturating_add(3.days()));
        let years = start.year() - 1..=start.year() + 1;
        let distance = |&monday: &Date| (1 - period(monday)).max(period(monday) - self.horizon as i64).max(0);
        let monday = years.filter_map(|year| date::iso_week(year, number)).min_by_key(distance)?;
        Some(match (self.calendar.length, usize::try_from(period(monday))) {
            (PeriodLength::Week, Ok(period @ 1..)) => Moment::Number(period),
            _ => day_of_week(monday, is_last),
        })
    }

    pub fn expected(&self) -> String {
        let last = Period::new(self.horizon).and_then(|last| self.calendar.last_day(last));
        match self.calendar.start.zip(last) {
            Some((first, last)) => {
                format!("expected a period from 1 to {}, or a date from {first} to {last}", self.horizon)
            }
            None => format!("expected a period from 1 to {}", self.horizon),
        }
    }
}

fn day_of_week(monday: Date, is_last: bool) -> Moment {
    Moment::Date(if is_last { monday.saturating_add(6.days()) } else { monday }.into())
}

/// Reads "Week 5", "W05" and "KW 5".
fn labelled(text: &str) -> Option<(Number, Option<Measure>)> {
    let (label, rest) = text.split_at(text.find(|c: char| c.is_ascii_digit()).filter(|&at| at > 0)?);
    let label = Some(words(label).concat()).filter(|word| !word.is_empty() && !label.contains('-'))?;
    let measure =
        measure_for(Quantity::Moment, &label).filter(|m| matches!(m, Measure::Time(_) | Measure::CalendarWeek))?;
    let (number, after) = split_unit(rest);
    after.is_empty().then_some((Number::parse(number)?, Some(measure)))
}

/// Reads "5 weeks", as a number format may show it.
fn suffixed(text: &str) -> Option<(Number, Option<Measure>)> {
    let (number, unit) = split_unit(text);
    let measure = measure_for(Quantity::Moment, &words(&unit).concat()).filter(|m| matches!(m, Measure::Time(_)))?;
    Some((Number::parse(number)?, Some(measure)))
}

impl<'a> Field<'a> {
    /// The minutes from the start of the horizon that the cell covers; see [`Frame::extent`].
    pub fn extent(self) -> Option<Range<i64>> {
        let moment = self.moment()?;
        self.read(|_| self.row.table.frame.extent(moment))
    }

    /// The date and time of day, where a period's number will not do.
    pub fn stamp(self) -> Option<Stamp> {
        self.read(|column| match self.moment_under(column, || self.row.table.order(column)) {
            Ok(Moment::Date(stamp)) => Ok(stamp),
            Err(cause) if Day::parse(&self.spelt()).is_some() => Err(cause),
            _ => Err("expected a date, such as 2027-03-15".into()),
        })
    }

    /// The order of day and month, as far as the table and the settings show it.
    pub fn order(self) -> Option<Order> {
        self.row.table.order(self.column?)
    }

    /// Its parts as one text. A bare hour after a date is that hour's beginning, and an interval gives an end its second half.
    fn spelt(self) -> Cow<'a, str> {
        let parts: Vec<_> = self.parts().skip(1).map(Field::raw).filter(|text| !text.is_empty()).collect();
        let is_end = self.column.is_some_and(|column| ["end", "latest_end", "to"].contains(&&*column.claim.name));
        match parts[..] {
            [] if is_end => date::interval(self.cell.text).map_or(self.cell.text, |(_, end)| end).into(),
            [] => self.cell.text.into(),
            [hour] if hour.len() <= 2 && Day::parse(self.cell.text).is_some() => {
                format!("{} {hour}:00", self.cell.text).into()
            }
            [month, day, hour] if hour.len() <= 2 => format!("{}-{month}-{day} {hour}:00", self.cell.text).into(),
            _ => format!("{} {}", self.cell.text.trim_end_matches(" 00:00:00"), parts.join(" ")).into(),
        }
    }

    pub fn moment(self) -> Option<Moment> {
        self.read(|column| self.moment_under(column, || self.row.table.order(column)))
    }

    /// The moment under this order of day and month, with nothing noted if it is none.
    pub fn peek_moment(self, order: Option<Order>) -> Option<Moment> {
        let column = self.column?;
        self.moment_under(column, || self.row.table.order(column).or(order)).ok()
    }

    /// The number of the period: 0 or less for a date before the first.
    pub fn period_or_earlier(self) -> Option<i64> {
        let moment = self.moment()?;
        self.read(|_| self.row.table.frame.period(moment))
    }

    /// The number of the period, which may lie after the last.
    pub fn period(self) -> Option<usize> {
        let (number, frame) = (self.period_or_earlier()?, self.row.table.frame);
        if number < 1 {
            self.refuse(format!("the date is before the first period; {}", frame.expected()));
        }
        (number >= 1).then_some(number as usize)
    }

    /// A start in a plan, which may be a day before the horizon.
    pub fn planned(self) -> Option<Planned> {
        match (self.period_or_earlier()?, self.moment()?) {
            (..=0, Moment::Date(stamp)) => Some(Planned::Before(stamp.date)),
            (number, _) => Period::new(number as usize).map(Planned::In),
        }
    }

    fn moment_under(self, column: &Column, order: impl FnOnce() -> Option<Order>) -> Reading<Moment> {
        let (frame, text) = (self.row.table.frame, &*self.spelt());
        if self.cell.kind == Kind::Percent {
            return Err(frame.expected());
        }
        let is_last = ["end", "latest", "latest_end", "to", "retires", "end_date"].contains(&&*column.claim.name);
        let settle = |number| self.settled(column, number, text).ok();
        Ok(match frame.moment(text, column.claim.measure.as_ref(), is_last, settle, order)? {
            Moment::Date(mut stamp) => {
                stamp.clock.iter_mut().for_each(|clock| clock.offset = clock.offset.or(column.offset));
                Moment::Date(self.row.table.zone.as_ref().map_or(stamp, |zone| zone.moved(stamp)))
            }
            number => number,
        })
    }

    /// Whether it says "Week 10", which may be a period or a calendar week, and nothing says which.
    pub fn is_loose_week(self) -> bool {
        let is_week = |(_, measure): (_, Option<Measure>)| measure == Some(Measure::Time(Some(WEEK_HOURS)));
        let is_settled = matches!(self.measure(), Some(Measure::CalendarWeek | Measure::Time(None)));
        !is_settled && labelled(self.raw()).is_some_and(is_week)
    }
}
