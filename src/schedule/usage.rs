//! What a schedule takes from each period.

use crate::system::{AreaSet, System};

use super::Schedule;

/// A schedule's figures by period index.
#[derive(Debug, Clone)]
pub(crate) struct Usage {
    /// The outages that run.
    pub running: Vec<Vec<usize>>,
    /// The capacity in service, in MW.
    pub in_service: Vec<f64>,
    /// The same for each area; empty where there are none.
    pub by_area: Vec<Vec<f64>>,
    /// For each resource, how much of it is in use.
    pub resources: Vec<Vec<f64>>,
}

impl Usage {
    pub fn new(system: &System, schedule: &Schedule) -> Self {
        let horizon = system.horizon();
        let mut usage = Self {
            running: vec![Vec::new(); horizon],
            in_service: system.capacities(),
            by_area: system.area_capacities(),
            resources: vec![vec![0.0; horizon]; system.resources.len()],
        };
        for (o, outage) in system.outages.iter().enumerate() {
            for p in schedule.running(system, o) {
                usage.running[p].push(o);
                usage.in_service[p] -= system.lost(o, p);
                if let Some(&area) = system.grid.area_of.get(outage.unit) {
                    usage.by_area[area][p] -= system.lost(o, p);
                }
            }
            for (used, profile) in usage.resources.iter_mut().zip(&outage.needs) {
                for (p, need) in schedule.running(system, o).zip(profile) {
                    used[p] += need;
                }
            }
        }
        usage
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
