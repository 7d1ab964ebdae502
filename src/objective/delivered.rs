//! `delivered`: each stretch in service of length L adds C·(1 − e^(−λL))/λ.

use crate::error::Result;
use crate::system::{Turn, Turns};

use super::data::Data;
use super::terms::{Terms, working_time};

pub(super) fn terms(data: Data<'_>, turns: Turns) -> Result<Terms<'_>> {
    let (system, rates) = (data.system, data.failure_rates()?);
    let stretch = move |u: usize, length: usize| system.units[u].capacity_mw * working_time(rates[u], length as f64);
    let constant = data.idle_units().map(|u| stretch(u, system.horizon())).sum();
    let between = stretch.clone();
    let outer = move |o: usize, turn: Turn, start: usize| {
        let outage = &system.outages[o];
        let before = if turn.previous.is_none() { start } else { 0 };
        let after = if turn.is_last { system.horizon().saturating_sub(start + outage.duration) } else { 0 };
        stretch(outage.unit, before) + stretch(outage.unit, after)
    };
    Ok(Terms {
        stretch: Some(Box::new(move |o, length| between(system.outages[o].unit, length))),
        ..Terms::by_turn(constant, turns, outer)
    })
}
