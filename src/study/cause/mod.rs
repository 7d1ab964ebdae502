//! The causes of infeasibility that counting finds, with no search.

pub(crate) mod overload;
pub(crate) mod part;

use std::collections::BTreeSet;

use crate::system::{AreaSet, System};

use overload::Overload;
use part::{Part, Parts, clear_excess, future, starts};

#[derive(Debug)]
pub(super) enum Cause {
    /// These areas are short in this period with every unit in service.
    Short(AreaSet, usize),
    /// These requirements rule out every start of the outage, were it the only one.
    Nowhere {
        outage: usize,
        obstacles: BTreeSet<Part>,
    },
    Overload(Overload),
}

impl Cause {
    /// The requirements that it rests on.
    pub fn parts(&self) -> Parts {
        match self {
            Self::Short(set, period) => Parts::new([Part::Demand(*set, *period)]),
            Self::Nowhere { outage, obstacles } => Parts::new(obstacles.iter().copied().chain([Part::Outage(*outage)])),
            Self::Overload(overload) => overload.parts(),
        }
    }
}

/// Whether counting alone proves that the system has no schedule.
pub(super) fn is_evidently_infeasible(system: &System) -> bool {
    find(system, &Parts::all(system)).is_some()
}

/// A proof that these requirements cannot be kept together. Finding none proves nothing.
pub(super) fn find(system: &System, parts: &Parts) -> Option<Cause> {
    let (rooms, clearly) = (parts.rooms(system), clear_excess(system));
    for (set, room) in &rooms {
        let tightest = future(system).min_by(|&a, &b| room[a].total_cmp(&room[b]));
        if let Some(period) = tightest.filter(|&p| room[p] < -clearly) {
            return Some(Cause::Short(*set, period));
        }
    }

    let mut outages: Vec<_> = parts.outages().collect();
    outages.sort_by(|&a, &b| system.outages[b].lost_mw.total_cmp(&system.outages[a].lost_mw));
    let alone = Alone { system, parts, rooms: &rooms, clearly };
    let misfit = outages.into_iter().find_map(|outage| alone.misfit(outage));
    misfit.or_else(|| overload::find(system, parts, &rooms, clearly).map(Cause::Overload))
}

struct Alone<'a> {
    system: &'a System,
    parts: &'a Parts,
    rooms: &'a [(AreaSet, Vec<f64>)],
    /// An excess above this is past every tolerance.
    clearly: f64,
}

impl Alone<'_> {
    fn misfit(&self, outage: usize) -> Option<Cause> {
        let starts = starts(self.system, outage);
        let rule_out = |counts: &dyn Fn(&Part) -> bool| {
            starts.clone().all(|start| self.obstacles(outage, start).any(|part| counts(&part)))
        };
        if !rule_out(&|_| true) {
            return None;
        }
        let mut obstacles: BTreeSet<_> = starts.clone().flat_map(|start| self.obstacles(outage, start)).collect();
        // One limit that is to blame by itself makes a plainer cause than several together.
        let mut limits: Vec<_> = obstacles.iter().copied().filter(|part| part.period().is_some()).collect();
        limits.dedup_by(|a, b| a.same_limit(b));
        if let Some(limit) = limits.into_iter().find(|limit| rule_out(&|part| part.same_limit(limit))) {
            obstacles.retain(|part| part.same_limit(&limit));
        }
        Some(Cause::Nowhere { outage, obstacles })
    }

    /// What the outage breaks by itself, when it starts in this period.
    fn obstacles(&self, o: usize, start: usize) -> impl Iterator<Item = Part> {
        let (system, outage) = (self.system, &self.system.outages[o]);
        let running = start.max(system.now().index())..start + outage.duration;
        let (first, end) = (running.start, running.end);

        let demand =
            self.rooms.iter().filter(|(set, _)| system.is_in(outage.unit, *set)).flat_map(move |(set, room)| {
                (first..end).filter(move |&p| system.lost(o, p) - room[p] > self.clearly).map(|p| Part::Demand(*set, p))
            });
        let resources =
            outage.needs.iter().enumerate().filter(|(_, need)| !need.is_empty()).flat_map(move |(r, need)| {
                let over = move |&p: &usize| need[p - start] - system.resources[r].limit[p] > self.clearly;
                running.clone().filter(over).map(move |p| Part::Resource(r, p))
            });
        let groups = (0..system.exclusions.len()).filter(move |&g| {
            first < end && system.exclusions[g].limit == 0 && system.exclusions[g].units.contains(&outage.unit)
        });
        let blackouts = (0..system.blackouts.len()).filter(move |&b| {
            let blackout = &system.blackouts[b];
            first.max(blackout.from.index()) < end.min(blackout.to.number())
                && !blackout.of_starts
                && blackout.covers(system, outage.unit)
        });
        let served = system.unit_of(o).age.unwrap_or(0.0) + start as f64;
        let spacing = (outage.number == 1 && served < outage.min_spacing as f64).then_some(Part::Spacing(o));

        let rules = groups.map(Part::Exclusion).chain(blackouts.map(Part::Blackout)).chain(spacing);
        demand.chain(resources).chain(rules).filter(|&part| self.parts.has(part))
    }
}
