//! Large-neighbourhood search: the MILP solver places some jobs anew while the others stay.

use std::time::{Duration, Instant};

use crate::problem::Problem;
use crate::search::Race;
use crate::search::local::Best;
use crate::solver::Solver;

use super::outline::Kept;
use super::prices::Prices;
use super::rounds::{Client, Rounds};

const TIME: Duration = Duration::from_millis(300);
/// The most starts that a part may have.
const MAX_STARTS: usize = 5000;

pub(super) struct Neighbourhood {
    /// The jobs to free. It grows while parts are solved in time, and shrinks when they are not.
    size: f64,
    pub spent: Duration,
}

impl Neighbourhood {
    pub fn new() -> Self {
        Self { size: 16.0, spent: Duration::ZERO }
    }

    pub fn size(&self) -> usize {
        self.size as usize
    }

    /// A better schedule than `best` in which only the `free` jobs differ. The problem must have no cost by period.
    pub fn search(
        &mut self,
        problem: &Problem,
        prices: &Prices,
        best: &Best,
        free: &[usize],
        race: &Race<'_>,
    ) -> Option<Vec<usize>> {
        let began = Instant::now();
        let mut part = problem.part(free, &best.starts);
        // What the other jobs' starts cost above their cheapest is already spent.
        let reduced = |j: usize, start: usize| prices.reduced[j][start - problem.jobs[j].first];
        let spent: f64 =
            (0..problem.jobs.len()).filter(|j| !free.contains(j)).map(|j| reduced(j, best.starts[j])).sum();
        for (job, &j) in part.jobs.iter_mut().zip(free) {
            job.retain(|start| start == best.starts[j] || reduced(j, start) <= best.cost - prices.bound - spent);
        }
        let own = free.iter().map(|&j| best.starts[j]).collect();
        let mut client = Part { race, until: began + TIME, best: Best { starts: own, cost: best.cost } };
        // CBC solves one model at a time, and is busy with the bound.
        let solver = Some(Solver::best()).filter(|&solver| solver != Solver::Cbc).unwrap_or(Solver::Microlp);
        let rounds = Rounds { race, solver, totals: false, heuristics: false, largest: MAX_STARTS };
        // A solver that fails on a part costs the search only that part.
        let solved = part.tighten() && rounds.run(&part, Kept::all(&part), &mut client).unwrap_or(false);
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
