//! The units that a name in another table stands for: one, all of a `count`, or none where they were left out.

use std::collections::HashSet;
use std::ops::Range;

use crate::input::notes::shortened;
use crate::input::table::Field;
use crate::input::value::names::Names;

use super::units::Fleet;

/// Each name with the positions of its units. A unit's own name comes first, and wins.
pub(super) fn members(fleet: &Fleet) -> Vec<(String, Range<usize>)> {
    let own = fleet.entries.iter().enumerate().map(|(at, entry)| (entry.unit.name.clone(), at..at + 1));
    let mut seen = HashSet::new();
    own.chain(fleet.families.iter().cloned()).filter(|(name, _)| seen.insert(name.clone())).collect()
}

pub(super) struct Roster<'n> {
    pub names: Names<'n>,
    members: &'n [(String, Range<usize>)],
}

impl<'n> Roster<'n> {
    pub fn new(members: &'n [(String, Range<usize>)]) -> Self {
        Self { names: Names::new(members.iter().map(|(name, _)| name.as_str())), members }
    }

    pub fn find(&self, text: &str) -> Option<Range<usize>> {
        self.names.find(text).map(|at| self.members[at].1.clone())
    }

    /// As [`find`](Self::find), for `NAME` or `NAME#2`.
    pub fn find_outage(&self, text: &str) -> Option<(Range<usize>, Option<usize>)> {
        self.names.find_outage(text).map(|(at, number)| (self.members[at].1.clone(), number))
    }

    /// Whether a list is blank, or says "all".
    pub fn means_all(&self, field: Field) -> bool {
        let says_all = field.is_blank() || ["all", "all units", "*"].contains(&&*field.text().to_lowercase());
        says_all && self.find(field.text()).is_none()
    }

    /// The units that a cell lists. `otherwise` may know a name that is no unit's.
    pub fn listed(&self, field: Field, otherwise: impl Fn(&str) -> Option<Vec<usize>>) -> Vec<usize> {
        let mut units = Vec::new();
        for field in [field].into_iter().chain(field.run_on()) {
            let mut unknown = Vec::new();
            let whole = self.find(field.text()).is_none() && otherwise(field.text()).is_some();
            let names = if whole { vec![field.text()] } else { self.names.split(field.text()) };
            let count = names.len();
            for name in names {
                match self.find(name).map(Vec::from_iter).or_else(|| otherwise(name)) {
                    Some(none) if none.is_empty() => {
                        field.warn(format!("{name:?} was left out of the system, so this has no effect on it"))
                    }
                    Some(found) => units.extend(found),
                    None => unknown.push(name),
                }
                // No list has more without naming a unit twice, which is refused.
                if units.len() > 2 * self.members.len() {
                    return units;
                }
            }
            // Where no word is a name, the words are more likely one name than many.
            if unknown.len() == count && count > 0 && !field.text().contains([',', ';', '\n']) {
                let (name, hint) = (field.text(), field.hint(field.text(), &self.names));
                let lines = field.row().table().mapping.drop_lines(field.heading(), field.raw());
                let cure = if hint.is_empty() && !field.heading().is_empty() {
                    format!("; to leave its rows out, write {lines}")
                } else {
                    hint
                };
                field.refuse(format!("there is no unit named {:?}{cure}", shortened(name)));
            } else if !unknown.is_empty() {
                field.refuse_units(&unknown, &self.names);
            }
        }
        units
    }
}
