//! Chooses, among the schedules that tie by one objective, the best by a second.
//!
//! With costs f and g, and ties those schedules with f ≤ F, each search minimises W·f + g. If its bound is L, no tie has
//! g below L − W·F (a Lagrangian bound), so a search whose best schedule is a tie has found the best tie.
//! W cannot be huge, or g would be lost in the searches' precision. A schedule that is a little worse by f may then win.
//! In that case the starts that no tie uses are barred, and what remains is split until each part's best is a tie.
//!
//! With ties (f, g) = (10, 5) and (10, 4), and another schedule (11, 1): W = 100 gives L = 1004, so g ≥ 1004 − 1000 = 4.

mod best;
mod usable;

use std::sync::{Mutex, MutexGuard, PoisonError};

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::objective::Objective;
use crate::problem::Goal;
use crate::schedule::Schedule;
use crate::system::System;

use super::clock::Clock;
use super::variants::{Variants, only_if};
use super::{Found, Settings, Status};
use best::Best;
use usable::{Starts, split};

/// W·F is this many times g. A search's precision, 1e-9 of W·F, and the ties' own 1e-9 then stay below 1e-6 of g.
const EXACT_TILT: f64 = 200.0;
/// So a tie is called best at this share of g.
const PROVEN_GAP: f64 = 1e-6;
/// At this tilt the best schedule is nearly always a tie, but the bound says little.
const STEEP_TILT: f64 = 1e5;
/// Weights are scaled so that W·F is this, which suits the solvers' tolerances.
const SCALE: f64 = 1e5;

/// How the ties of an [`Outcome`](crate::Outcome) were broken: see [`Settings::then`].
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TieBreak {
    /// The second objective.
    pub objective: Objective,
    /// [`Status::Optimal`] where it is proven that no schedule as good by the first objective is better by this one.
    pub status: Status,
    /// The schedule's value by the second objective.
    pub value: Option<f64>,
    /// No schedule that is as good by the first objective is better than this by the second.
    pub bound: Option<f64>,
}

/// Refuses a second objective that cannot follow the first.
pub(crate) fn validate(system: &System, first: Objective, settings: &Settings) -> Result<()> {
    let Some(second) = settings.then else { return Ok(()) };
    if second == first {
        return Err(Error::Request(format!("both objectives are {first}; expected another to break its ties")));
    }
    if settings.piecewise.is_some() {
        return Err(Error::Request("ties are broken by the exact objectives, which have no piecewise form".into()));
    }
    super::sweep::check_objectives(system, &[second], settings)
}

/// The best tie of `schedule`. Where that is not `proven` best by the first objective, a better one takes its place.
pub(super) fn break_ties(
    system: &System,
    objectives: [Objective; 2],
    schedule: &Schedule,
    proven: bool,
    settings: &Settings,
) -> Result<(Schedule, TieBreak)> {
    let best = Mutex::new(Best::new(system, objectives, schedule.indices())?);
    let ties = Ties { system, objectives, clock: Clock::start(settings), best };
    let second = Goal::Weighted(vec![(objectives[1], 1.0)]);
    let floor = Variants::new(system, &second)?.problem.least_cost();
    let bound = match proven {
        _ if ties.closes(floor) => floor,
        true => ties.prove(floor)?,
        false => ties.weigh(None, STEEP_TILT, 1.0)?.bound.max(floor),
    };
    let (closed, best) = (ties.closes(bound), ties.best());
    let shown = |cost: f64| objectives[1].sense().sign() * cost + 0.0;
    let tie = TieBreak {
        objective: objectives[1],
        status: if closed { Status::Optimal } else { Status::Feasible },
        value: Some(shown(best.costs[1])),
        bound: Some(shown(bound.min(best.costs[1]))).filter(|bound| bound.is_finite()),
    };
    Ok((Schedule::from_indices(&best.starts), tie))
}

struct Ties<'a> {
    system: &'a System,
    objectives: [Objective; 2],
    clock: Clock<'a>,
    best: Mutex<Best<'a>>,
}

/// What one weighted search showed of the schedules that keep to some starts.
struct Weighed {
    /// No tie among them has a second cost below this.
    bound: f64,
    /// Their best by the weights, where that is proven.
    winner: Option<Vec<usize>>,
}

