//! The rules that tie outages to each other and to the calendar. Units and outages are named by position.

use super::{Period, System};

/// The crew's position among a system's resources.
pub(crate) const CREW: usize = 0;

/// Something that running outages share: the crew, a crane, a contractor.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Resource {
    pub name: String,
    /// By period; infinite where there is no limit.
    pub limit: Vec<f64>,
    /// The periods for which it stays taken after an outage ends, at the outage's last need.
    pub turnaround: usize,
}

/// At most `limit` of these units are out at once.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Exclusion {
    pub name: String,
    pub limit: usize,
    pub units: Vec<usize>,
}

/// The periods between the end of outage `before` and the start of outage `after` lie within the gaps.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Precedence {
    pub before: usize,
    pub after: usize,
    pub min_gap: usize,
    pub max_gap: Option<usize>,
}

/// Each of these outages runs within the longest of them.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Together {
    pub name: String,
    /// In order, and each of another unit.
    pub outages: Vec<usize>,
}

/// One outage of a [`Together`] group, and the longest, within which it must run.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Companion {
    pub group: usize,
    pub outage: usize,
    pub longest: usize,
}

impl System {
    /// What the groups ask that is not history. It is history for an outage that has begun, and for one that would
    /// have had to begin with another of its length.
    pub(crate) fn companions(&self) -> impl Iterator<Item = Companion> {
        let duration = |outage: usize| self.outages[outage].duration;
        let all = self.together.iter().enumerate().flat_map(move |(group, Together { outages, .. })| {
            let longest = outages.iter().copied().rev().max_by_key(|&outage| duration(outage));
            let others = outages.iter().filter(move |&&outage| Some(outage) != longest);
            others.filter_map(move |&outage| Some(Companion { group, outage, longest: longest? }))
        });
        all.filter(move |&Companion { outage, longest, .. }| {
            self.begun(outage).is_none() && (self.begun(longest).is_none() || duration(outage) < duration(longest))
        })
    }
}

/// No outage of these units runs in `from..=to`, or none starts then.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Blackout {
    /// `None` stands for every unit, and no tie.
    pub units: Option<Vec<usize>>,
    pub from: Period,
    pub to: Period,
    /// Whether an outage may run through it, and only not start.
    pub of_starts: bool,
}

impl Blackout {
    pub fn covers(&self, system: &System, unit: usize) -> bool {
        system.is_among(&self.units, unit)
    }
}
