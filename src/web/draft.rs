//! What the user is working on: a system with its edits, a scenario, a search, a schedule and its pins.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use serde::{Deserialize, Deserializer};
use serde_json::{Map, Value, json};

use crate::error::{Error, Result};
use crate::objective::Objective;
use crate::schedule::{Schedule, violations};
use crate::study::keys::Keyed;
use crate::study::pins::{self, Pin};
use crate::system::{Period, Scenario, System};

use super::edits::{Edit, Edited};
use super::search::Search;

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Draft {
    pub edition: Arc<Edition>,
    pub scenario: Scenario,
    pub search: Arc<Search>,
    /// It may lack an outage that was added after it.
    pub schedule: Option<Schedule>,
    /// The outages that a solve leaves as they are in the schedule, in order.
    pub pins: Vec<usize>,
}

/// The system as it was opened, or as some edits have left it.
#[derive(Debug)]
pub(super) struct Edition {
    /// No two editions of a workspace have the same.
    pub id: usize,
    /// Before any scenario.
    pub system: System,
    /// By outage, what tells it from all others in every edition.
    pub keys: Vec<OutageKey>,
    /// The edits that led to it.
    pub steps: Vec<Arc<Step>>,
}

/// The edition in which an outage first was, and its position there.
pub(super) type OutageKey = (usize, usize);

/// An edit that was made, with all that is needed to make it again.
#[derive(Debug)]
pub(super) struct Step {
    pub edit: Edit,
    /// The draft that it was made in, as [`Draft::json`] gives it.
    pub before: Value,
    pub sentence: String,
}

/// What a request changes in the draft. The rest stays.
#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Change {
    /// Goes back to this run first.
    pub run: Option<usize>,
    /// Takes just the schedule of this run, around the pins.
    pub schedule_of: Option<usize>,
    /// Changes with the same number, such as those of one drag, are undone together.
    pub gesture: Option<u64>,
    /// The outage to show in detail, or null for none.
    #[serde(default, deserialize_with = "given")]
    pub selected: Option<Option<usize>>,
    /// A figure that is left out is the system's own.
    scenario: Option<Map<String, Value>>,
    /// A repair's flags, such as `--margin 11%`, which change only what they name in the scenario.
    flags: Option<String>,
    search: Option<Search>,
    starts: Option<Vec<Option<Period>>>,
    pins: Option<Vec<usize>>,
}

/// Tells a field that is null from one that is left out.
fn given<'de, D: Deserializer<'de>>(field: D) -> Result<Option<Option<usize>>, D::Error> {
    Option::deserialize(field).map(Some)
}

impl Change {
    /// Another schedule, with no pins.
    pub fn to(starts: Vec<Option<Period>>) -> Self {
        Self { starts: Some(starts), pins: Some(Vec::new()), ..Self::default() }
    }

    pub fn under(scenario: Scenario) -> Self {
        Self { scenario: Some(scenario.fields()), ..Self::default() }
    }

    pub fn searching(search: Search) -> Self {
        Self { search: Some(search), ..Self::default() }
    }

    pub fn releasing(draft: &Draft, outage: usize, gesture: Option<u64>) -> Self {
        Self {
            pins: Some(draft.pins.iter().copied().filter(|&pin| pin != outage).collect()),
            gesture,
            ..Self::default()
        }
    }

    /// Pins one more outage of a draft at this start, or with none as declined.
    pub fn holding(draft: &Draft, outage: usize, start: Option<Period>, gesture: Option<u64>) -> Self {
        let mut starts = draft.starts();
        starts[outage] = start;
        Self { pins: Some([&draft.pins[..], &[outage]].concat()), gesture, ..Self::to(starts) }
    }
}

impl Edition {
    pub fn position(&self, key: OutageKey) -> Option<usize> {
        self.keys.iter().position(|&own| own == key)
    }
}

impl PartialEq for Edition {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl Draft {
    /// A system as it was opened. With no `starts`, the schedule is the standing plan, where it has one.
    pub fn first(system: System, scenario: Scenario, starts: Option<Vec<Option<Period>>>) -> Self {
        let all = 0..system.outages.len();
        let starts = starts.unwrap_or_else(|| all.clone().map(|o| system.planned(o)).collect());
        let inside = starts.into_iter().map(|start| start.filter(|start| start.number() <= system.horizon()));
        let schedule = Some(Schedule::partial(inside)).filter(|schedule| schedule.placed().next().is_some());
        let edition = Edition { id: 0, keys: all.map(|o| (0, o)).collect(), system, steps: Vec::new() };
        Self { edition: Arc::new(edition), scenario, search: Arc::default(), schedule, pins: Vec::new() }
    }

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

