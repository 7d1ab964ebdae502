//! An outage log: what took each unit out of service, and when.

use std::ops::Range;

/// Seconds since 1970, in UTC.
pub(crate) type Time = i64;

pub(crate) const HOUR: Time = 3600;
/// The end of an event that has not ended.
pub(crate) const OPEN: Time = Time::MAX;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Forced,
    Planned,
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
    pub events: Vec<Event>,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Log {
    pub units: Vec<History>,
}

impl Event {
    pub fn is_full(&self) -> bool {
        self.share >= 1.0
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
