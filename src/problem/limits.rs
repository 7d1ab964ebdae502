//! Demand, resources and exclusion groups as one kind of rule: what running jobs use must fit in each period's room.

use crate::system::System;

use super::Job;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum LimitKind {
    Demand,
    /// By position in the system.
    Resource(usize),
    /// By position in the system.
    Group(usize),
}

#[derive(Debug, Clone)]
pub(crate) struct Limit {
    pub kind: LimitKind,
    /// By period, with the rule's tolerance in it; infinite where nothing is limited.
    pub room: Vec<f64>,
    /// Uses and room times this are whole numbers, or so large that rounding them changes nothing that matters.
    pub scale: f64,
}

/// What a job takes from a limit in each of its periods.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Use {
    pub limit: usize,
    pub profile: Vec<f64>,
}

impl Limit {
    /// A use or a room as a whole number, in which sums are exact.
    pub fn whole(&self, figure: f64) -> f64 {
        (figure * self.scale).round()
    }
}

impl Use {
    /// The use, if it is the same in every period.
    pub fn flat(&self) -> Option<f64> {
        self.profile.iter().all(|&need| need == self.profile[0]).then_some(self.profile[0])
    }
}

/// The system's limits, demand first. Adds each job's uses of them.
pub(super) fn limits(system: &System, jobs: &mut [Job]) -> Vec<Limit> {
    let mut limits = Vec::new();
    let mut add = |kind, room: Vec<f64>, tolerance: f64, uses: Vec<(usize, Vec<f64>)>| {
        limits.push(limit(kind, room, tolerance, &uses));
        let position = limits.len() - 1;
        limits[position].room[..system.now().index()].fill(f64::INFINITY);
        for (o, profile) in uses.into_iter().filter(|(_, profile)| profile.iter().any(|&need| need > 0.0)) {
            jobs[o].uses.push(Use { limit: position, profile });
        }
    };
    let outages = || system.outages.iter().enumerate();
    let capacity = system.capacity();
    let spare = (0..system.horizon()).map(|p| capacity - system.required(p)).collect();
    add(
        LimitKind::Demand,
        spare,
        1e-6,
        outages().map(|(o, outage)| (o, vec![outage.lost_mw; outage.duration])).collect(),
    );
    for (r, resource) in system.resources.iter().enumerate() {
        if resource.limit.iter().any(|limit| limit.is_finite()) {
            add(
                LimitKind::Resource(r),
                resource.limit.clone(),
                1e-9,
                outages().map(|(o, outage)| (o, outage.needs[r].clone())).collect(),
            );
        }
    }
    for (g, group) in system.exclusions.iter().enumerate() {
        let members = group.units.iter().flat_map(|&unit| system.outages_of(unit));
        let uses = members.map(|o| (o, vec![1.0; system.outages[o].duration])).collect();
        add(LimitKind::Group(g), vec![group.limit as f64; system.horizon()], 0.0, uses);
    }
    limits
}

/// Where all uses have few decimals, the room is rounded down to as many. The same sets of jobs fit,
/// and no solver's tolerance can let one more in.
fn limit(kind: LimitKind, mut room: Vec<f64>, tolerance: f64, uses: &[(usize, Vec<f64>)]) -> Limit {
    let needs = || uses.iter().flat_map(|(_, profile)| profile);
    let holds = |scale: &f64| needs().all(|need| (need * scale).round() / scale == *need);
    let decimal = [1.0, 1e1, 1e2, 1e3, 1e4].into_iter().find(holds);
    for room in &mut room {
        *room = decimal.map_or(*room + tolerance, |scale| ((*room + tolerance) * scale).floor() / scale);
    }
    let total: f64 = uses.iter().map(|(_, profile)| profile.iter().copied().fold(0.0, f64::max)).sum();
    Limit { kind, room, scale: decimal.unwrap_or_else(|| 2f64.powi(50 - total.max(1.0).log2().ceil() as i32)) }
}
