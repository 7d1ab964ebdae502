//! Which columns give a row's time, and whether a table is a time series at all.

use std::collections::{BTreeMap, BTreeSet};

use crate::input::table::{Field, Row, Table, is_summary, is_total};
use crate::input::value::date::{self, Day, Order};
use crate::input::value::number::Number;
use crate::input::value::words;

/// The rows by which a table's layout is judged.
const SAMPLE: usize = 3000;

/// A column, or one of the headings that the settings list for it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::input) struct Source {
    name: &'static str,
    nth: usize,
}

impl Source {
    pub fn name(self) -> &'static str {
        self.name
    }

    pub fn of(self, row: Row) -> Field {
        let field = row.get(self.name);
        field.parts().nth(self.nth).unwrap_or(field)
    }
}

#[derive(Debug, Clone, Copy)]
pub(in crate::input) enum Days {
    /// A date, perhaps with its time.
    Stamped(Source),
    Parted {
        year: Source,
        month: Source,
        day: Source,
    },
    /// There are no dates: `hour` counts from the start of the horizon.
    Counted,
}

#[derive(Debug, Clone, Copy)]
pub(in crate::input) struct Layout {
    pub days: Days,
    /// A time of day, or the number of an hour or a shorter step.
    pub hour: Option<Source>,
    pub minute: Option<Source>,
}

impl Layout {
    /// `None` where the rows go by period. `takes_days` says whether a row for each day makes a series.
    pub fn of(table: &Table, takes_days: bool) -> Option<Self> {
        let first = table.rows().next()?;
        if table.is_stated("time") {
            return Some(Self::stated(table, first));
        }
        let source = |name: &'static str| table.has(name).then_some(Source { name, nth: 0 });
        let minute = source("minute");
        if let (Some(year), Some(month), Some(day)) = (source("year"), source("month"), source("day")) {
            let hour = ["hour", "period", "time"].into_iter().filter_map(source).find(|&hour| !is_dated(table, hour));
            return Some(Self { days: Days::Parted { year, month, day }, hour, minute });
        }
        let sources = ["time", "date", "hour", "period", "day"].into_iter().filter_map(source);
        let (dated, others): (Vec<_>, Vec<_>) = sources.partition(|&source| is_dated(table, source));
        let Some(&date) = dated.iter().find(|&&date| Sample::of(table, date, None).has_times()).or(dated.first())
        else {
            let hour = source("hour").or(source("time")).filter(|_| !table.has("period") && !table.has("day"))?;
            return Some(Self { days: Days::Counted, hour: Some(hour), minute: None });
        };
        let other = |name: &str| others.iter().copied().find(|source| source.name == name);
        if other("period").is_some_and(|period| !Sample::of(table, date, Some(period)).has_times()) {
            return None;
        }
        let alone = Sample::of(table, date, None);
        let hour = ["time", "hour", "period"].into_iter().find_map(other).filter(|_| !alone.has_times());
        let is_daily = takes_days && alone.days.len() * 2 > alone.rows;
        let is_series = alone.has_times() || !alone.is_weekly && (hour.is_some() || is_daily);
        is_series.then_some(Self { days: Days::Stamped(date), hour, minute: minute.filter(|_| hour.is_some()) })
    }

    /// The headings of `time` go from the year down to the minute, unless their own words say otherwise.
    fn stated(table: &Table, first: Row) -> Self {
        let mut parts: Vec<_> =
            (0..first.get("time").parts().count()).map(|nth| Source { name: "time", nth }).collect();
        let rank = |part: &Source| {
            let named = ["year", "month", "day"].iter().position(|name| words(part.of(first).heading()) == [*name]);
            if is_dated(table, *part) { Some(0) } else { named }
        };
        if parts.iter().filter_map(rank).count() >= if parts.len() > 2 { 3 } else { 1 } {
            parts.sort_by_key(|part| rank(part).unwrap_or(usize::MAX));
        }
        let (days, rest) = match parts[..] {
            [year, month, day, ..] if !is_dated(table, year) => (Days::Parted { year, month, day }, &parts[3..]),
            [hour] if !is_dated(table, hour) && Number::parse(hour.of(first).raw()).is_some() => {
                (Days::Counted, &parts[..])
            }
            _ => (Days::Stamped(parts[0]), &parts[1..]),
        };
        Self { days, hour: rest.first().copied(), minute: rest.get(1).copied() }
    }

    pub fn sources(self) -> Vec<Source> {
        let days = match self.days {
            Days::Stamped(date) => vec![date],
            Days::Parted { year, month, day } => vec![year, month, day],
            Days::Counted => Vec::new(),
        };
        days.into_iter().chain(self.hour).chain(self.minute).collect()
    }

    /// Leaves out the rows that sum up others, and the columns that could have given the time and do not.
    pub fn prepare(self, table: &mut Table) {
        let used = self.sources();
        for name in ["time", "date", "year", "month", "day", "hour", "minute", "period"] {
            if !used.iter().any(|source| source.name == name) {
                table.set_aside(name, None);
            }
        }
        table.leave_out(|row| {
            let label = row.texts().next().unwrap_or_default();
            let has_time = used[0].of(row).raw().contains(|c: char| c.is_ascii_digit());
            let is_remark = !has_time && (is_summary(label) || row.texts().nth(1).is_none());
            (is_remark || is_total(label)).then(|| "as totals or remarks".into())
        });
    }
}

/// A date in words or figures, or a number that stands for a time.
pub(super) fn day_in(text: &str) -> Option<Day> {
    Day::parse(text).or_else(|| match Number::parse(text)? {
        Number::Sure(number, _) => date::from_serial(number).map(|stamp| Day::Sure(stamp, None)),
        Number::Either { .. } => None,
    })
}

fn is_dated(table: &Table, source: Source) -> bool {
    let cells = || table.rows().take(300).map(|row| source.of(row).raw()).filter(|cell| !cell.is_empty()).take(20);
    // A count of hours passes through the numbers that a spreadsheet has for dates.
    let parse = if source.name == "hour" { Day::parse } else { day_in };
    cells().filter_map(parse).count() * 2 > cells().count()
}

/// The days of the first rows, each with what tells its rows apart.
struct Sample {
    days: BTreeMap<jiff::civil::Date, BTreeSet<String>>,
    rows: usize,
    is_weekly: bool,
}

impl Sample {
    fn of<'a>(table: &'a Table<'a>, date: Source, within: Option<Source>) -> Self {
        // A long table has a row for each area and weather year, so those of the first are enough.
        let whose = |row: Row<'a>| (row.get("area").raw(), row.get("weather_year").raw());
        let first = table.rows().next().map(whose);
        let rows = || table.rows().filter(|&row| Some(whose(row)) == first).take(SAMPLE);
        let under = |order: Order| {
            let mut days = BTreeMap::<_, BTreeSet<String>>::new();
            for row in rows() {
                if let Some(Ok(stamp)) = day_in(date.of(row).raw()).map(|day| day.under(|| Some(order))) {
                    days.entry(stamp.date).or_default().insert(within.unwrap_or(date).of(row).raw().into());
                }
            }
            days
        };
        let both = [Order::DayFirst, Order::MonthFirst].map(under);
        let is_weekly = both.iter().any(|days| {
            let first = days.keys().next().map(|day| day.weekday());
            days.len() > 1 && days.keys().all(|day| Some(day.weekday()) == first)
        });
        let [days, _] = both;
        Self { days, rows: rows().count(), is_weekly }
    }

    /// Whether most days have several rows that differ.
    fn has_times(&self) -> bool {
        self.days.values().filter(|within| within.len() > 1).count() * 2 > self.days.len()
    }
}
