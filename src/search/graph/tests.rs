//! The steps of the graph search on graphs small enough to draw, and the whole against enumeration.

use crate::problem::{Link, LinkKind, Need, Problem};
use crate::search::Method;
use crate::search::cores::Threads;
use crate::search::drawn::{self, job};
use crate::search::math::shor::Ascent;
use crate::search::samples::at_most;

use super::blocks::Blocks;
use super::build::{self, Built};
use super::classes::Classes;
use super::context::Context;
use super::dag::{Dag, Distances};
use super::labels::{LabelSearch, Searched};
use super::multipliers::{Aim, Multipliers};
use super::refine::Automaton;
use super::select::{Marks, PathCosts};
use super::start_sets::{Start, StartSets};

/// In an audit, the known optimum must be a path of a graph that holds all schedules below a cutoff.
pub(super) fn audit(step: &'static str, context: &Context<'_>, dag: &Dag, cutoff: f64) {
    context.race.audit(step, |optimum| {
        let mut nodes = vec![0];
        for (period, layer) in dag.layers.iter().enumerate() {
            let jobs = || (0..optimum.len()).filter(|&job| optimum[job] == period);
            let mut classes: Vec<_> = jobs().map(|job| context.classes.of[job]).collect();
            classes.sort_unstable_by(|a, b| b.cmp(a));
            let may_start = jobs().all(|job| layer.sets.starts.iter().any(|start| usize::from(start.job) == job));
            let arcs = layer.arcs.iter().filter(|arc| may_start && nodes.contains(&arc.tail));
            let is_own =
                |set| layer.sets.cheapest(set).map(|start| usize::from(start.class)).eq(classes.iter().copied());
            nodes = arcs.filter(|arc| is_own(arc.set)).map(|arc| arc.head).collect();
        }
        !nodes.is_empty() || at_most(cutoff + context.base, drawn::cost(context.problem, optimum))
    });
}

/// Jobs A and B of one period, which cannot run together. Each arc is named by what it starts, with its cost.
///
/// ```text
///      ┌─ nothing 0 ─┐   ┌─ nothing 0 ─┐
///  (none) ── A 1 ── (none) ── A 2 ── (end)
///      └──── B 1 ────┘   └──── B 4 ────┘
/// ```
fn two_rivals() -> Problem {
    drawn::problem(&[2.0, 2.0], vec![job(1, &[1.0, 2.0], Need::Flat(2.0)), job(1, &[1.0, 4.0], Need::Flat(1.0))])
}

struct Drawing {
    classes: Classes,
    dag: Dag,
    to_go: Distances,
}

impl Drawing {
    fn of(problem: &Problem) -> Self {
        let classes = Classes::new(problem);
        let Built { dag, .. } = build::build(problem, &classes, usize::MAX, &|| true).unwrap();
        let mut drawing = Self { classes, dag, to_go: Distances::new() };
        drawing.bound(&vec![0.0; problem.jobs.len()]);
        drawing
    }

    fn bound(&mut self, multipliers: &[f64]) -> f64 {
        self.dag.charge(multipliers);
        self.dag.backward(&mut self.to_go) + multipliers.iter().sum::<f64>()
    }

    /// Every path, as the jobs that it starts in each period: "A-B" starts A, then nothing, then B.
    fn paths(&self) -> Vec<String> {
        let mut paths = vec![(0, String::new())];
        for layer in &self.dag.layers {
            let extend = |(node, path): &(u32, String)| {
                let arcs = layer.arcs.iter().filter(|arc| arc.tail == *node).map(|arc| {
                    let jobs: String =
                        layer.sets.cheapest(arc.set).map(|start| char::from(b'A' + start.job as u8)).collect();
                    (arc.head, format!("{path}{}", if jobs.is_empty() { "-" } else { &jobs }))
                });
                arcs.collect::<Vec<_>>()
            };
            paths = paths.iter().flat_map(extend).collect();
        }
        let mut paths: Vec<_> = paths.into_iter().map(|(_, path)| path).collect();
        paths.sort();
        paths
    }

