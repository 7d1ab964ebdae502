//! Problems that are written as numbers, with no system behind them, and their optima by enumeration.
//!
//! The random ones are larger than the [samples](super::samples), and are rich in what dominance rules and cuts feed on:
//! look-alikes, ties, profiles that rise and fall, and limits that few jobs fit in.

use std::ops::Range;
use std::sync::Arc;
use std::time::Instant;

use crate::objective::period::{PeriodCost, Series};
use crate::problem::{
    Decline, FORBIDDEN, Job, Limit, LimitKind, Link, LinkKind, Need, PeriodCosts, Problem, Rows, Term, Use,
};

use super::local::Rng;
use super::race::Checker;
use super::samples::at_most;
use super::{Annealing, Budget, Control, Method, Race, scheduler};

/// A job that may start from the first period on, and uses the first limit.
pub(super) fn job(duration: usize, cost: &[f64], need: Need) -> Job {
    Job {
        outage: 0,
        duration,
        kind: 0,
        first: 0,
        cost: cost.to_vec(),
        uses: vec![Use { limit: 0, need, span: duration }],
        decline: None,
    }
}

/// A problem with one limit.
pub(super) fn problem(room: &[f64], mut jobs: Vec<Job>) -> Problem {
    jobs.iter_mut().enumerate().for_each(|(outage, job)| job.outage = outage);
    let limits = vec![Limit { kind: LimitKind::Resource(0), rows: Rows::Periods, room: room.to_vec(), scale: 1.0 }];
    Problem { horizon: room.len(), jobs, limits, links: Vec::new(), constant: 0.0, periods: PeriodCosts::default() }
}

/// Seven jobs in eleven periods, with every shape of rule.
pub(super) fn random(seed: u64) -> Problem {
    of_size::<11>(seed, 7)
}

/// Too many jobs to enumerate.
pub(super) fn midsize(seed: u64) -> Problem {
    of_size::<18>(seed, 12)
}

/// Two crowds of jobs, each in its own half of the year. No two starts cost the same, so there is one optimum.
pub(super) fn fleet(seed: u64, count: usize, half: usize) -> Problem {
    let rng = &mut Rng::new(seed, 0);
    let (shapes, trend) = ([(); 9].map(|()| shape(rng)), if seed.is_multiple_of(3) { -1.0 } else { 1.0 });
    let jobs = (0..count).map(|j| {
        let (job, slope) = (shapes[rng.below(shapes.len())].clone(), trend * rng.between(0.5, 3.0));
        let cost = (0..=half - job.duration).map(|delay| 99.0 + slope * delay as f64 + rng.between(0.01, 0.2));
        Job { first: j % 2 * half, cost: cost.collect(), ..job }
    });
    let mut problem = problem(&vec![11.0; 2 * half], jobs.collect());
    let demand = (0..2 * half).map(|_| rng.pick(&[60.0, 95.0, 130.0])).collect();
    problem.limits.push(Limit { kind: LimitKind::Resource(1), rows: Rows::Periods, room: demand, scale: 1.0 });
    problem.limits.push(Limit {
        kind: LimitKind::Group(0),
        rows: Rows::Periods,
        room: vec![1.0; 2 * half],
        scale: 1.0,
    });
    let least = problem.jobs[0].duration as i64 + 1;
    problem.links.push(Link { kind: LinkKind::Order, before: 0, after: 2, least, most: least + 6, cost: Vec::new() });
    problem
}

