//! How late each outage can run before it breaks a rule.

use crate::error::Result;
use crate::system::{Period, System};

use super::Schedule;
use super::check::Checker;

impl System {
    /// By outage, how many periods longer it alone could run and break no rule, with every other at its planned length.
    /// `None` where the horizon ends first, or it has ended or does not run.
    ///
    /// # Errors
    /// [`Error::Request`](crate::Error::Request) where the schedule is that of another system.
    pub fn slack(&self, schedule: &Schedule) -> Result<Vec<Option<usize>>> {
        schedule.belongs_to(self)?;
        Ok(slacks(self, schedule, |_| true))
    }
}

/// The slack of the `wanted` outages.
fn slacks(system: &System, schedule: &Schedule, wanted: impl Fn(usize) -> bool) -> Vec<Option<usize>> {
    let mut checker = Checker::with_lengths(system, schedule, |o| system.outages[o].duration);
    let mut slack = |o: usize, start: Period| {
        let (duration, most) = (system.outages[o].duration, within_group(system, schedule, o));
        let mut breaks = |extra: &usize| {
            let last = checker.lengthen(o);
            most == Some(*extra)
                || !checker.broken_by(o, if *extra == 0 { start.index() } else { last }..last + 1).is_empty()
        };
        let slack = (0..system.horizon().saturating_sub(start.index() + duration)).find(&mut breaks);
        checker.place(o, Some(start), duration);
        slack
    };
    (0..system.outages.len())
        .map(|o| {
            slack(o, schedule.start(o).filter(|&start| wanted(o) && system.outages[o].end(start) >= system.now())?)
        })
        .collect()
}

/// The periods that an outage has left within a longer one of its group that began before it.
/// Of two that begin together, either can outlast the other.
fn within_group(system: &System, schedule: &Schedule, o: usize) -> Option<usize> {
    let left = |longest: usize| {
        let (own, other) = (schedule.start(o)?, schedule.start(longest)?);
        (other < own)
            .then(|| system.outages[longest].end(other).index().saturating_sub(system.outages[o].end(own).index()))
    };
    system.companions().filter(|pair| pair.outage == o).filter_map(|pair| left(pair.longest)).min()
}

/// The expected number of outages that outrun their slack; `None` where none has a chance to run late.
pub(crate) fn clashes(system: &System, schedule: &Schedule) -> Option<f64> {
    if system.outages.iter().all(|outage| outage.overrun.is_none()) {
        return None;
    }
    let slacks = slacks(system, schedule, |o| system.overrun(o).is_some()).into_iter().enumerate();
    Some(slacks.filter_map(|(o, slack)| Some(system.chance_to_exceed(o, slack?))).sum::<f64>() + 0.0)
}
