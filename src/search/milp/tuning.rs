//! The MILP solver: the figures that decide its speed and memory.

crate::search::tuning! {
    // What it is given.
    /// The most entries of a matrix that the solver is given. A larger one gains nothing on the Lagrangian bound, and takes much memory.
    max_entries: usize = 2_000_000,
    /// A problem with fewer starts needs no outline. Tests reach outlines on fleets that are quick to solve.
    few_starts: usize = if cfg!(test) { 100 } else { 1000 },
    /// An outline is worth its rounds if it has at most this share of the starts, and at most this many.
    outline_share: f64 = if cfg!(test) { 1.0 } else { 0.35 },
    max_outline: usize = 30_000,
    /// The first outline keeps the rows in which the relaxation leaves less room than this many typical uses.
    tight: f64 = 1.2,
    /// An outline is given up when its bound is nearer to a broken schedule's cost than this share of what that falls short.
    outline_spent: f64 = 0.5,

    // Cuts on the costs of periods.
    /// Cuts are sought on the relaxation until a round raises its bound by less than this share of the gap, or for so many rounds.
    cut_gain: f64 = 0.01,
    cut_rounds: usize = 60,
    /// A model is refined once its bound is nearer to the cost that it gives a schedule than this share of its error there.
    cuts_spent: f64 = 0.5,
}
