//! Periods, and the dates they stand for.

use std::fmt;

use jiff::Span;
use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use crate::names::named_enum;

use super::{System, SystemBuilder};

/// A period of the horizon, numbered from 1 as users count.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Period(std::num::NonZeroU32);

impl Period {
    /// The period with this number; `None` for 0 and for numbers past `u32::MAX`.
    pub fn new(number: usize) -> Option<Self> {
        u32::try_from(number).ok()?.try_into().ok().map(Self)
    }

    /// The period's number, from 1.
    pub fn number(self) -> usize {
        self.0.get() as usize
    }

    /// The period's position in a list by period, from 0.
    pub(crate) fn index(self) -> usize {
        self.number() - 1
    }

    pub(crate) fn at(index: usize) -> Self {
        Self(std::num::NonZeroU32::MIN.saturating_add(u32::try_from(index).unwrap_or(u32::MAX)))
    }
}

impl fmt::Display for Period {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

named_enum! {
    /// How long each period is.
    #[derive(Default)]
    pub enum PeriodLength {
        /// Seven days.
        #[default]
        Week = "week",
        /// One day.
        Day = "day",
    }
}

impl PeriodLength {
    pub(crate) fn days(self) -> usize {
        match self {
            Self::Week => 7,
            Self::Day => 1,
        }
    }

    pub(crate) fn hours(self) -> f64 {
        24.0 * self.days() as f64
    }

    /// "1 week", "3 weeks".
    pub(crate) fn count(self, periods: usize) -> String {
        format!("{periods} {self}{}", if periods == 1 { "" } else { "s" })
    }
}

impl SystemBuilder {
    /// Sets the first day of period 1, so that results have dates.
    pub fn start_date(mut self, date: Date) -> Self {
        self.calendar.start = Some(date);
        self
    }
}

impl System {
    /// How long each period is.
    pub fn period_length(&self) -> PeriodLength {
        self.calendar.length
    }

    /// The first day of period 1, where the system has dates.
    pub fn start_date(&self) -> Option<Date> {
        self.calendar.start
    }

    /// The first and the last day of a period, where the system has dates.
    pub fn days(&self, period: Period) -> Option<(Date, Date)> {
        self.calendar.first_day(period).zip(self.calendar.last_day(period))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(crate) struct Calendar {
    pub length: PeriodLength,
    /// The first day of period 1.
    pub start: Option<Date>,
}

impl Calendar {
    pub fn first_day(&self, period: Period) -> Option<Date> {
        self.day((period.index() * self.length.days()) as i64)
    }

    pub fn last_day(&self, period: Period) -> Option<Date> {
        self.day((period.number() * self.length.days()) as i64 - 1)
    }

    /// The days from the start of the horizon to this one.
    pub fn offset(&self, day: Date) -> Option<i64> {
        Some(day.duration_since(self.start?).as_hours() / 24)
    }

    /// The day that lies so many after the start of the horizon.
    pub fn day(&self, offset: i64) -> Option<Date> {
        self.start?.checked_add(Span::new().try_days(offset).ok()?).ok()
    }

    /// "week 3", or "weeks 3 to 5" with any dates, of the periods at these indices.
    pub fn describe_all(&self, periods: std::ops::Range<usize>) -> String {
        let (first, last) = (Period::at(periods.start), Period::at(periods.end - 1));
        match self.first_day(first).zip(self.last_day(last)) {
            _ if first == last => self.describe(first),
            Some((from, to)) => format!("{}s {first} to {last} ({from} to {to})", self.length),
            None => format!("{}s {first} to {last}", self.length),
        }
    }

    /// "week 14", or "week 14 (2027-04-05)" where dates are known.
    pub fn describe(&self, period: Period) -> String {
        match self.first_day(period) {
            Some(day) => format!("{} {period} ({day})", self.length),
            None => format!("{} {period}", self.length),
        }
    }
}
