//! New blackouts and caps, and the ties that they or an outage name for the first time.

use crate::error::{Error, Result};
use crate::system::{Blackout, Cap, CapRequest, Period, System, Unit};

use super::first_fault;

impl System {
    /// This system with no outage of these units, or of any where there are none, in these periods.
    /// With `of_starts`, one may run through them, and none starts.
    pub(crate) fn with_blackout(&self, units: Vec<usize>, from: Period, to: Period, of_starts: bool) -> Result<System> {
        let last = Period::at(self.horizon() - 1);
        if from > last {
            return Err(Error::Request(format!("the blackout begins after the last period, {last}")));
        } else if to < from {
            return Err(Error::Request("the blackout ends before it begins".into()));
        }
        let mut system = self.clone();
        system.blackouts.push(Blackout { units: listed(units), from, to: to.min(last), of_starts });
        Ok(system)
    }

    /// This system with a cap on these units, or on all where there are none.
    pub(crate) fn with_cap(&self, units: Vec<usize>, request: CapRequest) -> Result<System> {
        let mut alone = self.bare().unit(Unit::new("any", 1.0)).cap(request).build().map_err(first_fault)?;
        let mut system = self.clone();
        system.caps.push(Cap { units: listed(units), ..alone.caps.remove(0) });
        Ok(system)
    }

    /// The names of the units and ties that an outage or a rule may have.
    pub(crate) fn unit_names(&self) -> impl Iterator<Item = &str> {
        let is_unused = |name: &&String| self.units.iter().all(|unit| unit.name != **name);
        let ties = self.grid.named.iter().flatten().filter(is_unused);
        self.units.iter().map(|unit| &unit.name).chain(ties).map(String::as_str)
    }

    /// The position of the unit with one of those names. A tie that nothing has named so far becomes a unit.
    pub(crate) fn take_unit(&mut self, name: &str) -> Option<usize> {
        if let Some(unit) = self.units.iter().position(|unit| unit.name == name) {
            return Some(unit);
        }
        let tie = self.grid.named.iter().position(|own| own.as_deref() == Some(name))?;
        let area = self.grid.ties[tie].from;
        self.units.push(Unit { tie: Some(tie), ..Unit::new(name, 0.0).area(&self.grid.areas[area].name) });
        self.grid.area_of.push(area);
        Some(self.units.len() - 1)
    }
}

fn listed(mut units: Vec<usize>) -> Option<Vec<usize>> {
    units.sort_unstable();
    units.dedup();
    (!units.is_empty()).then_some(units)
}
