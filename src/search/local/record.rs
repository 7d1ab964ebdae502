//! The best schedule of one thread, which it offers to the race.

use crate::problem::Problem;
use crate::search::Race;

use super::exact::Exact;
use super::{Annealer, Best};

pub(in crate::search) struct Record<'a> {
    exact: Option<Exact<'a>>,
    /// The least cost by the state's own count.
    estimate: f64,
    /// By the exact cost.
    best: Option<Best>,
}

impl<'a> Record<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Self { exact: Exact::new(problem), estimate: f64::INFINITY, best: None }
    }

    /// Offers what a run of so many moves found, unless this thread has found better. Where the cost is an estimate,
    /// that schedule is first polished on the exact figure; or the thread's best is, if the estimate has not improved.
    pub fn submit(
        &mut self,
        annealer: &mut Annealer<'_>,
        found: &Best,
        moves: u64,
        race: &Race<'_>,
        should_stop: &dyn Fn() -> bool,
    ) {
        if !found.exists() {
            return;
        }
        let promising = found.cost < self.estimate;
        self.estimate = self.estimate.min(found.cost);
        let found = match (&mut self.exact, &self.best) {
            (None, _) => Some(found.clone()),
            (Some(exact), best) => {
                if best.is_none() {
                    race.offer(&found.starts);
                }
                annealer.state.adopt(&best.as_ref().filter(|_| !promising).unwrap_or(found).starts);
                exact.polish(annealer, moves / 20, should_stop)
            }
        };
        if let Some(found) = found.filter(|found| self.best.as_ref().is_none_or(|best| found.cost < best.cost)) {
            race.offer(&found.starts);
            self.best = Some(found);
        }
    }
}
