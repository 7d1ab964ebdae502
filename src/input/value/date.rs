//! Dates in their usual spellings.

use jiff::civil::{Date, DateTime, ISOWeekDate, Weekday, date};
use jiff::{SignedDuration, Span};

use super::clock::Clock;

/// Which comes first in 03/04/2027.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::input) enum Order {
    DayFirst,
    MonthFirst,
}

/// A date, with the time of day where one is given.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::input) struct Stamp {
    pub date: Date,
    pub clock: Option<Clock>,
}

impl Stamp {
    /// By the local clock. A bare date is its first moment, and 24:00 that of the next day.
    pub fn time(self) -> DateTime {
        let seconds = self.clock.map_or(0, |clock| clock.seconds);
        DateTime::from(self.date).saturating_add(SignedDuration::from_secs(seconds.into()))
    }
}

impl From<Date> for Stamp {
    fn from(date: Date) -> Self {
        Self { date, clock: None }
    }
}

/// A stamp as each order reads it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::input) enum Day {
    /// With the order that it gives away, if any.
    Sure(Stamp, Option<Order>),
    Either {
        day_first: Stamp,
        month_first: Stamp,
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
        if let Some(stamp) = iso(text) {
            return Some(Self::Sure(stamp, None));
        }
        let text = interval_start(text).unwrap_or(text);
        if text.len() > 60 {
            return None;
        }
        let text = text.to_lowercase();
        if let Some(monday) = week(&text) {
            return Some(Self::Sure(monday.into(), None));
        }
        let parse = |(day, clock)| Self::parse_day(day, clock);
        split_time(&text).and_then(parse).or_else(|| split_hour(&text).and_then(parse))
    }

    fn parse_day(text: &str, clock: Option<Clock>) -> Option<Self> {
        let stamp = |date: Date| Stamp { date, clock };
        let sure = |day: Option<Date>, order| Some(Self::Sure(stamp(day?), order));
        let is_filler = |part: &str| part.is_empty() || ["of", "de", "年"].contains(&part) || is_weekday(part);
        let parts = text.split([' ', '\u{a0}', '-', '/', '.', ',', '年', '月', '日']).filter(|part| !is_filler(part));
        match parts.collect::<Vec<_>>()[..] {
            [digits] if digits.len() == 8 && clock.is_some() => sure(from_number(digits.parse().ok()?), None),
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
                (Some(one), Some(other)) => Some(Self::Either { day_first: stamp(one), month_first: stamp(other) }),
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
    pub fn under(self, order: impl FnOnce() -> Option<Order>) -> Result<Stamp, String> {
        match self {
            Self::Sure(day, _) => Ok(day),
            Self::Either { day_first, month_first } => match order() {
                Some(Order::DayFirst) => Ok(day_first),
                Some(Order::MonthFirst) => Ok(month_first),
                None => Err(format!(
                    "the date is ambiguous, as the day or the month may come first; write {} or {}, \
                     or set `date_order` in the system's settings",
                    day_first.date, month_first.date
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

/// As [`from_number`], from 1907 to 1999. Such a number is a date only where it could not be a period's.
pub(in crate::input) fn from_early_number(number: usize) -> Option<Date> {
    match number {
        2_600..36_526 => date(1899, 12, 30).checked_add(Span::new().days(number as i64)).ok(),
        19_070_101..20_000_101 => {
            Date::new((number / 10_000) as i16, (number / 100 % 100) as i8, (number % 100) as i8).ok()
        }
        _ => None,
    }
}

/// The time that a number stands for: as [`from_number`] with a fraction of a day, seconds or milliseconds since 1970,
/// or 202701041300 with or without seconds.
pub(in crate::input) fn from_serial(number: f64) -> Option<Stamp> {
    let (date, seconds) = match number {
        2e13..2.1e13 => return from_serial((number / 100.0).floor()),
        9e11..4e12 => return from_serial(number / 1000.0),
        2e11..2.1e11 => {
            let (day, time) = (number as u64 / 10_000, number as u64 % 10_000);
            let clock = Clock::parse(&format!("{}:{:02}", time / 100, time % 100))?;
            return Some(Stamp { date: from_number(day as usize)?, clock: Some(clock) });
        }
        9e8..4e9 => {
            (date(1970, 1, 1).checked_add(Span::new().days((number / 86_400.0) as i64)).ok()?, number % 86_400.0)
        }
        _ => (from_number(number as usize)?, number.fract() * 86_400.0),
    };
    // The last moment of a day, to the nearest minute, is the first of the next.
    let (date, minutes) = match (seconds / 60.0).round() as u32 {
        1440 => (date.tomorrow().ok()?, 0),
        minutes => (date, minutes),
    };
    Some(Stamp { date, clock: Some(Clock { seconds: minutes * 60, offset: None }) })
}

/// The first and last day of a year, or of a month such as `2027-06` or `June 2027`.
pub(in crate::input) fn year_or_month(text: &str) -> Option<(Date, Date)> {
    let text = text.to_lowercase();
    let first = match text.split([' ', '-', '/', '.']).collect::<Vec<_>>()[..] {
        [year] | [year, "0"] if year.len() == 4 => ymd(year, "1", "1").map(|first| (first, first.last_of_year())),
        [year, month] | [month, year] if year.len() == 4 && year.parse::<u16>().is_ok() => {
            ymd(year, month, "1").map(|first| (first, first.last_of_month()))
        }
        _ => None,
    };
    first.filter(|(first, _)| (1850..2200).contains(&first.year()))
}

/// The first half of an interval, such as `01.01.2027 00:00 - 01.01.2027 01:00` or `00:00-00:15`.
pub(in crate::input) fn interval_start(text: &str) -> Option<&str> {
    interval(text).map(|(start, _)| start)
}

pub(in crate::input) fn interval(text: &str) -> Option<(&str, &str)> {
    let clock = text.find(':')?;
    let halves = [" - ", " – ", "/", " to "].iter().find_map(|mark| text[clock..].split_once(mark));
    // After a date, a hyphen with no spaces opens an offset from UTC.
    let (first, second) = halves.or_else(|| text[clock..].split_once(['-', '–']).filter(|_| clock <= 2))?;
    second.contains(':').then(|| (&text[..clock + first.len()], second))
}

/// The usual case in a long series, without allocating: `2027-01-04`, with or without `13:00:00` and `Z` or `+01:00`.
fn iso(text: &str) -> Option<Stamp> {
    let pair = |digits: [u8; 2]| {
        digits.iter().all(u8::is_ascii_digit).then(|| ((digits[0] - b'0') * 10 + digits[1] - b'0') as i8)
    };
    let &[c1, c2, y1, y2, b'-', m1, m2, b'-', d1, d2, ref rest @ ..] = text.as_bytes() else { return None };
    let year = i16::from(pair([c1, c2])?) * 100 + i16::from(pair([y1, y2])?);
    let date = Date::new(year, pair([m1, m2])?, pair([d1, d2])?).ok()?;
    let (hour, minute, rest) = match *rest {
        [] => return Some(date.into()),
        [b' ' | b'T', h1, h2, b':', m1, m2, ref rest @ ..] => (pair([h1, h2])?, pair([m1, m2])?, rest),
        _ => return None,
    };
    let offset = match *rest.strip_prefix(b":00").unwrap_or(rest) {
        [] => None,
        [b'Z'] => Some(0),
        [sign @ (b'+' | b'-'), h1, h2, b':', m1, m2] => {
            Some((i16::from(pair([h1, h2])?) * 60 + i16::from(pair([m1, m2])?)) * if sign == b'-' { -1 } else { 1 })
        }
        _ => return None,
    };
    let seconds = (hour as u32 * 60 + minute as u32) * 60;
    (hour < 24 && minute < 60).then_some(Stamp { date, clock: Some(Clock { seconds, offset }) })
}

/// Parts a date from its time of day.
fn split_time(text: &str) -> Option<(&str, Option<Clock>)> {
    let Some((before, _)) = text.split_once(':') else { return Some((text, None)) };
    let (day, _) = before.rsplit_once([' ', 't'])?;
    Some((day, Some(Clock::parse(&text[day.len() + 1..])?)))
}

/// Parts a date from a bare hour, as in `2027-01-04t13`. The hour that comes twice may be marked, as in `02*`.
fn split_hour(text: &str) -> Option<(&str, Option<Clock>)> {
    let (day, hour) = text.trim_end_matches(['*', 'x']).rsplit_once([' ', 't'])?;
    Some((day, Some(Clock::parse(&format!("{hour}:00"))?)))
}

fn begins(names: &str, part: &str) -> bool {
    part.chars().count() >= 3 && names.split(' ').any(|name| name.starts_with(part))
}

fn is_weekday(part: &str) -> bool {
    part.starts_with(char::is_alphabetic) && begins(WEEKDAYS, part)
}

fn month_named(part: &str) -> Option<i8> {
    if !part.starts_with(char::is_alphabetic) {
        return None;
    }
    super::consensus((1..).zip(MONTHS).filter(|(_, names)| begins(names, part)).map(|(month, _)| month))
}

pub(in crate::input) fn ymd(year: &str, month: &str, day: &str) -> Option<Date> {
    let year = match year.len() {
        // As POSIX has it, 69 is 1969 and 68 is 2068.
        2 => year.parse::<i16>().ok().map(|year| year + if year < 69 { 2000 } else { 1900 })?,
        4 => year.parse().ok()?,
        _ => return None,
    };
    let day = ["st", "nd", "rd", "th"].iter().find_map(|ending| day.strip_suffix(ending)).unwrap_or(day);
    Date::new(year, month.parse().ok().or_else(|| month_named(month))?, day.parse().ok()?).ok()
}

/// The Monday of a week that comes with its year, as in `2027-W11` and `KW 11/2027`.
pub(in crate::input) fn week(text: &str) -> Option<Date> {
    let at = text.find(['w', 'W'])?;
    let label: String = text.chars().filter(|c| c.is_alphabetic()).flat_map(char::to_lowercase).collect();
    let numbers =
        |text| Vec::from_iter(str::split(text, |c: char| !c.is_ascii_digit()).filter(|part| !part.is_empty()));
    let (year, week) = match (&numbers(&text[..at])[..], &numbers(&text[at..])[..]) {
        (&[year], &[week]) | (&[], &[week, year]) if year.len() == 4 => (year, week),
        _ => return None,
    };
    let is_week = ["w", "wk", "week", "kw", "cw"].contains(&&*label);
    iso_week(year.parse().ok().filter(|_| is_week)?, week.parse().ok()?)
}

/// The Monday of a calendar week.
pub(in crate::input) fn iso_week(year: i16, week: i8) -> Option<Date> {
    Some(ISOWeekDate::new(year, week, Weekday::Monday).ok()?.date())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_usual_spellings_give_one_day() {
        let spellings = "2027-03-15|2027/3/15|2027-03-15T00:00:00Z|2027-03-15 14:30|15.03.2027|15.3.27|15/03/2027|\
            3/15/27|3/15/2027 12:00:00 AM|15-03-2027|15-Mar-27|15 March 2027|Monday, March 15th, 2027|15. März 2027|\
            2027-W11|2027-03-15T09|3/15/2027 02*|2027年3月15日";
        for text in spellings.split('|') {
            let day = Day::parse(text).map(|day| day.under(|| None).map(|stamp| stamp.date));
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
