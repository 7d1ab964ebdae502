//! The sheets of units and ratings.

use crate::report::workbook::Columns;
use crate::system::{Remarks, System};

use super::{Tables, share};

pub(super) fn add(tables: &mut Tables, system: &System) {
    units(tables, system);
    super::outages::add(tables, system);
    ratings(tables, system);
}

fn units(tables: &mut Tables, system: &System) {
    let units = Vec::from_iter(system.units[..system.plants()].iter().zip(0..));
    let mut columns = Columns::of(&units);
    columns.always("unit", |(unit, _)| unit.name.as_str().into());
    columns.always("capacity_mw", |(unit, _)| unit.capacity_mw.into());
    columns.add("area", |(unit, _)| unit.area.clone().into());
    columns.add("failure_rate", |(unit, _)| unit.failure_rate.into());
    columns.add("weibull_shape", |(unit, _)| unit.weibull_shape.into());
    columns.add("weibull_scale", |(unit, _)| unit.weibull_scale.into());
    columns.add("age", |(unit, _)| unit.age.into());
    columns.add("forced_outage_rate", |(unit, _)| unit.forced_outage_rate.map(share).into());
    columns.add("marginal_cost", |(unit, _)| unit.marginal_cost.into());
    columns.add("repair_hours", |(unit, _)| unit.repair_hours.into());
    columns.add("energy_mwh", |(unit, _)| unit.energy_mwh.into());
    columns.add("charge_mw", |(unit, _)| unit.charge_mw.into());
    columns.add("efficiency", |(unit, _)| unit.efficiency.map(share).into());
    columns.add("inflow_mw", |(unit, _)| unit.inflow_mw.into());
    columns.add("in_service_from", |&(_, u)| Some(*system.service(u).start()).filter(|first| first.index() > 0).into());
    columns.add("retires", |&(_, u)| {
        Some(*system.service(u).end()).filter(|last| last.number() < system.horizon()).into()
    });
    own_columns(tables, "units", &mut columns, system, |&(_, u), at| {
        Some(system.remarks.own_unit_cells.get(u)?.get(at)?)
    });
    tables.add("units", columns);
}

/// Adds the user's own columns that belong in this table, and tells the reader to pass them over.
pub(super) fn own_columns<'a, T>(
    tables: &mut Tables,
    table: &str,
    columns: &mut Columns<T>,
    system: &System,
    cell: impl Fn(&T, usize) -> Option<&'a str>,
) {
    let read = columns.header.len();
    for (at, heading) in system.remarks.own_columns.iter().enumerate() {
        if speaks_of_units(system, at) == (table == "units") {
            columns.own(heading, |item| cell(item, at));
        }
    }
    if columns.header.len() > read {
        tables.set_list(&format!("{table}.ignore"), columns.header[read..].iter().map(String::as_str));
    }
}

/// Whether an own column came from the units table, and no outage has a cell in it that differs from its unit's.
fn speaks_of_units(system: &System, at: usize) -> bool {
    let Remarks { own_cells, own_unit_cells, .. } = &*system.remarks;
    let mut outages = system.outages.iter().zip(own_cells);
    own_unit_cells.iter().all(|cells| at < cells.len())
        && outages.all(|(outage, cells)| {
            cells.get(at).is_none_or(|cell| own_unit_cells.get(outage.unit).is_none_or(|own| *cell == own[at]))
        })
}

/// Seasons, derates and all else that changes a unit's capacity while it is in service; and stores' inflows.
fn ratings(tables: &mut Tables, system: &System) {
    let of_unit = |unit: usize| {
        let service = system.service(unit);
        system.given_ratings_of(unit).filter(move |rating| {
            rating.mw != system.units[unit].capacity_mw
                && rating.periods.end > service.start().index()
                && rating.periods.start <= service.end().index()
        })
    };
    let inflows = system.stores.all.iter().flat_map(|store| system.inflows_of(store)).map(|inflow| (inflow, true));
    let rows: Vec<_> = (0..system.plants()).flat_map(of_unit).map(|rating| (rating, false)).chain(inflows).collect();
    let mut columns = Columns::of(&rows);
    columns.always("units", |(rating, _)| system.units[rating.unit].name.as_str().into());
    columns.always("from", |(rating, _)| (rating.periods.start + 1).into());
    columns.always("to", |(rating, _)| rating.periods.end.into());
    columns.always("capacity_mw", |(rating, is_inflow)| (!is_inflow).then_some(rating.mw).into());
    columns.add("inflow_mw", |(rating, is_inflow)| is_inflow.then_some(rating.mw).into());
    tables.add("ratings", columns);
}
