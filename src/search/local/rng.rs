//! The random choices of a search.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

#[derive(Debug, Clone)]
pub(in crate::search) struct Rng(Xoshiro256PlusPlus);

impl Rng {
    /// The streams of one seed do not overlap.
    pub fn new(seed: u64, stream: usize) -> Self {
        let mut generator = Xoshiro256PlusPlus::seed_from_u64(seed);
        (0..stream).for_each(|_| generator.jump());
        Self(generator)
    }

    pub fn bits(&mut self) -> u64 {
        self.0.random()
    }

    /// From 0 to `end` − 1, by one multiplication: its bias is at most `end` / 2⁶⁴.
    pub fn below(&mut self, end: usize) -> usize {
        ((u128::from(self.bits()) * end as u128) >> 64) as usize
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    pub fn chance(&mut self, probability: f64) -> bool {
        self.0.random::<f64>() < probability
    }

    /// Between two positive figures, evenly on a logarithmic scale.
    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low * (high / low).powf(self.0.random())
    }

    /// The worsening that the Metropolis rule accepts this time.
    pub fn tolerance(&mut self, temperature: f64) -> f64 {
        -temperature * f64::from((1.0 - self.0.random::<f32>()).ln())
    }
}
