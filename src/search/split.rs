//! Divides the jobs in two, and solves each side alone (independence detection: Standley, 2010).
//!
//! Give each side some of the jobs, and all of the room. Neither then hinders the other, so their optima add up to a
//! bound. If the two schedules also fit together, that is the optimum. This holds for any division of the jobs, and pays
//! where they seldom meet: a search of the whole closes the gap of one side again for every choice on the other.
//!
//! Where periods cost nothing, the division is by time. Where they do, and no job lowers their cost, one side has the
//! costs of periods, and the other has the jobs that add nothing to those, such as peaking plant in a mild week.

use std::sync::{Arc, Mutex};

use crate::error::Result;
use crate::objective::period::Accuracy;
use crate::problem::{Job, Link, PeriodCosts, Problem};

use super::race::{lock, refutes};
use super::{Method, Race, Standing, local};

/// Each side has at least this share of the jobs that are not at their cheapest start; or of all, where some are idle.
const LEAST_SHARE: f64 = 0.15;
/// At most this share of all jobs could run on either side.
const MOST_CROSSING: f64 = 0.1;
/// At most this share do run across, or pass the split on the way from their cheapest start.
const MOST_PASSING: f64 = 0.02;
/// A job is idle if it adds less than this share of what the mean job does to the costs of periods.
const IDLE: f64 = 0.02;

/// A period that hardly a job passes on the way from its cheapest start to where it runs, and that few could pass at all.
fn quiet_period(problem: &Problem, starts: &[usize]) -> Option<usize> {
    let (mut passing, mut crossing, mut displaced) =
        (vec![0usize; problem.horizon], vec![0usize; problem.horizon], Vec::new());
    for (job, &start) in problem.jobs.iter().zip(starts) {
        let (cheapest, least) = job.starts().min_by(|a, b| a.1.total_cmp(&b.1))?;
        let wanted = if job.cost_at(start) > least { cheapest } else { start };
        displaced.extend((wanted != start).then_some(start));
        passing[start.min(wanted) + 1..start.max(wanted) + job.duration].iter_mut().for_each(|count| *count += 1);
        crossing[job.first + 1..job.reach().end].iter_mut().for_each(|count| *count += 1);
    }
    let is_balanced = |period: usize| {
        let before = displaced.iter().filter(|&&start| start < period).count();
        before.min(displaced.len() - before) as f64 >= (LEAST_SHARE * displaced.len() as f64).max(1.0)
    };
    let share = |count: usize| count as f64 / problem.jobs.len() as f64;
    let is_quiet = |period: usize| share(passing[period]) <= MOST_PASSING && share(crossing[period]) <= MOST_CROSSING;
    (1..problem.horizon)
        .filter(|&period| is_quiet(period) && is_balanced(period))
        .min_by_key(|&period| (passing[period], crossing[period]))
}

/// By period, the outages that run.
fn running(problem: &Problem, starts: &[usize]) -> Vec<Vec<usize>> {
    let mut running = vec![Vec::new(); problem.horizon];
    for (job, &start) in problem.jobs.iter().zip(starts) {
        running[job.running(start, problem.horizon)].iter_mut().for_each(|running| running.push(job.outage));
    }
    running
}

/// By job: whether it has a choice, and adds next to nothing to the costs of periods. `None` where few are such.
fn idle_jobs(problem: &Problem, starts: &[usize]) -> Option<Vec<bool>> {
    let (running, mut score) = (running(problem, starts), problem.periods.scorer(Accuracy::Search, |_| true));
    let mut added = |job: &Job, period: usize| {
        let others: Vec<_> = running[period].iter().copied().filter(|&outage| outage != job.outage).collect();
        score(period, &running[period]) - score(period, &others)
    };
    let jobs = problem.jobs.iter().zip(starts);
    let own: Vec<f64> =
        jobs.map(|(job, &start)| job.running(start, problem.horizon).map(|p| added(job, p)).sum()).collect();
    let little = IDLE * own.iter().sum::<f64>() / own.len() as f64;
    let idle: Vec<_> = problem.jobs.iter().zip(own).map(|(job, own)| own < little && job.cost.len() > 1).collect();
    (idle.iter().filter(|&&idle| idle).count() as f64 >= LEAST_SHARE * idle.len() as f64).then_some(idle)
}

pub(super) struct Split {
    /// The one with the smaller gap first.
    sides: [Arc<Side>; 2],
    /// The best of each side, which need not fit together.
    joined: Mutex<Vec<usize>>,
    /// What the first schedule pays for the meeting of the sides, in links and in periods. Another might pay none of it.
    forgone: f64,
}

/// Some of the jobs, as a problem of their own.
struct Side {
    problem: Problem,
    /// By job: its position in the whole.
    jobs: Vec<usize>,
    bound: Mutex<f64>,
}

impl Split {
    /// Whether a schedule of this problem could show how to split it. A side is scored as local search does it.
    pub fn suits(problem: &Problem) -> bool {
        problem.is_plain() && problem.periods.never_fall() && !problem.periods.is_estimated()
    }

