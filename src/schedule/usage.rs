//! What a schedule takes from each period.

use std::ops::Range;

use crate::system::{AreaSet, System};

use super::Schedule;

/// A schedule's figures by period index.
#[derive(Debug, Clone)]
pub(crate) struct Usage {
    /// The outages that run, in order.
    pub running: Vec<Vec<usize>>,
    /// The capacity in service, in MW.
    pub in_service: Vec<f64>,
    /// The same for each area; empty where there are none.
    pub by_area: Vec<Vec<f64>>,
    /// For each resource, how much of it is in use or in its turnaround.
    pub resources: Vec<Vec<f64>>,
}

impl Usage {
    /// With each outage at its planned length.
    pub fn new(system: &System, schedule: &Schedule) -> Self {
        Self::with_lengths(system, schedule, |o| system.outages[o].duration)
    }

    /// As the rules count it: each outage with its buffer.
    pub fn buffered(system: &System, schedule: &Schedule) -> Self {
        Self::with_lengths(system, schedule, |o| system.length(o))
    }

    pub(super) fn with_lengths(system: &System, schedule: &Schedule, length: impl Fn(usize) -> usize) -> Self {
        let horizon = system.horizon();
        let mut usage = Self {
            running: vec![Vec::new(); horizon],
            in_service: system.capacities(),
            by_area: system.area_capacities(),
            resources: vec![vec![0.0; horizon]; system.resources.len()],
        };
        schedule.placed().for_each(|(o, start)| usage.add(system, o, start.index(), length(o)));
        usage
    }

    pub(super) fn add(&mut self, system: &System, outage: usize, start: usize, length: usize) {
        self.count(system, outage, start, 0..length, 1.0);
    }

    pub(super) fn remove(&mut self, system: &System, outage: usize, start: usize, length: usize) {
        self.count(system, outage, start, 0..length, -1.0);
    }

    /// Counts one more period of an outage that has run for `length`.
    pub(super) fn lengthen(&mut self, system: &System, outage: usize, start: usize, length: usize) {
        self.count(system, outage, start, length..length + 1, 1.0);
    }

    /// Counts these steps of an outage, which are its last. A `sign` of −1 takes them away again.
    fn count(&mut self, system: &System, o: usize, start: usize, steps: Range<usize>, sign: f64) {
        let (outage, horizon) = (&system.outages[o], system.horizon());
        for p in start + steps.start..(start + steps.end).min(horizon) {
            match self.running[p].binary_search(&o) {
                Ok(at) => _ = self.running[p].remove(at),
                Err(at) => self.running[p].insert(at, o),
            }
            self.in_service[p] -= sign * system.lost(o, p);
            if let Some(&area) = system.grid.area_of.get(outage.unit) {
                self.by_area[area][p] -= sign * system.lost(o, p);
            }
        }
        for (r, resource) in system.resources.iter().enumerate().filter(|&(r, _)| !outage.needs[r].is_empty()) {
            let first = if steps.start == 0 { 0 } else { steps.start + resource.turnaround };
            for p in start + first..(start + steps.end + resource.turnaround).min(horizon) {
                self.resources[r][p] += sign * outage.need(r, p - start);
            }
        }
    }

    /// The MW in service in a set of areas, less what outages of its ties keep from it. This is what the demand rule
    /// holds against [`System::required_in`].
    pub fn available_to(&self, system: &System, set: AreaSet, period: usize) -> f64 {
        let ties = self.running[period].iter().filter(|&&o| system.unit_of(o).is_tie());
        self.in_service_in(set, period) - ties.map(|&o| system.lost_to(set, o, period)).sum::<f64>()
    }

    /// The MW in service in a set of areas.
    pub fn in_service_in(&self, set: AreaSet, period: usize) -> f64 {
        if set == AreaSet::WHOLE {
            self.in_service[period]
        } else {
            set.members().map(|a| self.by_area[a][period]).sum()
        }
    }
}
