//! The graph search: the figures that decide its speed and memory.

crate::search::tuning! {
    // Sizes, probes and second climbs.
    /// A longer horizon is declined.
    max_periods: usize = 4096,
    /// At 12 bytes an arc, and about as many again for the nodes and the building, this stays under 1 GB.
    max_arcs: usize = 32_000_000,
    /// Each probe has this many times the arcs of the one before it, from the least on.
    probe_ratio: usize = 6,
    least_probe: usize = 3_000,
    /// The probes run again when the graph has grown by this factor, or its gap has shrunk by the next.
    regrown: f64 = 1.5,
    narrowed: f64 = 0.7,
    /// Where periods are much alike, short climbs stall far below the top, and refining only hides that. So a graph of up to
    /// `kept_arcs` is kept, and climbed patiently once refining has made it this many times as large.
    overgrown: usize = 12,
    kept_arcs: usize = 800_000,
    /// A larger one with steep costs is climbed at once, for so many shortest paths.
    paths_a_job: usize = 8,

    // A graph that many searches share.
    /// Each search copies the graph. Past this many arcs, the other methods have more to gain than that saves.
    most_shared_arcs: f64 = 2e6,

    // Building.
    /// A step takes about this many times the memory of an arc while the graph is built.
    step_weight: usize = 6,
    /// That covers this many words of periods; a longer horizon weighs more.
    words_a_step: usize = 4,

    // The estimate of its size: random dives, and the outages tried at each step of one.
    dives: usize = 24,
    samples_a_dive: usize = 24,

    // Multipliers.
    /// A job's first multiplier is its cost at this quantile of its starts, and its scale their range up to the next.
    first_quantile: f64 = 0.2,
    scale_quantile: f64 = 0.8,
    /// The first steps of a later ascent add up to this many times the gap.
    warm_step: f64 = 2.0,
    /// A gap counts as at most this share of the multipliers' scales.
    reasonable_gap: f64 = 0.1,
    /// A climb's gains are measured over this many paths, and one more for every two jobs.
    patience: usize = 12,
    /// The most shortest paths of one climb.
    most_paths: usize = 1_000,
    /// A core has at least this many arcs, and one in `core_share` of the graph's.
    least_core: usize = 2_500,
    core_share: usize = 100,
    /// A graph of fewer cores than this is climbed whole.
    worth_a_core: usize = 6,
    /// The most times that a core grows in one climb.
    core_rounds: usize = 20,
    /// The rounds end when the core promises less than this share of the gap.
    core_precision: f64 = 0.1,
    /// A core takes the paths within this share of the gap of the shortest, so that rounding cannot leave that one out.
    core_margin: f64 = 1e-6,

    // Pruning.
    /// A count of arcs is estimated from about this many of them, and a quantile from this many below it.
    samples: usize = 300,
    samples_below: usize = 100,

    // Labels and refinement.
    /// The most arcs of a refined graph, which stands in memory beside the one that it came from.
    max_refined_arcs: usize = 10_000_000,
    /// What one search of labels may keep.
    label_bytes: usize = 250 << 20,
    /// The first search keeps this many labels in each period, or one for every `arcs_a_label` arcs.
    least_width: f64 = 32.0,
    arcs_a_label: f64 = 4_000.0,
    /// Each refinement lets the labels follow this many arcs for each that the graph has, and `credit` more.
    credit_an_arc: f64 = 0.2,
    credit: f64 = 10_000.0,
    /// A climb ends when it gains less than this share of the gap.
    precision: f64 = 0.02,
    /// The first multipliers take this many shortest paths, and one more for each job.
    first_paths: usize = 10,
    /// Pruning copies the graph, which pays if it leaves at most this share.
    worth_pruning: f64 = 0.6,
    /// The search asks whether to go on after this many labels, or choices of a job.
    between_checks: u32 = 1024,
    /// The table that numbers a layer's nodes takes as much memory as an arc for this many entries.
    entries_an_arc: usize = 3,
    /// An empty limit and a class that is never miscounted still weigh this much, so that the rest of a score decides.
    least_weight: f64 = 0.01,
}
