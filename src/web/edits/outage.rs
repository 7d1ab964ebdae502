//! The form that changes an outage, or asks for a new one.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::report::{number, wording};
use crate::study::keys::share;
use crate::system::limits::MAX_PERIODS;
use crate::system::{Delay, Depth, OutageRequest, Overrun, Period, System};
use crate::web::draft::Draft;

use super::{Edited, figure, first_from, period, stated, unit};

/// A field that is left out stays as it is. One that is blank has its default.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(in crate::web) struct Form {
    name: Option<String>,
    duration: Option<String>,
    /// A fixed outage's start.
    earliest: Option<String>,
    latest: Option<String>,
    latest_end: Option<String>,
    preferred_start: Option<String>,
    priority: Option<String>,
    kind: Option<Kind>,
    min_spacing: Option<String>,
    overrun_chance: Option<String>,
    /// In periods, or as a share of the duration.
    overrun: Option<String>,
    lost_mw: Option<String>,
    /// By the resource's name: one figure, or one for each period of the outage.
    needs: BTreeMap<String, String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(in crate::web) enum Kind {
    /// It must run, and renews its unit.
    Major,
    Minor,
    Optional,
}

impl Kind {
    pub fn of(system: &System, outage: usize) -> Self {
        match &system.outages[outage] {
            outage if outage.optional => Self::Optional,
            outage if outage.minor => Self::Minor,
            _ => Self::Major,
        }
    }

    fn words(self) -> &'static str {
        match self {
            Self::Major => "it must run, and renews the unit",
            Self::Minor => "it must run, and does not renew the unit",
            Self::Optional => "it may be declined",
        }
    }
}

impl Form {
    pub(super) fn window(earliest: Period, latest: Period) -> Self {
        Self { earliest: Some(earliest.to_string()), latest: Some(latest.to_string()), ..Self::default() }
    }

    pub(super) fn add(self, draft: &Draft, name: &str) -> Result<Edited> {
        let mut system = draft.system().clone();
        let unit = unit(&mut system, name)?;
        let usual = OutageRequest { earliest: Some(system.now().number()), ..OutageRequest::new("", 1) };
        let (mut request, end) = self.fill(&system, usual, None)?;
        // The outages that renew a unit may have to keep their turn, and the user has named none.
        let may_pass = self.kind.is_none() && system.fits_either_side(unit, request.clone())?;
        request.minor |= may_pass;
        let (mut edited, origins, at) = system.with_outage(unit, None, request, &draft.starts())?;
        edited.set_latest_end(at, end);
        let outage = &edited.outages[at];
        let mut terms = vec![system.calendar.length.count(outage.duration), window(&edited, at)];
        terms.extend(outage.preferred_start.map(|_| asked(&edited, at)));
        terms.extend((outage.minor && !may_pass).then(|| Kind::of(&edited, at).words().into()));
        terms.extend(
            may_pass.then(|| "as minor work, which may fall on either side of the unit's other outages".into()),
        );
        let sentence = format!("Added an outage of {}: {}.", wording::outage(&edited, at), terms.join(", "));
        // A request stands where it was asked for, so that the checker shows what it would meet.
        let start = outage.preferred_start.filter(|&start| (outage.earliest..=outage.latest).contains(&start));
        Ok(placing(Edited::moved(draft, edited, origins, sentence), at, start))
    }

    pub(super) fn change(self, draft: &Draft, outage: usize) -> Result<Edited> {
        let (system, old) = (draft.system(), &draft.system().outages[outage]);
        let (request, end) = self.fill(system, system.request_of(outage), Some(outage))?;
        let (mut edited, origins, at) = system.with_outage(old.unit, Some(outage), request.clone(), &draft.starts())?;
        edited.set_latest_end(at, end);
        let (new, changes) = (&edited.outages[at], changes(system, outage, &edited, at));
        if new.min_spacing != request.min_spacing {
            return Err(Error::Request(
                "least spacing: that of a unit's first outage counts from its `age`, which is missing".into(),
            ));
        }
        if changes.is_empty() {
            return Err(Error::Request("nothing is changed".into()));
        }
        if new.fixed && new.earliest != old.earliest && system.begun(outage).is_some() {
            return Err(Error::Request("it has begun, so its start stays".into()));
        }
        // A fixed outage goes where it is put, and none may end after a horizon that has no open end.
        let start = if new.fixed { Some(new.earliest) } else { draft.starts()[outage] };
        let last = Period::at(system.horizon().saturating_sub(if system.open_end { 1 } else { new.duration }));
        let sentence = format!("Changed {}: {}.", wording::outage(system, outage), changes.join("; "));
        Ok(placing(Edited::moved(draft, edited, origins, sentence), at, start.map(|start| start.min(last))))
    }

