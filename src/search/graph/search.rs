//! Drives the relaxations: one that holds every schedule of interest, and small probes that hold only the cheapest.
//!
//! Without a good schedule to prune with, refining makes the graph grow fast. A probe needs none: it drops all paths above
//! a cutoff of its own. If the optimum is below that, the probe proves it. If not, it soon runs empty, and the cutoff is a bound.

use crate::problem::Problem;
use crate::search::Race;

use super::build::{self, Built};
use super::classes::Classes;
use super::context::Context;
use super::job_set::MAX_JOBS;
use super::multipliers::MOST_PATHS;
use super::relaxation::Relaxation;

const MAX_PERIODS: usize = 4096;
/// At 12 bytes an arc, and about as many again for the nodes and the building, this stays under 1 GB.
const MAX_ARCS: usize = 32_000_000;
/// Each probe has this many times the arcs of the one before it.
const PROBE_RATIO: usize = 6;
const LEAST_PROBE: usize = 3_000;
/// The probes run again when the graph has grown by this factor, or its gap has shrunk by the next.
const REGROWN: f64 = 1.5;
const NARROWED: f64 = 0.7;
/// Where periods are much alike, short climbs stall far below the top, and refining only hides that. So a graph of up to
/// `KEPT_ARCS` is kept, and climbed patiently once refining has made it this many times as large.
const OVERGROWN: usize = 12;
const KEPT_ARCS: usize = 800_000;
const PATHS_A_JOB: usize = 8;

pub(in crate::search) struct Search<'a> {
    context: Context<'a>,
    whole: Relaxation,
}

impl<'a> Search<'a> {
    /// About how many arcs the graph would have; `None` where they are plainly too many.
    pub fn estimate(problem: &Problem) -> Option<f64> {
        if problem.jobs.len() > MAX_JOBS || problem.horizon > MAX_PERIODS {
            return None;
        }
        let too_many = MAX_ARCS as f64;
        Some(build::estimate(problem, &Classes::new(problem), too_many)).filter(|&arcs| arcs <= too_many)
    }

    /// For a problem that has an [`estimate`](Self::estimate). `None` where the graph is too large after all, or the race is over.
    pub fn new(problem: &'a Problem, race: &'a Race<'a>) -> Option<Self> {
        let classes = Classes::new(problem);
        let Built { dag, alone, is_timeless } = build::build(problem, &classes, MAX_ARCS, &|| !race.is_over())?;
        race.log(format_args!("graph of {} classes and {} arcs", classes.all.len(), dag.arcs()));
        let context = Context::new(problem, race, classes, &dag, is_timeless);
        Some(Self { whole: Relaxation::new(&context, dag, &alone), context })
    }

    pub(super) fn from_parts(context: Context<'a>, whole: Relaxation) -> Self {
        Self { context, whole }
    }

    /// Searches until the race is over, or memory allows no more.
    pub fn run(&mut self) {
        let Self { context, whole } = self;
        let (mut probed, mut gap) = (0, f64::INFINITY);
        // A cost that soars as jobs meet leaves the first multipliers far too low, and a large graph gets no second chance.
        if whole.arcs() > KEPT_ARCS && !context.problem.periods.has_close_milp() {
            whole.climb_again(context, PATHS_A_JOB * context.problem.jobs.len());
        }
        let (mut overgrown, mut first) =
            ((whole.arcs() <= KEPT_ARCS).then(|| OVERGROWN * whole.arcs()), None::<Relaxation>);
        while context.go_on() {
            if overgrown.take_if(|arcs| whole.arcs() > *arcs).is_some()
                && let Some(mut first) = first.take()
            {
                first.climb_again(context, MOST_PATHS);
                if first.gap(context) < whole.gap(context) {
                    (*whole, probed) = (first, 0);
                }
            }
            let found = whole.search(context);
            whole.prune(context, usize::MAX);
            if whole.arcs() as f64 >= REGROWN * probed as f64 || whole.gap(context) < NARROWED * gap {
                let sizes = std::iter::successors(Some(whole.arcs() / PROBE_RATIO), |size| Some(size / PROBE_RATIO));
                for size in Vec::from_iter(sizes.take_while(|&size| size >= LEAST_PROBE)).into_iter().rev() {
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

    /// The problem without the starts that cannot be part of a better schedule than the race's best.
    pub fn narrowed(&self) -> Problem {
        let (mut problem, best) = (self.context.problem.clone(), self.context.race.best());
        for (j, job) in problem.jobs.iter_mut().enumerate() {
            job.retain(|p| self.whole.may_start(j, p) || best.as_ref().is_some_and(|(starts, _)| starts[j] == p));
        }
        problem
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
