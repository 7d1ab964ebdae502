//! The volume algorithm: the figures that decide its speed and memory.

crate::search::tuning! {
    /// The most passes over all jobs.
    passes: usize = 3000,
    /// The share of Polyak's step that is taken: at first, when it gives up, and at most.
    first_stride: f64 = 0.1,
    least_stride: f64 = 1e-5,
    longest_stride: f64 = 2.0,
    /// The stride shrinks after this many passes without a better bound.
    patience: usize = 10,
    /// The greatest weight of a new pass in the mean: at first, and in the end.
    first_weight: f64 = 0.1,
    last_weight: f64 = 0.01,
    /// That weight is halved if so many passes have closed less than this share of the gap.
    review: usize = 50,
    slow_gain: f64 = 0.01,
}
