//! Problems that are written as numbers, with no system behind them, and their optima by enumeration.
//!
//! The random ones are larger than the [samples](super::samples), and are rich in what dominance rules and cuts feed on:
//! look-alikes, ties, profiles that rise and fall, and limits that few jobs fit in.

use std::ops::Range;
use std::sync::Arc;
use std::time::Instant;

use crate::objective::period::{PeriodCost, Series};
use crate::problem::{FORBIDDEN, Job, Limit, LimitKind, Link, LinkKind, Need, PeriodCosts, Problem, Term, Use};

use super::local::Rng;
use super::samples::at_most;
use super::{Budget, Control, Race};

/// A job that may start from the first period on, and uses the first limit.
pub(super) fn job(duration: usize, cost: &[f64], need: Need) -> Job {
    Job { outage: 0, duration, kind: 0, first: 0, cost: cost.to_vec(), uses: vec![Use { limit: 0, need }] }
}

/// A problem with one limit.
pub(super) fn problem(room: &[f64], mut jobs: Vec<Job>) -> Problem {
    jobs.iter_mut().enumerate().for_each(|(outage, job)| job.outage = outage);
    let limits = vec![Limit { kind: LimitKind::Resource(0), room: room.to_vec(), scale: 1.0 }];
    Problem { horizon: room.len(), jobs, limits, links: Vec::new(), constant: 0.0, periods: PeriodCosts::default() }
}

/// Seven jobs in eleven periods, with every shape of rule.
pub(super) fn random(seed: u64) -> Problem {
    const HORIZON: usize = 11;
    let rng = &mut Rng::new(seed, 0);
    let (trend, mut jobs) = (rng.pick(&[1.0, 1.0, -1.0, 0.0]), Vec::<Job>::new());
    for _ in 0..7 {
        let mut job =
            if !jobs.is_empty() && rng.chance(0.35) { jobs[rng.below(jobs.len())].clone() } else { shape(rng) };
        let (slope, noise) = (trend * rng.pick(&[0.0, 1.0, 1.0, 2.5]), rng.pick(&[0.0, 0.0, 0.0, 1.0, 0.37]));
        job.first = rng.below(4);
        let starts = job.first..=HORIZON - job.duration - rng.below(3);
        job.cost = starts.map(|start| slope * start as f64 + noise * rng.below(5) as f64).collect();
        if rng.chance(0.15) {
            job.cost[1] = FORBIDDEN;
        }
        jobs.push(job);
    }
    let (crew, varies) = (rng.pick(&[9.0, 11.0, 14.0]), rng.pick(&[0.0, 1.0]));
    let mut problem = problem(&[(); HORIZON].map(|()| crew - varies * rng.below(4) as f64), jobs);
    let demand = [(); HORIZON].map(|()| rng.pick(&[70.0, 95.0, 130.0, 300.0]));
    problem.limits.push(Limit { kind: LimitKind::Resource(1), room: demand.to_vec(), scale: 1.0 });
    problem.limits.push(Limit { kind: LimitKind::Group(0), room: vec![1.0; HORIZON], scale: 1.0 });
    for _ in 0..rng.pick(&[0, 0, 1, 2]) {
        let before = rng.below(6);
        let (after, least) =
            (before + 1 + rng.below(6 - before), (problem.jobs[before].duration + rng.below(3)) as i64);
        let most = rng.pick(&[least + 2, HORIZON as i64, HORIZON as i64]);
        let cost = if rng.chance(0.3) {
            (least..=most).map(|lag| 0.3 * (lag - 4).pow(2) as f64).collect()
        } else {
            Vec::new()
        };
        problem.links.push(Link { kind: LinkKind::Order, before, after, least, most, cost });
    }
    problem
}

fn shape(rng: &mut Rng) -> Job {
    let duration = rng.pick(&[1, 2, 2, 3, 3, 5]);
    let mut profile: Vec<f64> = (0..duration).map(|_| rng.pick(&[0.0, 2.0, 3.0, 5.0, 6.0])).collect();
    if rng.chance(0.6) {
        profile.sort_by(|a, b| b.total_cmp(a));
    }
    let (mut job, mw) = (job(duration, &[], Need::by_step(&profile)), rng.pick(&[12.0, 20.0, 35.0, 50.0]));
    let derated = Need::ByPeriod(Series::from_stretches([(0, mw), (2 + rng.below(6), mw - 10.0)].into_iter()));
    job.uses.push(Use { limit: 1, need: if rng.chance(0.25) { derated } else { Need::Flat(mw) } });
    job.uses.extend(rng.chance(0.25).then_some(Use { limit: 2, need: Need::Flat(1.0) }));
    job
}

/// The square of the weight that is out, with a weight for each outage.
#[derive(Debug)]
struct Square(Vec<usize>);

