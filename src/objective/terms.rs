//! The few shapes that every objective is a sum of. Solution methods see only these.

use std::sync::Arc;

use crate::schedule::Schedule;
use crate::system::System;

use super::period::PeriodCost;

type Formula<'a> = Box<dyn Fn(usize, usize) -> f64 + Send + Sync + 'a>;

/// An objective's value is the sum of these parts.
#[derive(Default)]
pub(crate) struct Terms<'a> {
    pub constant: f64,
    /// Of an outage and the index of its start.
    pub start: Option<Formula<'a>>,
    /// Of an outage that is not its unit's first, and the periods in service before it.
    pub stretch: Option<Formula<'a>>,
    /// Of each period and the outages that run in it. Only an objective that is minimised may have one.
    pub period: Option<Arc<dyn PeriodCost>>,
}

impl<'a> Terms<'a> {
    /// One number for each outage and start.
    pub fn table(constant: f64, start: impl Fn(usize, usize) -> f64 + Send + Sync + 'a) -> Self {
        Self { constant, start: Some(Box::new(start)), ..Self::default() }
    }

    pub fn by_period(cost: impl PeriodCost) -> Self {
        Self { period: Some(Arc::new(cost)), ..Self::default() }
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
        if let Some(cost) = &self.period {
            let spans: Vec<_> = (0..starts.len()).map(|o| schedule.running(system, o)).collect();
            total += cost.by_period(system.horizon(), &spans).iter().sum::<f64>();
        }
        total
    }
}

/// The expected periods that a unit works out of `length`, if it stays down once it fails: (1 − e^(−λL))/λ.
pub(super) fn working_time(rate: f64, length: f64) -> f64 {
    match rate * length {
        hazard if hazard.abs() < 1e-200 => length,
        hazard => -(-hazard).exp_m1() / rate,
    }
}