    fn refine(&mut self, rule: &Automaton) {
        self.dag = self.dag.refine(rule, &self.to_go, f64::INFINITY, &|_| true).unwrap();
        self.dag.backward(&mut self.to_go);
    }

    fn search(&self, width: usize, blocks: Option<&Blocks>) -> Searched {
        let (dag, to_go, classes) = (&self.dag, &self.to_go, &self.classes);
        LabelSearch { dag, to_go, classes, blocks, limit: f64::INFINITY, width, go_on: &|| true }.run().unwrap()
    }
}

#[test]
fn a_path_keeps_the_limits_but_may_start_a_job_twice_or_never() {
    assert_eq!(Drawing::of(&two_rivals()).paths(), ["--", "-A", "-B", "A-", "AA", "AB", "B-", "BA", "BB"]);
}

#[test]
fn a_node_remembers_the_job_that_runs_on() {
    let drawing = Drawing::of(&drawn::problem(&[1.0; 3], vec![job(2, &[0.0, 0.0], Need::Flat(1.0))]));
    assert_eq!(drawing.paths(), ["---", "-A-", "A--"]);
    assert_eq!([0, 1, 2, 3].map(|period| drawing.dag.nodes(period)), [1, 2, 2, 1]);
}

#[test]
fn a_profile_must_fit_in_each_of_its_periods() {
    let rising = job(2, &[0.0; 3], Need::ByStep(vec![1.0, 2.0]));
    assert_eq!(Drawing::of(&drawn::problem(&[1.0, 2.0, 1.0, 1.0], vec![rising])).paths(), ["----", "A---"]);
}

#[test]
fn look_alikes_share_a_class_in_which_the_more_urgent_leads() {
    let like = |costs: &[f64]| job(1, costs, Need::Flat(1.0));
    let jobs = vec![like(&[0.0, 1.0]), like(&[0.0, 5.0]), job(1, &[0.0, 1.0], Need::Flat(2.0))];
    let classes = Classes::new(&drawn::problem(&[2.0; 2], jobs));
    assert_eq!((classes.of, classes.earlier), (vec![0, 0, 1], vec![vec![1], vec![], vec![]]));
}

#[test]
fn a_set_costs_the_least_reduced_costs_of_its_class() {
    let mut sets = StartSets::new((0..3).map(|job| Start::new(job, 0, 5.0)).collect());
    let one = sets.add_set(0, 0);
    let two = sets.add_set(one, 1);
    sets.charge(&[0.0, 7.0, 4.0]);
    assert_eq!(sets.costs, [0.0, -2.0, -1.0]);
    assert_eq!(Vec::from_iter(sets.cheapest(two).map(|start| start.job)), [2, 1]);
}

#[test]
fn multipliers_make_the_shortest_path_a_bound() {
    let mut drawing = Drawing::of(&two_rivals());
    assert_eq!([[0.0, 0.0], [3.0, 0.0], [3.0, 4.0]].map(|multipliers| drawing.bound(&multipliers)), [0.0, 0.0, 3.0]);
    let mut starts = Vec::new();
    drawing.dag.trace(&drawing.to_go, |job, period| starts.push((job, period)));
    assert_eq!(starts, [(1, 0), (0, 1)]);
}

#[test]
fn the_climb_finds_the_best_multipliers() {
    let (problem, mut to_go) = (two_rivals(), Distances::new());
    let Drawing { classes, mut dag, .. } = Drawing::of(&problem);
    let mut multipliers = Multipliers::new(&problem, &classes, &[]);
    multipliers.climb_from_afar(&mut dag, 200, Aim { goal: 4.0, precision: 0.0, go_on: &|| true });
    assert!((2.999..=3.0).contains(&multipliers.apply(&mut dag, &mut to_go)));
}

