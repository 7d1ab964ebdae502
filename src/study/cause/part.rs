//! A system taken apart into requirements that can be dropped or loosened one by one.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::schedule::Rule;
use crate::system::{AreaSet, CREW, Companion, System, Tolerance};

/// One requirement. Outages, rules and periods are named by position.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Part {
    /// The outage takes place: in its window, or where it began.
    Outage(usize),
    /// A period's demand and margin are met in a set of areas, or in the whole.
    Demand(AreaSet, usize),
    /// A resource keeps its limit in a period.
    Resource(usize, usize),
    Exclusion(usize),
    Blackout(usize),
    Precedence(usize),
    Together(Companion),
    Spacing(usize),
    /// The outage starts after the end of its unit's previous one.
    Order(usize),
    /// A tie keeps its limit, or its reverse limit. Only a repair has it: a conflict counts it in the demand's room.
    Tie(usize, bool),
}

impl Part {
    pub fn rule(self, system: &System) -> Rule {
        match self {
            Self::Outage(o) if system.begun(o).is_some() => Rule::Plan,
            Self::Outage(_) => Rule::Window,
            Self::Demand(..) => Rule::Demand,
            Self::Resource(CREW, _) => Rule::Crew,
            Self::Resource(..) => Rule::Resource,
            Self::Exclusion(_) => Rule::Exclusion,
            Self::Blackout(_) => Rule::Blackout,
            Self::Precedence(_) => Rule::Precedence,
            Self::Together(_) => Rule::Together,
            Self::Spacing(_) => Rule::Spacing,
            Self::Order(_) => Rule::Overlap,
            Self::Tie(..) => Rule::Tie,
        }
    }

    pub fn period(self) -> Option<usize> {
        match self {
            Self::Demand(_, p) | Self::Resource(_, p) => Some(p),
            _ => None,
        }
    }

    /// Whether both are one limit, in different periods.
    pub fn same_limit(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Demand(a, _), Self::Demand(b, _)) => a == b,
            (Self::Resource(a, _), Self::Resource(b, _)) => a == b,
            _ => false,
        }
    }

    /// The outages without which it says nothing.
    pub fn outages(self, system: &System) -> Vec<usize> {
        match self {
            Self::Outage(o) => vec![o],
            Self::Spacing(o) if system.outages[o].number == 1 => vec![o],
            Self::Spacing(o) | Self::Order(o) => vec![o - 1, o],
            Self::Precedence(i) => vec![system.precedences[i].before, system.precedences[i].after],
            Self::Together(pair) => vec![pair.longest, pair.outage],
            _ => Vec::new(),
        }
    }
}

/// Some of a system's requirements.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Parts(BTreeSet<Part>);

impl Parts {
    pub fn new(parts: impl IntoIterator<Item = Part>) -> Self {
        Self(parts.into_iter().collect())
    }

    /// Every requirement that is not history.
    pub fn all(system: &System) -> Self {
        let (outages, waits) = (0..system.outages.len(), |o: usize| system.begun(o).is_none());
        let mut parts: Vec<_> = outages.clone().map(Part::Outage).collect();
        for (set, room) in system.binding_rooms() {
            parts.extend(future(system).filter(|&p| room[p] < f64::INFINITY).map(|p| Part::Demand(set, p)));
        }
        for (r, resource) in system.resources.iter().enumerate() {
            parts.extend(future(system).filter(|&p| resource.limit[p].is_finite()).map(|p| Part::Resource(r, p)));
        }
        parts.extend((0..system.exclusions.len()).map(Part::Exclusion));
        parts.extend((0..system.blackouts.len()).map(Part::Blackout));
        parts.extend(
            (0..system.precedences.len()).filter(|&i| waits(system.precedences[i].after)).map(Part::Precedence),
        );
        parts.extend(system.companions().map(Part::Together));
        parts.extend(outages.clone().filter(|&o| waits(o) && system.outages[o].min_spacing > 0).map(Part::Spacing));
        parts.extend(outages.filter(|&o| system.outages[o].number > 1).map(Part::Order));
        Self::new(parts)
    }

    pub fn has(&self, part: Part) -> bool {
        self.0.contains(&part)
    }

    pub fn iter(&self) -> impl Iterator<Item = Part> {
        self.0.iter().copied()
    }

    pub fn outages(&self) -> impl Iterator<Item = usize> {
        self.iter().map_while(|part| if let Part::Outage(o) = part { Some(o) } else { None })
    }

    /// The sets of areas whose demand is among them: the whole first, and then the smallest.
    pub fn area_sets(&self) -> Vec<AreaSet> {
        let mut sets: Vec<_> =
            self.iter().filter_map(|part| if let Part::Demand(set, _) = part { Some(set) } else { None }).collect();
        sets.dedup();
        sets.sort_by_key(|&set| (set != AreaSet::WHOLE, set.rank()));
        sets
    }

    /// Each of those sets with the MW that may be out in it by period; infinite where its demand is not among them.
    pub fn rooms(&self, system: &System) -> Vec<(AreaSet, Vec<f64>)> {
        let room = |set: AreaSet| {
            let kept = |(p, room)| if self.has(Part::Demand(set, p)) { room } else { f64::INFINITY };
            (set, system.room_in(set).into_iter().enumerate().map(kept).collect())
        };
        self.area_sets().into_iter().map(room).collect()
    }

    pub fn rules(&self, system: &System) -> BTreeSet<Rule> {
        self.iter().map(|part| part.rule(system)).collect()
    }

    /// These requirements without some, and without those that then speak of a missing outage.
    pub fn without(&self, system: &System, dropped: &[Part]) -> Self {
        let mut rest = self.clone();
        for part in dropped {
            rest.0.remove(part);
        }
        Self::new(rest.iter().filter(|part| part.outages(system).into_iter().all(|o| rest.has(Part::Outage(o)))))
    }
}

/// The periods that are not history.
pub(crate) fn future(system: &System) -> Range<usize> {
    system.now().index()..system.horizon()
}

/// The periods in which an outage may start. There are none where its window is past.
pub(crate) fn starts(system: &System, o: usize) -> Range<usize> {
    match system.begun(o) {
        Some(start) => start.index()..start.number(),
        None => system.outages[o].earliest.max(system.now()).index()..system.outages[o].latest.number(),
    }
}

/// The periods that are not history in which an outage may run.
pub(crate) fn reach(system: &System, o: usize) -> Range<usize> {
    let starts = starts(system, o);
    starts.start.max(system.now().index())..starts.end - 1 + system.outages[o].duration
}

/// An excess above this is past the checker's tolerance for every limit of the system.
pub(crate) fn clear_excess(system: &System) -> f64 {
    let limits =
        system.resources.iter().flat_map(|resource| &resource.limit).copied().filter(|limit| limit.is_finite());
    2.0 * Tolerance::DEMAND.at(limits.chain(system.capacities()).fold(0.0, f64::max))
}
