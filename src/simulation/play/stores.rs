//! Stores from slice to slice: they give only where load would be lost, and refill as soon as they can.
//!
//! The one that could run longest at full power gives first, and the one with the least time left charges first
//! (Evans, Tindemans and Angeli, 2019). Of several that are empty, the first in the units table charges first.

use super::network::{DUST, Network};

#[derive(Debug, Clone)]
pub(in crate::simulation) struct Store {
    pub unit: usize,
    pub area: usize,
    pub energy_mwh: f64,
    pub charge_mw: f64,
    pub efficiency: f64,
    /// By period.
    pub inflow_mw: Vec<f64>,
}

/// The stores in one year.
pub(super) struct Stores<'a> {
    stores: &'a [Store],
    /// MWh by store.
    held: Vec<f64>,
    /// The stores that are in service, each with its hours left at full power and that power.
    order: Vec<(f64, usize, f64)>,
    pub are_full: bool,
}

impl<'a> Stores<'a> {
    pub fn new(stores: &'a [Store]) -> Self {
        Self { stores, held: vec![0.0; stores.len()], order: Vec::new(), are_full: false }
    }

    pub fn fill(&mut self) {
        self.held.iter_mut().zip(self.stores).for_each(|(held, store)| *held = store.energy_mwh);
        self.are_full = true;
    }

    /// Whether any would draw from the grid, given the MW of each.
    pub fn would_charge(&self, power: &[f64]) -> bool {
        let mut each = self.stores.iter().zip(&self.held).zip(power);
        each.any(|((store, &held), &power)| held < store.energy_mwh - DUST && store.charge_mw > 0.0 && power > 0.0)
    }

    pub fn take_inflow(&mut self, period: usize, hours: f64) {
        for (held, store) in self.held.iter_mut().zip(self.stores) {
            *held = store.energy_mwh.min(*held + store.inflow_mw[period] * hours);
        }
        self.note_if_full();
    }

    /// Serves what load they can for some hours, and charges from what is to spare. `power` is a store's MW in service.
    #[inline]
    pub fn run<const N: usize>(&mut self, network: &mut Network<N>, hours: f64, mut power: impl FnMut(usize) -> f64) {
        let is_short = network.is_short();
        self.order.clear();
        for (s, (store, &held)) in self.stores.iter().zip(&self.held).enumerate() {
            if is_short || held < store.energy_mwh - DUST {
                let power = power(s);
                self.order.extend((power > 0.0).then_some((if held > DUST { held / power } else { 0.0 }, s, power)));
            }
        }
        self.order.sort_by(|a, b| a.0.total_cmp(&b.0));
        for &(_, s, power) in self.order.iter().rev().filter(|_| is_short) {
            self.held[s] -= hours * network.send(self.stores[s].area, power.min(self.held[s] / hours).max(0.0));
        }
        for &(_, s, _) in &self.order {
            let (store, held) = (&self.stores[s], &mut self.held[s]);
            let kept = hours * store.efficiency;
            *held += kept * network.fetch(store.area, store.charge_mw.min((store.energy_mwh - *held) / kept).max(0.0));
        }
        self.note_if_full();
    }

    #[inline]
    fn note_if_full(&mut self) {
        self.are_full = self.held.iter().zip(self.stores).all(|(&held, store)| held >= store.energy_mwh - DUST);
    }
}
