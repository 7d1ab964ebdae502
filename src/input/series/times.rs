//! The time of each row, as it is written.

use jiff::SignedDuration;
use jiff::civil::{Date, date};

use crate::input::table::{MINUTES_A_DAY, Row, Table};
use crate::input::value::clock::{Clock, SECONDS_A_DAY};
use crate::input::value::date::{Day, Order, Stamp, interval_start, ymd};
use crate::input::value::measure::Measure;
use crate::input::value::words;

use super::layout::{Days, Layout, Source, day_in};
use super::numbering::Numbering;

const EPOCH: Date = date(1970, 1, 1);

/// The minutes from 1970 to the beginning of a day.
pub(in crate::input) fn minute_of(day: Date) -> i64 {
    day.duration_since(EPOCH).as_mins()
}

pub(in crate::input) fn day_of(minute: i64) -> Date {
    EPOCH.saturating_add(SignedDuration::from_mins(minute.div_euclid(MINUTES_A_DAY) * MINUTES_A_DAY))
}

#[derive(Debug, Clone, Copy)]
pub(in crate::input) struct Point {
    pub minute: i64,
    /// The row's position among the table's.
    pub row: u32,
    pub offset: Option<i16>,
}

#[derive(Debug)]
pub(in crate::input) struct Times {
    pub points: Vec<Point>,
    /// Whether each time ends its step; `None` where nothing says.
    pub are_ends: Option<bool>,
    pub is_dated: bool,
    /// The column that notes on a row's time are put at.
    pub source: Source,
}

/// What a row says beside its date.
#[derive(Clone, Copy)]
enum Within {
    Nothing,
    Clock(Clock),
    Number(i64),
}

impl Times {
    /// `None` where some row's time could not be read.
    pub fn read(table: &Table, layout: Layout) -> Option<Self> {
        let source = layout.sources()[0];
        let mut times =
            Self { points: Vec::new(), are_ends: None, is_dated: !matches!(layout.days, Days::Counted), source };
        let order = order(table, layout);
        let mut above = Above::default();
        let mut read: Vec<_> = table.rows().filter_map(|row| read_row(row, layout, order, &mut above)).collect();
        if read.len() < table.rows().len() {
            return None;
        }
        move_closing_midnights(&mut read);
        let numbers = || {
            read.iter().filter_map(|&(day, within)| if let Within::Number(n) = within { Some((day, n)) } else { None })
        };
        let numbering = Numbering::of(numbers()).filter(|_| times.is_dated);
        let first_hour = numbers().map(|(_, number)| number).min().unwrap_or(0).min(1);
        let first = table.rows().next()?;
        let fields = || layout.sources().into_iter().map(|source| source.of(first));
        let of_heading = fields().find_map(|field| field.offset()).filter(|_| times.is_dated);
        for ((at, &(day, within)), row) in (0..).zip(&read).zip(table.rows()) {
            let (minute, offset) = match (within, &numbering) {
                (Within::Nothing, _) => (Some(0), None),
                (Within::Clock(clock), _) => (Some(i64::from(clock.seconds + 30) / 60), clock.offset),
                (Within::Number(hour), _) if !times.is_dated => (Some((hour - first_hour) * 60), None),
                (Within::Number(number), numbering) => (numbering.as_ref().and_then(|n| n.minute(day, number)), None),
            };
            let Some(minute) = minute else {
                layout
                    .hour?
                    .of(row)
                    .refuse("expected the number of an hour, or of a shorter step that divides the day");
                return None;
            };
            times.points.push(Point { minute: day * MINUTES_A_DAY + minute, row: at, offset: offset.or(of_heading) });
        }
        let says_ending =
            fields().any(|field| words(field.heading()).iter().any(|word| ["ending", "end", "he"].contains(&&**word)));
        let says_beginning =
            fields().any(|field| words(field.heading()).iter().any(|word| ["beginning", "start"].contains(&&**word)));
        let has_midnight_end =
            read.iter().any(|(_, within)| matches!(within, Within::Clock(clock) if clock.is_end_of_day()));
        let is_timeless = !times.is_dated || read.iter().all(|(_, within)| matches!(within, Within::Nothing));
        let stated = stated_stamps(table);
        times.are_ends = match numbering {
            _ if is_timeless || fields().any(|field| interval_start(field.raw()).is_some()) => Some(false),
            // Whatever they are called, hours 1 to 24 are the hours of their day.
            Some(numbering) if numbering.counts_ends() => Some(true),
            Some(_) => stated.or(Some(says_ending)),
            None => stated.or((says_ending || has_midnight_end).then_some(true)).or(says_beginning.then_some(false)),
        };
        check_counts_hours(table, layout).then_some(times)
    }
}

/// Some exports close each day with 00:00 under that day's own date, where they mean 24:00. The order of the rows shows it.
fn move_closing_midnights(read: &mut [(i64, Within)]) {
    let mut times: Vec<(i64, u32)> = read
        .iter()
        .filter_map(|&(day, within)| if let Within::Clock(clock) = within { Some((day, clock.seconds)) } else { None })
        .collect();
    times.dedup();
    let midnights = || times.windows(3).filter(|three| three[1].1 == 0);
    let closes_its_day = |three: &&[(i64, u32)]| {
        let mut of_its_day = [three[0], three[2]].into_iter().filter(|time| time.0 == three[1].0);
        of_its_day.next().is_some_and(|time| time.1 > SECONDS_A_DAY / 2) && of_its_day.next().is_none()
    };
    if midnights().filter(closes_its_day).count() * 2 <= midnights().count() {
        return;
    }
    for (_, within) in read {
        if let Within::Clock(Clock { seconds: seconds @ 0, .. }) = within {
            *seconds = SECONDS_A_DAY;
        }
    }
}

