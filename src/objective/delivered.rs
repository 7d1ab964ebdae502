//! `delivered`: each stretch in service of length L adds C·(1 − e^(−λL))/λ.

use crate::error::Result;

use super::data::Data;
use super::terms::{Terms, working_time};

pub(super) fn terms(data: Data<'_>) -> Result<Terms<'_>> {
    let (system, rates) = (data.system, data.failure_rates()?);
    let stretch = move |u: usize, length: usize| system.units[u].capacity_mw * working_time(rates[u], length as f64);
    let constant = data.idle_units().map(|u| stretch(u, system.horizon())).sum();
    let between = stretch.clone();
    let outer = move |o: usize, start: usize| {
        let outage = &system.outages[o];
        let last = system.outages.get(o + 1).is_none_or(|next| next.unit != outage.unit);
        let before = if outage.number == 1 { start } else { 0 };
        let after = if last { system.horizon().saturating_sub(start + outage.duration) } else { 0 };
        stretch(outage.unit, before) + stretch(outage.unit, after)
    };
    Ok(Terms {
        stretch: Some(Box::new(move |o, length| between(system.outages[o].unit, length))),
        ..Terms::table(constant, outer)
    })
}
