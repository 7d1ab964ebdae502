//! `energy`, exactly as published. Its three cases carry more than probability 1, so it is a score and not an expectation.

use crate::error::Result;
use crate::system::{System, Turns};

use super::Objective;
use super::data::Data;
use super::terms::{Terms, working_time};

/// One outage's energy as a function of its start.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Curve {
    capacity: f64,
    rate: f64,
    /// e^(−λa): the chance of working at the start of the interval.
    survival: f64,
    duration: f64,
    begin: f64,
    end: f64,
}

impl Curve {
    /// The value for a start in period `k`, numbered from 1.
    pub fn at(&self, k: f64) -> f64 {
        self.value(k, self.rest(k).max(0.0))
    }

    /// As [`at`](Self::at), but the time after the outage may be negative, as in the published breakpoint fit.
    pub fn unclamped(&self, k: f64) -> f64 {
        self.value(k, self.rest(k))
    }

    /// The edges of the outage's share of the horizon.
    pub fn interval(&self) -> (f64, f64) {
        (self.begin, self.end)
    }

    fn rest(&self, k: f64) -> f64 {
        self.end - (k + self.duration - 1.0)
    }

    fn value(&self, k: f64, r: f64) -> f64 {
        let t = (k - self.begin).max(0.0);
        let failed = -(-self.rate * t).exp_m1();
        let before = working_time(self.rate, t) + failed * r - t * (1.0 - failed);
        self.capacity * (self.survival * before + t + working_time(self.rate, r))
    }
}

/// The curve of each outage. That of a minor one is 0.
pub(crate) fn curves(system: &System, turns: &Turns) -> Result<Vec<Curve>> {
    let data = Data { system, objective: Objective::Energy.name() };
    let (rates, ages) = (data.failure_rates()?, data.ages()?);
    let curves = system.outages.iter().zip(turns).map(|(outage, turn)| {
        let (u, (begin, end)) = (outage.unit, turn.map_or((0.0, system.horizon() as f64), |turn| turn.interval));
        let (capacity, survival) = (turn.map_or(0.0, |_| system.units[u].capacity_mw), (-rates[u] * ages[u]).exp());
        Curve { capacity, rate: rates[u], survival, duration: outage.duration as f64, begin, end }
    });
    Ok(curves.collect())
}

pub(super) fn terms(data: Data<'_>, turns: Turns) -> Result<Terms<'_>> {
    let (system, rates, ages) = (data.system, data.failure_rates()?, data.ages()?);
    let idle = |u: usize| system.units[u].capacity_mw * (system.horizon() - 1) as f64 * (-rates[u] * ages[u]).exp();
    let curves = curves(system, &turns)?;
    Ok(Terms::by_turn(data.idle_units().map(idle).sum(), turns, move |o, _, start| curves[o].at((start + 1) as f64)))
}
