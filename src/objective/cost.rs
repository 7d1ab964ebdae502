//! `cost`: for each period of an outage, MW lost × hours × max(price − marginal cost, 0).

use crate::error::Result;

use super::data::Data;
use super::period::Series;
use super::terms::Terms;

pub(super) fn terms(data: Data<'_>) -> Result<Terms<'_>> {
    let system = data.system;
    let prices = system.price.as_ref().ok_or_else(|| data.missing("price", "in the demand table, for every period"))?;
    let costs =
        data.column("marginal_cost", |u, unit| unit.marginal_cost.or(system.outages_of(u).is_empty().then_some(0.0)))?;
    let lost: Vec<_> = (0..system.outages.len()).map(|o| Series::lost(system, o)).collect();
    Ok(Terms::table(0.0, move |o, start| {
        let outage = &system.outages[o];
        let margin = |p: usize| (prices[p] - costs[outage.unit]).max(0.0);
        let running = start.min(system.horizon())..(start + outage.duration).min(system.horizon());
        let hours = system.calendar.length.hours();
        match lost[o].level() {
            Some(mw) => mw * hours * running.map(margin).sum::<f64>(),
            None => hours * running.map(|p| lost[o].at(p) * margin(p)).sum::<f64>(),
        }
    }))
}