fn of_size<const HORIZON: usize>(seed: u64, count: usize) -> Problem {
    let rng = &mut Rng::new(seed, 0);
    let (trend, mut jobs) = (rng.pick(&[1.0, 1.0, -1.0, 0.0]), Vec::<Job>::new());
    for _ in 0..count {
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
    problem.limits.push(Limit { kind: LimitKind::Resource(1), rows: Rows::Periods, room: demand.to_vec(), scale: 1.0 });
    problem.limits.push(Limit { kind: LimitKind::Group(0), rows: Rows::Periods, room: vec![1.0; HORIZON], scale: 1.0 });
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
    job.uses.push(Use { limit: 1, need: if rng.chance(0.25) { derated } else { Need::Flat(mw) }, span: job.duration });
    job.uses.extend(rng.chance(0.25).then_some(Use { limit: 2, need: Need::Flat(1.0), span: job.duration }));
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

    fn never_falls(&self) -> bool {
        true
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
    charge_squares(&mut problem);
    problem
}

/// A [`random`] problem whose periods also cost the square of what is out.
pub(super) fn with_period_costs(seed: u64) -> Problem {
    let mut problem = random(seed);
    problem.jobs.truncate(6);
    problem.links.retain(|link| link.after < 6);
    problem.jobs.iter_mut().for_each(|job| job.kind = (job.duration + job.first / 3) % 3);
    charge_squares(&mut problem);
    problem
}

/// Makes each period cost the square of the weight that is out, where the kinds weigh 1, 3, 5 and so on.
pub(super) fn charge_squares(problem: &mut Problem) {
    let cost = Arc::new(Square(problem.jobs.iter().map(|job| 1 + 2 * job.kind).collect()));
    problem.periods.terms.push(Term { cost, weight: 1.0, history: Arc::default() });
}

/// A [`random`] problem with every shape that is not plain. Every other one has costs of periods.
pub(super) fn general(seed: u64) -> Problem {
    let mut problem = if seed.is_multiple_of(2) { random(seed) } else { with_period_costs(seed) };
    problem.jobs.truncate(6);
    problem.links.retain(|link| link.after < 6);
    let (rng, horizon) = (&mut Rng::new(seed, 1), problem.horizon);
    let weeks = Rows::Grouped((0..horizon).map(|period| Some(period.checked_sub(1)? / 4)).collect());
    let limit =
        |rows: &Rows, room: Vec<f64>| Limit { kind: LimitKind::Resource(2), rows: rows.clone(), room, scale: 1.0 };
    problem.limits.push(limit(&weeks, vec![rng.pick(&[5.0, 7.0, 30.0]); 3]));
    problem.limits.push(limit(if rng.chance(0.5) { &weeks } else { &Rows::Periods }, vec![2.0; horizon]));
    problem.limits.push(limit(&Rows::Grouped(vec![Some(0); horizon].into()), vec![rng.pick(&[1.0, 3.0, 9.0])]));
    for (j, job) in problem.jobs.iter_mut().enumerate() {
        let used = &mut job.uses[rng.below(2)];
        used.span += rng.pick(&[0, 0, 1, 2]);
        if let Need::ByStep(profile) = &mut used.need {
            profile.resize(used.span, 2.0);
        }
        job.uses.extend(rng.chance(0.6).then_some(Use { limit: 3, need: Need::Flat(1.0), span: job.duration }));
        job.uses.extend(rng.chance(0.6).then_some(Use { limit: 4, need: Need::Flat(1.0), span: 1 }));
        if rng.chance(0.3) {
            job.cost.resize(horizon - job.first, 4.0);
        }
        let must_run = problem.links.iter().any(|link| !link.cost.is_empty() && [link.before, link.after].contains(&j));
        let decline = Decline { cost: rng.pick(&[0.0, 6.0, 40.0]), uses: vec![(5, rng.pick(&[1.0, 2.0]))] };
        job.decline = (!must_run && rng.chance(0.5)).then_some(decline);
    }
    for link in problem.links.iter_mut().filter(|link| link.cost.is_empty() && seed.is_multiple_of(3)) {
        (link.kind, link.least, link.most) = (LinkKind::Together(0), 0, 1);
    }
    problem
}

/// A schedule's cost, or `None` if it breaks a rule. It shares nothing with the methods.
pub(super) fn check(problem: &Problem, starts: &[usize]) -> Option<f64> {
    let mut free = rooms(problem);
    let fits = (0..starts.len()).all(|job| take(&Vec::from_iter(problem.footprint(job, starts[job])), 1.0, &mut free));
    Some(cost(problem, starts)).filter(|&cost| fits && cost < FORBIDDEN && keeps_links(problem, starts))
}

pub(super) fn cost(problem: &Problem, starts: &[usize]) -> f64 {
    let spans =
        || Vec::from_iter(problem.jobs.iter().zip(starts).map(|(job, &start)| job.running(start, problem.horizon)));
    problem.jobs.iter().zip(starts).map(|(job, &start)| job.cost_at(start)).sum::<f64>()
        + problem.links.iter().map(|link| link.cost_at(link.lag(starts))).sum::<f64>()
        + problem.periods.terms.iter().flat_map(|term| term.cost.by_period(problem.horizon, &spans())).sum::<f64>()
}

fn rooms(problem: &Problem) -> Vec<Vec<f64>> {
    problem.limits.iter().map(|limit| limit.room.clone()).collect()
}

/// Takes a footprint from the `free` room, or gives it back. Returns whether it fits.
fn take(footprint: &[(usize, usize, f64)], sign: f64, free: &mut [Vec<f64>]) -> bool {
    footprint.iter().fold(true, |fits, &(limit, row, amount)| {
        free[limit][row] -= sign * amount;
        fits && free[limit][row] >= 0.0
    })
}

/// A job's starts, each with its footprint.
type Choices = Vec<(usize, Vec<(usize, usize, f64)>)>;

/// Calls `visit` with every schedule.
pub(super) fn each_schedule(problem: &Problem, visit: &mut dyn FnMut(&[usize])) {
    let of =
        |j: usize| problem.jobs[j].choices().map(|(start, _)| (start, problem.footprint(j, start).collect())).collect();
    let choices: Vec<Choices> = (0..problem.jobs.len()).map(of).collect();
    complete(problem, &choices, &mut Vec::new(), &mut rooms(problem), visit);
}

/// `free` is the room that the first few jobs leave.
fn complete(
    problem: &Problem,
    choices: &[Choices],
    starts: &mut Vec<usize>,
    free: &mut [Vec<f64>],
    visit: &mut dyn FnMut(&[usize]),
) {
    let Some(own) = choices.get(starts.len()) else { return visit(starts) };
    for (start, footprint) in own {
        starts.push(*start);
        if take(footprint, 1.0, free) && keeps_links(problem, starts) {
            complete(problem, choices, starts, free, visit);
        }
        take(footprint, -1.0, free);
        starts.pop();
    }
}

fn keeps_links(problem: &Problem, starts: &[usize]) -> bool {
    let mut links = problem.links.iter().filter(|link| link.before.max(link.after) < starts.len());
    links.all(|link| link.allows(starts[link.before], starts[link.after]))
}

/// A race on one thread, with no time limit.
pub(super) fn race<'a>(problem: &Problem, checker: Checker<'a>, seed: u64) -> Race<'a> {
    let (began, control) = (Instant::now(), Control::default());
    Race::new(
        problem,
        checker,
        Budget { began, deadline: None, gap: 0.0, threads: 1, seed, verbose: false, control, sign: 1.0 },
    )
}

