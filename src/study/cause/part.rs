//! A system taken apart into requirements that can be dropped or loosened one by one.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::schedule::Rule;
use crate::system::{CREW, Companion, System, Tolerance};

/// One requirement. Outages, rules and periods are named by position.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Part {
    /// The outage takes place: in its window, or where it began.
    Outage(usize),
    /// A period's demand and margin are met.
    Demand(usize),
    /// A resource keeps its limit in a period.
    Resource(usize, usize),
    Exclusion(usize),
    Blackout(usize),
    Precedence(usize),
    Together(Companion),
    Spacing(usize),
    /// The outage starts after the end of its unit's previous one.
    Order(usize),
}

impl Part {
    pub fn rule(self, system: &System) -> Rule {
        match self {
            Self::Outage(o) if system.begun(o).is_some() => Rule::Plan,
            Self::Outage(_) => Rule::Window,
            Self::Demand(_) => Rule::Demand,
            Self::Resource(CREW, _) => Rule::Crew,
            Self::Resource(..) => Rule::Resource,
            Self::Exclusion(_) => Rule::Exclusion,
            Self::Blackout(_) => Rule::Blackout,
            Self::Precedence(_) => Rule::Precedence,
            Self::Together(_) => Rule::Together,
            Self::Spacing(_) => Rule::Spacing,
            Self::Order(_) => Rule::Overlap,
        }
    }

    pub fn period(self) -> Option<usize> {
        match self {
            Self::Demand(p) | Self::Resource(_, p) => Some(p),
            _ => None,
        }
    }

    /// Whether both are one limit, in different periods.
    pub fn same_limit(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Demand(_), Self::Demand(_)) => true,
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
        let mut parts: Vec<_> = outages.clone().map(Part::Outage).chain(future(system).map(Part::Demand)).collect();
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

/// The MW that may be out in each period. It is negative where the whole fleet falls short.
pub(crate) fn room(system: &System) -> Vec<f64> {
    system.capacities().into_iter().enumerate().map(|(p, capacity)| capacity - system.required(p)).collect()
}

/// The share of a period's demand and margin that so many MW in service cover, beside its reserve and imports.
pub(crate) fn covered_share(system: &System, period: usize, in_service: f64) -> f64 {
    let forgiven = Tolerance::DEMAND.at(in_service) / 2.0;
    let left = in_service + forgiven + system.imports[period] - system.reserve[period];
    left / (system.demand[period] * (1.0 + system.safety_margin))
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
