//! Large-neighbourhood search: the MILP solver places some jobs anew while the others stay.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use crate::error::Result;
use crate::milp::Encoding;
use crate::problem::Problem;
use crate::search::local::{Best, State};
use crate::search::{MilpRun, Race};
use crate::solver::Solver;

use super::outline::Kept;
use super::rounds::{Client, Rounds};
use super::volume::Dual;

const TIME: Duration = Duration::from_millis(300);
/// The share of the time that the solver takes.
const SHARE: f64 = 0.25;
/// The most starts that a part may have.
const MAX_STARTS: usize = 5000;

pub(super) struct Neighbourhood {
    /// The jobs to free. It grows while parts are solved in time, and shrinks when they are not.
    size: f64,
    spent: Duration,
    /// The searches in a row that found nothing better.
    failures: u32,
}

impl Neighbourhood {
    pub fn new() -> Self {
        Self { size: 16.0, spent: Duration::ZERO, failures: 0 }
    }

    pub fn size(&self) -> usize {
        self.size as usize
    }

    /// Whether the solver can take this problem, and has not had its share of the time.
    pub fn is_due(&self, problem: &Problem, elapsed: Duration) -> bool {
        // A solver is slow on costs by period, so there it must earn its time.
        let share = if problem.periods.is_empty() { SHARE } else { SHARE / f64::from(1 + self.failures) };
        problem.periods.has_close_milp() && !problem.periods.is_estimated() && self.spent < elapsed.mul_f64(share)
    }

    /// A better schedule than `best` in which only the `free` jobs differ.
    pub fn search(
        &mut self,
        problem: &Problem,
        dual: &Dual,
        best: &Best,
        free: &[usize],
        race: &Race<'_>,
    ) -> Option<Vec<usize>> {
        let began = Instant::now();
        let mut part = problem.part(free, &best.starts);
        // What the other jobs' starts cost above their cheapest is already spent.
        let reduced = |j: usize, start: usize| dual.reduced[j][start - problem.jobs[j].first];
        let spent: f64 =
            (0..problem.jobs.len()).filter(|j| !free.contains(j)).map(|j| reduced(j, best.starts[j])).sum();
        for (job, &j) in part.jobs.iter_mut().zip(free) {
            job.retain(|start| start == best.starts[j] || reduced(j, start) <= best.cost - dual.bound - spent);
        }
        let own = free.iter().map(|&j| best.starts[j]).collect();
        let mut client = Part { race, until: began + TIME, best: Best { starts: own, cost: best.cost } };
        // CBC solves one model at a time, and is busy with the bound.
        let solver = Some(Solver::best()).filter(|&solver| solver != Solver::Cbc).unwrap_or(Solver::Microlp);
        // A solver that fails on a part costs the search only that part.
        let solved = part.tighten() && client.solve(&part, solver).unwrap_or(false);
        self.failures = if client.best.cost < best.cost { 0 } else { self.failures + 1 };
        self.size = (self.size * if solved { 1.15 } else { 0.8 }).min(problem.jobs.len() as f64).max(4.0);
        self.spent += began.elapsed();
        (client.best.cost < best.cost).then(|| {
            let mut starts = best.starts.clone();
            free.iter().zip(client.best.starts).for_each(|(&j, start)| starts[j] = start);
            starts
        })
    }
}

struct Part<'a> {
    race: &'a Race<'a>,
    until: Instant,
    best: Best,
}

impl Part<'_> {
    /// Returns whether the part's optimum was reached.
    fn solve(&mut self, part: &Problem, solver: Solver) -> Result<bool> {
        if part.periods.is_empty() {
            let rounds = Rounds { race: self.race, solver, totals: false, heuristics: false, largest: MAX_STARTS };
            return rounds.run(part, Kept::all(part), self);
        }
        let Some(state) = State::new(part).filter(|_| part.size() <= MAX_STARTS).map(Mutex::new) else {
            return Ok(false);
        };
        let checker = |starts: &[usize]| {
            let mut state = state.lock().unwrap_or_else(PoisonError::into_inner);
            state.adopt(starts);
            state.is_feasible().then_some(state.cost)
        };
        let race = self.race.aside(part, &checker, self.until);
        race.offer(&self.best.starts);
        let (model, encoding) = Encoding::pooled(part, false)?;
        MilpRun { problem: part, model, encoding, solver, threads: 1, heuristics: false }
            .run(&race, &|| self.should_stop())?;
        if let Some((starts, cost)) = race.best().filter(|(starts, _)| *starts != self.best.starts) {
            self.schedule(&starts, cost);
        }
        Ok(race.is_settled())
    }
}

impl Client for Part<'_> {
    fn better_than(&self, cost: f64) -> Option<(Vec<usize>, f64)> {
        (self.best.cost < cost).then(|| (self.best.starts.clone(), self.best.cost))
    }

    fn schedule(&mut self, starts: &[usize], cost: f64) {
        if cost < self.best.cost {
            self.best = Best { starts: starts.to_vec(), cost };
        }
    }

    /// A part's bound says nothing of the whole.
    fn bound(&mut self, _: f64) -> bool {
        true
    }

    fn should_stop(&self) -> bool {
        self.race.is_over() || Instant::now() >= self.until
    }
}
