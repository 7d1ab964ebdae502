//! The days of the week on which an outage may start.

use std::fmt;

use jiff::civil::Weekday;

use super::{Period, System};

const NAMES: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

/// A bit for each day, from Monday.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Weekdays(u8);

impl Weekdays {
    pub const ALL: Self = Self(0x7f);

    pub fn has(self, day: Weekday) -> bool {
        self.0 >> day.to_monday_zero_offset() & 1 == 1
    }

    pub fn days(self) -> impl Iterator<Item = Weekday> {
        Weekday::Monday.cycle_forward().take(7).filter(move |&day| self.has(day))
    }
}

impl FromIterator<Weekday> for Weekdays {
    fn from_iter<I: IntoIterator<Item = Weekday>>(days: I) -> Self {
        Self(days.into_iter().fold(0, |bits, day| bits | 1 << day.to_monday_zero_offset()))
    }
}

/// "Fri Sat", as in a cell.
impl fmt::Display for Weekdays {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&Vec::from_iter(self.days().map(|day| NAMES[day.to_monday_zero_offset() as usize])).join(" "))
    }
}

impl System {
    /// The days on which an outage may start: its own, or else the system's. A fixed outage may start on any.
    pub(crate) fn start_days_of(&self, outage: usize) -> Weekdays {
        let outage = &self.outages[outage];
        outage.start_days.or(self.start_days).filter(|_| !outage.fixed).unwrap_or(Weekdays::ALL)
    }

    pub(crate) fn is_start_day(&self, outage: usize, start: Period) -> bool {
        let days = self.start_days_of(outage);
        days == Weekdays::ALL || self.calendar.first_day(start).is_none_or(|day| days.has(day.weekday()))
    }
}
