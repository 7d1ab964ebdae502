//! The form that changes an outage, or asks for a new one.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::input;
use crate::report::wording;
use crate::system::{Depth, OutageRequest, Period, System};
use crate::web::draft::Draft;

use super::{Edited, period};

/// A field that is left out stays as it is. One that is blank has its default.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::web) struct Form {
    name: Option<String>,
    duration: Option<String>,
    /// A fixed outage's start.
    earliest: Option<String>,
    latest: Option<String>,
    lost_mw: Option<String>,
    /// By the resource's name: one figure, or one for each period of the outage.
    #[serde(default)]
    needs: BTreeMap<String, String>,
}

impl Form {
    pub fn add(self, draft: &Draft, unit: usize) -> Result<Edited> {
        let system = draft.system();
        let usual = OutageRequest { earliest: Some(system.now().number()), ..OutageRequest::new("", 1) };
        let (edited, origins, at) = system.with_outage(unit, None, self.fill(system, usual)?, &draft.starts())?;
        let (outage, length) = (&edited.outages[at], system.calendar.length);
        let (duration, window) = (length.count(outage.duration), window(&edited, at));
        let sentence = format!("Added an outage of {}: {duration}, {window}.", wording::outage(&edited, at));
        Ok(Edited { selected: Some(at), ..Edited::moved(draft, edited, origins, sentence) })
    }

    pub fn change(self, draft: &Draft, outage: usize) -> Result<Edited> {
        let (system, old) = (draft.system(), &draft.system().outages[outage]);
        let request = self.fill(system, system.request_of(outage))?;
        let (edited, origins, at) = system.with_outage(old.unit, Some(outage), request, &draft.starts())?;
        let (new, changes) = (&edited.outages[at], changes(system, outage, &edited, at));
        if changes.is_empty() {
            return Err(Error::Request("nothing is changed".into()));
        }
        if new.fixed && new.earliest != old.earliest && system.begun(outage).is_some() {
            return Err(Error::Request("it has begun, so its start stays".into()));
        }
        // A fixed outage goes where it is put, and none may end after the horizon.
        let start = if new.fixed { Some(new.earliest) } else { draft.starts()[outage] };
        let start = start.map(|start| start.min(Period::at(system.horizon() - new.duration)));
        let sentence = format!("Changed {}: {}.", wording::outage(system, outage), changes.join("; "));
        let mut edited = Edited { selected: Some(at), ..Edited::moved(draft, edited, origins, sentence) };
        edited.schedule = edited.schedule.map(|schedule| schedule.with_start(at, start));
        Ok(edited)
    }

    fn fill(self, system: &System, mut request: OutageRequest) -> Result<OutageRequest> {
        let stated = |text: String| Some(text.trim().to_owned()).filter(|text| !text.is_empty());
        if let Some(name) = self.name {
            request.name = stated(name);
        }
        if let Some(text) = self.duration {
            let expected = format!("duration: expected a whole number of {}s", system.calendar.length);
            request.duration = text.trim().parse().map_err(|_| Error::Request(expected))?;
        }
        match self.earliest.map(stated) {
            Some(Some(text)) if request.fixed => request = request.fixed(period(system, "start", &text)?.number()),
            Some(None) if request.fixed => return Err(Error::Request("start: a fixed outage needs one".into())),
            Some(Some(text)) => request.earliest = Some(first_from(system, &text)?),
            Some(None) => request.earliest = Some(system.now().number()),
            None => {}
        }
        if let Some(text) = self.latest.filter(|_| !request.fixed) {
            request.latest =
                stated(text).map(|text| period(system, "latest", &text).map(Period::number)).transpose()?;
        }
        if let Some(text) = self.lost_mw {
            request.depth = stated(text).map_or(Ok(Depth::Whole), |text| figure("MW out", &text).map(Depth::Takes))?;
        }
        if request.fixed && request.depth != Depth::Whole {
            return Err(Error::Request("MW out: a fixed outage takes the whole unit; less would be a rating".into()));
        }
        // An outage that runs longer goes on as in its last period.
        for (_, profile) in &mut request.needs {
            profile.resize(request.duration.min(system.horizon()), profile.last().copied().unwrap_or(0.0));
        }
        for (resource, text) in self.needs {
            let figures = text.split([' ', ';']).map(|word| word.trim_end_matches(',')).filter(|word| !word.is_empty());
            let profile = figures.map(|word| figure(&resource, word)).collect::<Result<Vec<_>>>()?;
            request = request.need(resource, if profile.is_empty() { vec![0.0] } else { profile });
        }
        Ok(request)
    }
}

fn figure(field: &str, text: &str) -> Result<f64> {
    text.parse().map_err(|_| Error::Request(format!("{field}: {text:?} is no number; expected one such as 12 or 2.5")))
}

/// The first period that begins no sooner than this, as a window is rounded inwards.
fn first_from(system: &System, text: &str) -> Result<usize> {
    let holding = period(system, "earliest", text)?;
    let is_later = input::parse_day(system, text).is_some_and(|day| Some(day) != system.calendar.first_day(holding));
    Ok(holding.number() + usize::from(is_later))
}

/// "to start in week 3", "to start from week 3 to week 9".
fn window(system: &System, outage: usize) -> String {
    let outage = &system.outages[outage];
    let (first, last) = (system.calendar.describe(outage.earliest), system.calendar.describe(outage.latest));
    if first == last { format!("to start in {first}") } else { format!("to start from {first} to {last}") }
}

/// What differs between an outage and its edited self, each in a few words.
fn changes(system: &System, outage: usize, edited: &System, at: usize) -> Vec<String> {
    let (old, new, length) = (&system.outages[outage], &edited.outages[at], system.calendar.length);
    let mut changes = Vec::new();
    if new.name != old.name {
        changes.push(new.name.as_ref().map_or("no name".into(), |name| format!("named {name}")));
    }
    if new.duration != old.duration {
        changes.push(format!("{} in place of {}", length.count(new.duration), old.duration));
    }
    if (new.earliest, new.latest) != (old.earliest, old.latest) {
        changes.push(window(edited, at));
    }
    if new.depth != old.depth {
        changes.push(format!("{} MW out", crate::report::number::amount(new.lost_mw)));
    }
    for ((resource, old), new) in system.resources.iter().zip(&old.needs).zip(&new.needs) {
        let [old, new] = [old, new].map(|profile| wording::profile(profile));
        if new != old {
            changes.push(format!("{} {}", resource.name, if new.is_empty() { "0" } else { &new }));
        }
    }
    changes
}
