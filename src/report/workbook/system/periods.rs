//! The sheet of demand.

use crate::report::workbook::{Cell, Columns};
use crate::system::{Area, Basis, CREW, LOST_LOAD_COST, Period, System};

use super::Tables;

pub(super) fn add(tables: &mut Tables, system: &System) {
    tables.set("lost_load_cost", Some(system.lost_load_cost).filter(|&cost| cost != LOST_LOAD_COST));
    demand(tables, system);
}

/// A row for each period, or for each area in each period. A figure that never changes is a setting.
fn demand(tables: &mut Tables, system: &System) {
    let (areas, basis) = (&system.grid.areas, system.grid.basis);
    let has_own = areas.iter().flat_map(|area| area.reserve.iter().chain(&area.imports)).any(|&mw| mw != 0.0);
    let is_by_area = basis == Basis::AreaPeaks || has_own;
    // An area that only a tie names has no rows, as a demand of its own would need a load.
    let has_figures =
        |area: &&Area| [&area.demand, &area.reserve, &area.imports].iter().any(|mw| mw.iter().any(|&mw| mw != 0.0));
    let lacks_load = |position: usize| {
        system
            .load
            .as_ref()
            .is_some_and(|load| load.series().get(position * load.years.len()).is_some_and(Vec::is_empty))
    };
    let listed = areas.iter().enumerate().filter(|(position, area)| has_figures(area) || !lacks_load(*position));
    let places: Vec<_> = if is_by_area { listed.map(|(_, area)| Some(area)).collect() } else { vec![None] };
    let rows: Vec<_> = (0..system.horizon()).flat_map(|p| places.iter().map(move |&area| (p, area))).collect();
    let mut columns = Columns::of(&rows);
    columns.always("period", |&(p, _)| Period::at(p).into());
    columns.add("date", |&(p, _)| system.calendar.first_day(Period::at(p)).map(Cell::Date).into());
    columns.add("area", |(_, area)| area.map(|area| area.name.as_str()).into());
    let keys = columns.header.len();
    if basis != Basis::Slices {
        columns.always("demand_mw", |&(p, area)| area.map_or(&system.demand, |area| &area.demand)[p].into());
    }
    columns.add("price", |&(p, _)| system.price.as_ref().map(|price| price[p]).into());
    if is_by_area {
        columns.add("reserve_mw", |&(p, area)| area.map(|area| area.reserve[p]).filter(|&mw| mw != 0.0).into());
        columns.add("imports_mw", |&(p, area)| area.map(|area| area.imports[p]).filter(|&mw| mw != 0.0).into());
    }
    let mut by_period = |key: &str, figures: &[f64], usual: f64| match figures {
        [first, rest @ ..] if rest.iter().all(|figure| figure == first) => {
            tables.set(key, Some(*first).filter(|&figure| figure != usual));
        }
        _ => columns.always(key, |&(p, _)| figures[p].into()),
    };
    if is_by_area {
        // What is of no area. The rounding takes off what the sum has added.
        let rest = system.reserve[0] - areas.iter().map(|area| area.reserve[0]).sum::<f64>();
        by_period("reserve_mw", &[(rest * 1e9).round() / 1e9], 0.0);
    } else {
        by_period("reserve_mw", &system.reserve, 0.0);
        by_period("imports_mw", &system.imports, 0.0);
    }
    by_period("crew", &system.resources[CREW].limit, f64::INFINITY);
    // Each has a column, so that they keep their order.
    for resource in &system.resources[CREW + 1..] {
        columns.always(&format!("limit_{}", resource.name), |&(p, _)| resource.limit[p].into());
    }
    if columns.header.len() > keys {
        tables.add("demand", columns);
    }
}
