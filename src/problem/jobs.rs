//! Outages as jobs: a cost for each start, and no cost where it may not start.

use std::ops::Range;

use crate::system::{Pinned, System, Tier};

use super::goal::exceeds;
use super::{DECLINED, FORBIDDEN, Judge, Use};

#[derive(Debug, Clone)]
pub(crate) struct Job {
    /// The outage's position in the system.
    pub outage: usize,
    pub duration: usize,
    /// The costs of periods cannot tell jobs of one kind apart. Kinds are numbered from 0.
    pub kind: usize,
    /// The start that `cost[0]` belongs to.
    pub first: usize,
    /// By start; [`FORBIDDEN`] where it may not start. Empty where it can start nowhere.
    pub cost: Vec<f64>,
    pub uses: Vec<Use>,
    /// `None` where it must run.
    pub decline: Option<Decline>,
}

/// What follows where a job does not run.
#[derive(Debug, Clone, PartialEq, Default)]
pub(crate) struct Decline {
    pub cost: f64,
    /// Each limit whose first row it takes from, and how much. This holds the priority that is declined to a total.
    pub uses: Vec<(usize, f64)>,
}

impl Job {
    pub fn window(&self) -> Range<usize> {
        self.first..self.first + self.cost.len()
    }

    /// The last start of a job that has one.
    pub fn last(&self) -> usize {
        self.window().end - 1
    }

    /// The periods in which it runs from this start; none where it is declined.
    pub fn running(&self, start: usize, horizon: usize) -> Range<usize> {
        start.min(horizon)..(start + self.duration).min(horizon)
    }

    /// The periods in which it might run. Only in a [plain](super::Problem::is_plain) problem are all in the horizon.
    pub fn reach(&self) -> Range<usize> {
        self.first..if self.cost.is_empty() { self.first } else { self.last() + self.duration }
    }

    /// The starts of its window at which it would run in a period.
    pub fn starts_covering(&self, period: usize) -> Range<usize> {
        self.starts_within(self.duration, period)
    }

    /// The starts of its window from which a span of this length holds a period.
    pub fn starts_within(&self, span: usize, period: usize) -> Range<usize> {
        (period + 1).saturating_sub(span).max(self.first)..(period + 1).min(self.window().end)
    }

    pub fn cost_at(&self, start: usize) -> f64 {
        match (self.cost.get(start.wrapping_sub(self.first)), &self.decline) {
            (Some(&cost), _) => cost,
            (None, Some(decline)) if start == DECLINED => decline.cost,
            (None, _) => FORBIDDEN,
        }
    }

    /// The allowed starts and then, where it may be, [`DECLINED`], with their costs.
    pub fn choices(&self) -> impl DoubleEndedIterator<Item = (usize, f64)> + Clone {
        self.starts().chain(self.decline.iter().map(|decline| (DECLINED, decline.cost)))
    }

    /// The allowed starts, with their costs.
    pub fn starts(&self) -> impl DoubleEndedIterator<Item = (usize, f64)> + Clone {
        self.window().zip(self.cost.iter().copied()).filter(|&(_, cost)| cost < FORBIDDEN)
    }

    /// Forbids every start that fails the test. Returns whether the window shrank.
    pub fn retain(&mut self, mut keep: impl FnMut(usize) -> bool) -> bool {
        let window = self.window();
        for (start, cost) in window.clone().zip(&mut self.cost) {
            if *cost < FORBIDDEN && !keep(start) {
                *cost = FORBIDDEN;
            }
        }
        self.cost.truncate(self.cost.iter().rposition(|&cost| cost < FORBIDDEN).map_or(0, |last| last + 1));
        let skipped = self.cost.iter().position(|&cost| cost < FORBIDDEN).unwrap_or(0);
        self.cost.drain(..skipped);
        self.first += skipped;
        self.window() != window
    }
}

pub(super) fn jobs(judge: &Judge<'_>) -> Vec<Job> {
    let system = judge.system;
    let tables: Vec<_> =
        judge.terms.iter().filter_map(|(terms, factor)| Some((terms.start.as_ref()?, factor))).collect();
    let jobs = system.outages.iter().enumerate().map(|(o, outage)| {
        let window = window(system, o);
        let cost =
            window.clone().map(|start| tables.iter().map(|(table, factor)| *factor * table(o, start)).sum()).collect();
        let charges = judge.terms.iter().filter_map(|(terms, factor)| Some(factor * terms.declined.as_ref()?(o)));
        // An outage that alone weighs more than may be declined must run.
        let is_light =
            |tier: Tier| system.held.declined[tier as usize].is_none_or(|most| !exceeds(system.weight(tier, o), most));
        let decline = (system.may_decline(o) && Tier::BOTH.into_iter().all(is_light))
            .then(|| Decline { cost: charges.sum::<f64>() + 0.0, uses: Vec::new() });
        Job { outage: o, duration: outage.duration, kind: 0, first: window.start, cost, uses: Vec::new(), decline }
    });
    jobs.collect()
}

/// The starts that an outage's window has left, or the one at which it began.
pub(crate) fn window(system: &System, o: usize) -> Range<usize> {
    match system.begun(o) {
        Some(start) => start.index()..start.number(),
        None if system.outages[o].pinned == Some(Pinned::Declined) => 0..0,
        None => system.outages[o].earliest.max(system.now()).index()..system.outages[o].latest.number(),
    }
}