    /// The request with the form's fields, and the period by which it must end. `old` is the outage that it was.
    fn fill(
        &self,
        system: &System,
        mut request: OutageRequest,
        old: Option<usize>,
    ) -> Result<(OutageRequest, Option<Period>)> {
        let whole = |field: &str, text: &str| {
            text.trim()
                .parse()
                .map_err(|_| Error::Request(format!("{field}: expected a whole number of {}s", system.calendar.length)))
        };
        if let Some(name) = &self.name {
            request.name = stated(name).map(String::from);
        }
        if let Some(text) = &self.duration {
            request.duration = whole("duration", text)?;
        }
        if let Some(text) = &self.min_spacing {
            request.min_spacing = stated(text).map_or(Ok(0), |text| whole("least spacing", text))?;
        }
        let end = self.fill_window(system, &mut request, old)?;
        self.fill_terms(system, &mut request)?;
        if let Some(text) = &self.lost_mw {
            request.depth = stated(text).map_or(Ok(Depth::Whole), |text| figure("MW out", text).map(Depth::Takes))?;
            if request.fixed && request.depth != Depth::Whole && old.is_some_and(|old| !system.unit_of(old).is_tie()) {
                return Err(Error::Request(
                    "MW out: a fixed outage takes the whole unit; less would be a rating".into(),
                ));
            }
        }
        // An outage that runs longer goes on as in its last period.
        for (_, profile) in &mut request.needs {
            profile.resize(request.duration.min(MAX_PERIODS), profile.last().copied().unwrap_or(0.0));
        }
        for (resource, text) in &self.needs {
            let figures = text.split([' ', ';']).map(|word| word.trim_end_matches(',')).filter(|word| !word.is_empty());
            let profile = figures.map(|word| figure(resource, word)).collect::<Result<Vec<_>>>()?;
            request = request.need(resource, if profile.is_empty() { vec![0.0] } else { profile });
        }
        Ok((request, end))
    }

    fn fill_window(&self, system: &System, request: &mut OutageRequest, old: Option<usize>) -> Result<Option<Period>> {
        match self.earliest.as_deref().map(stated) {
            Some(Some(text)) if request.fixed => {
                *request = request.clone().fixed(period(system, "start", text)?.number())
            }
            Some(None) if request.fixed => return Err(Error::Request("start: a fixed outage needs one".into())),
            Some(Some(text)) => request.earliest = Some(first_from(system, "earliest", text)?.number()),
            Some(None) => request.earliest = Some(system.now().number()),
            None => {}
        }
        let was = old.and_then(|old| system.latest_end(old));
        // One that is under way runs late whether or not it may.
        if request.fixed || old.is_some_and(|old| system.begun(old).is_some()) {
            return Ok(None);
        }
        let typed = |field, text| stated(text).map(|text| period(system, field, text)).transpose();
        let end = self.latest_end.as_deref().map_or(Ok(was), |text| typed("latest end", text))?;
        let last_to_end = |end: Period| (end.number() + 1).saturating_sub(request.duration);
        match &self.latest {
            Some(text) => request.latest = typed("latest", text)?.map(Period::number),
            // Where the end set the last start, that follows the end and the length.
            None if old.is_some_and(|old| was == Some(system.outages[old].end(system.outages[old].latest))) => {
                request.latest = None
            }
            None => {}
        }
        let Some(end) = end else { return Ok(None) };
        let is_typed_later = self.latest.is_some() && request.latest.is_some_and(|latest| latest > last_to_end(end));
        if is_typed_later || last_to_end(end) < request.earliest.unwrap_or(1) {
            let end = system.calendar.describe(end);
            return Err(Error::Request(format!(
                "latest end: it must end by {end}, and so it would not; change that too"
            )));
        }
        request.latest = Some(request.latest.map_or(last_to_end(end), |latest| latest.min(last_to_end(end))));
        Ok(Some(end))
    }

