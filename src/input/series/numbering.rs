//! Steps that are numbered within each day: hours 1 to 24, half-hours 1 to 48, or 0030 to 2400.

use std::collections::HashMap;

use crate::input::table::MINUTES_A_DAY;

/// The minute of the day at which clocks change, near enough for any country.
const CHANGE_OF_CLOCKS: i64 = 120;

#[derive(Debug)]
pub(super) struct Numbering {
    /// The minutes in a step; `None` where 1430 is 14:30.
    step: Option<i64>,
    first: i64,
    /// The last number of an ordinary day.
    last: i64,
    /// By day, its last number and how many it has.
    days: HashMap<i64, (i64, i64)>,
}

impl Numbering {
    /// `numbers` has each row's day and number. `None` where they do not divide a day.
    pub fn of(numbers: impl Iterator<Item = (i64, i64)>) -> Option<Self> {
        let mut all: Vec<_> = numbers.collect();
        all.sort_unstable();
        all.dedup();
        let first = all.iter().map(|&(_, number)| number).min()?;
        let by_day = all.chunk_by(|a, b| a.0 == b.0).map(|day| (day[0].0, (day[day.len() - 1].1, day.len() as i64)));
        let days: HashMap<_, _> = by_day.collect();
        let mut ends: Vec<_> = days.values().copied().collect();
        ends.sort_unstable();
        let (last, count) = ends[ends.len() / 2];
        let slots = last + 1 - first.min(1);
        let step = match last {
            2300..=2400 if count < 1440 => None,
            23..=25 => Some(60),
            // Such as 0, 6, 12 and 18.
            ..23 if count < slots => Some(60),
            _ if slots > 0 && MINUTES_A_DAY % slots == 0 => Some(MINUTES_A_DAY / slots),
            _ => return None,
        };
        let last = step.map_or(last, |step| MINUTES_A_DAY / step - 1 + first.min(1));
        Some(Self { step, first, last, days })
    }

    /// Whether a step's number is that of its end, as with hours 1 to 24.
    pub fn counts_ends(&self) -> bool {
        self.first > 0 && (self.step.is_some() || self.last == 2400)
    }

    /// The minute of the day that a number stands for; `None` where no day has that number.
    /// Where a day's numbers run on through a change of clocks, they are brought back to the clock.
    pub fn minute(&self, day: i64, number: i64) -> Option<i64> {
        let Some(step) = self.step else {
            return (number % 100 < 60 && number <= 2400).then_some(number / 100 * 60 + number % 100);
        };
        let (last, count) = self.days[&day];
        let is_unbroken = count == last + 1 - self.first;
        let begins = (number - self.first.min(1)) * step;
        let shift = match (last - self.last) * step {
            60 if is_unbroken && begins >= CHANGE_OF_CLOCKS => -60,
            -60 if is_unbroken
                && begins >= CHANGE_OF_CLOCKS
                && super::timeline::may_change_clocks(day * MINUTES_A_DAY) =>
            {
                60
            }
            // A 25th hour beside a gap is the doubled one.
            _ if number == 25 && step == 60 && self.first == 1 => return Some(CHANGE_OF_CLOCKS),
            _ => 0,
        };
        (begins + shift < MINUTES_A_DAY).then_some(number * step + shift)
    }
}
