//! Batteries, pumped storage and reservoirs, and the simple view that planning takes of them.
//!
//! In each period and weather year, the stores of an area level its net load. Their output is then a series like a
//! renewable's. A store adds nothing to the capacity in service, and its [rating](System::rating) is the most that it
//! gives in the period, so that its outage is safely counted as that of any unit.

mod level;
mod peak;
mod smooth;

use std::sync::{Arc, OnceLock};

use super::builder::RatingRequest;
use super::grid::Series;
use super::{Basis, Load, Rating, Ratings, System, SystemBuilder, Unit};
use level::{Limits, level};

/// With no load to level, a store counts at what it can give for so many hours.
pub(crate) const FIRM_HOURS: f64 = 4.0;

/// A unit with `energy_mwh`, with its defaults filled in.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Store {
    pub unit: usize,
    pub energy_mwh: f64,
    pub charge_mw: f64,
    pub efficiency: f64,
    /// MW: one figure, or one for each period.
    pub inflows: Vec<f64>,
}

impl Store {
    pub fn inflow(&self, period: usize) -> f64 {
        self.inflows[period.min(self.inflows.len() - 1)]
    }

    pub fn mean_inflow(&self) -> f64 {
        self.inflows.iter().sum::<f64>() / self.inflows.len() as f64
    }
}

#[derive(Debug, Clone, PartialEq, Default)]
pub(crate) struct Stores {
    /// In the order of their units.
    pub all: Arc<[Store]>,
    /// Every unit's ratings as they were given, where there is a store.
    given: Ratings,
    /// `None` with no store, or no load to level.
    pub levelling: Option<Arc<Levelling>>,
}

/// What follows from the stores and the load. It is worked out again when a scenario changes the load.
#[derive(Debug)]
pub(crate) struct Levelling {
    /// What each store gives, and within that each weather year. What it draws is negative.
    pub outputs: Vec<Series>,
    /// By period, the MW that it takes off the peak of the whole.
    relief: Vec<f64>,
    /// The same for each area of the grid.
    area_relief: Vec<Vec<f64>>,
    /// For the checker to keep its finding in: a store and a period in which the output breaks the store's limits.
    pub breach: OnceLock<Option<(usize, usize)>>,
}

impl PartialEq for Levelling {
    fn eq(&self, other: &Self) -> bool {
        self.outputs == other.outputs
    }
}

impl SystemBuilder {
    /// Gives a store this natural inflow from period `from` to period `to`. Where these overlap, the last one counts.
    pub fn inflow(mut self, unit: impl Into<String>, from: usize, to: usize, inflow_mw: f64) -> Self {
        self.inflows.push(RatingRequest { unit: unit.into(), from, to, mw: inflow_mw });
        self
    }
}

impl Stores {
    /// `inflows` have the MW of each store's inflow where that is not the unit's own.
    pub(super) fn new(units: &[Unit], horizon: usize, ratings: &Ratings, inflows: &[Rating]) -> Self {
        let store = |(unit, own): (usize, &Unit)| {
            let energy_mwh = own.energy_mwh?;
            let mut by_period = vec![own.inflow_mw.unwrap_or(0.0)];
            for Rating { periods, mw, .. } in inflows.iter().filter(|inflow| inflow.unit == unit) {
                by_period.resize(horizon, by_period[0]);
                by_period[periods.start.min(horizon)..periods.end.min(horizon)].fill(*mw);
            }
            if by_period.iter().all(|&mw| mw == by_period[0]) {
                by_period.truncate(1);
            }
            let has_inflow = by_period.iter().any(|&mw| mw > 0.0);
            let charge_mw = own.charge_mw.unwrap_or(if has_inflow { 0.0 } else { own.capacity_mw });
            Some(Store { unit, energy_mwh, charge_mw, efficiency: own.efficiency.unwrap_or(1.0), inflows: by_period })
        };
        let all: Arc<[_]> = units.iter().enumerate().filter_map(store).collect();
        Self { given: if all.is_empty() { Ratings::default() } else { ratings.clone() }, all, levelling: None }
    }
}

impl System {
    pub(crate) fn store(&self, unit: usize) -> Option<&Store> {
        self.stores.all.binary_search_by_key(&unit, |store| store.unit).ok().map(|at| &self.stores.all[at])
    }

    /// Whether a unit is a store whose output is part of the net load, and not of the capacity in service.
    pub(crate) fn is_levelled(&self, unit: usize) -> bool {
        self.stores.levelling.is_some() && self.store(unit).is_some()
    }

    /// The ratings as the user gave them. Only a store's differ from those that planning counts.
    pub(super) fn given_ratings(&self) -> &Ratings {
        if self.stores.all.is_empty() { &self.ratings } else { &self.stores.given }
    }

    /// The stretches in which a store's inflow is not its unit's own.
    pub(crate) fn inflows_of(&self, store: &Store) -> Vec<Rating> {
        let (unit, periods) = (store.unit, Vec::from_iter(0..self.horizon()));
        let stretch = |own: &[usize]| Rating { unit, periods: own[0]..own[0] + own.len(), mw: store.inflow(own[0]) };
        let stretches = periods.chunk_by(|&a, &b| store.inflow(a) == store.inflow(b)).map(stretch);
        stretches.filter(|stretch| stretch.mw != self.units[unit].inflow_mw.unwrap_or(0.0)).collect()
    }

    /// The MW that levelling takes off the peak of an area, or of the whole, in the period at this index.
    pub(crate) fn relief(&self, area: Option<usize>, period: usize) -> f64 {
        let Some(levelling) = &self.stores.levelling else { return 0.0 };
        area.map_or(&levelling.relief, |area| &levelling.area_relief[area])[period]
    }