    /// What a search optimises, and what breaks its ties.
    pub fn objectives(&self) -> (Objective, Option<Objective>) {
        (self.search.objective(self.system()), self.search.then)
    }

    /// The first thing in which it is not the question that an `earlier` draft was. How long and by what method
    /// one searches is no part of that.
    pub fn difference(&self, earlier: &Self) -> Option<&'static str> {
        let differences = [
            (self.edition != earlier.edition, "the system has been edited"),
            (self.scenario != earlier.scenario, "the scenario has changed"),
            (self.objectives() != earlier.objectives(), "the objective has changed"),
            (self.schedule != earlier.schedule, "the schedule has changed"),
            (self.pins != earlier.pins, "the pins have changed"),
        ];
        differences.into_iter().find_map(|(differs, what)| differs.then_some(what))
    }

    /// By outage of this draft, its start in another, where that has the outage too.
    pub fn starts_in(&self, other: &Self) -> Vec<Option<Period>> {
        let starts = HashMap::<_, _>::from_iter(other.edition.keys.iter().zip(other.starts()));
        self.edition.keys.iter().map(|key| starts.get(key).copied().flatten()).collect()
    }

    /// This draft with the starts of another, except for outages that are pinned, have begun or are new.
    pub fn with_schedule_of(self, other: &Self) -> Self {
        let (own, lent, system) = (self.starts(), self.starts_in(other), self.system());
        let is_new = |o: usize| other.edition.position(self.edition.keys[o]).is_none();
        let start = |o: usize| if self.pins.contains(&o) || is_new(o) { own[o] } else { system.begun(o).or(lent[o]) };
        Self { schedule: Some(Schedule::partial((0..own.len()).map(start))), ..self }
    }

    /// This draft with an edit, as the edition `id`, and the outage to show in detail.
    pub fn edited(&self, edit: Edit, id: usize) -> Result<(Self, Option<usize>)> {
        let Edited { system, sentence, origins, schedule, pins, selected } = edit.clone().apply(self)?;
        let keys = origins.iter().enumerate().map(|(o, old)| old.map_or((id, o), |old| self.edition.keys[old]));
        let step = Arc::new(Step { edit, before: self.json(), sentence });
        let steps = self.edition.steps.iter().cloned().chain([step]).collect();
        let edition = Arc::new(Edition { id, system, keys: keys.collect(), steps });
        Ok((Self { edition, schedule, pins, ..self.clone() }, selected))
    }

    /// This draft with a change, once that is found to fit the system.
    pub fn changed(mut self, change: Change) -> Result<Self> {
        let before = self.scenario;
        if let Some(fields) = change.scenario {
            self.scenario = Scenario::from_fields(&fields)?;
        }
        for flag in
            change.flags.iter().flat_map(|flags| flags.split("--")).map(str::trim).filter(|flag| !flag.is_empty())
        {
            let (name, value) = flag.split_once(' ').unwrap_or((flag, "true"));
            self.scenario.set(name, value)?;
        }
        if self.scenario != before {
            self.with_scenario()?;
        }
        if let Some(search) = change.search {
            search.settings()?;
            self.search = Arc::new(search);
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
        let is_declined = |pin: usize| self.schedule.is_some() && self.system().may_decline(pin);
        match self.pins.iter().find(|&&pin| starts.get(pin).is_none_or(|start| start.is_none() && !is_declined(pin))) {
            Some(pin) => Err(Error::Request(format!("the schedule has no outage at position {pin} to pin"))),
            None => Ok(self),
        }
    }

    /// The pins that hold something in a system with the draft's scenario: an outage that has begun stays in any case.
    pub fn held(&self, system: &System) -> Result<Vec<Pin>> {
        let Some(schedule) = &self.schedule else { return Ok(Vec::new()) };
        let pins = self.pins.iter().filter(|&&o| system.begun(o).is_none()).map(|&o| (o, schedule.starts()[o]));
        let inside = |(o, start): Pin| {
            let outage = &system.outages[o];
            if schedule.start(o).is_none() || (outage.earliest..=outage.latest).contains(&start) {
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

    /// All but the edition, as a [`Change`] that gives it again.
    pub fn json(&self) -> Value {
        json!({
            "scenario": self.scenario.fields(),
            "search": self.search.json(),
            "starts": self.schedule.as_ref().map(|_| self.starts()),
            "pins": self.pins,
        })
    }
}
