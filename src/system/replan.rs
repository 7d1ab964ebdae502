//! A standing plan, and the period from which it may still change.

use crate::error::{Error, Result};

use super::{Period, System};

/// The starts that were planned for a system's outages.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Plan {
    /// By outage; `None` for one that is new since the plan.
    pub(crate) starts: Vec<Option<Period>>,
    /// The plan's outages that the system no longer has: unit, outage number and start.
    pub(crate) gone: Vec<(String, usize, Period)>,
}

impl Plan {
    /// A plan with one entry for each of [`System::outages`]: its planned start, or `None` where it is new.
    pub fn new(starts: impl IntoIterator<Item = Option<Period>>) -> Self {
        Self { starts: starts.into_iter().collect(), gone: Vec::new() }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Replan {
    pub plan: Plan,
    pub now: Period,
}

impl System {
    /// This system to be planned again: outages of the plan that started before `now` stay, and no other starts before it.
    /// Rules broken before `now` are history. With no `now`, every outage may move.
    ///
    /// # Errors
    /// [`Error::Request`] where the plan is of another system, or `now` or an outage that has begun reaches past the horizon.
    pub fn with_plan(&self, mut plan: Plan, now: Option<Period>) -> Result<System> {
        let (now, horizon) = (now.unwrap_or(Period::at(0)), self.horizon());
        if plan.starts.len() != self.outages.len() {
            return Err(Error::Request(format!(
                "the plan has {} outages, and the system {}",
                plan.starts.len(),
                self.outages.len()
            )));
        }
        if now.number() > horizon {
            return Err(Error::Request(format!("now is period {now}; expected a period from 1 to {horizon}")));
        }
        // A fixed outage that is past has happened, whether or not the plan knew of it.
        for (start, outage) in plan.starts.iter_mut().zip(&self.outages) {
            *start = start.or(Some(outage.earliest).filter(|&start| outage.fixed && !outage.optional && start < now));
        }
        let system = System { replan: Some(Replan { plan, now }), ..self.clone() };
        for (o, outage) in system.outages.iter().enumerate() {
            if let Some(start) = system.begun(o).filter(|&start| outage.end(start).number() > horizon && !self.open_end)
            {
                return Err(Error::Request(format!(
                    "the outage of {} began in {} and would now end after the last period; shorten it to {}, add periods, or set `open_end`",
                    system.label(o),
                    system.calendar.describe(start),
                    system.calendar.length.count(horizon - start.index()),
                )));
            }
        }
        Ok(system)
    }

    /// The first period that is not history.
    pub(crate) fn now(&self) -> Period {
        self.replan.as_ref().map_or(Period::at(0), |replan| replan.now)
    }

    /// The outage's start in the standing plan.
    pub(crate) fn planned(&self, outage: usize) -> Option<Period> {
        self.replan.as_ref()?.plan.starts[outage]
    }

    /// The start of an outage that has already begun.
    pub(crate) fn begun(&self, outage: usize) -> Option<Period> {
        let carried_over = (self.outages[outage].carried_over > 0).then_some(Period::at(0));
        carried_over.or(self.planned(outage).filter(|&start| start < self.now()))
    }
}
