//! The outages that a user asks for by name.

use crate::error::{Error, Result};

use super::{System, nearest};

impl System {
    /// The positions in [`outages`](Self::outages) of those with these names, or of all where there is no name.
    /// A name is a unit's, for all its outages, `UNIT#2` for its second, or an outage's own.
    ///
    /// # Errors
    /// [`Error::Request`] where a name has no outage.
    pub fn find_outages(&self, names: &[impl AsRef<str>]) -> Result<Vec<usize>> {
        let names = || names.iter().map(AsRef::as_ref);
        let is_named = |o: usize, name: &str| {
            let (unit, outage) = (&self.unit_of(o).name, &self.outages[o]);
            unit == name || format!("{unit}#{}", outage.number) == name || outage.name.as_deref() == Some(name)
        };
        let outages = 0..self.outages.len();
        if let Some(name) = names().find(|name| !outages.clone().any(|o| is_named(o, name))) {
            return Err(Error::Request(match nearest(name, self.units.iter().map(|unit| unit.name.as_str())) {
                Some(known) if known == name => format!("unit {name:?} has no outage"),
                Some(known) => format!("there is no unit {name:?}; did you mean {known:?}?"),
                None => format!("there is no unit {name:?}"),
            }));
        }
        Ok(outages.filter(|&o| names().len() == 0 || names().any(|name| is_named(o, name))).collect())
    }
}
