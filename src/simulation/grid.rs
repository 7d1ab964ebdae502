//! A system as the plain numbers that a year is played on.

use crate::error::{Error, Result};
use crate::system::{Load, System};

use super::play::{Asset, Chain, Grid, Store, Supply, Timeline, Weather};

/// The mean length of a forced outage, for a unit that states none.
pub(super) const USUAL_REPAIR_HOURS: f64 = 48.0;
/// The most units and ties times periods.
const MAX_RATINGS: usize = 50_000_000;

pub(super) fn load(system: &System) -> Result<&Load> {
    system.load.as_ref().ok_or_else(|| {
        Error::Request(
            "a simulation needs the load in each hour or slice, and the system has only a peak for each period; \
             add a load table"
                .into(),
        )
    })
}

pub(super) fn grid(system: &System) -> Result<Grid> {
    let (load, periods) = (load(system)?, 0..system.horizon());
    let area = |unit: usize| if load.areas() > 1 { system.grid.area_of[unit] } else { 0 };
    let (mut assets, mut stores) = (Vec::new(), Vec::new());
    for unit in 0..system.units.len() {
        let store = system.store(unit);
        assets.push(store.map_or(Asset::Plant { area: area(unit) }, |_| Asset::Store(stores.len())));
        stores.extend(store.map(|store| Store {
            unit,
            area: area(unit),
            energy_mwh: store.energy_mwh,
            charge_mw: store.charge_mw,
            efficiency: store.efficiency,
            inflow_mw: periods.clone().map(|period| store.inflow(period)).collect(),
        }));
    }
    for tie in system.grid.ties.iter().filter(|_| load.areas() > 1) {
        assets.extend([false, true].map(|reverse| tie.direction(reverse)).map(|(from, to, _)| Asset::Tie { from, to }));
    }
    if assets.len() * periods.len() > MAX_RATINGS {
        let count = assets.len() * periods.len();
        return Err(Error::TooLarge(format!(
            "units × periods is {count}, and the limit of a simulation is {MAX_RATINGS}; use longer periods"
        )));
    }
    let hours = system.calendar.length.hours() as usize;
    let timeline = Timeline::new(periods.clone().map(|period| load.slices(period)), hours);
    let weather = |year: usize| {
        let of_area = |area| periods.clone().flat_map(|period| load.unlevelled(area, year, period)).collect();
        Weather::new(&timeline, &Vec::from_iter((0..load.areas()).map(of_area)))
    };
    let weather = (0..load.years.len()).map(weather).collect();
    Ok(Grid { areas: load.areas(), timeline, weather, assets, chains: chains(system)?, stores })
}

fn chains(system: &System) -> Result<Vec<Chain>> {
    let chains = system.units.iter().map(|unit| match unit.chance_down() {
        Some(rate) => Ok(Chain::new(rate, unit.repair_hours.unwrap_or(USUAL_REPAIR_HOURS))),
        None => Err(Error::Request(format!(
            "a simulation needs `forced_outage_rate` in the units table, and unit {:?} has none",
            unit.name
        ))),
    });
    chains.collect()
}

/// Every asset at its rating, with no outage.
pub(super) fn rated(system: &System, grid: &Grid) -> Supply {
    Supply::new(grid.areas, system.horizon(), &grid.assets, |asset, period| {
        match asset.checked_sub(system.units.len()) {
            None => system.given_rating(asset, period),
            Some(way) => system.grid.ties[way / 2].direction(way % 2 == 1).2,
        }
    })
}

/// The assets that a unit's outage takes from: itself, or both ways of the tie that it stands for.
pub(super) fn assets_of(system: &System, grid: &Grid, unit: usize) -> std::ops::Range<usize> {
    match system.units[unit].tie.filter(|_| grid.areas > 1) {
        Some(tie) => system.units.len() + 2 * tie..system.units.len() + 2 * tie + 2,
        None => unit..unit + 1,
    }
}
