//! A system as it was read.

use serde_json::{Value, json};

use crate::input::reading::Reading;
use crate::system::{Period, System, Weekdays};

use super::json::FORMAT;
use super::listing;

/// The MW in service in each period, after ratings and the outages that have only one possible start.
pub(crate) fn settled_capacity(system: &System) -> Vec<f64> {
    let mut capacity = system.capacities();
    for (at, outage) in
        system.outages.iter().enumerate().filter(|(_, outage)| outage.earliest == outage.latest && !outage.optional)
    {
        let periods = capacity.iter_mut().enumerate().skip(outage.earliest.index()).take(outage.duration);
        periods.for_each(|(period, mw)| *mw = (*mw - system.lost(at, period)).max(0.0));
    }
    capacity
}

/// The days on which an outage may start, unless that is any.
pub(crate) fn start_days(system: &System, outage: usize) -> Option<String> {
    Some(system.start_days_of(outage)).filter(|&days| days != Weekdays::ALL).map(|days| days.to_string())
}

/// The document of `inspect`.
pub(crate) fn json(system: &System, reading: &Reading) -> Value {
    let units = system.units[..system.plants()].iter().enumerate().map(|(u, unit)| {
        let store = system.store(u);
        given(json!({
            "unit": unit.name,
            "capacity_mw": unit.capacity_mw,
            "area": unit.area,
            "forced_outage_rate": unit.forced_outage_rate,
            "failure_rate": unit.failure_rate,
            "age": unit.age,
            "weibull_shape": unit.weibull_shape,
            "weibull_scale": unit.weibull_scale,
            "marginal_cost": unit.marginal_cost,
            "repair_hours": unit.repair_hours,
            "energy_mwh": unit.energy_mwh,
            "charge_mw": store.map(|store| store.charge_mw),
            "efficiency": store.map(|store| store.efficiency),
            "inflow_mw": store.map(|store| store.mean_inflow()),
        }))
    });
    let outages = system.outages.iter().enumerate().map(|(o, outage)| {
        given(json!({
            "unit": system.units[outage.unit].name,
            "outage": outage.number,
            "name": outage.name,
            "duration": outage.duration,
            "earliest": outage.earliest.number(),
            "latest": outage.latest.number(),
            "fixed": outage.fixed,
            "lost_mw": outage.lost_mw,
            "preferred_start": outage.preferred_start.map(Period::number),
            "priority": outage.priority,
            "optional": outage.optional.then_some(true),
            "minor": outage.minor.then_some(true),
            "tie": system.unit_of(o).is_tie().then_some(true),
            "start_days": start_days(system, o),
            "overrun_chance": outage.overrun.map(|overrun| overrun.chance),
            "overrun": system.overrun(o).map(|(_, periods)| periods),
            "buffer": listing::buffer(system, o),
            "began": outage.began,
        }))
    });
    let periods = settled_capacity(system).into_iter().enumerate().map(|(index, capacity)| {
        given(json!({
            "period": index + 1,
            "start_date": system.calendar.first_day(Period::at(index)),
            "demand_mw": system.demand[index],
            "required_mw": system.required(index),
            "capacity_mw": capacity,
            "levelled_peak_mw": system.levelled_peak(index),
        }))
    });
    json!({
        "format": FORMAT,
        "system": system.name(),
        "summary": system.summary(),
        "capacity_mw": system.capacity(),
        "units": Value::from_iter(units),
        "outages": Value::from_iter(outages),
        "periods": Value::from_iter(periods),
        "caps": Value::from_iter(system.caps.iter().map(|cap| given(json!({
            "cap": cap.name,
            "units": cap.units.as_ref().map(|units| Vec::from_iter(units.iter().map(|&unit| &system.units[unit].name))),
            "from": cap.from,
            "to": cap.to,
            "of": cap.of,
            "per": cap.per,
            "limit": cap.limit,
        })))),
        "tables": reading.tables,
        "filled": reading.filled,
        "unread": reading.unread,
        "doubts": reading.doubts,
        "warnings": Value::from_iter(system.warnings().iter().map(ToString::to_string)),
    })
}

/// An object without the fields that have no value.
fn given(mut object: Value) -> Value {
    object.as_object_mut().into_iter().for_each(|fields| fields.retain(|_, value| !value.is_null()));
    object
}
