//! The optional columns that an objective needs, or an error that names the missing one.

use crate::error::{Error, Result};
use crate::system::{System, Unit};

/// Hands an objective the optional columns that it needs.
#[derive(Clone, Copy)]
pub(crate) struct Data<'a> {
    pub system: &'a System,
    /// The objective's name.
    pub objective: &'static str,
}

impl Data<'_> {
    /// A figure of every unit. That of a tie is 0.
    pub fn column(self, column: &'static str, get: impl Fn(usize, &Unit) -> Option<f64>) -> Result<Vec<f64>> {
        let figures: Vec<_> = self
            .system
            .units
            .iter()
            .enumerate()
            .map(|(u, unit)| if unit.is_tie() { Some(0.0) } else { get(u, unit) })
            .collect();
        match figures.iter().position(Option::is_none) {
            None => Ok(figures.into_iter().flatten().collect()),
            Some(_)
                if self.system.units.iter().enumerate().all(|(u, unit)| {
                    unit.is_tie() || get(u, unit).is_none() || self.system.outages_of(u).is_empty()
                }) =>
            {
                Err(self.missing(
                    column,
                    "in the units table; add the column, or choose the objective `reserve`, which needs none",
                ))
            }
            Some(u) => {
                Err(self
                    .missing(column, &format!("in the units table, and unit {:?} has none", self.system.units[u].name)))
            }
        }
    }

    pub fn failure_rates(self) -> Result<Vec<f64>> {
        self.column("failure_rate", |_, unit| unit.failure_rate)
    }

    pub fn ages(self) -> Result<Vec<f64>> {
        self.column("age", |_, unit| unit.age)
    }

    /// The units that no outage renews.
    pub fn idle_units(self) -> impl Iterator<Item = usize> {
        (0..self.system.units.len()).filter(move |&u| self.system.outages_of(u).all(|o| self.system.outages[o].minor))
    }

    pub fn missing(self, column: &'static str, place: &str) -> Error {
        Error::MissingData { objective: self.objective, column, place: place.into() }
    }
}
