//! A standing plan that is kept with the system: the column `standing_start`, and the setting `now`.

use crate::error::Diagnostic;
use crate::input::notes::Notes;
use crate::input::settings::Settings;
use crate::input::table::Frame;
use crate::system::{Period, Plan, System};

use super::units::Entry;

/// The system as it is where neither is given.
pub(super) fn apply(system: System, entries: &[Entry], settings: &Settings, notes: &Notes) -> System {
    let requests = entries.iter().flat_map(|entry| &entry.requests);
    // Of a row that recurs, the start is that of the first outage.
    let starts = requests.map(|request| request.row.get("standing_start").period().filter(|_| request.turn == 0));
    let plan = Plan::new(starts.map(|start| start.and_then(Period::new)));
    if settings.now.is_none() && plan.starts.iter().all(Option::is_none) {
        return system;
    }
    let place = settings.now.as_ref().map_or(Diagnostic::new(&settings.file, ""), |(_, place)| place.clone());
    let frame = Frame { calendar: system.calendar, horizon: system.horizon() };
    let now = settings.now.as_ref().map(|(text, _)| {
        let number = frame.period(frame.parse(text)?)?;
        usize::try_from(number).ok().and_then(Period::new).ok_or(frame.expected())
    });
    let planned = now.transpose().and_then(|now| system.with_plan(plan, now).map_err(|error| error.to_string()));
    planned.unwrap_or_else(|message| {
        notes.error(Diagnostic { message, ..place });
        system
    })
}
