//! A standing plan, and the period from which it may still change.

use std::sync::Arc;

use jiff::civil::Date;

use crate::error::{Diagnostic, Error, Result};

use super::{LEFT_OUT, Period, System};

/// The starts that were planned for a system's outages.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Plan {
    /// By outage; `None` for one that is new since the plan.
    pub(crate) starts: Vec<Option<Period>>,
    /// The plan's outages that the system no longer has: unit, outage number and start.
    pub(crate) gone: Vec<(String, usize, Period)>,
    /// The starts that `starts` cannot hold, as they lie before the horizon or their outages are set aside.
    /// Each has its unit's position and its number. [`System::with_plan`] works them into the system.
    pub(crate) beyond: Vec<(usize, usize, Planned)>,
}

/// A start in a plan, which may be older than the horizon.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Planned {
    Before(Date),
    In(Period),
}

impl Plan {
    /// A plan with one entry for each of [`System::outages`]: its planned start, or `None` where it is new.
    pub fn new(starts: impl IntoIterator<Item = Option<Period>>) -> Self {
        Self { starts: starts.into_iter().collect(), gone: Vec::new(), beyond: Vec::new() }
    }

    /// A plan of `system`, from the start of each outage of its [`whole`](System::whole).
    pub(crate) fn of_whole(system: &System, whole: &System, starts: impl IntoIterator<Item = Option<Planned>>) -> Self {
        let mut plan = Self::new(vec![None; system.outages.len()]);
        for (outage, start) in whole.outages.iter().zip(starts).filter_map(|(outage, start)| Some((outage, start?))) {
            match (system.numbered(outage.unit, outage.number), start) {
                (Some(o), Planned::In(start)) => plan.starts[o] = Some(start),
                // It is cut to the horizon already, or its own dates say more than the plan's.
                (Some(o), _) if outage.carried_over > 0 || outage.fixed && outage.earliest.index() == 0 => {
                    plan.starts[o] = Some(outage.earliest)
                }
                _ => plan.beyond.push((outage.unit, outage.number, start)),
            }
        }
        plan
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
    /// Where a plan that was [read](crate::read_plan) is older than the horizon, its outages that have ended leave the system, and
    /// one that is under way is cut to what is left of it. The [`outages`](Self::outages) may then be others than before.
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
        // A day inside the last period leaves no period to start in.
        if now.index() > horizon {
            return Err(Error::Request(format!("now is period {now}; expected a period from 1 to {horizon}")));
        }
        // A fixed outage that is past has happened, whether or not the plan knew of it.
        for (start, outage) in plan.starts.iter_mut().zip(&self.outages) {
            *start = start.or(Some(outage.earliest).filter(|&start| outage.fixed && !outage.optional && start < now));
            *start = (outage.carried_over > 0).then_some(Period::at(0)).or(*start);
        }
        let beyond = std::mem::take(&mut plan.beyond);
        let mut system = System { replan: Some(Replan { plan, now }), ..self.clone() };
        if !beyond.is_empty() {
            system = system.with_history(beyond)?;
        }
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

    fn with_history(&self, beyond: Vec<(usize, usize, Planned)>) -> Result<System> {
        let mut whole = self.whole().into_owned();
        for (unit, number, planned) in beyond {
            let o = whole.numbered(unit, number).ok_or(Error::Request("the plan is of another system".into()))?;
            match planned {
                _ if whole.outages[o].began.is_some() => {}
                Planned::Before(day) => whole.begin_before(o, day),
                Planned::In(start) if start < self.now() && whole.outages[o].fixed_outside().is_none() => {
                    whole.hold(o, start)
                }
                Planned::In(start) if start.number() <= self.horizon() => whole
                    .replan
                    .iter_mut()
                    .for_each(|replan| replan.plan.gone.push((self.units[unit].name.clone(), number, start))),
                Planned::In(_) => {}
            }
        }
        let mut system = whole.trimmed()?;
        let left_out = system.left_out();
        let warnings = &mut Arc::make_mut(&mut system.remarks).warnings;
        let earlier = warnings.iter().position(|note| note.message.contains(LEFT_OUT)).map(|at| warnings.remove(at));
        let place = earlier.unwrap_or_else(|| Diagnostic {
            file: self.name.clone(),
            row: None,
            column: None,
            text: None,
            message: String::new(),
        });
        warnings.extend(left_out.map(|message| Diagnostic { message, ..place }));
        Ok(system)
    }

    /// An outage that began before the horizon is history, from which its unit's age counts, or is cut to what is left.
    fn begin_before(&mut self, o: usize, day: Date) {
        let (calendar, outage) = (self.calendar, &mut self.outages[o]);
        let (before, days) = (calendar.offset(day).map_or(0, i64::unsigned_abs) as usize, calendar.length.days());
        outage.began = Some(day);
        if before / days < outage.duration && outage.fixed_outside().is_none() {
            // A period of its own that reaches into the horizon still counts.
            outage.duration -= before / days;
            outage.needs.iter_mut().for_each(|profile| drop(profile.drain(..profile.len().min(before / days))));
            outage.carried_over = before.div_ceil(days);
            self.hold(o, Period::at(0));
        } else if let Some(since) = outage.over_since(calendar).filter(|_| !outage.minor) {
            let unit = &mut self.units[outage.unit];
            unit.age = Some(unit.age.map_or(since, |age| age.min(since))).filter(|_| !unit.is_tie());
        }
    }

    /// Keeps an outage that has begun at its start, wherever its window lies.
    fn hold(&mut self, o: usize, start: Period) {
        let outage = &mut self.outages[o];
        (outage.outside, outage.earliest, outage.latest, outage.widest) = (None, start, start, start..=start);
        self.replan.iter_mut().for_each(|replan| replan.plan.starts[o] = Some(start));
    }

    /// An outage's first and last day with this start, where the system has dates.
    pub(crate) fn days_of(&self, outage: usize, start: Period) -> Option<(Date, Date)> {
        let own = &self.outages[outage];
        own.began
            .filter(|_| start.index() == 0)
            .or(self.calendar.first_day(start))
            .zip(self.calendar.last_day(own.end(start)))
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
