//! The few shapes that every objective is a sum of. Solution methods see only these.

use std::sync::Arc;

use crate::schedule::{DECLINED, Schedule};
use crate::system::{System, Turn, Turns};

use super::period::PeriodCost;

type Formula<'a> = Box<dyn Fn(usize, usize) -> f64 + Send + Sync + 'a>;

/// An objective's value is the sum of these parts.
#[derive(Default)]
pub(crate) struct Terms<'a> {
    pub constant: f64,
    /// Of an outage and the index of its start.
    pub start: Option<Formula<'a>>,
    /// Of an outage that follows another in renewing its unit, and the periods in service between the two.
    pub stretch: Option<Formula<'a>>,
    /// For an objective that goes by age, the turns in which it takes a unit's outages to come; else empty.
    pub turns: Turns,
    /// Of an outage that is declined, which has no other term.
    pub declined: Option<Box<dyn Fn(usize) -> f64 + Send + Sync + 'a>>,
    /// Of each period and the outages that run in it. Only an objective that is minimised may have one.
    pub period: Option<Arc<dyn PeriodCost>>,
    /// Of a weighted sum, which has nothing else: each part, with the factor by which it counts.
    pub parts: Vec<(Terms<'a>, f64)>,
}

impl<'a> Terms<'a> {
    /// One number for each outage and start.
    pub fn table(constant: f64, start: impl Fn(usize, usize) -> f64 + Send + Sync + 'a) -> Self {
        Self { constant, start: Some(Box::new(start)), ..Self::default() }
    }

    /// One number for each outage that renews its unit, by its turn and start. A minor outage adds nothing.
    pub fn by_turn(constant: f64, turns: Turns, term: impl Fn(usize, Turn, usize) -> f64 + Send + Sync + 'a) -> Self {
        let own = turns.clone();
        Self { turns, ..Self::table(constant, move |o, start| own[o].map_or(0.0, |turn| term(o, turn, start))) }
    }

    pub fn by_period(cost: impl PeriodCost) -> Self {
        Self { period: Some(Arc::new(cost)), ..Self::default() }
    }

    /// These terms times a factor, as terms that have no parts.
    pub fn flattened(self, factor: f64) -> Vec<(Self, f64)> {
        if self.parts.is_empty() {
            return vec![(self, factor)];
        }
        self.parts.into_iter().filter(|&(_, own)| own != 0.0).map(|(part, own)| (part, factor * own)).collect()
    }

    pub fn score(&self, system: &System, schedule: &Schedule) -> f64 {
        let of_periods = self.period.as_ref().map_or(0.0, |cost| {
            let spans: Vec<_> = (0..system.outages.len()).map(|o| schedule.running(system, o)).collect();
            cost.by_period(system.horizon(), &spans).iter().sum()
        });
        self.score_of_starts(system, schedule) + of_periods
    }

    /// The score but for the costs of periods.
    pub fn score_of_starts(&self, system: &System, schedule: &Schedule) -> f64 {
        let starts = schedule.indices();
        let mut total =
            self.parts.iter().fold(self.constant, |sum, (part, factor)| sum + factor * part.score(system, schedule));
        for (o, &start) in starts.iter().enumerate() {
            if start == DECLINED {
                total += self.declined.as_ref().map_or(0.0, |term| term(o));
                continue;
            }
            total += self.start.as_ref().map_or(0.0, |term| term(o, start));
            if let Some((term, previous)) =
                self.stretch.as_ref().and_then(|term| Some((term, self.turns[o]?.previous?)))
            {
                total += term(o, start.saturating_sub(starts[previous] + system.outages[previous].duration));
            }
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
