//! The columns that make a unit a store, and a store's inflow by date.

use std::ops::Range;

use crate::input::table::{Field, Frame, MINUTES_A_DAY, Table};
use crate::system::{FIRM_HOURS, System, Unit};

use super::ratings::Steps;
use super::units::Rows;

/// The columns that say nothing without `energy_mwh`.
const OF_STORES: [&str; 3] = ["charge_mw", "efficiency", "inflow_mw"];

/// A register's "Energy (GWh)" is more often a year's output, and its "Efficiency" that of burning fuel.
pub(super) fn set_doubtful_aside(table: &mut Table) {
    let is_own = !table.is_stated("energy_mwh") && !table.heading("energy_mwh").eq_ignore_ascii_case("energy_mwh");
    let is_filled = || table.rows().all(|row| !row.get("energy_mwh").is_blank());
    if table.has("energy_mwh") && is_own && is_filled() {
        let lines = table.mapping.column_lines("energy_mwh", &[table.heading("energy_mwh")]);
        let cause = format!("as it would make every unit a store; if it is what each can hold, write {lines}");
        table.set_aside("energy_mwh", Some(cause));
    }
    for name in
        OF_STORES.into_iter().filter(|name| !table.has("energy_mwh") && !table.is_stated(name)).collect::<Vec<_>>()
    {
        table.set_aside(
            name,
            (name != "efficiency").then(|| "as only a store has it, and there is no `energy_mwh`".into()),
        );
    }
    table.set_aside_unless("repair_hours", |field| field.peek().is_some(), "numbers");
}

/// Fills in a unit whose capacity is known.
pub(super) fn read(rows: Rows, unit: &mut Unit) {
    let capacity = unit.capacity_mw;
    let energy = |field: Field| Some(field.figure()? * if field.is_time() { capacity } else { 1.0 });
    unit.energy_mwh = rows.agreed("energy_mwh", energy).map(|(mwh, _)| mwh);
    // An energy that cannot be read has its own error, and the figures that go with it need none.
    let is_meant = rows.0.iter().any(|row| !row.get("energy_mwh").is_blank());
    let [charge, efficiency, inflow] = OF_STORES.map(|name| rows.agreed(name, |field| field.figure()));
    if unit.is_store() {
        [unit.charge_mw, unit.efficiency, unit.inflow_mw] = [charge, efficiency, inflow].map(|own| Some(own?.0));
    } else if !is_meant {
        let given =
            |own: Option<(f64, Field)>| own.filter(|(mw, field)| *mw > 0.0 && field.is_given()).map(|own| own.0);
        (unit.charge_mw, unit.inflow_mw) = (given(charge), given(inflow));
        if let Some((_, field)) = efficiency.filter(|(_, field)| field.is_given()) {
            field.warn("this is not read, as the unit has no `energy_mwh` and so is no store");
        }
    }
}

/// A store's inflow as stretches of period indices with their MW. A period takes the mean of its days.
pub(super) fn inflows(unit: &Unit, dated: &Steps, frame: Frame) -> Vec<(Range<usize>, f64)> {
    let (days, usual) = (frame.length() / MINUTES_A_DAY, unit.inflow_mw.unwrap_or(0.0));
    let mean = |period: usize| {
        let each: Vec<_> = (0..days).map(|day| dated.on(period as i64 * days + day).unwrap_or(usual)).collect();
        if each.iter().all(|&mw| mw == each[0]) { each[0] } else { each.iter().sum::<f64>() / days as f64 }
    };
    let means: Vec<_> = (0..frame.horizon).filter(|_| !dated.is_empty()).map(|period| (period, mean(period))).collect();
    let stretches = means.chunk_by(|a, b| a.1 == b.1).map(|same| (same[0].0..same[0].0 + same.len(), same[0].1));
    stretches.filter(|&(_, mw)| mw != usual).collect()
}

pub(super) fn warn(system: &System, units: &Table) {
    let warn = |message: String| units.notes.warn(units.note("energy_mwh", message));
    if !system.stores.all.is_empty() && system.load.is_none() {
        warn(format!(
            "there is no load table for stores to level, so each counts at what it can give for {FIRM_HOURS} hours"
        ));
    }
    for store in system.stores.all.iter().filter(|store| store.charge_mw == 0.0 && store.mean_inflow() == 0.0).take(1) {
        let name = &system.units[store.unit].name;
        warn(format!(
            "store {name} can neither charge nor fill by an inflow, so it levels no load; give it one or the other"
        ));
    }
}
