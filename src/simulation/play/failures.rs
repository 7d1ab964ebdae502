//! Forced outages. Each unit is a Markov chain of two states that steps once an hour.
//!
//! The hours spent in a state are geometric, so one draw gives the time of the next change. A unit that is down a
//! tenth of the time, for 50 hours on average, is repaired with a chance of 1/50 an hour and fails with one of 1/450.

use std::ops::Range;

use rand_distr::{Distribution, Exp1};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::Rng as _;

pub(in crate::simulation) type Rng = Xoshiro256PlusPlus;

/// A number above 0 and up to 1.
pub(in crate::simulation) fn uniform(rng: &mut Rng) -> f64 {
    ((rng.next_u64() >> 11) as i64 + 1) as f64 / (1u64 << 53) as f64
}

#[derive(Debug, Clone, Copy)]
pub(in crate::simulation) struct Chain {
    forced_outage_rate: f64,
    /// Up and down: −1 / ln(the chance of staying so for another hour).
    scales: [f64; 2],
}

impl Chain {
    /// A state lasts an hour at least. Where one would be shorter, both are lengthened, which keeps the rate.
    pub fn new(forced_outage_rate: f64, repair_hours: f64) -> Self {
        let odds = forced_outage_rate / (1.0 - forced_outage_rate);
        let repair = repair_hours.max(odds).max(1.0).recip();
        let fail = if forced_outage_rate < 1.0 { (repair * odds).min(1.0) } else { 1.0 };
        Self { forced_outage_rate, scales: [fail, repair].map(|chance| -(-chance).ln_1p().recip()) }
    }

    /// Adds the hours in which it is down, in order. It begins in its steady state.
    fn draw(&self, hours: u32, rng: &mut Rng, found: &mut Vec<Range<u32>>) {
        if self.forced_outage_rate == 0.0 {
            return;
        }
        let starts_down = uniform(rng) <= self.forced_outage_rate;
        let mut stay = |scale: f64| {
            let draw: f64 = Exp1.sample(rng);
            ((draw * scale) as u32).min(hours) + 1
        };
        let mut fails = if starts_down { 0 } else { stay(self.scales[0]) };
        while fails < hours {
            let repaired = hours.min(fails + stay(self.scales[1]));
            found.push(fails..repaired);
            fails = repaired + stay(self.scales[0]);
        }
    }
}

/// The hours in which each unit is down in one year.
#[derive(Debug, Default)]
pub(super) struct Failures {
    hours: Vec<Range<u32>>,
    /// By unit, where its own begin. One more marks the end.
    firsts: Vec<usize>,
}

impl Failures {
    pub fn draw(&mut self, chains: &[Chain], hours: usize, rng: &mut Rng) {
        self.hours.clear();
        self.firsts.clear();
        for chain in chains {
            self.firsts.push(self.hours.len());
            chain.draw(hours as u32, rng, &mut self.hours);
        }
        self.firsts.push(self.hours.len());
    }

    pub fn of(&self, unit: usize) -> &[Range<u32>] {
        &self.hours[self.firsts[unit]..self.firsts[unit + 1]]
    }
}