    /// What makes it a request: the start that is wanted, its weight, and how it may run late.
    fn fill_terms(&self, system: &System, request: &mut OutageRequest) -> Result<()> {
        if let Some(text) = &self.preferred_start {
            request.preferred_start =
                stated(text).map(|text| period(system, "asked start", text)).transpose()?.map(Period::number);
        }
        if let Some(text) = &self.priority {
            request.priority = stated(text).map_or(Ok(1.0), |text| figure("priority", text))?;
        }
        if let Some(kind) = self.kind {
            (request.optional, request.minor) = (kind == Kind::Optional, kind != Kind::Major);
        }
        let share = |field: &str, text: &str| share(text).map_err(|cause| Error::Request(format!("{field}: {cause}")));
        let chance = match &self.overrun_chance {
            Some(text) => stated(text).map(|text| share("chance to run late", text)).transpose()?,
            None => request.overrun.map(|overrun| overrun.chance),
        };
        let scale = match self.overrun.as_deref().map(stated) {
            Some(Some(text)) if text.ends_with('%') => Some(Delay::Share(share("delay", text)?)),
            Some(text) => text.map(|text| figure("delay", text).map(Delay::Periods)).transpose()?,
            None => request.overrun.map(|overrun| overrun.scale),
        };
        if chance.is_some() != scale.is_some() {
            return Err(Error::Request(
                "the chance to run late and the delay go together; give both, or neither".into(),
            ));
        }
        request.overrun = chance.zip(scale).map(|(chance, scale)| Overrun { chance, scale });
        Ok(())
    }
}

/// Selects the outage, and gives it this start where there is a schedule.
fn placing(edited: Edited, outage: usize, start: Option<Period>) -> Edited {
    let schedule = edited.schedule.map(|schedule| schedule.with_start(outage, start));
    Edited { selected: Some(outage), schedule, ..edited }
}

/// An outage's chance to run late and its delay, as they are typed.
pub(in crate::web) fn overrun_fields(overrun: Option<Overrun>) -> [String; 2] {
    let percent = |share: f64| format!("{}%", number::significant(share * 100.0, 12).replace(' ', ""));
    let delay = |scale| match scale {
        Delay::Periods(periods) => periods.to_string(),
        Delay::Share(share) => percent(share),
    };
    overrun.map(|overrun| [percent(overrun.chance), delay(overrun.scale)]).unwrap_or_default()
}

/// "to start in week 3", "to start from week 3 to week 9".
fn window(system: &System, outage: usize) -> String {
    let outage = &system.outages[outage];
    let (first, last) = (system.calendar.describe(outage.earliest), system.calendar.describe(outage.latest));
    if first == last { format!("to start in {first}") } else { format!("to start from {first} to {last}") }
}

fn asked(system: &System, outage: usize) -> String {
    let start = system.outages[outage].preferred_start;
    start.map_or("no start is asked for".into(), |start| format!("asked for {}", system.calendar.describe(start)))
}

/// What differs between an outage and its edited self, each in a few words.
fn changes(system: &System, outage: usize, edited: &System, at: usize) -> Vec<String> {
    let (old, new, calendar) = (&system.outages[outage], &edited.outages[at], system.calendar);
    let (end, kind, [chance, delay]) = (edited.latest_end(at), Kind::of(edited, at), overrun_fields(new.overrun));
    let own = [
        (new.name != old.name, new.name.as_ref().map_or("no name".into(), |name| format!("named {name}"))),
        (new.duration != old.duration, format!("{} in place of {}", calendar.length.count(new.duration), old.duration)),
        ((new.earliest, new.latest) != (old.earliest, old.latest), window(edited, at)),
        (
            end != system.latest_end(outage) && system.begun(outage).is_none() && !old.fixed,
            end.map_or("no latest end".into(), |end| format!("to end by {}", calendar.describe(end))),
        ),
        (new.preferred_start != old.preferred_start, asked(edited, at)),
        (new.priority != old.priority, format!("priority {}", number::amount(new.priority))),
        (kind != Kind::of(system, outage), kind.words().into()),
        (
            new.min_spacing != old.min_spacing,
            format!("at least {} in service before it", calendar.length.count(new.min_spacing)),
        ),
        (
            new.overrun != old.overrun,
            new.overrun.map_or("never late".into(), |_| format!("late with a chance of {chance}, by {delay}")),
        ),
        (new.depth != old.depth, format!("{} MW out", number::amount(new.lost_mw))),
    ];
    let needs = system.resources.iter().zip(&old.needs).zip(&new.needs).map(|((resource, old), new)| {
        let [old, new] = [old, new].map(|profile| wording::profile(profile));
        (new != old, format!("{} {}", resource.name, if new.is_empty() { "0" } else { &new }))
    });
    own.into_iter().chain(needs).filter_map(|(differs, words)| differs.then_some(words)).collect()
}
