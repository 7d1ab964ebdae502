//! Splits the year in two, and solves each side alone (independence detection: Standley, 2010).
//!
//! Give each side some of the jobs, and all of the room. Neither then hinders the other, so their optima add up to a
//! bound. If the two schedules also fit together, that is the optimum. This holds for any division of the jobs, and pays
//! where they seldom meet: a search of the whole closes the gap of one side again for every choice on the other.

use std::panic::resume_unwind;
use std::sync::{Mutex, PoisonError};

use crate::error::Result;
use crate::problem::{Link, Problem};

use super::local::State;
use super::race::seconds;
use super::{Method, Race, Standing};

type Solve = fn(Problem, &Race<'_>) -> Result<()>;

/// Each side has at least this share of the jobs that are not at their cheapest start.
const LEAST_SHARE: f64 = 0.15;
/// At most this share of all jobs could run on either side.
const MOST_CROSSING: f64 = 0.1;
/// At most this share do run across, or pass the split on the way from their cheapest start.
const MOST_PASSING: f64 = 0.02;
/// The share of the time that the first side may take before the second has its turn.
const FIRST_SHARE: f64 = 0.4;

/// Solves the sides by `method`, if the best schedule shows where to split. The race need not be over after that.
pub(super) fn run(problem: &Problem, race: &Race<'_>, method: Solve) -> Result<()> {
    let Some((starts, _)) = race.best().filter(|_| problem.periods.is_empty()) else { return Ok(()) };
    let Some(period) = quiet_period(problem, &starts) else { return Ok(()) };
    race.log(format_args!("split before period {}", period + 1));
    solve_sides(problem, race, &Vec::from_iter(starts.iter().map(|&start| start < period)), race.budget.threads, method)
}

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

/// Needs a schedule. `is_early` is by job.
fn solve_sides(problem: &Problem, race: &Race<'_>, is_early: &[bool], threads: usize, method: Solve) -> Result<()> {
    let Some((starts, cost)) = race.best() else { return Ok(()) };
    let mut sides = [true, false].map(|side| Side::new(problem, &starts, cost, |job| is_early[job] == side));
    // The one with the smaller gap goes first, and leaves its spare time to the other.
    sides.sort_by(|a, b| b.bound.total_cmp(&a.bound));
    let between = problem.links.iter().filter(|link| is_early[link.before] != is_early[link.after]);
    let forgone: f64 = between.map(|link| link.cost_at(link.lag(&starts)) - link.least_cost(&problem.jobs)).sum();
    let joined = &Mutex::new(Joined { starts, bounds: [sides[0].bound, sides[1].bound], forgone });
    let [first, second] = &mut sides;
    if threads > 1 {
        return std::thread::scope(|scope| {
            let other = scope.spawn(|| first.solve(0, joined, race, threads / 2, method));
            let own = second.solve(1, joined, race, threads.div_ceil(2), method);
            other.join().unwrap_or_else(|panic| resume_unwind(panic)).and(own)
        });
    }
    race.turn(seconds(FIRST_SHARE * race.seconds_left()), || first.solve(0, joined, race, 1, method))?;
    second.solve(1, joined, race, 1, method)?;
    first.solve(0, joined, race, 1, method)
}

/// What the sides have found, put together.
struct Joined {
    /// The best of each side, which need not fit together.
    starts: Vec<usize>,
    /// By side.
    bounds: [f64; 2],
    /// The most that the links between the sides can save.
    forgone: f64,
}

/// Some of the jobs, as a problem of their own.
struct Side {
    problem: Problem,
    /// By job: its position in the whole.
    jobs: Vec<usize>,
    starts: Vec<usize>,
    bound: f64,
    is_settled: bool,
}

impl Side {
    /// Its share of a schedule costs half of that schedule's `cost`, so that the gaps of the sides add up.
    fn new(whole: &Problem, starts: &[usize], cost: f64, has: impl Fn(usize) -> bool) -> Self {
        let jobs: Vec<_> = (0..whole.jobs.len()).filter(|&job| has(job)).collect();
        let within = |link: &Link| {
            let (before, after) = (jobs.binary_search(&link.before).ok()?, jobs.binary_search(&link.after).ok()?);
            Some(Link { before, after, ..link.clone() })
        };
        let mut problem = Problem {
            jobs: jobs.iter().map(|&job| whole.jobs[job].clone()).collect(),
            links: whole.links.iter().filter_map(within).collect(),
            ..whole.clone()
        };
        let starts: Vec<_> = jobs.iter().map(|&job| starts[job]).collect();
        let own = problem.jobs.iter().zip(&starts).map(|(job, &start)| job.cost_at(start)).sum::<f64>()
            + problem.links.iter().map(|link| link.cost_at(link.lag(&starts))).sum::<f64>();
        problem.constant = cost / 2.0 - own;
        Self { bound: problem.least_cost(), problem, jobs, starts, is_settled: false }
    }

    /// Tells the `whole` race of each gain. `side` is its place among the joined bounds.
    fn solve(
        &mut self,
        side: usize,
        joined: &Mutex<Joined>,
        whole: &Race<'_>,
        threads: usize,
        method: Solve,
    ) -> Result<()> {
        let is_due = !self.is_settled && !whole.is_over();
        let Some(state) = State::new(&self.problem).filter(|_| is_due).map(Mutex::new) else { return Ok(()) };
        let checker = |starts: &[usize]| {
            let mut state = state.lock().unwrap_or_else(PoisonError::into_inner);
            state.adopt(starts);
            state.is_feasible().then_some(state.cost)
        };
        let listener = |standing: &Standing| {
            let mut joined = joined.lock().unwrap_or_else(PoisonError::into_inner);
            if let Some((starts, _)) = &standing.best {
                self.jobs.iter().zip(starts).for_each(|(&job, &start)| joined.starts[job] = start);
                whole.offer(&joined.starts);
            }
            joined.bounds[side] = standing.bound;
            whole.raise_to_best(joined.bounds[0] + joined.bounds[1] - joined.forgone, Method::Auto);
        };
        let (race, mut problem) = (whole.within(&self.problem, &checker, &listener, threads), self.problem.clone());
        race.offer(&self.starts);
        race.raise(self.bound, Method::Auto);
        if problem.tighten() {
            method(problem, &race)?;
        }
        let (Standing { best, bound, warnings, .. }, is_settled) = (race.standing(), race.is_settled());
        warnings.into_iter().for_each(|warning| whole.warn(warning));
        (self.bound, self.is_settled) = (bound, is_settled);
        if let Some((starts, _)) = best {
            self.starts = starts;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use crate::problem::Need;
    use crate::search::drawn::{self, job};
    use crate::search::local::Rng;
    use crate::search::{auto, graph, local};

    use super::*;

    #[test]
    fn the_year_is_split_between_two_crowds() {
        let late = || crate::problem::Job { first: 4, ..job(2, &[0.0, 1.0, 2.0], Need::Flat(1.0)) };
        let early = || job(2, &[0.0, 1.0, 2.0], Need::Flat(1.0));
        let problem = drawn::problem(&[1.0; 8], vec![early(), early(), late(), late()]);
        assert_eq!(quiet_period(&problem, &[0, 2, 4, 6]), Some(4));
        assert_eq!(quiet_period(&problem, &[0, 2, 4, 4]), None);
    }

    /// A bound that was too high would end the race before the optimum, or be contradicted by it.
    #[test]
    fn any_division_of_the_jobs_gives_a_true_bound() {
        let raised = std::cell::Cell::new(0);
        drawn::proves_each(drawn::random, 0..200, |problem, race| {
            local::quick(problem, race, 0, 0);
            let mut rng = Rng::new(race.budget.seed, 1);
            let is_early: Vec<_> =
                (0..problem.jobs.len()).map(|job| job == 0 || (job > 1 && rng.chance(0.8))).collect();
            let before = race.standing().bound;
            solve_sides(problem, race, &is_early, 1 + race.budget.seed as usize % 2, auto::run).unwrap();
            raised.set(raised.get() + usize::from(race.standing().bound > before));
            graph::run(problem, race).unwrap();
        });
        assert!(raised.get() > 30, "it raised only {} bounds", raised.get());
    }
}
