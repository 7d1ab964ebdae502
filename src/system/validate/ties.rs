//! Makes a unit of no capacity of each tie that an outage or a rule names, so that it has outages as any unit does.

use std::collections::HashSet;

use crate::error::{Fault, Place};
use crate::system::{SystemBuilder, Unit};

/// A name that nothing uses is only a label, and need not be unique.
pub(super) fn add_as_units(parts: &mut SystemBuilder) -> Vec<Fault> {
    if parts.grid.ties.iter().all(|tie| tie.name.is_none()) {
        return Vec::new();
    }
    let listed = parts.exclusions.iter().map(|group| &group.units);
    let listed =
        listed.chain(parts.blackouts.iter().map(|rule| &rule.units)).chain(parts.caps.iter().map(|cap| &cap.units));
    let used: HashSet<_> = parts.outages.iter().map(|outage| &outage.unit).chain(listed.flatten()).collect();
    let plants: HashSet<_> = parts.units.iter().map(|unit| &unit.name).collect();
    let (mut units, mut faults) = (Vec::<Unit>::new(), Vec::new());
    for (t, tie) in parts.grid.ties.iter().enumerate() {
        let Some(name) = tie.name.as_ref().filter(|name| used.contains(name) && !plants.contains(name)) else {
            continue;
        };
        if units.iter().any(|unit| unit.name == *name) {
            let message = format!("another tie is already named {name:?}");
            faults.push(Fault { place: Place::Tie(t), field: "name".into(), message });
        }
        units.push(Unit { tie: Some(t), ..Unit::new(name, 0.0).area(&tie.from) });
    }
    parts.units.extend(units);
    faults
}
