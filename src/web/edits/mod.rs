//! The edits that the page can make to a system. Their fields are text as it was typed.

mod outage;
mod rules;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::input;
use crate::report::wording;
use crate::schedule::Schedule;
use crate::system::{Origins, Period, Plan, System, nearest};

use super::draft::Draft;
use outage::Form;
pub(super) use outage::{Kind, overrun_fields};
use rules::CapForm;
pub(super) use rules::describe_cap;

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
    /// A blackout of starts, through which an outage may run.
    AddHoliday {
        units: Vec<String>,
        from: String,
        to: String,
    },
    AddCap(CapForm),
    RemoveCap {
        cap: usize,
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
    /// Opens an outage's window as far as this start; `None` where it is within.
    pub fn opening(system: &System, outage: usize, start: Period) -> Option<Self> {
        let own = &system.outages[outage];
        let form = Form::window(own.earliest.min(start), own.latest.max(start));
        (!own.fixed && !(own.earliest..=own.latest).contains(&start)).then_some(Self::ChangeOutage { outage, form })
    }

    pub fn apply(self, draft: &Draft) -> Result<Edited> {
        let system = draft.system();
        match self {
            Self::ChangeOutage { outage, form } => {
                form.change(draft, position(outage, system.outages.len(), "outage")?)
            }
            Self::AddOutage { unit, form } => form.add(draft, &unit),
            Self::RemoveOutage { outage } => remove_outage(draft, position(outage, system.outages.len(), "outage")?),
            Self::AddBlackout { units, from, to } => rules::add_blackout(draft, &units, [&from, &to], false),
            Self::AddHoliday { units, from, to } => rules::add_blackout(draft, &units, [&from, &to], true),
            Self::AddCap(form) => form.add(draft),
            Self::RemoveCap { cap } => {
                let mut edited = system.clone();
                edited.caps.remove(position(cap, system.caps.len(), "cap")?);
                Ok(Edited::of(draft, edited, format!("Removed the cap {}.", rules::describe_cap(system, cap))))
            }
            Self::RemoveBlackout { blackout } => {
                let mut edited = system.clone();
                edited.blackouts.remove(position(blackout, system.blackouts.len(), "blackout")?);
                Ok(Edited::of(draft, edited, format!("Removed a blackout: {}.", wording::blackout(system, blackout))))
            }
            Self::SetToday { today } => {
                set_today(draft, system.find_now(&today).map_err(|error| Error::Request(format!("today: {error}")))?)
            }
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
        // One that was held declined, and must now run, is no longer held.
        let is_held =
            |o: usize, old: usize| draft.pins.contains(&old) && (starts[old].is_some() || system.may_decline(o));
        let pins = Vec::from_iter((0..origins.len()).filter(|&o| origins[o].is_some_and(|old| is_held(o, old))));
        Self { system, sentence, schedule, pins, origins, selected: None }
    }
}

fn remove_outage(draft: &Draft, outage: usize) -> Result<Edited> {
    let system = draft.system();
    let (edited, origins) = system.without_outage(outage)?;
    let rules = match system.precedences.len() - edited.precedences.len() {
        0 => String::new(),
        count => format!(", and the {} that named it", crate::report::number::count(count, "precedence")),
    };
    let spaced = |system: &System| system.outages.iter().filter(|outage| outage.min_spacing > 0).count();
    let is_unspaced = spaced(&edited) + usize::from(system.outages[outage].min_spacing > 0) < spaced(system);
    let spacing = if is_unspaced { ", and the least spacing that counted from it" } else { "" };
    let sentence = format!("Removed the outage of {}{rules}{spacing}.", wording::outage(system, outage));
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

pub(super) fn position(at: usize, count: usize, what: &str) -> Result<usize> {
    if at < count { Ok(at) } else { Err(Error::Request(format!("there is no {what} at position {at}"))) }
}

/// The position of a unit or a tie, which the system gains as a unit if need be.
fn unit(system: &mut System, name: &str) -> Result<usize> {
    system.take_unit(name).or_else(|| system.take_unit(name.trim())).ok_or_else(|| {
        let hint =
            nearest(name, system.unit_names()).map(|near| format!("; did you mean {near:?}?")).unwrap_or_default();
        Error::Request(format!("there is no unit named {name:?}{hint}"))
    })
}

/// A field's text, unless it is blank.
fn stated(text: &str) -> Option<&str> {
    Some(text.trim()).filter(|text| !text.is_empty())
}

fn figure(field: &str, text: &str) -> Result<f64> {
    text.parse().map_err(|_| Error::Request(format!("{field}: {text:?} is no number; expected one such as 12 or 2.5")))
}

/// The first period that begins no sooner than this. A window is rounded inwards.
fn first_from(system: &System, field: &str, text: &str) -> Result<Period> {
    let holding = period(system, field, text)?;
    let is_later = input::parse_day(system, text).is_some_and(|day| Some(day) != system.calendar.first_day(holding));
    Ok(Period::at(holding.index() + usize::from(is_later)))
}

/// A period's number, or a date in it.
pub(super) fn period(system: &System, field: &str, text: &str) -> Result<Period> {
    input::parse_period(system, text).map_err(|error| Error::Request(format!("{field}: {error}")))
}
