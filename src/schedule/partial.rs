//! A schedule that lacks some outages. Each of those is kept far past any horizon, where it takes nothing from any period.

use crate::system::{Period, System, Tier};

use super::Schedule;

/// The index of the start of an outage that does not run.
pub(crate) const DECLINED: usize = 1 << 30;

impl Schedule {
    /// A schedule in which an outage may have no start. It is then declined or, unless it is optional, missing.
    pub fn partial(starts: impl IntoIterator<Item = Option<Period>>) -> Self {
        Self::new(starts.into_iter().map(|start| start.unwrap_or(Period::at(DECLINED))))
    }

    /// The start of an outage, by its position in [`System::outages`]; `None` where it is declined or missing.
    pub fn start(&self, outage: usize) -> Option<Period> {
        self.starts.get(outage).copied().filter(|start| start.index() != DECLINED)
    }

    /// This schedule with another start for one outage, or with none.
    pub(crate) fn with_start(mut self, outage: usize, start: Option<Period>) -> Self {
        self.starts[outage] = start.unwrap_or(Period::at(DECLINED));
        self
    }

    /// Whether no outage is missing.
    pub(crate) fn is_whole(&self, system: &System) -> bool {
        (0..self.starts.len()).all(|outage| self.start(outage).is_some() || system.may_decline(outage))
    }

    /// The optional outages that have no start.
    pub(crate) fn declined(&self, system: &System) -> impl Iterator<Item = usize> {
        (0..self.starts.len()).filter(|&outage| self.start(outage).is_none() && system.may_decline(outage))
    }

    /// The total priority of the outages that it declines.
    pub fn declined_priority(&self, system: &System) -> f64 {
        self.declined_in(system, Tier::All)
    }

    pub(crate) fn declined_in(&self, system: &System, tier: Tier) -> f64 {
        let outages = (0..system.outages.len()).filter(|&outage| self.start(outage).is_none());
        outages.map(|outage| system.weight(tier, outage)).sum::<f64>() + 0.0
    }

    /// Each outage that has a start, with that start.
    pub(crate) fn placed(&self) -> impl Iterator<Item = (usize, Period)> + Clone {
        (0..self.starts.len()).filter_map(|outage| Some((outage, self.start(outage)?)))
    }
}