    /// `None` unless the best schedule shows how to split.
    pub fn find(problem: &Problem, race: &Race<'_>) -> Option<Self> {
        let (starts, _) = race.best().filter(|_| Self::suits(problem) && !race.is_over())?;
        if !problem.periods.is_empty() {
            let idle = idle_jobs(problem, &starts)?;
            race.log(format_args!("split off {} outages that cost little", idle.iter().filter(|&&idle| idle).count()));
            return Self::new(problem, race, |job| idle[job]);
        }
        let period = quiet_period(problem, &starts)?;
        race.log(format_args!("split before period {}", period + 1));
        Self::new(problem, race, |job| starts[job] < period)
    }

    /// The later side has the costs of periods. `None` while the race has no schedule.
    fn new(problem: &Problem, race: &Race<'_>, is_early: impl Fn(usize) -> bool) -> Option<Self> {
        let (starts, cost) = race.best()?;
        let mut sides =
            [true, false].map(|side| Arc::new(Side::new(problem, &starts, cost, !side, |job| is_early(job) == side)));
        sides.sort_by(|a, b| b.problem.least_cost().total_cmp(&a.problem.least_cost()));
        // A schedule can beat one side's bound, and still cost more than the sum of both.
        for side in sides.clone() {
            race.rely_on(Box::new(move |starts| !side.forget_if_above(side.cost(&side.share(starts)))));
        }
        let between = problem.links.iter().filter(|link| is_early(link.before) != is_early(link.after));
        let apart = sides.iter().map(|side| side.cost(&side.share(&starts)) - side.problem.constant);
        let forgone =
            cost - problem.constant - apart.chain(between.map(|link| link.least_cost(&problem.jobs))).sum::<f64>();
        Some(Self { sides, joined: starts.into(), forgone })
    }

    /// Solves side 0 or 1 by `method` in a turn of the whole race, and tells that of each gain.
    pub fn solve(
        &self,
        side: usize,
        whole: &Race<'_>,
        method: impl Fn(&Problem, &Race<'_>) -> Result<()>,
    ) -> Result<()> {
        let side = &self.sides[side];
        let Some(checker) = local::checker(&side.problem).filter(|_| !whole.is_over()) else { return Ok(()) };
        let listener = |standing: &Standing| {
            let mut joined = lock(&self.joined);
            if side.forget_if_above(standing.cost()) {
                whole.drop_bound();
            }
            if let Some((starts, _)) = standing.best.as_ref().filter(|(starts, _)| *starts != side.share(&joined)) {
                side.jobs.iter().zip(starts).for_each(|(&job, &start)| joined[job] = start);
                whole.offer(&joined);
            }
            *lock(&side.bound) = standing.bound;
            let sum: f64 = self.sides.iter().map(|side| *lock(&side.bound)).sum();
            whole.raise_to_best(sum - self.forgone, Method::Auto);
        };
        let (race, mut problem) = (whole.within(&side.problem, &checker, &listener), side.problem.clone());
        #[cfg(test)]
        tests::audit_side(side, whole, &race);
        let (bound, starts) = (*lock(&side.bound), side.share(&lock(&self.joined)));
        race.raise(bound, Method::Auto);
        race.offer(&starts);
        if !race.is_over() && problem.tighten() {
            method(&problem, &race)?;
        }
        race.standing().warnings.into_iter().for_each(|warning| whole.warn(warning));
        Ok(())
    }

    /// Where the sides do not fit together, places the first anew by `method`, around the best schedule of the second.
    pub fn mend(&self, problem: &Problem, whole: &Race<'_>, method: impl Fn(&Problem, &Race<'_>)) {
        let (jobs, joined) = (&self.sides[0].jobs, lock(&self.joined).clone());
        let part = problem.part(jobs, &joined);
        let Some(checker) = local::checker(&part).filter(|_| !whole.is_over()) else { return };
        let race = whole.within(&part, &checker, &|_| {});
        method(&part, &race);
        let mut starts = joined;
        jobs.iter().zip(race.best().into_iter().flat_map(|best| best.0)).for_each(|(&job, start)| starts[job] = start);
        whole.offer(&starts);
    }
}

impl Side {
    /// Its share of a schedule costs half of that schedule's `cost`, so that the gaps of the sides add up.
    fn new(whole: &Problem, starts: &[usize], cost: f64, has_periods: bool, has: impl Fn(usize) -> bool) -> Self {
        let jobs: Vec<_> = (0..whole.jobs.len()).filter(|&job| has(job)).collect();
        let within = |link: &Link| {
            let (before, after) = (jobs.binary_search(&link.before).ok()?, jobs.binary_search(&link.after).ok()?);
            Some(Link { before, after, ..link.clone() })
        };
        let problem = Problem {
            jobs: jobs.iter().map(|&job| whole.jobs[job].clone()).collect(),
            links: whole.links.iter().filter_map(within).collect(),
            periods: if has_periods { whole.periods.clone() } else { PeriodCosts::default() },
            ..whole.clone()
        };
        let mut side = Self { problem, jobs, bound: Mutex::default() };
        side.problem.constant += cost / 2.0 - side.cost(&side.share(starts));
        side.bound = side.problem.least_cost().into();
        side
    }

