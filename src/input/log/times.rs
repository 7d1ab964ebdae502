//! A log's times as instants, whatever zone they are written in.

use std::cell::Cell;

use jiff::civil::{DateTime, date};
use jiff::tz::{AmbiguousOffset, TimeZone};

use crate::input::notes::Notes;
use crate::input::table::{Field, Moment, Stated, Table};
use crate::input::value::date::{Day, Stamp, from_serial};
use crate::input::value::zone;
use crate::rates::log::{HOUR, OPEN, Time};

/// The zones whose short names mean one offset only, in hours ahead of UTC.
const SHORT_NAMES: [(&str, i64); 18] = [
    ("WET", 0),
    ("WEST", 1),
    ("BST", 1),
    ("CET", 1),
    ("CEST", 2),
    ("MEZ", 1),
    ("MESZ", 2),
    ("EET", 2),
    ("EEST", 3),
    ("SAST", 2),
    ("AEST", 10),
    ("AEDT", 11),
    ("EDT", -4),
    ("EST", -5),
    ("MDT", -6),
    ("MST", -7),
    ("PDT", -7),
    ("PST", -8),
];
/// Databases write "no end" as a day in the year 9999.
const NEVER: i16 = 9000;

pub(super) struct Times {
    /// Of the times that give none of their own.
    zone: Option<TimeZone>,
    has_zoned: Cell<bool>,
    has_bare: Cell<bool>,
}

impl Times {
    /// The log's own zone wins over the system's.
    pub fn new(own: Option<&Stated>, of_system: Option<TimeZone>, notes: &Notes) -> Self {
        let zone = own.and_then(|stated| {
            let zone = zone::named(stated.text());
            if zone.is_none() {
                notes.error(stated.note(zone::EXPECTED));
            }
            zone
        });
        Self { zone: zone.or(of_system), has_zoned: Cell::new(false), has_bare: Cell::new(false) }
    }

    /// The instant in a cell. A bare date is its first moment.
    pub fn start(&self, field: Field) -> Option<Time> {
        Some(self.of_cell(stamp(field)?, field, false))
    }

    /// As [`start`](Self::start), with nothing noted of a cell that may never be read.
    pub fn peek(&self, field: Field) -> Option<Time> {
        let stamp = serial(field).or_else(|| match field.peek_moment(None)? {
            Moment::Date(stamp) => Some(stamp),
            Moment::Number(_) => None,
        })?;
        Some(self.instant(stamp.time(), own_offset(stamp, field.raw()), false))
    }

    /// As [`start`](Self::start), where a bare date is included, and a blank or a word such as "open" means no end.
    pub fn end(&self, field: Field, start: Time) -> Option<Time> {
        let is_word = |word: &&str| field.raw().eq_ignore_ascii_case(word);
        if field.is_blank() || ["open", "ongoing", "unknown", "tbd", "tbc", "nat", "nan"].iter().any(is_word) {
            return Some(OPEN);
        }
        let stamp = stamp(field)?;
        if stamp.date.year() >= NEVER {
            return Some(OPEN);
        }
        let stamp = if stamp.clock.is_none() { stamp.date.tomorrow().ok()?.into() } else { stamp };
        // Of an hour that comes twice, the first is meant unless the event would then end before it begins.
        let first = self.of_cell(stamp, field, false);
        let end = if first < start { self.of_cell(stamp, field, true) } else { first };
        if end < start || end == start && stamp.clock.is_none() {
            field.refuse("the event ends before it begins; correct its start or its end");
            return None;
        }
        Some(end)
    }

    /// An instant as typed in a flag or a setting, or the cause and cure.
    pub fn typed(&self, text: &str) -> Result<Time, String> {
        let day =
            Day::parse(text.trim()).ok_or("expected a date such as 2024-06-01, or with a time, 2024-06-01T06:00")?;
        let stamp = day.under(|| None).map_err(|_| "the day or the month may come first; write it as 2024-06-01")?;
        Ok(self.instant(stamp.time(), own_offset(stamp, text), false))
    }

    /// The first moment of a day in the log's zone.
    pub fn midnight(&self, day: jiff::civil::Date) -> Time {
        self.instant(day.into(), None, false)
    }

    /// Warns where times with and without a zone stand together, and nothing says how they relate.
    pub fn check(&self, table: &Table) {
        if self.zone.is_none() && self.has_zoned.get() && self.has_bare.get() {
            let lines = table.mapping.lines("time_zone", "\"Europe/Paris\"");
            let cause = "some times give their zone, and the others are taken as UTC; to name theirs, write";
            table.notes.warn(table.note("start", format!("{cause} {lines}")));
        }
    }

    fn of_cell(&self, stamp: Stamp, field: Field, takes_later: bool) -> Time {
        let offset = own_offset(stamp, field.parts().last().map_or("", Field::raw));
        if offset.is_some() { &self.has_zoned } else { &self.has_bare }.set(true);
        self.instant(stamp.time(), offset, takes_later)
    }

    fn instant(&self, time: DateTime, own_offset: Option<Time>, takes_later: bool) -> Time {
        let of_zone = |zone: &TimeZone| match zone.to_ambiguous_timestamp(time).offset() {
            AmbiguousOffset::Unambiguous { offset } => offset.seconds().into(),
            AmbiguousOffset::Fold { after, .. } if takes_later => after.seconds().into(),
            AmbiguousOffset::Fold { before, .. } | AmbiguousOffset::Gap { before, .. } => Time::from(before.seconds()),
        };
        let offset = own_offset.or_else(|| self.zone.as_ref().map(of_zone)).unwrap_or(0);
        time.duration_since(date(1970, 1, 1).into()).as_secs() - offset
    }
}

fn stamp(field: Field) -> Option<Stamp> {
    serial(field).or_else(|| field.stamp())
}

/// A spreadsheet's count of days with a time of day, or seconds since 1970.
fn serial(field: Field) -> Option<Stamp> {
    field.raw().parse::<f64>().ok().filter(|number| number.fract() > 0.0 || *number > 1e8).and_then(from_serial)
}

/// The seconds ahead of UTC that a time gives itself, as a figure or by its zone's short name.
fn own_offset(stamp: Stamp, text: &str) -> Option<Time> {
    if let Some(minutes) = stamp.clock?.offset {
        return Some(Time::from(minutes) * 60);
    }
    let last = text.rsplit(' ').next()?.trim_matches(['(', ')']);
    SHORT_NAMES.iter().find(|(name, _)| name.eq_ignore_ascii_case(last)).map(|(_, hours)| hours * HOUR)
}
