//! What the user is working on: a system with its edits, a scenario, a schedule and its pins.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde::{Deserialize, Deserializer};
use serde_json::{Value, json};

use crate::error::{Error, Result};
use crate::schedule::{Schedule, violations};
use crate::study::pins::{self, Pin};
use crate::system::{Period, Scenario, System};

#[derive(Debug, Clone)]
pub(super) struct Draft {
    pub edition: Arc<Edition>,
    pub scenario: Scenario,
    /// It may lack an outage that was added after it.
    pub schedule: Option<Schedule>,
    /// The outages that a solve leaves where they are, in order. Each has a start in the schedule.
    pub pins: Vec<usize>,
}

/// The system as it was opened, or as some edits have left it.
#[derive(Debug)]
pub(super) struct Edition {
    /// No two editions of a workspace have the same.
    pub id: usize,
    /// Before any scenario.
    pub system: System,
    /// Each edit that led to it, in a sentence.
    pub edits: Vec<Arc<str>>,
}

/// What a request changes in the draft. The rest stays.
#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Change {
    /// Goes back to this run first.
    pub run: Option<usize>,
    /// Changes with the same number, such as those of one drag, are undone together.
    pub gesture: Option<u64>,
    /// The outage to show in detail, or null for none.
    #[serde(default, deserialize_with = "given")]
    pub selected: Option<Option<usize>>,
    scenario: Option<Figures>,
    starts: Option<Vec<Option<Period>>>,
    pins: Option<Vec<usize>>,
}

/// Tells a field that is null from one that is left out.
fn given<'de, D: Deserializer<'de>>(field: D) -> Result<Option<Option<usize>>, D::Error> {
    Option::deserialize(field).map(Some)
}

/// A scenario. A figure that is left out is the system's own.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Figures {
    demand_percent: Option<f64>,
    safety_margin: Option<f64>,
    crew: Option<f64>,
    windows: Option<String>,
}

impl Change {
    /// Another schedule, with no pins.
    pub fn to(starts: Vec<Option<Period>>) -> Self {
        Self { starts: Some(starts), pins: Some(Vec::new()), ..Self::default() }
    }

    pub fn pinning(self, pins: Vec<usize>) -> Self {
        Self { pins: Some(pins), ..self }
    }
}

impl Draft {
    /// The edited system, before the scenario.
    pub fn system(&self) -> &System {
        &self.edition.system
    }

    pub fn with_scenario(&self) -> Result<System> {
        self.system().with_scenario(&self.scenario)
    }

    /// By outage, its start in the schedule.
    pub fn starts(&self) -> Vec<Option<Period>> {
        (0..self.system().outages.len()).map(|o| self.schedule.as_ref()?.start(o)).collect()
    }

    /// Whether both have the same system and schedule.
    pub fn has_schedule_of(&self, other: &Self) -> bool {
        (self.edition.id, &self.schedule) == (other.edition.id, &other.schedule)
    }

    /// This draft with a change, once that is found to fit the system.
    pub fn changed(mut self, change: Change) -> Result<Self> {
        if let Some(Figures { demand_percent, safety_margin, crew, windows }) = change.scenario {
            let windows = windows.map(|text| text.parse()).transpose()?.unwrap_or_default();
            self.scenario = Scenario { demand_percent: demand_percent.unwrap_or(100.0), safety_margin, crew, windows };
            self.with_scenario()?;
        }
        if let Some(starts) = change.starts {
            let horizon = self.system().horizon();
            if let Some(late) = starts.iter().flatten().find(|start| start.number() > horizon) {
                return Err(Error::Request(format!("a start is {late}; expected from 1 to {horizon}")));
            }
            let schedule = Schedule::partial(starts);
            schedule.belongs_to(self.system())?;
            self.schedule = Some(schedule);
        }
        if let Some(pins) = change.pins {
            self.pins = BTreeSet::from_iter(pins).into_iter().collect();
        }
        let starts = self.starts();
        match self.pins.iter().find(|&&pin| starts.get(pin).is_none_or(Option::is_none)) {
            Some(pin) => Err(Error::Request(format!("the schedule has no outage at position {pin} to pin"))),
            None => Ok(self),
        }
    }

    /// The pins that hold something in a system with the draft's scenario: an outage that has begun stays in any case.
    pub fn held(&self, system: &System) -> Result<Vec<Pin>> {
        let starts = self.starts();
        let pins = self.pins.iter().filter(|&&o| system.begun(o).is_none()).filter_map(|&o| Some((o, starts[o]?)));
        let inside = |(o, start): Pin| {
            let outage = &system.outages[o];
            if (outage.earliest..=outage.latest).contains(&start) {
                return Ok((o, start));
            }
            Err(Error::Request(format!(
                "unit {} is pinned at {}, outside its window, {} to {}; move it, unpin it or widen the windows",
                system.label(o),
                system.calendar.describe(start),
                outage.earliest,
                outage.latest
            )))
        };
        pins.map(inside).collect()
    }

    /// A system with the window of each pinned outage closed on its start.
    pub fn pin(&self, system: &System) -> Result<System> {
        Ok(pins::pinned(system, &self.held(system)?))
    }

    /// The schedule, where it keeps every rule of this system, so that a search may start from it.
    pub fn start_for(&self, system: &System) -> Option<Schedule> {
        self.schedule.clone().filter(|schedule| violations(system, schedule).is_empty())
    }

    pub fn json(&self) -> Value {
        let Scenario { demand_percent, safety_margin, crew, windows } = self.scenario;
        json!({
            "scenario": {
                "demand_percent": demand_percent,
                "safety_margin": safety_margin,
                "crew": crew,
                "windows": windows.to_string(),
            },
            "starts": self.schedule.as_ref().map(|_| self.starts()),
            "pins": self.pins,
            "edition": self.edition.id,
        })
    }
}
