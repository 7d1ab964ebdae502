//! Local search: the figures that decide its speed and memory.

crate::search::tuning! {
    // The first schedule.
    /// The periods that are looked at for one job. A longer window is sampled evenly.
    periods_a_placement: usize = 40_000,
    /// The step cost as a share of the mean cost of declining.
    decline_step: f64 = 0.2,

    // Moves.
    /// The draws that may be spent on finding a job that runs in a period.
    draws: usize = 48,
    /// The chance that a move which fails as it stands is taken one job further, by the jobs that have given way so far.
    go_on: [f64; 6] = [0.8, 0.5, 0.5, 0.5, 0.5, 0.0],
    /// The share of moves to any start. The others are shifts of up to 8 periods.
    jump: f64 = 0.4,
    /// The share of the moves of a job that may be declined which decline it.
    decline: f64 = 0.03,

    // Penalties.
    /// The penalty for exceeding a row by a typical job's use, in step costs: at first, and at the least and most.
    first_weight: f64 = 2.0,
    weight_range: (f64, f64) = (0.02, 1e9),
    /// A broken rule's weight grows by this share in an epoch, over the root of the number of epochs.
    adaptation: f64 = 2.5,
    /// How fast weights fall, as a share of how fast they grow.
    easing: f64 = 0.3,
    /// While a limit is exceeded, this share of moves begins with a job that takes part.
    focus: f64 = 0.5,
    /// The search asks whether to go on after this many moves. On a large grid, one can take a millisecond.
    between_checks: u64 = 64,

    // Polishing on an exact cost.
    /// The size of the cache; a power of two.
    cache_slots: usize = 1 << 18,
    /// The first temperature of a polish is drawn from this range, in step costs.
    polish_temperature: (f64, f64) = (0.003, 1.0),
    /// A move is scored exactly if the estimate refuses it by less than a margin that is drawn from this range, in step costs.
    polish_margin: (f64, f64) = (0.003, 3.0),
}
