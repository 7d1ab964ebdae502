//! The edits that the page can make to a system. Their fields are text as it was typed.

mod outage;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::input;
use crate::report::wording;
use crate::schedule::Schedule;
use crate::system::{Origins, Period, Plan, System, nearest};

use super::draft::Draft;
use outage::Form;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Request {
    /// The edition that the user saw, of which positions are meant.
    pub edition: Option<usize>,
    pub edit: Edit,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub(super) enum Edit {
    ChangeOutage {
        outage: usize,
        form: Form,
    },
    AddOutage {
        unit: String,
        form: Form,
    },
    RemoveOutage {
        outage: usize,
    },
    /// With no units, it holds for all.
    AddBlackout {
        units: Vec<String>,
        from: String,
        to: String,
    },
    RemoveBlackout {
        blackout: usize,
    },
    /// A period or a date.
    SetToday {
        today: String,
    },
    /// Makes the schedule the standing plan.
    AdoptPlan {},
}

/// What an edit leaves.
pub(super) struct Edited {
    pub system: System,
    /// What was done.
    pub sentence: String,
    pub origins: Origins,
    pub schedule: Option<Schedule>,
    pub pins: Vec<usize>,
    pub selected: Option<usize>,
}

impl Edit {
    pub fn apply(self, draft: &Draft) -> Result<Edited> {
        let system = draft.system();
        match self {
            Self::ChangeOutage { outage, form } => {
                form.change(draft, position(outage, system.outages.len(), "outage")?)
            }
            Self::AddOutage { unit: name, form } => form.add(draft, unit(system, &name)?),
            Self::RemoveOutage { outage } => remove_outage(draft, position(outage, system.outages.len(), "outage")?),
            Self::AddBlackout { units, from, to } => {
                let units = units.iter().map(|name| unit(system, name)).collect::<Result<_>>()?;
                let edited = system.with_blackout(units, period(system, "from", &from)?, period(system, "to", &to)?)?;
                let sentence = format!("Added a blackout: {}.", wording::blackout(&edited, system.blackouts.len()));
                Ok(Edited::of(draft, edited, sentence))
            }
            Self::RemoveBlackout { blackout } => {
                let mut edited = system.clone();
                edited.blackouts.remove(position(blackout, system.blackouts.len(), "blackout")?);
                Ok(Edited::of(draft, edited, format!("Removed a blackout: {}.", wording::blackout(system, blackout))))
            }
            Self::SetToday { today } => set_today(draft, period(system, "today", &today)?),
            Self::AdoptPlan {} => adopt_plan(draft),
        }
    }
}

impl Edited {
    /// An edit that leaves each outage in its position.
    fn of(draft: &Draft, system: System, sentence: String) -> Self {
        Self::moved(draft, system, (0..draft.system().outages.len()).map(Some).collect(), sentence)
    }

    /// An edit in which each outage takes its start and its pin along.
    fn moved(draft: &Draft, system: System, origins: Origins, sentence: String) -> Self {
        let starts = draft.starts();
        let schedule = draft.schedule.as_ref().map(|_| Schedule::partial(origins.iter().map(|&old| starts[old?])));
        let pins = (0..origins.len()).filter(|&o| origins[o].is_some_and(|old| draft.pins.contains(&old)));
        Self { system, sentence, schedule, pins: pins.collect(), origins, selected: None }
    }
}

fn remove_outage(draft: &Draft, outage: usize) -> Result<Edited> {
    let system = draft.system();
    let (edited, origins) = system.without_outage(outage)?;
    let rules = match system.precedences.len() - edited.precedences.len() {
        0 => String::new(),
        count => format!(", and the {} that named it", crate::report::number::count(count, "precedence")),
    };
    let sentence = format!("Removed the outage of {}{rules}.", wording::outage(system, outage));
    Ok(Edited::moved(draft, edited, origins, sentence))
}

/// What has begun is told from the standing plan. Where there is none, the schedule becomes it.
fn set_today(draft: &Draft, today: Period) -> Result<Edited> {
    let system = draft.system();
    let (plan, note) = match (&system.replan, &draft.schedule) {
        (Some(replan), _) => (replan.plan.clone(), ""),
        (None, Some(schedule)) => (Plan::from(schedule), ", and made the schedule the standing plan"),
        (None, None) => {
            let cause = "solve or load a schedule first: it says which outages have begun by then";
            return Err(Error::Request(cause.into()));
        }
    };
    let edited = system.with_plan(plan, Some(today))?;
    Ok(Edited::of(draft, edited, format!("Set today to {}{note}.", system.calendar.describe(today))))
}

fn adopt_plan(draft: &Draft) -> Result<Edited> {
    let system = draft.system();
    let schedule = draft.schedule.as_ref().ok_or_else(|| Error::Request("there is no schedule yet".into()))?;
    let plan = Plan::from(schedule);
    if system.replan.as_ref().is_some_and(|replan| replan.plan == plan) {
        return Err(Error::Request("the schedule is the standing plan already".into()));
    }
    Ok(Edited::of(draft, system.with_plan(plan, Some(system.now()))?, "Made the schedule the standing plan.".into()))
}

fn position(at: usize, count: usize, what: &str) -> Result<usize> {
    if at < count { Ok(at) } else { Err(Error::Request(format!("there is no {what} at position {at}"))) }
}

fn unit(system: &System, name: &str) -> Result<usize> {
    let names = || system.units.iter().map(|unit| unit.name.as_str());
    names().position(|known| known == name || known == name.trim()).ok_or_else(|| {
        let hint = nearest(name, names()).map(|near| format!("; did you mean {near:?}?")).unwrap_or_default();
        Error::Request(format!("there is no unit named {name:?}{hint}"))
    })
}

/// A period's number, or a date in it.
fn period(system: &System, field: &str, text: &str) -> Result<Period> {
    input::parse_period(system, text).map_err(|error| Error::Request(format!("{field}: {error}")))
}
