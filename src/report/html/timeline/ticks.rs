//! The marks along the time axis: months where dates are known, and otherwise period numbers.

use jiff::ToSpan;
use jiff::civil::Date;
use serde::Serialize;

use crate::system::Calendar;

const MOST_TICKS: usize = 15;
/// The share of the axis that a label needs.
const SHORTEST: f64 = 0.03;

/// A mark at the start of the stretch that it names, in periods from the left end.
#[derive(Debug, PartialEq, Serialize)]
pub(super) struct Tick {
    at: f64,
    len: f64,
    label: String,
}

pub(super) fn along(calendar: Calendar, horizon: usize) -> Vec<Tick> {
    let by_month = calendar.start.map(|start| months(start, calendar.length.days(), horizon));
    let marks = by_month.filter(|marks| marks.len() >= 3).unwrap_or_else(|| numbers(horizon));
    let ends = marks.iter().skip(1).map(|(at, _)| *at).chain([horizon as f64]);
    let tick = |((at, label), end): (&(f64, String), f64)| Tick { at: *at, len: end - at, label: label.clone() };
    // The last stretch may be too short for its label.
    marks.iter().zip(ends).map(tick).filter(|tick| tick.len >= SHORTEST * horizon as f64).collect()
}

fn numbers(horizon: usize) -> Vec<(f64, String)> {
    let steps = [1, 2, 4, 5].into_iter().chain((1..6).flat_map(|power| [1, 2, 3, 5].map(|m| m * 10usize.pow(power))));
    let step = steps.into_iter().find(|step| horizon.div_ceil(*step) <= MOST_TICKS).unwrap_or(horizon);
    (0..horizon).step_by(step).map(|index| (index as f64, (index + 1).to_string())).collect()
}

/// Every month, or every so many that they fit. The first mark and each January carry the year.
fn months(start: Date, days_a_period: usize, horizon: usize) -> Vec<(f64, String)> {
    let count = horizon * days_a_period / 30;
    let steps = [1, 2, 3, 6].into_iter().chain((12..).step_by(12));
    let step = steps.into_iter().find(|step| count / step <= MOST_TICKS).unwrap_or(1);
    let firsts = start.first_of_month().series(1.month());
    let month_number = |day: &Date| day.year().unsigned_abs() as usize * 12 + day.month() as usize - 1;
    let firsts = firsts.filter(|day| month_number(day).is_multiple_of(step));
    let placed = firsts.map(|day| (start.duration_until(day).as_hours() as f64 / 24.0 / days_a_period as f64, day));
    // A month that began within the week before the horizon is marked at its left end.
    let shown =
        placed.skip_while(|&(at, _)| at * days_a_period as f64 <= -7.0).take_while(|&(at, _)| at < horizon as f64);
    let label = |i, day: Date| day.strftime(if i == 0 || day.month() == 1 { "%b %Y" } else { "%b" }).to_string();
    shown.enumerate().map(|(i, (at, day))| (at.max(0.0), label(i, day))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::system::PeriodLength;

    #[test]
    fn a_month_is_marked_on_its_first_day() {
        let calendar = Calendar { length: PeriodLength::Week, start: Some(jiff::civil::date(2026, 11, 24)) };
        let ticks = along(calendar, 12);
        let marks: Vec<_> = ticks.iter().map(|tick| ((tick.at * 7.0).round(), tick.label.as_str())).collect();
        assert_eq!(marks, [(7.0, "Dec 2026"), (38.0, "Jan 2027"), (69.0, "Feb")]);
    }

    #[test]
    fn every_horizon_gets_a_few_marks() {
        for start in [None, Some(jiff::civil::date(2027, 1, 4))] {
            for horizon in [1, 2, 15, 16, 52, 365, 1000, 100_000] {
                let count = along(Calendar { length: PeriodLength::Day, start }, horizon).len();
                assert!((1..=MOST_TICKS + 1).contains(&count), "{count} marks on {horizon} days");
            }
        }
    }
}
