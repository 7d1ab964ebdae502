//! `failures`: the capacity that is expected to fail, for plant that wears.
//!
//! A failure is repaired at once and leaves the unit as old as it was, and an outage makes it new. With a Weibull shape
//! β and scale η, a stretch in service from age a to age b then has H(b) − H(a) failures, where H(t) = (t/η)^β.
//! Each counts by the unit's capacity.

use crate::error::{Error, Result};
use crate::system::{Turn, Turns, Unit};

use super::data::Data;
use super::terms::Terms;

/// A unit that is to fail more often than this has a mistyped shape or scale, and its term would drown all others.
const MOST_FAILURES: f64 = 1e12;

#[derive(Debug, Clone, Copy)]
struct Wear {
    capacity: f64,
    shape: f64,
    /// 1/η.
    rate: f64,
    age: f64,
}

impl Wear {
    /// The failures in `length` periods of service from this age on.
    fn failures(self, age: f64, length: usize) -> f64 {
        let end = age + length as f64;
        // H(b) × (1 − (a/b)^β) keeps its digits where the two ages are close.
        let share = -(self.shape * (-(length as f64) / end).ln_1p()).exp_m1();
        if length == 0 { 0.0 } else { (self.rate * end).powf(self.shape) * share }
    }

    fn first_stretch(self, length: usize) -> f64 {
        self.capacity * self.failures(self.age, length)
    }

    fn later_stretch(self, length: usize) -> f64 {
        self.capacity * self.failures(0.0, length)
    }
}

pub(super) fn terms(data: Data<'_>, turns: Turns) -> Result<Terms<'_>> {
    let (system, wear) = (data.system, wear(data)?);
    let constant = data.idle_units().map(|u| wear[u].first_stretch(system.horizon())).sum();
    let inner = wear.clone();
    let outer = move |o: usize, turn: Turn, start: usize| {
        let outage = &system.outages[o];
        let before = if turn.previous.is_none() { start } else { 0 };
        let after = if turn.is_last { system.horizon().saturating_sub(start + outage.duration) } else { 0 };
        wear[outage.unit].first_stretch(before) + wear[outage.unit].later_stretch(after)
    };
    Ok(Terms {
        stretch: Some(Box::new(move |o, length| inner[system.outages[o].unit].later_stretch(length))),
        ..Terms::by_turn(constant, turns, outer)
    })
}

/// A unit with only a failure rate has a shape of 1, at which its age does not matter.
fn wear(data: Data<'_>) -> Result<Vec<Wear>> {
    let shape = |unit: &Unit| unit.weibull_shape.unwrap_or(1.0);
    let rates = data.column("failure_rate", |_, unit| unit.weibull_scale.map(f64::recip).or(unit.failure_rate))?;
    let ages = data.column("age", |_, unit| unit.age.or((shape(unit) == 1.0).then_some(0.0)))?;
    let each = data.system.units.iter().zip(rates).zip(ages).map(|((unit, rate), age)| {
        let (wear, horizon) =
            (Wear { capacity: unit.capacity_mw, shape: shape(unit), rate, age }, data.system.horizon());
        match [age, 0.0].into_iter().all(|age| wear.failures(age, horizon) <= MOST_FAILURES) {
            true => Ok(wear),
            false => Err(Error::Request(format!(
                "unit {:?} would fail more than {MOST_FAILURES:e} times in the horizon; \
                 check its `weibull_shape`, and that its `weibull_scale` is in {}s",
                unit.name, data.system.calendar.length
            ))),
        }
    });
    each.collect()
}
