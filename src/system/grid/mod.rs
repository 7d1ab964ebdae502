//! Areas, the ties between them, and what the demand rule asks of each set of areas.

mod flow;
mod load;
mod parts;
mod rooms;
mod sets;

use std::sync::Arc;

pub(crate) use flow::Flow;
pub(crate) use load::Load;
pub(super) use load::Series;
pub(super) use parts::GridParts;
pub use parts::{AreaDemand, LoadSeries};
pub(crate) use sets::AreaSet;
pub(super) use sets::connected;

use super::{Depth, System};

/// What a MWh of load that is not served costs, unless the system says otherwise.
pub(crate) const LOST_LOAD_COST: f64 = 10_000.0;

#[derive(Debug, Clone, PartialEq, Default)]
pub(crate) struct Grid {
    /// Two or more, or none where the system is one.
    pub areas: Vec<Area>,
    /// By unit, the position of its area; empty where there are no areas.
    pub area_of: Vec<usize>,
    pub ties: Vec<Tie>,
    /// By tie, its own name.
    pub named: Vec<Option<String>>,
    pub basis: Basis,
    pub needs: Arc<Needs>,
}

/// An area's figures by period. They are part of the system's own.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Area {
    pub name: String,
    /// Its peak, before renewables.
    pub demand: Vec<f64>,
    pub reserve: Vec<f64>,
    pub imports: Vec<f64>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Tie {
    pub from: usize,
    pub to: usize,
    pub capacity_mw: f64,
    pub reverse_mw: f64,
}

impl Tie {
    /// The area that it takes from, the area that it feeds, and its limit in MW.
    pub fn direction(self, reverse: bool) -> (usize, usize, f64) {
        if reverse { (self.to, self.from, self.reverse_mw) } else { (self.from, self.to, self.capacity_mw) }
    }

    /// What an outage of this depth leaves of it.
    pub fn less(self, depth: Depth) -> Self {
        let left = |mw: f64| mw - depth.of(mw);
        Self { capacity_mw: left(self.capacity_mw), reverse_mw: left(self.reverse_mw), ..self }
    }

    /// The direction in which it enters a set, if it crosses the set's border.
    pub fn entering(self, set: AreaSet) -> Option<(usize, usize, f64)> {
        (set.has(self.from) != set.has(self.to)).then(|| self.direction(set.has(self.from)))
    }
}

impl Grid {
    /// The names of a set's areas; none for the whole system.
    pub fn names(&self, set: AreaSet) -> Vec<String> {
        let members = (0..self.areas.len()).filter(|&area| set != AreaSet::WHOLE && set.has(area));
        members.map(|area| self.areas[area].name.clone()).collect()
    }

    /// "area A", "areas A, B and C".
    pub fn describe(&self, set: AreaSet) -> String {
        match &self.names(set)[..] {
            [] => "the system".into(),
            [only] => format!("area {only}"),
            [others @ .., last] => format!("areas {} and {last}", others.join(", ")),
        }
    }

    /// Each pair of areas whose ties enter a set, with the MW that they can bring in together.
    pub fn ties_into(&self, set: AreaSet) -> Vec<(usize, usize, f64)> {
        set.ties_into(&self.ties)
    }

    /// The same pairs by name.
    pub fn tie_names(&self, set: AreaSet) -> Vec<(String, String)> {
        let name = |area: usize| self.areas[area].name.clone();
        self.ties_into(set).into_iter().map(|(from, to, _)| (name(from), name(to))).collect()
    }
}

/// Which figures set the demand rule.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(crate) enum Basis {
    /// One peak for the whole system, so that ties play no part in the rule.
    #[default]
    Peak,
    /// A peak for each area.
    AreaPeaks,
    /// Every slice of the load, less its renewables.
    Slices,
}

/// What follows from the demand or the load. It is worked out again when a scenario changes them.
#[derive(Debug, Clone, PartialEq, Default)]
pub(crate) struct Needs {
    /// By period, the highest load less renewables; empty unless the slices set the rule.
    pub net_peak: Vec<f64>,
    /// The same with the safety margin on the load.
    pub whole: Vec<f64>,
    /// The connected sets of areas but that of all, by [rank](AreaSet::rank), each with the same figure by period.
    pub sets: Vec<(AreaSet, Vec<f64>)>,
}

impl System {
    /// The highest load less renewables in the period at this index, or its demand where that sets the demand rule.
    /// What stores take off the peak is taken off it.
    pub(crate) fn net_demand(&self, period: usize) -> f64 {
        self.grid.needs.net_peak.get(period).copied().unwrap_or_else(|| self.demand[period] - self.relief(None, period))
    }

    /// What the demand rule takes off the demand, in words: "renewables", "stores", or both.
    pub(crate) fn offsets(&self) -> impl Iterator<Item = &'static str> {
        (self.grid.basis == Basis::Slices && self.load.as_ref().is_some_and(Load::has_renewables))
            .then_some("renewables")
            .into_iter()
            .chain(self.stores.levelling.as_ref().map(|_| "stores"))
    }

    /// "less renewables and stores", as far as the demand rule counts those.
    pub(crate) fn less_offsets(&self) -> Option<String> {
        self.offsets().next().map(|_| format!("less {}", Vec::from_iter(self.offsets()).join(" and ")))
    }

    /// `factor` × an area's demand, less what its stores take off its peak, in the period at this index.
    pub(crate) fn peak_need(&self, area: usize, period: usize, factor: f64) -> f64 {
        self.grid.areas[area].demand[period] * factor - self.relief(Some(area), period)
    }

    /// The demand with its margin, less renewables and stores, in the period at this index.
    pub(crate) fn need(&self, period: usize) -> f64 {
        self.grid
            .needs
            .whole
            .get(period)
            .copied()
            .unwrap_or_else(|| self.demand[period] * (1.0 + self.safety_margin) - self.relief(None, period))
    }

    /// Works out the demand and the [`Needs`] from the figures that set the demand rule.
    pub(super) fn derive_needs(&mut self) {
        let (horizon, factor, grid) = (self.horizon(), 1.0 + self.safety_margin, &self.grid);
        let highest = |figures: Vec<f64>| figures.into_iter().fold(f64::NEG_INFINITY, f64::max);
        let mut needs = Needs::default();
        let slices = self.load.as_ref().filter(|_| grid.basis == Basis::Slices);
        if let Some(load) = slices {
            needs.net_peak = (0..horizon).map(|p| highest(load.net(p, 1.0))).collect();
            needs.whole = (0..horizon).map(|p| highest(load.net(p, factor))).collect();
        }
        if grid.basis != Basis::Peak && !grid.areas.is_empty() {
            needs.sets = connected(grid.areas.len(), &grid.ties).into_iter().map(|set| (set, Vec::new())).collect();
            for p in 0..horizon {
                let of_area = |a: usize| {
                    slices.map_or_else(|| vec![self.peak_need(a, p, factor)], |load| load.net_in(a, p, factor))
                };
                let highest = sets::highest_sums(&(0..grid.areas.len()).map(of_area).collect::<Vec<_>>());
                needs.sets.iter_mut().for_each(|(set, need)| need.push(highest[set.0]));
            }
        }
        self.grid.needs = needs.into();
    }
}
