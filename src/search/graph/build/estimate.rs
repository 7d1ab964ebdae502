//! Tells the size of a graph without building it.

use rand::{RngExt, SeedableRng, seq::SliceRandom};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::stack::{Running, Stack};
use crate::search::graph::tuning::TUNING;

/// Knuth's estimate of a tree. An arc is a set of running outages. If b₁, b₂, … outages fit at the steps of
/// a random dive, there are about b₁·…·b_k / k! sets of k.
pub(super) fn arcs(stack: &mut Stack, shapes: usize, enough: f64) -> f64 {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    let stages = |shape: u16| (0..stack.duration(shape)).map(move |done| Running { shape, done });
    let mut outages: Vec<_> = (0..shapes as u16).flat_map(stages).collect();
    let (mut total, mut fitting, count) = (0.0, Vec::new(), outages.len());
    for _ in 0..TUNING.dives {
        let mut sets = 1.0;
        for depth in 0.. {
            total += sets * f64::from(stack.periods().iter().map(|bits| bits.count_ones()).sum::<u32>())
                / TUNING.dives as f64;
            let sample = outages.partial_shuffle(&mut rng, TUNING.samples_a_dive).0;
            fitting.clear();
            for &outage in &*sample {
                fitting.extend(stack.push(outage, None).then_some(outage));
                stack.truncate(depth);
            }
            if fitting.is_empty() || total > enough {
                break;
            }
            sets *= (fitting.len() * count) as f64 / (sample.len() * (depth + 1)) as f64;
            stack.push(fitting[rng.random_range(0..fitting.len())], None);
        }
        stack.truncate(0);
    }
    total
}
