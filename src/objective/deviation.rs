//! `deviation`: the periods by which each outage moves, times its priority. It counts from the standing plan or, where
//! that lacks the outage, from its preferred start. An outage with no start to count from adds nothing.

use crate::error::Result;

use super::data::Data;
use super::terms::Terms;

pub(super) fn terms(data: Data<'_>) -> Result<Terms<'_>> {
    let system = data.system;
    if system.replan.is_none() && system.outages.iter().all(|outage| outage.preferred_start.is_none()) {
        return Err(
            data.missing("--plan", "with the schedule to stay close to, or a `preferred_start` for some outage")
        );
    }
    Ok(Terms::table(0.0, |o, start| {
        system.asked(o).map_or(0.0, |asked| system.outages[o].priority * asked.index().abs_diff(start) as f64)
    }))
}
