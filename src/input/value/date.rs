//! Dates in their usual spellings.

use jiff::Span;
use jiff::civil::{Date, DateTime, ISOWeekDate, Time, Weekday, date};

/// Which comes first in 03/04/2027.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::input) enum Order {
    DayFirst,
    MonthFirst,
}

/// A date as each order reads it, with the time of day where one is given.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::input) enum Day {
    /// With the order that it gives away, if any.
    Sure(DateTime, Option<Order>),
    Either {
        day_first: DateTime,
        month_first: DateTime,
    },
}

/// English, German, French and Spanish. Any beginning of three letters or more will do, if it fits one month.
const MONTHS: [&str; 12] = [
    "january januar jänner janvier enero",
    "february februar février febrero",
    "march märz mrz mars marzo",
    "april avril abril",
    "may mai mayo",
    "june juni juin junio",
    "july juli juillet julio",
    "august août agosto",
    "september septembre septiembre",
    "october oktober octobre octubre",
    "november novembre noviembre",
    "december dezember décembre diciembre",
];
const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday";

impl Day {
    pub fn parse(text: &str) -> Option<Self> {
        if text.len() > 60 {
            return None;
        }
        let text = text.to_lowercase();
        let (text, time) = split_time(&text)?;
        let sure = |day: Option<Date>, order| Some(Self::Sure(day?.to_datetime(time), order));
        let is_filler = |part: &str| part.is_empty() || ["of", "de", "年"].contains(&part) || begins(WEEKDAYS, part);
        let parts = text.split([' ', '\u{a0}', '-', '/', '.', ',', '年', '月', '日']).filter(|part| !is_filler(part));
        match parts.collect::<Vec<_>>()[..] {
            [year, week] if year.len() == 4 => sure(iso_week(year, week.strip_prefix('w')?), None),
            [year, month, day] if year.len() == 4 && year.parse::<u16>().is_ok() => sure(ymd(year, month, day), None),
            [month, day, year] | [day, month, year] if month_named(month).is_some() => {
                sure(ymd(year, month, day), None)
            }
            // 27-01-04 may begin with its year.
            [_, _, year] if year.len() == 2 && text.contains('-') => None,
            [first, second, year] => match (ymd(year, second, first), ymd(year, first, second)) {
                // No country writes the month first with points.
                (day_first, _) if text.contains('.') => sure(day_first, None),
                (Some(one), Some(other)) if one == other => sure(Some(one), None),
                (Some(one), Some(other)) => {
                    Some(Self::Either { day_first: one.to_datetime(time), month_first: other.to_datetime(time) })
                }
                (day_first, None) => sure(day_first, Some(Order::DayFirst)),
                (None, month_first) => sure(month_first, Some(Order::MonthFirst)),
            },
            _ => None,
        }
    }

    pub fn clue(self) -> Option<Order> {
        match self {
            Self::Sure(_, order) => order,
            Self::Either { .. } => None,
        }
    }

    /// The date under this order, or the cause and cure where it takes one and there is none.
    pub fn under(self, order: impl FnOnce() -> Option<Order>) -> Result<DateTime, String> {
        match self {
            Self::Sure(day, _) => Ok(day),
            Self::Either { day_first, month_first } => match order() {
                Some(Order::DayFirst) => Ok(day_first),
                Some(Order::MonthFirst) => Ok(month_first),
                None => Err(format!(
                    "the date is ambiguous, as the day or the month may come first; write {} or {}",
                    day_first.date(),
                    month_first.date()
                )),
            },
        }
    }
}

/// The date from 2000 to 2099 that a whole number stands for: a spreadsheet's count of days, or 20270104.
pub(in crate::input) fn from_number(number: usize) -> Option<Date> {
    match number {
        36_526..73_051 => date(1899, 12, 30).checked_add(Span::new().days(number as i64)).ok(),
        20_000_101..21_000_000 => {
            Date::new((number / 10_000) as i16, (number / 100 % 100) as i8, (number % 100) as i8).ok()
        }
        _ => None,
    }
}

/// Parts a date from its time of day. Seconds and a time zone are dropped.
fn split_time(text: &str) -> Option<(&str, Time)> {
    let Some((before, after)) = text.split_once(':') else { return Some((text, Time::midnight())) };
    let (day, hour) = before.rsplit_once([' ', 't'])?;
    let (hour, minute): (i8, i8) = (hour.parse().ok()?, after.get(..2)?.parse().ok()?);
    let time = match hour {
        24 => Time::MAX,
        1..=12 if after.ends_with("am") => Time::new(hour % 12, minute, 0, 0).ok()?,
        1..=12 if after.ends_with("pm") => Time::new(hour % 12 + 12, minute, 0, 0).ok()?,
        _ => Time::new(hour, minute, 0, 0).ok()?,
    };
    Some((day, time))
}

fn begins(names: &str, part: &str) -> bool {
    part.chars().count() >= 3 && names.split(' ').any(|name| name.starts_with(part))
}

fn month_named(part: &str) -> Option<i8> {
    super::consensus((1..).zip(MONTHS).filter(|(_, names)| begins(names, part)).map(|(month, _)| month))
}

fn ymd(year: &str, month: &str, day: &str) -> Option<Date> {
    let year = match year.len() {
        2 => 2000 + year.parse::<i16>().ok()?,
        4 => year.parse().ok()?,
        _ => return None,
    };
    let day = ["st", "nd", "rd", "th"].iter().find_map(|ending| day.strip_suffix(ending)).unwrap_or(day);
    Date::new(year, month.parse().ok().or_else(|| month_named(month))?, day.parse().ok()?).ok()
}

fn iso_week(year: &str, week: &str) -> Option<Date> {
    Some(ISOWeekDate::new(year.parse().ok()?, week.parse().ok()?, Weekday::Monday).ok()?.date())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_usual_spellings_give_one_day() {
        let spellings = "2027-03-15|2027/3/15|2027-03-15T00:00:00Z|2027-03-15 14:30|15.03.2027|15.3.27|15/03/2027|\
            3/15/27|3/15/2027 12:00:00 AM|15-03-2027|15-Mar-27|15 March 2027|Monday, March 15th, 2027|15. März 2027|\
            2027-W11|2027年3月15日";
        for text in spellings.split('|') {
            let day = Day::parse(text).map(|day| day.under(|| None).map(|time| time.date()));
            assert_eq!(day, Some(Ok(date(2027, 3, 15))), "{text}");
        }
        assert_eq!([46_461, 20_270_315].map(from_number), [Some(date(2027, 3, 15)); 2]);
    }

    #[test]
    fn doubtful_and_impossible_dates_are_not_guessed() {
        assert!(Day::parse("03/04/2027").unwrap().under(|| None).unwrap_err().contains("2027-04-03 or 2027-03-04"));
        for text in ["2027-02-30", "27-01-04", "03.15.2027", "March 2027", "15 Mar", "15 jui 2027", "1.000.000"] {
            assert_eq!(Day::parse(text), None, "{text}");
        }
    }
}
