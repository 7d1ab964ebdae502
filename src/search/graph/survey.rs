//! One graph for many searches, each with one job's start forced.
//!
//! Most of a search goes into building the graph and climbing to good multipliers, and forcing one start changes neither
//! much. So both are done once. For job A in period 3, a copy of the graph then loses A's other starts, and the arcs of
//! period 3 that start none of A's class. Its shortest path is at once a bound for that start, and often a close one.

use crate::problem::Problem;
use crate::search::Race;

use super::classes::Classes;
use super::context::Setting;
use super::dag::Dag;
use super::relaxation::Relaxation;
use super::search::{Graph, close};
use super::tuning::TUNING;

pub(crate) struct PricedGraph {
    problem: Problem,
    classes: Classes,
    whole: Relaxation,
}

impl PricedGraph {
    /// The multipliers aim at the cost of `plan`. `None` where the graph is too large, or the race is over before they are found.
    pub fn new(problem: &Problem, race: &Race<'_>, plan: &[usize]) -> Option<Self> {
        race.offer(plan);
        let graph =
            Graph::new(problem).ok().filter(|graph| graph.arcs <= TUNING.most_shared_arcs && !race.is_over())?;
        let (_, whole) = graph.build(race, false)?;
        Some(Self { problem: problem.clone(), classes: Classes::new(problem), whole })
    }

    /// Searches the schedules in which a job has this start, until the race is over or memory allows no more.
    pub fn search(&self, job: usize, start: usize, race: &Race<'_>) {
        // The job can change places with no look-alike now, and nor can blocks of periods with each other.
        let mut classes = self.classes.clone();
        classes.earlier[job].clear();
        classes.earlier.iter_mut().for_each(|earlier| earlier.retain(|&other| other != job));
        let dag = self.whole.dag().forcing(job, classes.of[job], start);
        let setting = Setting::new(&self.problem, classes, &dag, false);
        let context = setting.during(&self.problem, race);
        close(&context, &mut self.whole.with_forced(&context, dag, job));
    }
}

impl Dag {
    /// The paths that start one of the job's class in this period, with the job's other starts at an infinite cost.
    fn forcing(&self, job: usize, class: usize, period: usize) -> Self {
        let mut dag = self.clone();
        for (_, layer) in dag.layers.iter_mut().enumerate().filter(|&(p, _)| p != period) {
            let own = layer.sets.starts.iter_mut().filter(|start| usize::from(start.job) == job);
            own.for_each(|start| start.cost = f64::INFINITY);
        }
        let layer = &mut dag.layers[period];
        let may_start = layer.sets.starts.iter().any(|start| usize::from(start.job) == job);
        let counts = layer.sets.weigh(|other| usize::from(may_start && other == class));
        let mut is_kept = layer.arcs.iter().map(|arc| counts[arc.set as usize] > 0);
        layer.fixed.retain(|_| is_kept.next() == Some(true));
        layer.arcs.retain(|arc| counts[arc.set as usize] > 0);
        dag
    }
}
