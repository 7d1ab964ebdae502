//! Checks across tables, for what each table alone would let pass.

use crate::input::table::Table;
use crate::system::System;

/// Figures that are compared with each other must be counted in the same thing.
pub(super) fn check_denominations(units: &Table, demand: &Table) {
    let resources = units.family("need_").into_iter().map(|name| (format!("need_{name}"), format!("limit_{name}")));
    for (own, other) in resources.chain([("marginal_cost".into(), "price".into())]) {
        if let Some((one, another)) = units.denomination(&own).zip(demand.denomination(&other)).filter(|(a, b)| a != b)
        {
            let message = format!("this is in {one}, and `{other}` in {another}; expected both in the same");
            units.notes.error(units.note(&own, message));
        }
    }
}

/// Warns of the limits on resources that no outage needs.
pub(super) fn warn_of_idle_limits(system: &System, units: &Table, outages: Option<&Table>, demand: &Table) {
    for name in system.resources.iter().skip(1).map(|resource| &resource.name) {
        if ![units].into_iter().chain(outages).any(|table| table.has(&format!("need_{name}"))) {
            let message = format!("`limit_{name}` has no effect, as no outage has a `need_{name}`");
            demand.notes.warn(demand.note(&format!("limit_{name}"), message));
        }
    }
}
