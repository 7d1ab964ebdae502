//! The forward search: the figures that decide its speed and memory.

crate::search::tuning! {
    // Sizes and passes.
    /// Beyond these, the LP alone takes seconds, and labels have no hope.
    max_jobs: usize = 400,
    max_periods: usize = 4096,
    max_job_periods: usize = 60_000,
    /// The labels that the first pass keeps in a period. Each pass is this many times as wide as the last, or twice that
    /// where the last found no better schedule.
    first_width: usize = 64,
    widening: usize = 4,
    /// What the labels of one period may take. Their children, and the sorting of those, take about seven times as much.
    layer_bytes: usize = 100 << 20,
    /// The rounds of cuts before each pass but the first, and in all. Passes beyond the telling width have them all.
    rounds_a_pass: usize = 2,
    most_rounds: usize = 17,
    /// The search gives up if a pass of this width proves less than this share of the gap that the LP leaves.
    /// The share that it expects grows with the square root of the width, and so nears the whole at the widest pass.
    telling_width: usize = 8192,
    least_progress: f64 = 0.1,
    /// Threads take turns at runs of this many labels.
    labels_a_run: usize = 64,
    /// A label takes about as long as this many arcs of the graph search.
    label_work: usize = 200,
    /// The search asks whether to go on after this many branches.
    branches_between_checks: usize = 1 << 16,
    /// Children are thinned out when they are this many times the width.
    thinning: usize = 3,
    /// A label is compared with this many of the cheapest labels of its group, and as many of the nearest in cost.
    rivals: usize = 48,

    // The LP of the whole.
    /// The steps of one round's solve.
    root_steps: usize = 150,
    /// The lanes try strides that differ by these factors: widely in the first round, and then around the best of those.
    first_spread: f32 = 3.0,
    spread: f32 = 1.3,
    /// Later rounds begin near the optimum, and take this share of the stride that was best from afar.
    settling: f32 = 0.4,
    /// No share falls below this, so that a start can come back in a few steps.
    least_share: f32 = 1e-4,
    /// The product of a task's step, its weight in the rows and the stride. Theory promises convergence up to a half, but
    /// that is for the worst rows.
    boldness: f32 = 3.0,
    /// In one step, a share grows by no more than the inverse square of this.
    least_root: f32 = 0.7,
    /// The mean covers the last part of the steps: one in this many.
    mean_of_last: usize = 4,

    // Cuts.
    /// A task with a smaller share in the period has no say in the choice of a cut.
    least_share_in_cut: f64 = 0.01,
    /// A cut must be broken by this share of its length.
    least_depth: f64 = 0.01,
    /// A divisor is at least this share of the room.
    finest_divisor: f64 = 1e-3,

    // The pool of multipliers.
    /// A period with fewer labels is not worth more multipliers. Tests seek them even where schedules can be enumerated.
    crowded: usize = if cfg!(test) { 2 } else { 200 },
    /// What is left of a merit after a period.
    fading: f32 = 0.8,
    /// A bound that is raised counts for this share of a label that is dropped.
    raised: f32 = 0.01,
    /// The sets of multipliers that are kept.
    most_members: usize = 12,
    /// The steps of one solve.
    pool_steps: usize = 100,
    /// Each branch of the search earns the LPs this much work, and they may save up for so many solves.
    work_a_branch: f64 = if cfg!(test) { 2000.0 } else { 10.0 },
    most_saved: f64 = 30.0,

    // Costs of periods.
    /// The most mixes over all periods. Each takes about 50 bytes, and a few nanoseconds in each step of the multipliers.
    max_mixes: usize = 3_000_000,
    /// The scoring asks whether to go on after this many.
    mixes_between_checks: usize = 256,
    /// The first temperature, as a share of the gap for each period, and its fall from round to round.
    first_temperature: f64 = 0.3,
    cooling: f64 = 0.6,
    /// A choice that costs this many temperatures more than the best has no weight.
    negligible: f64 = 12.0,
}