impl<'a> Ties<'a> {
    fn best(&self) -> MutexGuard<'_, Best<'a>> {
        self.best.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Whether this bound on the second cost leaves nothing to gain.
    fn closes(&self, bound: f64) -> bool {
        let cost = self.best().costs[1];
        bound >= cost - PROVEN_GAP * cost.abs()
    }

    /// Searches until the best tie is proven or the time is up, and returns the bound on the second cost.
    fn prove(&self, floor: f64) -> Result<f64> {
        let whole = self.weigh_exactly(None, floor, 0.5)?;
        if self.closes(whole.bound) {
            return Ok(whole.bound);
        }
        self.weigh(None, STEEP_TILT, 0.5)?;
        let Some(usable) = self.usable_starts()? else { return Ok(whole.bound) };
        let (mut open, mut least) = (vec![(usable, whole.bound)], f64::INFINITY);
        while let Some((starts, known)) = open.pop() {
            if self.closes(known) || self.clock.is_spent() {
                least = least.min(known);
                continue;
            }
            let Weighed { bound, winner } = self.weigh_exactly(Some(&starts), known, 1.0)?;
            let Some(winner) = winner.filter(|winner| !self.closes(bound) && !self.best().ties_with(winner)) else {
                least = least.min(bound);
                continue;
            };
            let Found { best: rival, bound: first_bound, .. } = self.search([1.0, 0.0], Some(&starts), 1.0)?;
            if first_bound.is_some_and(|first_bound| first_bound > self.best().ceiling()) {
                continue;
            }
            // The winner goes one way and a tie the other, so that each part is smaller.
            let rival = rival.map(|(schedule, _)| schedule.indices()).unwrap_or_default();
            match winner.iter().zip(&rival).position(|(a, b)| a != b) {
                Some(outage) => open.extend(split(&starts, outage, winner[outage]).map(|part| (part, bound))),
                None => least = least.min(bound),
            }
        }
        Ok(least)
    }

    /// Weighs at the exact tilt, and again wherever the second cost has shrunk so far that the tilt is too coarse for it.
    fn weigh_exactly(&self, starts: Option<&Starts>, mut known: f64, share: f64) -> Result<Weighed> {
        loop {
            let size = self.best().sizes()[1];
            let Weighed { bound, winner } = self.weigh(starts, EXACT_TILT, share)?;
            known = known.max(bound);
            if self.closes(known) || winner.is_none() || self.best().sizes()[1] > size / 2.0 {
                return Ok(Weighed { bound: known, winner });
            }
        }
    }

    fn weigh(&self, starts: Option<&Starts>, tilt: f64, share: f64) -> Result<Weighed> {
        let sizes = self.best().sizes();
        let weights = [SCALE / sizes[0], SCALE / tilt / sizes[1]];
        let found = self.search(weights, starts, share)?;
        let bound = match (found.status, found.bound) {
            (Status::Infeasible, _) => f64::INFINITY,
            (_, Some(bound)) => (bound - weights[0] * self.best().ceiling()) / weights[1],
            (_, None) => f64::NEG_INFINITY,
        };
        let winner = found.best.filter(|_| found.status == Status::Optimal).map(|(schedule, _)| schedule.indices());
        Ok(Weighed { bound, winner })
    }

    /// Searches by these weights for this share of the time left, and notes each tie that turns up.
    fn search(&self, weights: [f64; 2], starts: Option<&Starts>, share: f64) -> Result<Found> {
        let goal = Goal::Weighted(self.objectives.into_iter().zip(weights).collect());
        let allows = |outage: usize, start: usize| starts.is_none_or(|starts| starts[outage].contains(&start));
        let start =
            Some(self.best().starts.clone()).filter(|best| best.iter().enumerate().all(|(o, &at)| allows(o, at)));
        let settings =
            Settings { start: start.as_deref().map(Schedule::from_indices), gap: 0.0, ..self.clock.aside(share) };
        let surcharge = |outage, start| only_if(allows(outage, start));
        Variants::new(self.system, &goal)?.search(&surcharge, &|starts, _| self.best().offer(starts), &settings)
    }
}
