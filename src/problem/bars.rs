//! Blackouts, start days and a first outage's spacing as one kind of rule: starts that an outage may not have.

use crate::system::{Period, System, Weekdays};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Bar {
    /// By position in the system.
    Blackout(usize),
    /// Of this outage, as is the next.
    StartDay(usize),
    FirstSpacing(usize),
}

impl Bar {
    /// Those that bear on an outage. None does where it cannot move and its breaches are tolerated.
    pub fn of(system: &System, o: usize) -> Vec<Self> {
        if system.tolerate && system.settled(o).is_some() {
            return Vec::new();
        }
        let (unit, waits) = (system.outages[o].unit, system.begun(o).is_none());
        let blackouts = system.blackouts.iter().enumerate();
        let blackouts = blackouts.filter(|(_, rule)| rule.covers(system, unit) && (waits || !rule.of_starts));
        let own = [
            (system.start_days_of(o) != Weekdays::ALL).then_some(Self::StartDay(o)),
            system.first_spacing(o).map(|_| Self::FirstSpacing(o)),
        ];
        blackouts.map(|(b, _)| Self::Blackout(b)).chain(own.into_iter().flatten().filter(|_| waits)).collect()
    }

    /// Says of each start of an outage that it bears on whether it is allowed.
    pub fn allows(self, system: &System, o: usize) -> impl Fn(usize) -> bool {
        let (length, now) = (system.length(o), system.now());
        move |start| match self {
            Self::Blackout(b) => {
                let rule = &system.blackouts[b];
                let (from, to) = (rule.from.max(now).index(), rule.to.index());
                to < from || start + if rule.of_starts { 1 } else { length } <= from || start > to
            }
            Self::StartDay(_) => system.is_start_day(o, Period::at(start)),
            Self::FirstSpacing(_) => {
                system.unit_of(o).age.unwrap_or(0.0) + start as f64 >= system.outages[o].min_spacing as f64
            }
        }
    }
}
