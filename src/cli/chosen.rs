//! The outages that `--unit` names.

use crate::error::{Error, Result};
use crate::system::{System, nearest};

/// The outages named by their unit, as `UNIT#2` or by their own name, in the system's order; all where none is named.
pub(super) fn outages(system: &System, names: &[String]) -> Result<Vec<usize>> {
    let is_named = |o: usize, name: &String| {
        let (unit, outage) = (&system.unit_of(o).name, &system.outages[o]);
        unit == name || format!("{unit}#{}", outage.number) == *name || outage.name.as_ref() == Some(name)
    };
    let outages = 0..system.outages.len();
    if let Some(name) = names.iter().find(|name| !outages.clone().any(|o| is_named(o, name))) {
        return Err(Error::Request(match nearest(name, system.units.iter().map(|unit| unit.name.as_str())) {
            Some(known) if known == name => format!("unit {name:?} has no outage"),
            Some(known) => format!("there is no unit {name:?}; did you mean {known:?}?"),
            None => format!("there is no unit {name:?}"),
        }));
    }
    Ok(outages.filter(|&o| names.is_empty() || names.iter().any(|name| is_named(o, name))).collect())
}
