//! The audit: a race that knows an optimal schedule, and holds every bound and every pruning step against it.
//!
//! Enumeration checks only the end of a search, and only on problems too small to need most of it. A wrong step often
//! goes unseen there, because local search has found the optimum already. An audit fails at the step itself.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use crate::problem::{FORBIDDEN, Need, Problem};
use crate::search::race::lock;
use crate::search::samples::at_most;
use crate::search::split::Split;
use crate::search::{Method, Race, Search, drawn, forward, graph, lagrangian, local, milp, scheduler};

#[derive(Clone)]
pub(in crate::search) struct Audit {
    pub optimum: Vec<usize>,
    pub cost: f64,
    /// False on a side of a split year, where the schedule need not be the best, and only bounds are held against it.
    pub is_best: bool,
    /// How often each step was held against the optimum.
    pub steps: Arc<Mutex<BTreeMap<&'static str, usize>>>,
}

impl Audit {
    pub fn bound(&self, bound: f64, prover: Method) {
        assert!(at_most(bound, self.cost), "{prover} claims {bound}, and the optimum is {}", self.cost);
    }

    pub fn step(&self, step: &'static str, race: &Race<'_>, survives: impl FnOnce(&[usize]) -> bool) {
        if self.is_best && self.cost < race.target() {
            assert!(survives(&self.optimum), "the step `{step}` loses the optimum");
            *lock(&self.steps).entry(step).or_default() += 1;
        }
    }
}

/// Whether a problem still has every start of a schedule.
pub(in crate::search) fn allows(problem: &Problem, starts: &[usize]) -> bool {
    problem.jobs.iter().zip(starts).all(|(job, &start)| job.cost_at(start) < FORBIDDEN)
}

type Run = fn(&Problem, &Race<'_>);

/// Each runs with no more local search than it needs, so that the optimum is still sought while it prunes.
const METHODS: [(&str, Run); 6] = [
    ("auto", |problem, race| drawn::by(Method::Auto)(problem, race)),
    ("large", |problem, race| scheduler::large(problem, race).unwrap()),
    ("milp", |problem, race| milp::prove(problem, &lagrangian::raise(problem, race), race).unwrap()),
    ("forward", |problem, race| _ = forward::Prepared::new(problem, race).unwrap().search().run(race).unwrap()),
    ("graph", |problem, race| {
        let mut graph = graph::Graph::new(problem).unwrap();
        graph.run(race).unwrap();
    }),
    ("split", |problem, race| scheduler::by_sides(problem, &Split::find(problem, race).unwrap(), race).unwrap()),
];

/// The optimum is that of an earlier search. Were it wrong, some method would beat it, or fail to reach it.
#[test]
fn no_step_of_any_method_loses_the_optimum_of_a_fleet() {
    let steps = Arc::default();
    for seed in 0..3 {
        let mut problem = drawn::fleet(seed, 24, 30);
        assert!(problem.tighten(), "seed {seed}");
        let checker = |starts: &[usize]| drawn::check(&problem, starts);
        let first = drawn::race(&problem, &checker, seed);
        drawn::by(Method::Forward)(&problem, &first);
        let (optimum, cost) = first.best().unwrap();
        for (name, run) in METHODS {
            let race = drawn::race(&problem, &checker, seed).on(1 + seed as usize % 2);
            _ = race.auditor().set(Audit { optimum: optimum.clone(), cost, is_best: true, steps: Arc::clone(&steps) });
            local::quick(&problem, &race, 1000);
            // The MILP solver is slow to close these gaps, and has done its pruning long before.
            let turn = race.turn(2.0);
            run(&problem, &turn);
            let standing = race.standing();
            assert!(
                (standing.is_optimal() || turn.is_interrupted()) && standing.warnings.is_empty(),
                "{name}, seed {seed}: {standing:?}"
            );
            assert!(at_most(cost, race.cost()) && at_most(standing.bound, cost), "{name}, seed {seed}");
        }
    }
    let steps = lock(&steps);
    for step in ["pruning", "refining", "labels", "fixing", "outline", "side"] {
        assert!(steps.get(step).is_some_and(|&count| count >= 2), "`{step}` was seldom audited: {steps:?}");
    }
}

#[test]
#[should_panic(expected = "loses the optimum")]
fn a_step_that_loses_the_optimum_fails_the_audit() {
    let mut problem = drawn::problem(&[1.0; 2], vec![drawn::job(1, &[0.0, 1.0], Need::Flat(1.0))]);
    let race = drawn::race(&problem, &|_| None, 0);
    _ = race.auditor().set(Audit { optimum: vec![0], cost: 0.0, is_best: true, steps: Arc::default() });
    problem.jobs[0].retain(|start| start > 0);
    race.audit("a careless step", |optimum| allows(&problem, optimum));
}
