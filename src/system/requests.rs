//! Outages as requests: what was asked for, what may be declined, and what cannot move.

use super::{Outage, Period, System};

/// What a study adds to the system's own rules while it searches.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(crate) struct Held {
    /// Whether all outages that renew a unit keep their turn, as an objective that goes by age needs.
    pub in_turn: bool,
    /// The most priority that may be declined, by [`Tier`].
    pub declined: [Option<f64>; 2],
    /// Whether a schedule may yet decline less, so that no search among those that decline this much proves anything.
    pub is_unproven: bool,
}

/// What a study or the page has settled for an outage, over its own window and `optional`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pinned {
    /// Its window is narrowed to one start. It could move, so no breach of its is tolerated.
    Runs,
    Declined,
}

/// The outages whose priority counts when they are declined. A plan declines the least of each, in this order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Tier {
    All,
    /// Those of the standing plan.
    Standing,
}

impl Tier {
    pub const BOTH: [Self; 2] = [Self::All, Self::Standing];
}

impl System {
    /// The indices of the periods that are not history.
    pub(crate) fn future(&self) -> std::ops::Range<usize> {
        self.now().index()..self.horizon()
    }

    /// An outage's start in the standing plan, or else its preferred one.
    pub(crate) fn asked(&self, outage: usize) -> Option<Period> {
        self.planned(outage).or(self.outages[outage].preferred_start)
    }

    pub(crate) fn may_decline(&self, outage: usize) -> bool {
        let Outage { optional, pinned, .. } = self.outages[outage];
        optional && pinned != Some(Pinned::Runs) && self.begun(outage).is_none()
    }

    /// What it counts in a tier to decline this outage.
    pub(crate) fn weight(&self, tier: Tier, outage: usize) -> f64 {
        let counts = self.may_decline(outage) && (tier == Tier::All || self.planned(outage).is_some());
        if counts { self.outages[outage].priority } else { 0.0 }
    }

    /// The start of an outage that can neither move nor be declined.
    pub(crate) fn settled(&self, o: usize) -> Option<Period> {
        let outage = &self.outages[o];
        let only = Some(outage.earliest).filter(|&start| start == outage.latest && start >= self.now());
        self.begun(o).or(only.filter(|_| !outage.optional && outage.pinned.is_none()))
    }
}
