//! The rows of a schedule's file: the outages that run, those that are declined, and those that are history.
//! A file with all three can be the standing plan of a later horizon.

use jiff::civil::Date;

use crate::schedule::Schedule;
use crate::system::{Outage, Period, System};

pub(crate) struct Listed<'a> {
    pub outage: &'a Outage,
    pub unit: &'a str,
    /// Among the system's outages; `None` for one that is history.
    pub position: Option<usize>,
    /// `None` for one that is declined, or history.
    pub start: Option<Period>,
    /// The first and the last.
    pub days: Option<(Date, Date)>,
}

impl Listed<'_> {
    /// A fixed outage gives up its number once it lies outside the horizon.
    pub fn number(&self) -> Option<usize> {
        self.outage.fixed_outside().is_none().then_some(self.outage.number)
    }

    pub fn end(&self) -> Option<Period> {
        self.start.map(|start| self.outage.end(start))
    }

    /// Why it has no start.
    pub fn absence(&self) -> Option<&'static str> {
        self.start.is_none().then_some(if self.position.is_some() { "declined" } else { "history" })
    }
}

/// In the system's order, with history last.
pub(crate) fn rows<'a>(system: &'a System, schedule: &Schedule) -> Vec<Listed<'a>> {
    let row = |outage: &'a Outage, position, start, days| Listed {
        outage,
        unit: &system.units[outage.unit].name,
        position,
        start,
        days,
    };
    let listed = (0..system.outages.len()).filter(|&o| schedule.start(o).is_some() || system.may_decline(o));
    let present = listed.map(|o| {
        let start = schedule.start(o);
        row(&system.outages[o], Some(o), start, start.and_then(|start| system.days_of(o, start)))
    });
    present.chain(system.history().map(|(outage, days)| row(outage, None, None, Some(days)))).collect()
}

/// Each outage's slack, where some may run late. Elsewhere it would only crowd a table.
pub(crate) fn slack(system: &System, schedule: &Schedule) -> Option<Vec<Option<usize>>> {
    system.outages.iter().any(|outage| outage.overrun.is_some()).then(|| system.slack(schedule).ok())?
}

/// An outage's buffer, where the system has a confidence.
pub(crate) fn buffer(system: &System, outage: usize) -> Option<usize> {
    system.confidence.map(|_| system.buffer(outage))
}