fn stated_stamps(table: &Table) -> Option<bool> {
    let stated = table.mapping.stamps.as_ref()?;
    match stated.text().to_lowercase().as_str() {
        "ending" => return Some(true),
        "beginning" => return Some(false),
        _ => table.notes.error(stated.note("expected \"beginning\" or \"ending\"")),
    }
    None
}

/// Bare numbers are hours only where their heading, or the settings, say so.
fn check_counts_hours(table: &Table, layout: Layout) -> bool {
    let says_hours = |word: &String| ["hour", "hours", "hr", "h", "snapshot", "snapshots", "index"].contains(&&**word);
    let is_in_doubt = matches!(layout.days, Days::Counted)
        && !table.has("hour")
        && table.measure("time") != Some(&Measure::Time(Some(1.0)))
        && !words(table.heading("time")).iter().any(says_hours);
    if is_in_doubt {
        let lines = table.mapping.measure_lines("time", "hours");
        table
            .notes
            .error(table.note("time", format!("expected time stamps; if these numbers count hours, write {lines}")));
    }
    !is_in_doubt
}

/// The order of day and month. Where no date shows it, the one under which the days follow each other does.
fn order(table: &Table, layout: Layout) -> Option<Order> {
    let Days::Stamped(date) = layout.days else { return None };
    let first = date.of(table.rows().next()?);
    if !matches!(day_in(first.raw()), Some(Day::Either { .. })) && !first.raw().get(..3)?.contains(['/', '-']) {
        return first.order();
    }
    first.order().or_else(|| {
        let is_unbroken = |order: &Order| {
            let days = table.rows().filter_map(|row| day_in(date.of(row).raw())?.under(|| Some(*order)).ok());
            let days: std::collections::BTreeSet<_> = days.map(|stamp| stamp.date).collect();
            days.iter().zip(days.iter().skip(1)).all(|(day, next)| day.tomorrow().is_ok_and(|day| day == *next))
        };
        crate::input::value::consensus([Order::DayFirst, Order::MonthFirst].into_iter().filter(is_unbroken))
    })
}

/// The date of the row above, as it is written and as it was read. Most rows have the same.
#[derive(Default)]
struct Above<'a> {
    texts: [&'a str; 3],
    stamp: Option<Stamp>,
}

/// The row's day since 1970, and its time in that day.
fn read_row<'a>(row: Row<'a>, layout: Layout, order: Option<Order>, above: &mut Above<'a>) -> Option<(i64, Within)> {
    let refuse = |source: Source, cause: String| source.of(row).refuse(cause);
    let mut texts = match layout.days {
        Days::Counted => [""; 3],
        Days::Stamped(date) => [date.of(row).text(), "", ""],
        Days::Parted { year, month, day } => [year, month, day].map(|part| part.of(row).text()),
    };
    // Beside a column of hours, the date may be given only once a day.
    if layout.hour.is_some() {
        texts.iter_mut().zip(above.texts).filter(|(text, _)| text.is_empty()).for_each(|(text, above)| *text = above);
    }
    let stamp = match (layout.days, above.stamp.filter(|_| above.texts == texts)) {
        (_, Some(stamp)) => stamp,
        (Days::Counted, _) => EPOCH.into(),
        (Days::Stamped(date), _) => {
            let day = day_in(texts[0]).ok_or_else(|| "expected a date or a time, such as 2027-01-04 13:00".into());
            day.and_then(|day| day.under(|| order)).map_err(|cause| refuse(date, cause)).ok()?
        }
        (Days::Parted { day, .. }, _) => {
            let [y, m, d] = texts.map(|text| whole_text(text).to_lowercase());
            let cause = || format!("year {y:?}, month {m:?} and day {d:?} are no date");
            Stamp::from(ymd(&y, &m, &d).ok_or_else(|| refuse(day, cause())).ok()?)
        }
    };
    *above = Above { texts, stamp: Some(stamp) };
    let within = match layout.hour {
        None => stamp.clock.map_or(Within::Nothing, Within::Clock),
        Some(hour) => {
            let found = within(hour.of(row).text(), layout.minute.map(|minute| minute.of(row).text()));
            found.ok_or_else(|| refuse(hour, "expected a time of day, or the number of an hour".into())).ok()?
        }
    };
    Some((minute_of(stamp.date) / MINUTES_A_DAY, within))
}

fn within(hour: &str, minute: Option<&str>) -> Option<Within> {
    let hour = interval_start(hour).unwrap_or(whole_text(hour));
    if hour.contains(':') {
        return Clock::parse(hour)
            .or_else(|| Day::parse(hour)?.under(|| Some(Order::DayFirst)).ok()?.clock)
            .map(Within::Clock);
    }
    if hour.ends_with(['m', 'M', '.']) && hour.contains(char::is_alphabetic) {
        let (number, half) = hour.split_at(hour.find(|c: char| !c.is_ascii_digit())?);
        return Clock::parse(&format!("{number}:00 {half}")).map(Within::Clock);
    }
    // The doubled hour may be marked, as in "02X" and "2*", and an hour may be "H01" or "0-1".
    let digits =
        hour.trim_start_matches(['H', 'h', 'E']).split(|c: char| !c.is_ascii_digit() && c != '.' && c != ',').next()?;
    let number: u32 = digits.parse().ok()?;
    match minute {
        Some(minute) => Clock::parse(&format!("{number}:{:0>2}", whole_text(minute))).map(Within::Clock),
        None => Some(Within::Number(number.into())),
    }
}

fn whole_text(text: &str) -> &str {
    text.strip_suffix(".0").or(text.strip_suffix(",0")).unwrap_or(text)
}
