//! The greatest demand at which a schedule exists.

use std::time::{Duration, Instant};

use crate::error::{Error, Result};
use crate::problem::Goal;
use crate::schedule::{Schedule, Usage, covered_share, violations};
use crate::study::explain::{Explanation, explain};
use crate::study::{Settings, Status, pursue};
use crate::system::limits::MAX_FIGURE;
use crate::system::{Scenario, System};

/// Demand is searched in steps of 0.01%: this many to the whole.
const WHOLE: u64 = 10_000;

/// What [`headroom`] found. Demand is in per cent of the system's, in steps of 0.01.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Headroom {
    /// [`Status::Optimal`] where `percent` is proven the greatest, and [`Status::Infeasible`] where no demand is low enough.
    pub status: Status,
    /// The greatest demand for which a schedule was found.
    pub percent: Option<f64>,
    /// A schedule that keeps every rule at that demand.
    pub schedule: Option<Schedule>,
    /// The least demand that is proven to leave no schedule.
    pub infeasible_percent: f64,
    /// What binds: why there is no schedule at `infeasible_percent`. Given where the status is a proof.
    pub explanation: Option<Explanation>,
}

/// Finds the greatest demand, to 0.01%, at which the system has a schedule, with any optional outage declined. The time limit holds for the whole search,
/// and once more for the explanation.
///
/// # Errors
/// Those of [`solve`](crate::solve), and [`Error::Request`] where the system has no demand to raise, or need not keep the demand rule.
pub fn headroom(system: &System, settings: &Settings) -> Result<Headroom> {
    if system.tolerate || !system.has_demand_rule {
        return Err(Error::Request(
            "the headroom has no limit where the demand rule is dropped, or its breaches are tolerated".into(),
        ));
    }
    let method = settings.chosen_method()?;
    let settings = Settings { method, piecewise: None, start: None, known_bound: None, ..settings.clone() };
    let whole_fleet = Schedule::partial(vec![None; system.outages.len()]);
    let ceiling = estimate(&system.with_firm_stores(), &whole_fleet).ok_or_else(|| {
        Error::Request("the headroom has no limit, because the demand is zero, or nearly, in every period".into())
    })?;
    let mut search = Search { system, best: None, infeasible: ceiling + 2 };
    search.narrow(&settings)?;

    let status = match (search.untried() >= search.infeasible, &search.best) {
        (true, Some(_)) => Status::Optimal,
        (true, None) => Status::Infeasible,
        (false, Some(_)) => Status::Feasible,
        (false, None) => Status::Unknown,
    };
    let proven = matches!(status, Status::Optimal | Status::Infeasible);
    let beyond = at_demand(system, search.infeasible)?;
    let (steps, schedule) = search.best.unzip();
    Ok(Headroom {
        status,
        percent: steps.map(percent),
        schedule,
        infeasible_percent: percent(search.infeasible),
        explanation: (proven && settings.explain).then(|| explain(&beyond, &settings)),
    })
}

/// A bisection, in steps of demand.
struct Search<'a> {
    system: &'a System,
    /// The greatest demand with a schedule.
    best: Option<(u64, Schedule)>,
    /// The least demand that is proven to have none.
    infeasible: u64,
}

impl Search<'_> {
    /// The least demand that is not known to have a schedule.
    fn untried(&self) -> u64 {
        self.best.as_ref().map_or(0, |(steps, _)| steps + 1)
    }

    fn narrow(&mut self, settings: &Settings) -> Result<()> {
        let began = Instant::now();
        // The least demand at which a probe found nothing, whether or not it proved anything.
        let mut failed = self.infeasible;
        let mut next = WHOLE.min(failed - 1);
        while self.untried() < self.infeasible && !settings.control.is_stopped() {
            let (left, last_chance) =
                (settings.time_limit.map(|limit| limit.saturating_sub(began.elapsed())), next == failed);
            if left == Some(Duration::ZERO) {
                break;
            }
            let status = self.probe(next, left.map(|left| if last_chance { left } else { left / 4 }), settings)?;
            match status {
                Status::Unknown if last_chance => break,
                Status::Unknown | Status::Infeasible => failed = next,
                _ if self.untried() > failed => failed = self.infeasible,
                _ => {}
            }
            // A proof just above the best schedule would end the search, and with no schedule yet, so would one at 0.
            let hopeful = status == Status::Infeasible && next > self.untried();
            next = if hopeful { self.untried() } else { self.untried().midpoint(failed) };
        }
        Ok(())
    }

    fn probe(&mut self, steps: u64, time_limit: Option<Duration>, settings: &Settings) -> Result<Status> {
        let settings = Settings { time_limit, control: settings.control.child(), ..settings.clone() };
        let found = pursue(&at_demand(self.system, steps)?, &Goal::FEASIBILITY, &settings)?;
        if let Some((schedule, _)) = found.best {
            self.best = Some((self.reach(&schedule, steps)?, schedule));
        } else if found.status == Status::Infeasible {
            self.infeasible = steps;
        }
        Ok(found.status)
    }

    /// The greatest demand at which the checker still passes a schedule that was found at `steps`.
    fn reach(&self, schedule: &Schedule, steps: u64) -> Result<u64> {
        let estimate = estimate(self.system, schedule).unwrap_or(steps);
        // Rounding may put the estimate one step off either way.
        for higher in (estimate.saturating_sub(1).max(steps + 1)..=estimate + 1).rev() {
            if violations(&at_demand(self.system, higher)?, schedule).is_empty() {
                return Ok(higher);
            }
        }
        Ok(steps)
    }
}

/// The steps of demand that a schedule leaves covered; `None` where that is past any scenario.
fn estimate(system: &System, schedule: &Schedule) -> Option<u64> {
    let ratio = covered_share(system, &Usage::buffered(system, schedule), MAX_FIGURE / 100.0);
    (ratio * 100.0 < MAX_FIGURE - 1.0).then_some((ratio * WHOLE as f64) as u64)
}

fn percent(steps: u64) -> f64 {
    steps as f64 / (WHOLE / 100) as f64
}

fn at_demand(system: &System, steps: u64) -> Result<System> {
    system.with_scenario(&Scenario { demand_percent: percent(steps), ..Scenario::default() })
}
