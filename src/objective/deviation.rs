//! `deviation`: the periods between each start and its start in the standing plan. A new outage adds nothing.

use crate::error::Result;

use super::terms::{Data, Terms};

pub(super) fn terms(data: Data<'_>) -> Result<Terms<'_>> {
    let system = data.system;
    if system.replan.is_none() {
        return Err(data.missing("--plan", "with the schedule to stay close to"));
    }
    Ok(Terms::table(0.0, |o, start| system.planned(o).map_or(0.0, |planned| planned.index().abs_diff(start) as f64)))
}
