//! `own`: the user's own cost of each start. Costs that cover the same start add up, and any other start costs 0.

use crate::error::Result;

use super::data::Data;
use super::terms::Terms;

pub(super) fn terms(data: Data<'_>) -> Result<Terms<'_>> {
    let outages = &data.system.outages;
    if outages.iter().all(|outage| outage.start_costs.is_empty()) {
        return Err(data.missing("cost", "in a costs table, with `outage`, `from` and `to`"));
    }
    Ok(Terms::table(0.0, |o, start| {
        let covering = outages[o].start_costs.iter().filter(|row| (row.from.index()..=row.to.index()).contains(&start));
        covering.map(|row| row.cost).sum::<f64>() + 0.0
    }))
}