impl PeriodCost for Square {
    fn cost(&self, _: usize, running: &[usize]) -> f64 {
        running.iter().map(|&outage| self.0[outage]).sum::<usize>().pow(2) as f64
    }

    fn kind(&self, outage: usize) -> Vec<u64> {
        vec![self.0[outage] as u64]
    }

    fn least(&self) -> f64 {
        0.0
    }
}

/// Six jobs with open windows, in a year whose periods are all alike and cost the square of what is out.
pub(super) fn timeless(seed: u64) -> Problem {
    let rng = &mut Rng::new(seed, 0);
    let horizon = 6 + rng.below(3);
    let jobs = [(); 6].map(|()| {
        let profile = Vec::from_iter((0..1 + rng.below(3)).map(|_| rng.pick(&[1.0, 2.0, 2.0])));
        Job {
            kind: rng.below(3),
            ..job(profile.len(), &vec![0.0; horizon + 1 - profile.len()], Need::by_step(&profile))
        }
    });
    let mut problem = problem(&vec![rng.pick(&[3.0, 4.0]); horizon], jobs.to_vec());
    let cost = Arc::new(Square(jobs.iter().map(|job| 1 + 2 * job.kind).collect()));
    problem.periods.terms.push(Term { cost, weight: 1.0, history: Arc::default() });
    problem
}

/// Whether the last of the first few jobs keeps the rules beside the others.
fn last_fits(problem: &Problem, starts: &[usize]) -> bool {
    let (job, start) = (&problem.jobs[starts.len() - 1], starts[starts.len() - 1]);
    let taken = |limit: usize, period: usize| {
        let running =
            problem.jobs.iter().zip(starts).filter(|&(job, &start)| (start..start + job.duration).contains(&period));
        let uses = running.flat_map(|(job, &start)| job.uses.iter().map(move |used| (used, start)));
        uses.filter(|(used, _)| used.limit == limit).map(|(used, start)| used.need.at(start, period)).sum::<f64>()
    };
    let has_room =
        |used: &Use| (start..start + job.duration).all(|p| taken(used.limit, p) <= problem.limits[used.limit].room[p]);
    let mut links = problem.links.iter().filter(|link| link.before.max(link.after) < starts.len());
    job.cost_at(start) < FORBIDDEN
        && links.all(|link| link.excess(link.lag(starts)) == 0)
        && job.uses.iter().all(has_room)
}

fn cost(problem: &Problem, starts: &[usize]) -> f64 {
    let spans = || problem.jobs.iter().zip(starts).map(|(job, &start)| start..start + job.duration).collect::<Vec<_>>();
    problem.jobs.iter().zip(starts).map(|(job, &start)| job.cost_at(start)).sum::<f64>()
        + problem.links.iter().map(|link| link.cost_at(link.lag(starts))).sum::<f64>()
        + problem.periods.terms.iter().flat_map(|term| term.cost.by_period(problem.horizon, &spans())).sum::<f64>()
}

/// Every schedule.
pub(super) fn enumerate(problem: &Problem) -> Vec<Vec<usize>> {
    problem.jobs.iter().fold(vec![Vec::new()], |heads, job| {
        let longer = heads.iter().flat_map(|head| job.window().map(move |start| [head, &[start][..]].concat()));
        longer.filter(|starts| last_fits(problem, starts)).collect()
    })
}

/// Requires of a method, which is given each problem tightened, the optimum and a proof.
pub(super) fn proves_each(draw: fn(u64) -> Problem, seeds: Range<u64>, method: impl Fn(&Problem, &Race<'_>)) {
    let mut feasible = 0;
    for seed in seeds.clone() {
        let (whole, mut problem) = (draw(seed), draw(seed));
        let optimum = enumerate(&whole).iter().map(|starts| cost(&whole, starts)).fold(f64::INFINITY, f64::min);
        feasible += usize::from(optimum.is_finite());
        if !problem.tighten() {
            assert!(optimum.is_infinite(), "seed {seed}");
            continue;
        }
        let checker = |starts: &[usize]| {
            (1..=starts.len()).all(|end| last_fits(&whole, &starts[..end])).then(|| cost(&whole, starts))
        };
        let (began, control) = (Instant::now(), Control::default());
        let budget = Budget { began, deadline: None, gap: 0.0, threads: 1, seed, verbose: false, control, sign: 1.0 };
        let race = Race::new(&problem, &checker, budget);
        method(&problem, &race);
        let standing = race.standing();
        let is_right = at_most(race.cost(), optimum) && race.is_settled() && standing.warnings.is_empty();
        assert!(is_right, "seed {seed}: the optimum is {optimum}, not {standing:?}");
    }
    assert!(2 * feasible >= seeds.count(), "only {feasible} problems have a schedule");
}
