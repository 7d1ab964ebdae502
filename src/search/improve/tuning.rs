//! The search for better schedules: the figures that decide its speed and memory.

crate::search::tuning! {
    // Annealing.
    /// Annealing is given up after this many moves, times the cube of the jobs, without a better schedule.
    stale: u64 = 1000,
    /// The share of the moves that anneal the whole year.
    whole_share: f64 = 0.4,
    /// Each annealing of the whole is twice as long as the last, up to this many moves a job.
    most_sweeps: f64 = 20_000.0,
    /// The last temperature, in step costs.
    cold: f64 = 0.05,
    /// A start is likely if its reduced cost is below this many times the first temperature.
    likely: f64 = 30.0,

    // Parts that are solved exactly.
    /// The time for one part.
    part_seconds: f64 = 0.3,
    /// The share of the time that the solver takes.
    part_share: f64 = 0.25,
    /// The most starts that a part may have.
    most_part_starts: usize = 5000,
}
