//! Drives the relaxations: one that holds every schedule of interest, and small probes that hold only the cheapest.
//!
//! Without a good schedule to prune with, refining makes the graph grow fast. A probe needs none: it drops all paths above
//! a cutoff of its own. If the optimum is below that, the probe proves it. If not, it soon runs empty, and the cutoff is a bound.

use crate::error::Result;
use crate::problem::Problem;
use crate::search::{Method, Race, Refusal, Search};

use super::build::{self, Built};
use super::classes::Classes;
use super::context::{Context, Setting};
use super::job_set::MAX_JOBS;
use super::relaxation::Relaxation;
use super::tuning::TUNING;

const TOO_LARGE: Refusal = Refusal("too many combinations of outages can run at once");

pub(in crate::search) struct Graph<'a> {
    problem: &'a Problem,
    /// About how many arcs it has, which is known before it is built.
    pub arcs: f64,
    built: Option<(Setting, Relaxation)>,
}

impl<'a> Graph<'a> {
    /// For a tightened problem. The graph is built in the first turn.
    pub fn new(problem: &'a Problem) -> Result<Self, Refusal> {
        Refusal::unless_plain(problem)?;
        if problem.jobs.len() > MAX_JOBS || problem.horizon > TUNING.max_periods {
            return Err(TOO_LARGE);
        }
        let arcs = build::estimate(problem, &Classes::new(problem), TUNING.max_arcs as f64);
        if arcs <= TUNING.max_arcs as f64 { Ok(Self { problem, arcs, built: None }) } else { Err(TOO_LARGE) }
    }

    /// `None` where the graph is too large after all, or the turn is over.
    pub(super) fn build(&self, race: &Race<'_>, has_blocks: bool) -> Option<(Setting, Relaxation)> {
        let (problem, classes) = (self.problem, Classes::new(self.problem));
        let Built { dag, alone, is_timeless } = build::build(problem, &classes, TUNING.max_arcs, &|| !race.is_over())?;
        race.log(format_args!("graph of {} classes and {} arcs", classes.all.len(), dag.arcs()));
        let setting = Setting::new(problem, classes, &dag, is_timeless && has_blocks);
        let whole = Relaxation::new(&setting.during(problem, race), dag, &alone);
        Some((setting, whole))
    }

    /// The problem without the starts that cannot be part of a better schedule than the race's best.
    pub fn narrowed(self, race: &Race<'_>) -> Option<Problem> {
        let ((_, whole), mut problem, best) = (self.built?, self.problem.clone(), race.best());
        for (j, job) in problem.jobs.iter_mut().enumerate() {
            job.retain(|p| whole.may_start(j, p) || best.as_ref().is_some_and(|(starts, _)| starts[j] == p));
        }
        #[cfg(test)]
        race.audit("narrowing", |optimum| crate::search::tests::allows(&problem, optimum));
        Some(problem)
    }
}

impl Search for Graph<'_> {
    fn run(&mut self, turn: &Race<'_>) -> Result<bool> {
        self.built = self.built.take().or_else(|| self.build(turn, true));
        match &mut self.built {
            Some((setting, whole)) => close(&setting.during(self.problem, turn), whole),
            None if turn.is_over() => {}
            None => return Err(TOO_LARGE.error(Method::Graph)),
        }
        Ok(turn.is_interrupted())
    }
}

/// Searches until the turn is over, or memory allows no more.
pub(super) fn close(context: &Context<'_>, whole: &mut Relaxation) {
    let (mut probed, mut gap) = (0, f64::INFINITY);
    // A cost that soars as jobs meet leaves the first multipliers far too low, and a large graph gets no second chance.
    if whole.arcs() > TUNING.kept_arcs && !context.problem.periods.has_close_milp() {
        whole.climb_again(context, TUNING.paths_a_job * context.problem.jobs.len());
    }
    let (mut overgrown, mut first) =
        ((whole.arcs() <= TUNING.kept_arcs).then(|| TUNING.overgrown * whole.arcs()), None::<Relaxation>);
    while context.go_on() {
        if overgrown.take_if(|arcs| whole.arcs() > *arcs).is_some()
            && let Some(mut first) = first.take()
        {
            first.climb_again(context, TUNING.most_paths);
            if first.gap(context) < whole.gap(context) {
                (*whole, probed) = (first, 0);
            }
        }
        let found = whole.search(context);
        whole.prune(context, usize::MAX);
        if whole.arcs() as f64 >= TUNING.regrown * probed as f64 || whole.gap(context) < TUNING.narrowed * gap {
            let sizes =
                std::iter::successors(Some(whole.arcs() / TUNING.probe_ratio), |size| Some(size / TUNING.probe_ratio));
            for size in Vec::from_iter(sizes.take_while(|&size| size >= TUNING.least_probe)).into_iter().rev() {
                probe(context, whole, size);
            }
            (probed, gap) = (whole.arcs(), whole.gap(context));
        }
        // Most searches end before they refine, and so need no copy.
        if overgrown.is_some() && first.is_none() && context.go_on() {
            first = Some(whole.clone());
        }
        if !whole.tighten(context, found) {
            break;
        }
    }
    // The whole is too large to refine, but a part of it may not be.
    let mut size = whole.arcs() / 3;
    while context.go_on() && (1..whole.arcs()).contains(&size) {
        probe(context, whole, size);
        size *= 2;
    }
}

fn probe(context: &Context<'_>, whole: &mut Relaxation, size: usize) {
    let (Some(mut probe), cost) = (whole.cheapest_part(context, size), context.race.cost()) else { return };
    context.race.log(format_args!("probe of {} arcs", probe.arcs()));
    while probe.is_open(context) {
        let found = probe.search(context);
        probe.prune(context, size);
        if !probe.tighten(context, found) {
            break;
        }
    }
    if context.race.cost() < cost {
        whole.prune(context, usize::MAX);
    }
}
