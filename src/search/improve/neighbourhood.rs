//! Large-neighbourhood search: an exact method places some jobs anew while the others stay.

use std::time::{Duration, Instant};

use crate::error::Result;
use crate::problem::Problem;
use crate::search::local::{self, Best};
use crate::search::{Race, ReducedCosts};

use super::tuning::TUNING;

/// Searches a small problem, in a race that has a schedule of it.
pub(in crate::search) type Solve = fn(&Problem, &Race<'_>) -> Result<()>;

pub(super) struct Neighbourhood {
    solve: Solve,
    /// The jobs to free. It grows while parts are solved in time, and shrinks when they are not.
    size: f64,
    spent: Duration,
    /// The searches in a row that found nothing better.
    failures: u32,
}

impl Neighbourhood {
    pub fn new(solve: Solve) -> Self {
        Self { solve, size: 16.0, spent: Duration::ZERO, failures: 0 }
    }

    pub fn size(&self) -> usize {
        self.size as usize
    }

    /// Whether the solver can take this problem, and has not had its share of the time.
    pub fn is_due(&self, problem: &Problem, elapsed: Duration) -> bool {
        // A solver is slow on costs by period, so there it must earn its time.
        let share = if problem.periods.is_empty() {
            TUNING.part_share
        } else {
            TUNING.part_share / f64::from(1 + self.failures)
        };
        problem.periods.has_close_milp() && !problem.periods.is_estimated() && self.spent < elapsed.mul_f64(share)
    }

    /// A better schedule than `best` in which only the `free` jobs differ.
    pub fn search(
        &mut self,
        problem: &Problem,
        reduced: &ReducedCosts,
        best: &Best,
        free: &[usize],
        race: &Race<'_>,
    ) -> Option<Vec<usize>> {
        let began = Instant::now();
        let mut part = problem.part(free, &best.starts);
        // What the other jobs' starts cost above their cheapest is already spent.
        let spent: f64 =
            (0..problem.jobs.len()).filter(|j| !free.contains(j)).map(|j| reduced.of(problem, j, best.starts[j])).sum();
        for (job, &j) in part.jobs.iter_mut().zip(free) {
            job.retain(|start| {
                start == best.starts[j] || reduced.of(problem, j, start) <= best.cost - reduced.bound - spent
            });
        }
        let own: Vec<_> = free.iter().map(|&j| best.starts[j]).collect();
        let (found, is_solved) = self.solve(&mut part, &own, race).unzip();
        let better = found.filter(|found| found.starts != own && found.cost < best.cost);
        self.failures = if better.is_some() { 0 } else { self.failures + 1 };
        self.size *= if is_solved == Some(true) { 1.15 } else { 0.8 };
        self.size = self.size.min(problem.jobs.len() as f64).max(4.0);
        self.spent += began.elapsed();
        let mut starts = best.starts.clone();
        free.iter().zip(better?.starts).for_each(|(&j, start)| starts[j] = start);
        Some(starts)
    }

    /// The best schedule that was found of a part, and whether it is that part's optimum.
    fn solve(&self, part: &mut Problem, own: &[usize], race: &Race<'_>) -> Option<(Best, bool)> {
        if !part.tighten() || part.size() > TUNING.most_part_starts {
            return None;
        }
        let checker = local::checker(part)?;
        let mut aside = race.turn(TUNING.part_seconds).on(1).within(part, &checker, &|_| {});
        (aside.budget.gap, aside.budget.verbose) = (0.0, false);
        aside.offer(own);
        // A method that fails on a part costs the search only that part.
        _ = (self.solve)(part, &aside);
        aside.best().map(|(starts, cost)| (Best { starts, cost }, aside.is_settled()))
    }
}
