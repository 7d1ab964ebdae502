//! `cost`: for each period of an outage, MW lost × hours × max(price − marginal cost, 0).

use crate::error::Result;

use super::terms::{Data, Terms};

pub(super) fn terms(data: Data<'_>) -> Result<Terms<'_>> {
    let system = data.system;
    let prices = system.price.as_ref().ok_or_else(|| data.missing("price", "in the demand table, for every period"))?;
    let costs =
        data.column("marginal_cost", |u, unit| unit.marginal_cost.or(system.outages_of(u).is_empty().then_some(0.0)))?;
    Ok(Terms::table(0.0, move |o, start| {
        let outage = &system.outages[o];
        let margins =
            prices.iter().skip(start).take(outage.duration).map(|price| (price - costs[outage.unit]).max(0.0));
        outage.lost_mw * system.calendar.length.hours() * margins.sum::<f64>()
    }))
}
