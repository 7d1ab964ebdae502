//! The figures of branch and cut.

crate::search::tuning! {
    /// It declines a model whose rows have more runs than this.
    most_runs: usize = 20_000_000,
    /// The LPs of waiting nodes may take this much.
    heap_bytes: usize = 200 << 20,
    /// The clock is read after so many pivots. An LP is given up after so many for each job.
    pivots_a_step: usize = 100,
    most_pivots_a_job: usize = 2000,
    /// A row leaves the LP when it has this much to spare. A row's greatest amount is about 1.
    loose: f64 = 0.01,
    /// A node gets a smaller model once no more than this share of its columns is open.
    shrink_below: f64 = 0.6,
    /// The better child is next while its bound is within this share of the gap from the least.
    plunge: f64 = 0.5,

    /// The rounds of cuts at the root. They end sooner if the last two gave no more than this share of the gain.
    rounds: usize = 20,
    stall: f64 = 0.03,
    /// Further down there is one round at every so many levels.
    levels_a_round: usize = 2,
    /// A round adds this many cuts, and one more for every so many jobs.
    cuts_a_round: usize = 15,
    jobs_a_cut: usize = 4,
    /// A cut must be this deep. Each job and each run in it adds to the variance that its depth is measured against,
    /// since long cuts slow every pivot.
    least_depth: f64 = 0.05,
    variance_a_job: f64 = 0.02,
    variance_a_run: f64 = 0.01,
    /// A row is divided if it has less than this to spare: by the amounts of so many jobs, for a cut on this grid.
    divided_slack: f64 = 0.5,
    divisors: usize = 8,
    grid: f64 = 4.0,
    /// A row is halved if it has less than this many units to spare, and its unit is no smaller than this.
    halved_slack: f64 = 0.3,
    finest_unit: f64 = 0.1,
    /// The slack and the odd shares of a sum of halves. At 1, its cut is no longer broken.
    halved_loss: f64 = 0.8,
    /// The sums of several rows that each search may propose in a round, the shortest first.
    sums_a_round: usize = 40,

    /// A job's splits are tried out so many times, with so many pivots, before its pseudocosts are trusted.
    trials: usize = 1,
    pivots_a_trial: usize = 25,
    /// The choice of a split ends when so many in a row were no better.
    lookahead: usize = 4,
    /// A pseudocost is a fading mean of about this many gains.
    memory: usize = 8,

    /// The search for better schedules waits for the first LP, but for no more than the work of so many passes over the
    /// model. That LP earns it this many passes: a good schedule rules out most columns, which makes all else quicker.
    head_start: f64 = 300.0,
    first_credit: f64 = 100.0,
    /// It then has this share of the tree's work. The share fades with each part that brings nothing, down to the least.
    most_share: f64 = 1.0,
    fading: f64 = 0.7,
    least_share: f64 = 0.1,
    /// The rounds of cuts and the splits that a part may have.
    part_rounds: usize = 2,
    splits_a_part: usize = 40,
    /// One that has all jobs may have a split for every so many, if that is more.
    jobs_a_split: usize = 2,
    /// One part in so many follows the LP. It keeps between these numbers of columns for each job.
    guided_every: usize = 3,
    fewest_kept: f64 = 3.0,
    most_kept: f64 = 8.0,
    /// The jobs that the first part around a day frees, and the factor by which a solved one grows.
    first_size: f64 = 15.0,
    growth: f64 = 1.1,
    /// The day is that of the dearest of so many jobs, drawn at random.
    drawn: usize = 3,
    /// A job's distance from the day gets so many periods more, and a random factor of up to this.
    blur: f64 = 5.0,
    scatter: f64 = 3.0,
}