#[test]
fn the_ascent_follows_a_narrow_ridge() {
    let (mut best, mut steps) = (f64::NEG_INFINITY, 0);
    Ascent::new(&[0.0, 0.0], &[1.0, 1.0]).climb(|point, slope| {
        let (across, along) = (point[0] - point[1], point[0] + point[1] - 20.3);
        let (steep, gentle) = (100.0 * across.signum(), along.signum());
        slope.copy_from_slice(&[-steep - gentle, steep - gentle]);
        (best, steps) = (best.max(-100.0 * across.abs() - along.abs()), steps + 1);
        steps < 200
    });
    assert!(best > -1e-3, "{best}");
}

#[test]
fn pruning_keeps_the_arcs_of_the_paths_below_the_limit() {
    let (mut drawing, threads) = (Drawing::of(&two_rivals()), Threads::new(1));
    drawing.bound(&[3.0, 4.0]);
    // The reduced costs are 0, −2 and −3 in period 1, and 0, −1 and 0 in period 2.
    let (paths, mut marks, cores) = (PathCosts::new(&drawing.dag, &drawing.to_go), Marks::new(), threads.for_work(0));
    paths.mark(-3.5, &mut marks, &cores);
    drawing.dag = paths.extract(&marks, -3.5, &cores);
    assert_eq!(drawing.paths(), ["BA"]);
}

#[test]
fn counting_a_class_leaves_the_paths_that_start_it_once() {
    let mut drawing = Drawing::of(&two_rivals());
    drawing.refine(&Automaton::count(&drawing.classes, 0));
    assert_eq!(drawing.paths(), ["-A", "A-", "AB", "BA"]);
    drawing.refine(&Automaton::count(&drawing.classes, 1));
    assert_eq!(drawing.paths(), ["AB", "BA"]);
    assert_eq!(drawing.bound(&[0.0, 0.0]), 3.0);
}

#[test]
fn tracking_a_link_leaves_the_allowed_lags_at_their_costs() {
    let mut problem = drawn::problem(&[1.0; 4], vec![job(1, &[0.0; 4], Need::Flat(1.0)); 2]);
    problem.links.push(Link { kind: LinkKind::Order, before: 0, after: 1, least: 1, most: 2, cost: vec![7.0, 4.0] });
    let mut drawing = Drawing::of(&problem);
    drawing.refine(&Automaton::link(&problem, &drawing.classes, &problem.links[0]));
    assert_eq!(drawing.paths(), ["--AB", "-A-B", "-AB-", "A-B-", "AB--"]);
    let (starts, above_the_least) = drawing.search(10, None).best.unwrap();
    assert_eq!((starts[1] - starts[0], above_the_least), (2, 0.0));
}

#[test]
fn a_narrow_search_says_up_to_what_bound_it_is_exact() {
    let mut drawing = Drawing::of(&two_rivals());
    // These make A look best in period 1, with a bound of −7, and B next, with −4.
    drawing.bound(&[5.0, 2.0]);
    let (narrow, wide) = (drawing.search(1, None), drawing.search(3, None));
    assert_eq!((narrow.best, narrow.cut_off), (Some((vec![0, 1], -2.0)), -4.0));
    assert_eq!((wide.best, wide.cut_off), (Some((vec![1, 0], -4.0)), f64::INFINITY));
}

#[test]
fn in_a_timeless_year_the_bulkiest_block_comes_first() {
    let jobs = vec![job(1, &[0.0; 5], Need::Flat(2.0)), job(2, &[0.0; 4], Need::Flat(2.0))];
    let mut problem = drawn::problem(&[2.0; 5], jobs);
    let drawing = Drawing::of(&problem);
    let searched = drawing.search(1, Blocks::new(&problem, &drawing.classes).as_ref());
    assert_eq!((searched.best, searched.cut_off), (Some((vec![2, 0], 0.0)), f64::INFINITY));
    problem.limits[0].room[4] = 3.0;
    assert!(Blocks::new(&problem, &drawing.classes).is_none());
}

#[test]
fn the_search_agrees_with_enumeration() {
    drawn::proves_each(drawn::random, 0..300, drawn::by(Method::Graph));
}

#[test]
fn ordering_the_blocks_loses_no_optimum() {
    drawn::proves_each(drawn::timeless, 0..150, drawn::by(Method::Graph));
}
