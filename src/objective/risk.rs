//! `risk`: each outage adds (C/C_max)·λ·(k − εᵢ + a), and a unit with none (C/C_max)·λ·(T + a).

use crate::error::Result;
use crate::system::Turns;

use super::data::Data;
use super::terms::Terms;

pub(super) fn terms(data: Data<'_>, turns: Turns) -> Result<Terms<'_>> {
    let (system, rates, ages) = (data.system, data.failure_rates()?, data.ages()?);
    let largest = system.units.iter().map(|unit| unit.capacity_mw).fold(f64::MIN_POSITIVE, f64::max);
    let hazard = move |u: usize, periods: f64| system.units[u].capacity_mw / largest * rates[u] * (periods + ages[u]);
    let constant = data.idle_units().map(|u| hazard(u, system.horizon() as f64)).sum();
    Ok(Terms::by_turn(constant, turns, move |o, turn, start| {
        hazard(system.outages[o].unit, (start + 1) as f64 - turn.interval.0)
    }))
}
