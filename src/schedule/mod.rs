//! A schedule, and the checker that every schedule passes before it is shown.

mod areas;
mod availability;
mod check;
mod partial;
mod slack;
mod usage;
mod violation;

pub(crate) use areas::{covered_share, full_ties};
pub(crate) use check::{Checker, tolerated, violations};
pub(crate) use partial::DECLINED;
pub(crate) use slack::clashes;
pub(crate) use usage::Usage;
pub(crate) use violation::figure;
pub use violation::{Rule, Violation};

use crate::error::{Error, Result};
use crate::system::{Period, Plan, System};

/// A start for each outage of a system that is not declined. It may break rules: [`check`](crate::check) says which.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Schedule {
    starts: Vec<Period>,
}

impl Schedule {
    /// A schedule with these starts, in the order of [`System::outages`].
    pub fn new(starts: impl IntoIterator<Item = Period>) -> Self {
        Self { starts: starts.into_iter().collect() }
    }

    /// The starts, in the order of [`System::outages`]. That of an outage that is declined lies far past the horizon:
    /// where a system has optional outages, ask for each [`start`](Self::start).
    pub fn starts(&self) -> &[Period] {
        &self.starts
    }

    pub(crate) fn from_indices(starts: &[usize]) -> Self {
        Self::new(starts.iter().map(|&index| Period::at(index)))
    }

    pub(crate) fn indices(&self) -> Vec<usize> {
        self.starts.iter().map(|start| start.index()).collect()
    }

    /// The indices of the periods inside the horizon in which an outage runs.
    pub(crate) fn running(&self, system: &System, outage: usize) -> std::ops::Range<usize> {
        let start = self.starts[outage].index();
        start.min(system.horizon())..(start + system.outages[outage].duration).min(system.horizon())
    }

    /// Refuses a schedule that was made for another system.
    pub(crate) fn belongs_to(&self, system: &System) -> Result<()> {
        match (self.starts.len(), system.outages.len()) {
            (starts, outages) if starts == outages => Ok(()),
            (starts, outages) => {
                Err(Error::Request(format!("the schedule has {starts} starts, and the system {outages} outages")))
            }
        }
    }
}

impl From<&Schedule> for Plan {
    fn from(schedule: &Schedule) -> Self {
        Plan::new((0..schedule.starts.len()).map(|outage| schedule.start(outage)))
    }
}
