//! A simulation of the schedule on the page or of a run's, perhaps beside another, and whether it is out of date.

use serde::Deserialize;

use crate::error::Result;
use crate::report::simulation::Report;
use crate::schedule::{Schedule, violations};
use crate::simulation::{Simulation, SimulationSettings};
use crate::system::System;

use super::document::Document;
use super::draft::Draft;
use super::refusal::Refusal;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Request {
    /// By default, the schedule on the page.
    plan: Option<Plan>,
    compare: Option<Plan>,
    /// By default, as many as give the usual precision.
    years: Option<u64>,
}

#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Plan {
    Page,
    Standing,
    Run(usize),
}

/// What is to be played: any plan is played in the draft's system, under its scenario.
pub(super) struct Asked {
    draft: Draft,
    system: System,
    schedule: Option<Schedule>,
    pub settings: SimulationSettings,
    /// Whether the schedule on the page is one of the plans.
    is_of_page: bool,
    /// Which plans they are, and what is wrong with either, in sentences.
    pub subject: Vec<String>,
}

pub(super) struct Simulated {
    pub asked: Asked,
    simulation: Simulation,
}

impl Request {
    pub fn of(self, document: &Document) -> Result<Asked, Refusal> {
        let (draft, plan) = (document.draft.clone(), self.plan.unwrap_or(Plan::Page));
        let (system, search) = (draft.with_scenario()?, draft.search.settings()?);
        let mut subject = Vec::new();
        let mut take = |role: &str, plan: Plan| -> Result<_, Refusal> {
            let (name, schedule) = plan.of(document)?;
            let breaks = schedule.as_ref().is_some_and(|schedule| !violations(&system, schedule).is_empty());
            subject.push(format!(
                "{role} is {name}{}.",
                if breaks { ", which breaks a rule of the system as it stands" } else { "" }
            ));
            Ok(schedule)
        };
        let schedule = take("This plan", plan)?;
        let lack = || Refusal::conflict("there is no schedule yet; solve first");
        let compare = self.compare.map(|other| take("The compared plan", other)?.ok_or_else(lack)).transpose()?;
        let settings = SimulationSettings {
            years: self.years,
            time_limit: search.time_limit,
            seed: search.seed,
            compare,
            ..Default::default()
        };
        let is_of_page = plan == Plan::Page || self.compare == Some(Plan::Page);
        Ok(Asked { draft, system, schedule, settings, is_of_page, subject })
    }
}

impl Plan {
    fn of(self, document: &Document) -> Result<(String, Option<Schedule>), Refusal> {
        let (draft, system) = (&document.draft, document.draft.system());
        Ok(match self {
            Self::Page if draft.schedule.is_none() => ("just the outages that cannot move".into(), None),
            Self::Page => ("the working schedule".into(), draft.schedule.clone()),
            Self::Standing if system.replan.is_none() => return Err(Refusal::conflict("there is no standing plan")),
            Self::Standing => (
                "the standing plan".into(),
                Some(Schedule::partial((0..system.outages.len()).map(|o| system.planned(o)))),
            ),
            Self::Run(number) => {
                let run = document.run(number)?;
                run.outcome
                    .schedule
                    .as_ref()
                    .ok_or_else(|| Refusal::conflict(format!("run {number} has no schedule")))?;
                (
                    format!("that of run {number}, by {}", run.outcome.objective),
                    Some(Schedule::partial(draft.starts_in(&run.draft))),
                )
            }
        })
    }
}

impl Asked {
    pub fn play(self) -> Result<Simulated> {
        let simulation = crate::simulate(&self.system, self.schedule.as_ref(), &self.settings)?;
        Ok(Simulated { asked: self, simulation })
    }
}

impl Simulated {
    pub fn report(&self) -> Report<'_> {
        Report { system: &self.asked.system, simulation: &self.simulation }
    }

    pub fn warnings(&self) -> &[String] {
        &self.simulation.warnings
    }

    /// Says so if the `present` draft is not what was played. Its search and its pins play no part.
    pub fn caveat(&self, present: &Draft) -> Option<String> {
        let played = &self.asked.draft;
        let schedule = if self.asked.is_of_page { &present.schedule } else { &played.schedule }.clone();
        let present =
            Draft { edition: present.edition.clone(), scenario: present.scenario, schedule, ..played.clone() };
        present.difference(played).map(|what| format!("Out of date: {what} since this simulation."))
    }
}
