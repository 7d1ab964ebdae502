//! An outage log: what took each unit out of service, and when.

use std::ops::Range;

/// Seconds since 1970, in UTC.
pub(crate) type Time = i64;

pub(crate) const HOUR: Time = 3600;
/// Operators often file one outage in pieces. Those of one kind that lie no further apart than this are one.
pub(crate) const LONGEST_BREAK: Time = HOUR;
/// The end of an event that has not ended.
pub(crate) const OPEN: Time = Time::MAX;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Forced,
    Planned,
    /// In reserve shutdown or laid up: neither in service nor out.
    Idle,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Event {
    pub start: Time,
    pub end: Time,
    pub kind: Kind,
    /// The share of the unit's capacity that it takes out: 1 for a full outage, and less for a derate.
    pub share: f64,
}

/// One unit's events, in any order.
#[derive(Debug, Clone, Default)]
pub(crate) struct History {
    pub unit: String,
    /// Its kind of plant, such as its fuel.
    pub plant: Option<String>,
    /// When it entered service, where that is known.
    pub since: Option<Time>,
    pub events: Vec<Event>,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Log {
    pub units: Vec<History>,
    pub endings: Vec<super::Ending>,
}

impl Event {
    pub fn is_full(&self) -> bool {
        self.share >= 1.0
    }
}

impl History {
    /// The part of a span in which the unit exists.
    pub fn within(&self, span: &Range<Time>) -> Range<Time> {
        self.since.map_or(span.start, |since| since.clamp(span.start, span.end))..span.end
    }

    /// Whether its events leave so much of the span's beginning or end empty that it hardly existed then.
    pub fn falls_short_of(&self, span: &Range<Time>) -> bool {
        /// Less than this share of the span bends no rate by much.
        const LEAST_SHARE: f64 = 1.0 / 3.0;
        /// The chance that so many events would miss that share, were they spread evenly.
        const CHANCE: f64 = 1e-3;
        let inside = || self.events.iter().filter(|event| event.end > span.start && event.start < span.end);
        let (Some(first), Some(last)) =
            (inside().map(|event| event.start).min(), inside().map(|event| event.end).max())
        else {
            return false;
        };
        let share = (first - span.start).max(span.end - last.min(span.end)) as f64 / (span.end - span.start) as f64;
        share >= LEAST_SHARE && (1.0 - share).powf(inside().count() as f64) < CHANCE
    }
}

impl Log {
    pub fn events(&self) -> impl Iterator<Item = &Event> + Clone {
        self.units.iter().flat_map(|unit| &unit.events)
    }

    /// From the first time that it names to the last.
    pub fn span(&self) -> Option<Range<Time>> {
        let times = self.events().flat_map(|event| [event.start, event.end]).filter(|&time| time != OPEN);
        Some(times.clone().min()?..times.max()?)
    }
}

/// "2024-06-01", or "2024-06-01 14:30" where that is not midnight in UTC.
pub(crate) fn spelt(time: Time) -> String {
    let moment = jiff::civil::date(1970, 1, 1).at(0, 0, 0, 0).saturating_add(jiff::SignedDuration::from_secs(time));
    let format = match time {
        _ if time % (24 * HOUR) == 0 => "%F",
        _ if time % 60 == 0 => "%F %H:%M",
        _ => "%F %T",
    };
    moment.strftime(format).to_string()
}
