//! The few shapes that every objective is a sum of. Solution methods see only these.

use std::sync::Arc;

use crate::error::{Error, Result};
use crate::schedule::{Schedule, Usage};
use crate::system::{System, Unit};

use super::Objective;
use super::adequacy::{LossModel, Measure};

type Formula<'a> = Box<dyn Fn(usize, usize) -> f64 + Send + Sync + 'a>;

/// An objective's value is the sum of these parts.
#[derive(Default)]
pub(crate) struct Terms<'a> {
    pub constant: f64,
    /// Of an outage and the index of its start.
    pub start: Option<Formula<'a>>,
    /// Of an outage that is not its unit's first, and the periods in service before it.
    /// It must be convex as a cost to minimise.
    pub stretch: Option<Formula<'a>>,
    pub period: Option<PeriodTerm>,
}

/// A figure for each period that depends on who is out.
#[derive(Clone)]
pub(crate) enum PeriodTerm {
    /// (capacity in service − demand)², with no margin in the demand.
    SquaredReserve,
    Loss(Arc<LossModel>, Measure),
}

impl<'a> Terms<'a> {
    /// One number for each outage and start.
    pub fn table(constant: f64, start: impl Fn(usize, usize) -> f64 + Send + Sync + 'a) -> Self {
        Self { constant, start: Some(Box::new(start)), ..Self::default() }
    }

    pub fn by_period(term: PeriodTerm) -> Self {
        Self { period: Some(term), ..Self::default() }
    }

    pub fn score(&self, system: &System, schedule: &Schedule) -> f64 {
        let starts = schedule.indices();
        let mut total = self.constant;
        for (o, outage) in system.outages.iter().enumerate() {
            total += self.start.as_ref().map_or(0.0, |term| term(o, starts[o]));
            if let Some(term) = self.stretch.as_ref().filter(|_| outage.number > 1) {
                total += term(o, starts[o].saturating_sub(starts[o - 1] + system.outages[o - 1].duration));
            }
        }
        total
            + match &self.period {
                None => 0.0,
                Some(PeriodTerm::SquaredReserve) => {
                    let in_service = Usage::new(system, schedule).in_service;
                    in_service.iter().zip(&system.demand).map(|(capacity, demand)| (capacity - demand).powi(2)).sum()
                }
                Some(PeriodTerm::Loss(model, measure)) => {
                    model.by_period(&starts).iter().map(|indices| indices.get(*measure)).sum()
                }
            }
    }
}

/// Hands an objective the optional columns that it needs.
#[derive(Clone, Copy)]
pub(crate) struct Data<'a> {
    pub system: &'a System,
    pub objective: Objective,
}

impl Data<'_> {
    /// A figure of every unit.
    pub fn column(self, column: &'static str, get: impl Fn(usize, &Unit) -> Option<f64>) -> Result<Vec<f64>> {
        let figures: Vec<_> = self.system.units.iter().enumerate().map(|(u, unit)| get(u, unit)).collect();
        match figures.iter().position(Option::is_none) {
            None => Ok(figures.into_iter().flatten().collect()),
            Some(_)
                if self
                    .system
                    .units
                    .iter()
                    .enumerate()
                    .all(|(u, unit)| get(u, unit).is_none() || self.system.outages_of(u).is_empty()) =>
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

    /// The units that have no outage.
    pub fn idle_units(self) -> impl Iterator<Item = usize> {
        (0..self.system.units.len()).filter(move |&u| self.system.outages_of(u).is_empty())
    }

    pub fn missing(self, column: &'static str, place: &str) -> Error {
        Error::MissingData { objective: self.objective.name(), column, place: place.into() }
    }
}

/// The expected periods that a unit works out of `length`, if it stays down once it fails: (1 − e^(−λL))/λ.
pub(super) fn working_time(rate: f64, length: f64) -> f64 {
    match rate * length {
        hazard if hazard.abs() < 1e-200 => length,
        hazard => -(-hazard).exp_m1() / rate,
    }
}
