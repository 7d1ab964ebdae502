//! The bound by mixes: the figures that decide its speed and memory.

crate::search::tuning! {
    // Sizes and temperatures.
    /// With more jobs than this in the mean period, there are too many mixes to search.
    most_running: f64 = 7.0,
    /// The most multipliers.
    most_cells: usize = 200_000,
    /// The first temperature, as a share of what the outages add to the mean period.
    first_temperature: f64 = 0.1,
    /// The temperature falls by this factor once a round's climb has gained, or the pool has overstated the bound by, less
    /// than this share of it for each period.
    cooling: f64 = 0.7,
    settled: f64 = 0.1,
    /// It ends when the temperatures of all periods add up to less than this share of the gap.
    last_temperature: f64 = 0.003,
    /// The most climbs, each with its search of all mixes.
    most_rounds: usize = 2000,
    /// Mixes join the pool within this many temperatures of their period's best, and leave it beyond this many.
    joins: f64 = 3.0,
    leaves: f64 = 40.0,
    /// The slope with which the spring pulls back, for each temperature that a multiplier has moved.
    spring: f64 = 0.01,
    /// A figure this many temperatures above the least has no share.
    negligible: f64 = 14.0,

    // The search of all mixes.
    /// The most nodes in the trees of all periods.
    most_nodes: usize = 16_000_000,
    /// The most mixes that a search returns.
    most_found: usize = 30,
    /// The clock is read once in this many steps. Scoring a mix counts as this many.
    steps_a_reading: usize = 1 << 14,
    steps_a_score: usize = 1 << 10,
    /// The horizon has this many stretches.
    stretches: usize = 2,
    /// When more figures than this are kept, all are forgotten.
    most_figures: usize = 12_000_000,
}
