//! The plant and the load of the system as one, or of one area with the ties into it full.
//!
//! Every scope has all units, so that outages keep their positions. Those outside it have no MW.

use crate::objective::period::Series;
use crate::system::{AreaSet, System};

#[derive(Clone, Copy)]
pub(super) struct Scope<'a> {
    pub system: &'a System,
    pub area: Option<usize>,
}

impl Scope<'_> {
    pub fn set(self) -> AreaSet {
        self.area.map_or(AreaSet::WHOLE, AreaSet::only)
    }

    /// A unit's MW in the table of forced outages. A tie or a store has some only if it can be out.
    pub fn rating(self, unit: usize) -> Series {
        let (system, own) = (self.system, &self.system.units[unit]);
        let can_be_out = !system.outages_of(unit).is_empty() || own.chance_down() > Some(0.0);
        match own.tie {
            Some(tie) => Series::constant(
                system.grid.ties[tie].entering(self.set()).filter(|_| can_be_out).map_or(0.0, |way| way.2),
            ),
            None if !system.is_in(unit, self.set()) => Series::constant(0.0),
            None if !system.is_levelled(unit) => Series::rating(system, unit),
            None if !can_be_out => Series::constant(0.0),
            None => Series::rating(system, unit).map(|mw| rounded_up(mw, own.capacity_mw)),
        }
    }

    /// The load that these [ratings](Self::rating) must serve in each slice of a period, with the weather years end to end.
    /// The net load already counts on ties and stores, so what the table has of them is added back.
    pub fn load(self, period: usize, rating: impl Fn(usize) -> f64) -> Vec<f64> {
        let system = self.system;
        let mut slices = match (&system.load, self.area) {
            (Some(load), None) => load.net(period, 1.0),
            (Some(load), Some(area)) => load.net_in(area, period, 1.0),
            (None, area) => vec![area.map_or(&system.demand, |area| &system.grid.areas[area].demand)[period]],
        };
        let stores = system.stores.all.iter().map(|store| store.unit).filter(|&unit| system.is_levelled(unit));
        let counted_twice: f64 = stores.chain(system.plants()..system.units.len()).map(rating).sum();
        let more = counted_twice - self.set().inflow(&system.grid.ties);
        slices.iter_mut().for_each(|mw| *mw += more);
        slices
    }
}

/// What a store gives is no round figure, and would make the table's grid very fine. This has whole MW, or for a store
/// below 10 MW, two digits of its capacity.
fn rounded_up(mw: f64, capacity: f64) -> f64 {
    let steps_a_mw = 10f64.powf(1.0 - capacity.log10().floor()).clamp(1.0, 1000.0);
    (mw * steps_a_mw - 1e-6).ceil().max(0.0) / steps_a_mw
}