    /// The highest load less renewables and stores in the period at this index, where stores level it.
    pub(crate) fn levelled_peak(&self, period: usize) -> Option<f64> {
        self.stores.levelling.as_ref().and(self.load.as_ref()).map(|load| highest(load.net(period, 1.0)))
    }

    /// The stores in one of the areas that the load tells apart, by position among all stores.
    pub(crate) fn stores_in(&self, area: usize) -> impl Iterator<Item = (usize, &Store)> + Clone {
        let is_one = self.load.as_ref().is_none_or(|load| load.areas() == 1);
        self.stores.all.iter().enumerate().filter(move |(_, store)| is_one || self.grid.area_of[store.unit] == area)
    }

    /// This system with each store as plant of its rating. No use of the stores covers more demand.
    pub(crate) fn with_firm_stores(&self) -> System {
        let load = self.load.as_ref().map(|load| load.with_stored(Vec::new()));
        let mut system =
            System { ratings: self.given_ratings().clone(), stores: Stores::default(), load, ..self.clone() };
        system.derive_needs();
        system
    }

    /// Works out what the stores give, and their ratings. [`derive_needs`](Self::derive_needs) must follow it.
    pub(super) fn level(&mut self) {
        if self.stores.all.is_empty() {
            return;
        }
        let outputs = self.load.as_ref().map(|load| self.outputs(load));
        let counted = |(s, store): (usize, &Store), period: usize| match &outputs {
            None => self.given_rating(store.unit, period).min(store.energy_mwh / FIRM_HOURS + store.inflow(period)),
            Some(outputs) => {
                let years = outputs.chunks(outputs.len() / self.stores.all.len()).nth(s).unwrap_or_default();
                years.iter().flat_map(|year| &year[period]).copied().fold(0.0, f64::max)
            }
        };
        let own = self.stores.all.iter().enumerate().flat_map(|store| {
            (0..self.horizon()).map(move |p| Rating { unit: store.1.unit, periods: p..p + 1, mw: counted(store, p) })
        });
        let plant = (0..self.units.len()).filter(|&unit| self.store(unit).is_none());
        let ratings = plant.flat_map(|unit| self.given_ratings_of(unit)).chain(own);
        let is_firm = |unit: usize| outputs.is_none() || self.store(unit).is_none();
        self.ratings = Ratings::counting(&self.units, self.horizon(), ratings, is_firm);

        let (Some(outputs), Some(load)) = (outputs, &self.load) else { return };
        let (before, years) = (load.with_stored(Vec::new()), load.years.len());
        let of_area =
            |series: usize| sum(self.stores_in(series / years).map(|(s, _)| &outputs[s * years + series % years]));
        let after = load.with_stored((0..load.series().len()).map(of_area).collect());
        let (relief, area_relief) = self.reliefs(&before, &after);
        self.stores.levelling = Some(Levelling { outputs, relief, area_relief, breach: OnceLock::new() }.into());
        self.load = Some(after);
    }

    fn outputs(&self, load: &Load) -> Vec<Series> {
        let years = load.years.len();
        let mut outputs = vec![Series::new(); self.stores.all.len() * years];
        for area in (0..load.areas()).filter(|&area| self.stores_in(area).next().is_some()) {
            for period in 0..self.horizon() {
                let slice_hours = self.calendar.length.hours() / load.slices(period) as f64;
                let limits = self.stores_in(area).map(|(_, store)| Limits {
                    give: self.given_rating(store.unit, period),
                    draw: store.charge_mw,
                    efficiency: store.efficiency,
                    energy: store.energy_mwh / slice_hours,
                    inflow: store.inflow(period),
                });
                let limits = Vec::from_iter(limits);
                for year in 0..years {
                    let found = self.stores_in(area).zip(level(&load.unlevelled(area, year, period), &limits));
                    found.for_each(|((s, _), output)| outputs[s * years + year].push(output));
                }
            }
        }
        outputs
    }

    /// Where the load is not by area, areas share the relief by the most that their stores give.
    fn reliefs(&self, before: &Load, after: &Load) -> (Vec<f64>, Vec<Vec<f64>>) {
        let periods = || 0..self.horizon();
        let whole: Vec<_> = periods().map(|p| highest(before.net(p, 1.0)) - highest(after.net(p, 1.0))).collect();
        let of_area = |area: usize, p: usize| {
            if after.areas() > 1 {
                return highest(before.net_in(area, p, 1.0)) - highest(after.net_in(area, p, 1.0));
            }
            let most = self.stores.all.iter().map(|store| (self.grid.area_of[store.unit], self.rating(store.unit, p)));
            let (own, all) = most.fold((0.0, 0.0), |sums, (at, mw)| (sums.0 + f64::from(at == area) * mw, sums.1 + mw));
            if all > 0.0 { whole[p] * own / all } else { 0.0 }
        };
        let areas =
            Vec::from_iter((0..self.grid.areas.len()).map(|area| Vec::from_iter(periods().map(|p| of_area(area, p)))));
        // Where each area has a peak of its own, those are taken to fall together.
        match self.grid.basis {
            Basis::AreaPeaks => (periods().map(|p| areas.iter().map(|own| own[p]).sum()).collect(), areas),
            _ => (whole, areas),
        }
    }
}

fn highest(figures: Vec<f64>) -> f64 {
    figures.into_iter().fold(f64::NEG_INFINITY, f64::max)
}

/// It is empty where there are none.
fn sum<'a>(mut all: impl Iterator<Item = &'a Series>) -> Series {
    let mut sums = all.next().cloned().unwrap_or_default();
    all.for_each(|own| sums.iter_mut().flatten().zip(own.iter().flatten()).for_each(|(sum, mw)| *sum += mw));
    sums
}