/// A method, as the scheduler runs it alone.
pub(super) fn by(method: Method) -> impl Fn(&Problem, &Race<'_>) {
    let annealing = Annealing { iterations: Some(20_000), ..Annealing::default() };
    move |problem, race| scheduler::run(method, problem, race, &annealing).unwrap()
}

/// Where a method ends on a tightened copy of a problem, and whether that is a proof.
pub(super) fn outcome(whole: &Problem, seed: u64, method: impl Fn(&Problem, &Race<'_>)) -> (f64, bool) {
    let mut problem = whole.clone();
    if !problem.tighten() {
        return (f64::INFINITY, true);
    }
    let checker = |starts: &[usize]| check(whole, starts);
    let race = race(&problem, &checker, seed);
    method(&problem, &race);
    (race.cost(), race.is_settled() && race.standing().warnings.is_empty())
}

/// Requires of a method the optimum and a proof.
pub(super) fn proves_each(draw: fn(u64) -> Problem, seeds: Range<u64>, method: impl Fn(&Problem, &Race<'_>)) {
    let mut feasible = 0;
    for seed in seeds.clone() {
        let (problem, mut optimum) = (draw(seed), f64::INFINITY);
        each_schedule(&problem, &mut |starts| optimum = optimum.min(cost(&problem, starts)));
        feasible += usize::from(optimum.is_finite());
        let (found, is_proven) = outcome(&problem, seed, &method);
        assert!(at_most(found, optimum) && is_proven, "seed {seed}: {found} for {optimum}, proven: {is_proven}");
    }
    assert!(2 * feasible >= seeds.count(), "only {feasible} problems have a schedule");
}
