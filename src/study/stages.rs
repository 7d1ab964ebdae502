//! What comes before the objective: a plan declines the least priority, and of that the least of the standing plan's.
//!
//! Each is a search of its own, whose optimum is then held as a limit. One search with a great cost on declining would
//! spoil the objective's bound and gap.

use std::borrow::Cow;

use crate::error::Result;
use crate::milp::Milp;
use crate::objective::Objective;
use crate::problem::{Goal, Judge};
use crate::schedule::{Schedule, figure};
use crate::system::{System, Tier};

use super::clock::Clock;
use super::pursue::pursue_within;
use super::{Found, Settings, Status, Stop};

/// The share of the time that is left which a stage may take, once it has a schedule.
const SHARE: f64 = 0.6;

/// A system as the searches by some objectives must see it.
pub(crate) struct Staged<'a> {
    pub system: Cow<'a, System>,
    /// The end of the last stage, where there was one.
    found: Option<Found>,
    /// Why the first stage that has no proof ended, with what the user should know of it.
    unproven: Option<(Stop, String)>,
}

/// Under an objective that goes by age, the outages that renew a unit keep their turn.
pub(crate) fn in_turn<'a>(system: &'a System, objectives: impl IntoIterator<Item = Objective>) -> Cow<'a, System> {
    let may_pass = |o: usize| system.outages[o].is_dated() && system.outages_of(system.outages[o].unit).len() > 1;
    let mut system = Cow::Borrowed(system);
    if !system.held.in_turn
        && objectives.into_iter().any(|objective| objective.goes_by_age(&system))
        && (0..system.outages.len()).any(may_pass)
    {
        system.to_mut().held.in_turn = true;
    }
    system
}

/// What a schedule declines in each tier. Of two schedules, that with less is the better by any objective.
pub(crate) fn declines(system: &System, schedule: &Schedule) -> [f64; 2] {
    Tier::BOTH.map(|tier| schedule.declined_in(system, tier))
}

impl<'a> Staged<'a> {
    /// Runs each stage that the system does not hold already. With a `milp`, schedules keep its added rows.
    pub(super) fn new(
        system: &'a System,
        objectives: &[Objective],
        clock: Clock<'_>,
        milp: Option<&Milp>,
    ) -> Result<Self> {
        let settings = clock.share(1.0);
        let system = in_turn(system, objectives.iter().copied().chain(settings.then));
        let mut staged = Self { system, found: None, unproven: None };
        for tier in Tier::BOTH {
            if !staged.is_open(tier) {
                continue;
            }
            let start = staged.schedule().or(settings.start.as_ref()).cloned();
            let search = |share: f64| {
                let settings =
                    Settings { start: start.clone(), gap: 0.0, verbose: settings.verbose, ..clock.aside(share) };
                pursue_within(&staged.system, &Goal::Declined(tier), &settings, milp)
            };
            let mut found = search(SHARE)?;
            if (found.status, found.stop) == (Status::Unknown, Stop::TimeLimit) {
                found = search(1.0)?;
            }
            let least = found.best.as_ref().map(|&(_, priority)| priority);
            if let Some(priority) = least.filter(|_| found.status != Status::Optimal && staged.unproven.is_none()) {
                staged.unproven = Some((found.stop, doubt(tier, priority, found.bound)));
            }
            let held = &mut staged.system.to_mut().held;
            (held.declined[tier as usize], held.is_unproven) = (least, staged.unproven.is_some());
            staged.found = Some(found);
            if least.is_none() {
                break;
            }
        }
        Ok(staged)
    }

    /// Whether schedules may differ in a tier, and none is held yet.
    fn is_open(&self, tier: Tier) -> bool {
        let (system, [all, _]) = (&*self.system, self.system.held.declined);
        let any = |test: &dyn Fn(usize) -> bool| (0..system.outages.len()).any(test);
        let differs = || all != Some(0.0) && any(&|o| system.weight(Tier::All, o) > system.weight(tier, o));
        system.held.declined[tier as usize].is_none()
            && any(&|o| system.weight(tier, o) > 0.0)
            && (tier == Tier::All || differs())
    }

    fn schedule(&self) -> Option<&Schedule> {
        self.found.as_ref()?.best.as_ref().map(|(schedule, _)| schedule)
    }

    /// The end of a stage that found no schedule, and so of the whole.
    pub(super) fn dead_end(&self) -> Option<Found> {
        self.found.clone().filter(|found| found.best.is_none()).map(|found| Found { bound: None, gap: None, ..found })
    }

    /// The settings of a search by the goal, from the better of the user's schedule and that of the stages.
    /// A bound from elsewhere may be of schedules that decline more or less, and is dropped.
    pub(super) fn settings(&self, goal: &Goal, settings: Settings) -> Result<Settings> {
        let Some(own) = self.schedule() else { return Ok(settings) };
        let judge = Judge::new(&self.system, goal)?;
        let given = settings.start.iter().filter(|start| start.belongs_to(&self.system).is_ok());
        let costed = given.chain([own]).filter_map(|start| Some((start, judge.cost(start)?)));
        let start = costed.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(start, _)| start.clone());
        Ok(Settings { start, known_bound: None, ..settings })
    }

    /// What the user should know of the stages.
    pub(super) fn warnings(&self) -> impl Iterator<Item = String> {
        let own = self.found.iter().flat_map(|found| &found.warnings);
        own.chain(self.unproven.iter().map(|(_, doubt)| doubt)).cloned()
    }

    /// Why a stage ended with no proof, which is then why the whole has none.
    pub(super) fn stop(&self) -> Option<Stop> {
        self.unproven.as_ref().map(|&(stop, _)| stop)
    }
}

fn doubt(tier: Tier, priority: f64, bound: Option<f64>) -> String {
    format!(
        "it is not proven that a priority of {} must be declined{}: it may be as little as {}. Until that is settled, the objective has no bound",
        figure(priority),
        if tier == Tier::Standing { " from the standing plan" } else { "" },
        figure(bound.unwrap_or(0.0).max(0.0))
    )
}