    /// Its part of a schedule of the whole.
    fn share(&self, starts: &[usize]) -> Vec<usize> {
        self.jobs.iter().map(|&job| starts[job]).collect()
    }

    fn cost(&self, starts: &[usize]) -> f64 {
        let Problem { jobs, links, constant, periods, .. } = &self.problem;
        let mut score = periods.scorer(Accuracy::Proof, |_| true);
        let periods = running(&self.problem, starts).into_iter().enumerate().map(|(p, running)| score(p, &running));
        let links = links.iter().map(|link| link.cost_at(link.lag(starts)));
        constant
            + jobs.iter().zip(starts).map(|(job, &start)| job.cost_at(start)).chain(links).chain(periods).sum::<f64>()
    }

    /// Forgets its bound if a schedule of this cost refutes it. Returns whether it did.
    fn forget_if_above(&self, cost: f64) -> bool {
        let mut bound = lock(&self.bound);
        let is_refuted = refutes(cost, *bound);
        if is_refuted {
            *bound = self.problem.least_cost();
        }
        is_refuted
    }
}

#[cfg(test)]
mod tests {
    use crate::problem::Need;
    use crate::search::drawn::{self, job};
    use crate::search::local::Rng;
    use crate::search::scheduler;
    use crate::search::tests::Audit;

    use super::*;

    /// In an audit, no bound of a side may pass what the known optimum costs there.
    pub(super) fn audit_side(side: &Side, whole: &Race<'_>, race: &Race<'_>) {
        let Some(audit) = whole.auditor().get() else { return };
        *lock(&audit.steps).entry("side").or_default() += 1;
        let optimum = side.share(&audit.optimum);
        _ = race.auditor().set(Audit { cost: side.cost(&optimum), optimum, is_best: false, ..audit.clone() });
    }

    /// Two jobs want period 1, two want period 5, and one fits at a time. The optimum is 4.
    fn two_crowds() -> Problem {
        let early = job(2, &[0.0, 1.0, 2.0, 3.0], Need::Flat(1.0));
        let late = Job { first: 5, ..early.clone() };
        drawn::problem(&[1.0; 10], vec![early.clone(), early, late.clone(), late])
    }

    #[test]
    fn the_year_is_split_between_two_crowds() {
        assert_eq!(quiet_period(&two_crowds(), &[0, 2, 5, 7]), Some(5));
        assert_eq!(quiet_period(&two_crowds(), &[0, 2, 5, 5]), None);
    }

    #[test]
    fn a_refuted_bound_of_one_side_takes_the_sum_with_it() {
        let problem = two_crowds();
        let checker = local::checker(&problem).unwrap();
        for is_refuted_within in [true, false] {
            let whole = drawn::race(&problem, &checker, 0);
            whole.offer(&[1, 3, 6, 8]);
            let split = Split::new(&problem, &whole, |job| job < 2).unwrap();
            let lie = |_: &Problem, side: &Race<'_>| {
                side.raise(3.0, Method::Milp);
                assert_eq!(whole.standing().bound, 3.0);
                is_refuted_within.then(|| side.offer(&[0, 2]));
                Ok(())
            };
            split.solve(0, &whole, lie).unwrap();
            if !is_refuted_within {
                whole.offer(&[0, 2, 6, 8]);
            }
            let Standing { bound, warnings, .. } = whole.standing();
            assert!(bound == 0.0 && warnings.len() == 1, "{bound}, {warnings:?}");
        }
    }

    /// A bound that was too high would end the race before the optimum, or be contradicted by it.
    #[test]
    fn any_division_of_the_jobs_gives_a_true_bound() {
        let raised = std::cell::Cell::new(0);
        let draw = |seed: u64| if seed % 4 == 3 { drawn::with_period_costs(seed) } else { drawn::random(seed) };
        drawn::proves_each(draw, 0..200, |problem, race| {
            local::quick(problem, race, 0);
            let mut rng = Rng::new(race.budget.seed, 1);
            let is_early: Vec<_> =
                (0..problem.jobs.len()).map(|job| job == 0 || (job > 1 && rng.chance(0.8))).collect();
            let before = race.standing().bound;
            if let Some(split) = Split::new(problem, race, |job| is_early[job]) {
                scheduler::by_sides(problem, &split, &race.on(1 + race.budget.seed as usize % 2)).unwrap();
            }
            raised.set(raised.get() + usize::from(race.standing().bound > before));
            drawn::by(Method::Graph)(problem, race);
        });
        assert!(raised.get() > 30, "it raised only {} bounds", raised.get());
    }
}
