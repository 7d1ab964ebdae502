//! The scheduler's figures. A share is of the time that is left when the turn begins.

crate::search::tuning! {
    /// The moves of local search that give the first schedule, for each job; and in all, before a named solver.
    first_moves: u64 = 100,
    moves_before_solver: u64 = 100_000,
    /// An exact method that runs alone may be stopped before it has a schedule, so local search gives it one. With
    /// fewer starts than this it finds its own, which lets tests against enumeration see a schedule that it loses.
    starts_to_seed: usize = 200,

    /// A graph of up to this many arcs is searched at once, and alone for so many seconds.
    small_graph: f64 = 1e6,
    graph_head_start: f64 = 1.0,
    /// The graph search seldom ends in less than a second for this many arcs.
    arcs_a_second: f64 = 2e6,
    /// The shares of the graph search and of the forward search.
    graph_share: f64 = 0.6,
    forward_share: f64 = 0.9,
    /// The first two turns of the forward search, and the first of the search for large fleets: in seconds, and at most as a share.
    forward_glance: f64 = 0.5,
    forward_trial: f64 = 1.5,
    large_trial: f64 = 0.7,
    trial_share: f64 = 0.3,
    /// Most forward searches end within so many seconds, and need not wait for a solver on another thread to stop.
    forward_head_start: f64 = 0.1,
    /// Branch and cut has all the time for up to this many jobs. Otherwise it has a first turn of so many seconds, and
    /// what the search for large fleets leaves after this share.
    branch_jobs: usize = 500,
    branch_trial: f64 = 2.0,
    large_share: f64 = 0.7,
    /// On a side of a split year it has turns of so many seconds, while each leaves less than this share of the gap.
    branch_step: f64 = 1.0,
    branch_gain: f64 = 0.7,
    /// The share that the first side of a split year may take before the second has its turn.
    first_side_share: f64 = 0.4,
    /// The share of the side that has the costs of periods, and the moves for each job that then fit the other to it.
    costly_side_share: f64 = 0.7,
    mending_moves: u64 = 3000,

    /// The moves for each job before the Lagrangian bound is sought, since its steps aim at a good schedule's cost.
    warm_up: u64 = 200,
    /// A lone thread anneals before it turns to the solver: at least this many moves for each entry of the MILP's
    /// matrix, and at most this share.
    lone_moves: u64 = 20,
    lone_share: f64 = 0.5,
    /// It leaves the bound by mixes once this share is gone.
    lone_mixes_share: f64 = 0.7,
    /// Early on, the solver has a turn of this many times the time so far, in which it settles an easy problem.
    solver_trial: f64 = 2.0,
}
