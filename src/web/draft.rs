//! What the user is working on: a scenario, a schedule and its pins.

use std::collections::BTreeSet;

use serde::Deserialize;
use serde_json::{Value, json};

use crate::error::{Error, Result};
use crate::schedule::Schedule;
use crate::system::{Period, Scenario, System};

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Draft {
    pub scenario: Scenario,
    pub schedule: Option<Schedule>,
    /// The outages that a solve leaves where they are, in order. There are none without a schedule.
    pub pins: Vec<usize>,
}

/// What a request changes in the draft. The rest stays.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Change {
    /// Goes back to this run first.
    pub run: Option<usize>,
    scenario: Option<Figures>,
    starts: Option<Vec<Period>>,
    pins: Option<Vec<usize>>,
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
    pub fn to(schedule: &Schedule) -> Self {
        Self { run: None, scenario: None, starts: Some(schedule.starts().into()), pins: Some(Vec::new()) }
    }
}

impl Draft {
    /// This draft with a change, once that is found to fit the system.
    pub fn changed(mut self, system: &System, change: Change) -> Result<Self> {
        if let Some(Figures { demand_percent, safety_margin, crew, windows }) = change.scenario {
            let windows = windows.map(|text| text.parse()).transpose()?.unwrap_or_default();
            self.scenario = Scenario { demand_percent: demand_percent.unwrap_or(100.0), safety_margin, crew, windows };
            system.with_scenario(&self.scenario)?;
        }
        if let Some(starts) = change.starts {
            let schedule = Schedule::new(starts);
            schedule.belongs_to(system)?;
            if let Some(late) = schedule.starts().iter().find(|start| start.number() > system.horizon()) {
                return Err(Error::Request(format!("a start is {late}; expected from 1 to {}", system.horizon())));
            }
            self.schedule = Some(schedule);
        }
        if let Some(pins) = change.pins {
            let placed = self.schedule.as_ref().map_or(0, |schedule| schedule.starts().len());
            if let Some(pin) = pins.iter().find(|&&pin| pin >= placed) {
                return Err(Error::Request(format!("the schedule has no outage at position {pin} to pin")));
            }
            self.pins = BTreeSet::from_iter(pins).into_iter().collect();
        }
        Ok(self)
    }

    /// A system with the window of each pinned outage closed on its start.
    pub fn pin(&self, system: &System) -> Result<System> {
        let mut pinned = system.clone();
        let starts = self.schedule.as_ref().map_or(&[][..], Schedule::starts);
        // An outage that has begun stays in any case, whatever its window.
        for &o in self.pins.iter().filter(|&&o| system.begun(o).is_none()) {
            let (outage, start) = (&mut pinned.outages[o], starts[o]);
            if !(outage.earliest..=outage.latest).contains(&start) {
                return Err(Error::Request(format!(
                    "unit {} is pinned at {}, outside its window, {} to {}; move it, unpin it or widen the windows",
                    system.label(o),
                    system.calendar.describe(start),
                    outage.earliest,
                    outage.latest
                )));
            }
            (outage.earliest, outage.latest) = (start, start);
        }
        Ok(pinned)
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
            "starts": self.schedule.as_ref().map(Schedule::starts),
            "pins": self.pins,
        })
    }
}
