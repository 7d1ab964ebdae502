//! A standing plan that is kept with the system: the column `standing_start`, and the setting `now`.

use std::collections::HashMap;
use std::sync::Arc;

use crate::error::Diagnostic;
use crate::input::notes::Notes;
use crate::input::settings::Settings;
use crate::system::{Plan, System};

use super::units::Entry;

/// The system as it is where neither is given.
pub(super) fn apply(mut system: System, entries: &[Entry], settings: &Settings, notes: &Notes) -> System {
    Arc::make_mut(&mut system.remarks).opened = Arc::new(opened(&entries[..system.plants()]));
    let requests = entries.iter().flat_map(|entry| &entry.requests);
    // Of a row that recurs, the start is that of the first outage.
    let starts = requests.map(|request| {
        request.row.get("standing_start").planned().filter(|_| request.turn == 0 && !request.is_spare())
    });
    let starts = Vec::from_iter(starts);
    if settings.now.is_none() && starts.iter().all(Option::is_none) {
        return system;
    }
    let plan = Plan::of_whole(&system, &system.whole(), starts);
    let place = settings.now.as_ref().map_or(Diagnostic::new(&settings.file, ""), |(_, place)| place.clone());
    let now = settings.now.as_ref().map(|(text, _)| system.find_now(text)).transpose();
    let planned = now.and_then(|now| system.with_plan(plan, now)).map_err(|error| error.to_string());
    planned.unwrap_or_else(|message| {
        notes.error(Diagnostic { message, ..place });
        system
    })
}

/// The windows that opened before the horizon, which tell whether an older plan's row can be their outage's.
fn opened(entries: &[Entry]) -> HashMap<(usize, usize), i64> {
    let requests =
        entries.iter().enumerate().flat_map(|(unit, entry)| (1..).zip(&entry.requests).map(move |own| (unit, own)));
    let movable = requests.filter(|(_, (_, request))| request.turn == 0 && !request.outage.fixed);
    let opened = movable.filter_map(|(unit, (number, request))| {
        Some(((unit, number), request.row.get("earliest").period_or_earlier()?))
    });
    opened.filter(|&(_, period)| period < 1).collect()
}

/// Sets aside the outages that lie outside the horizon.
pub(super) fn trim(system: System, file: &str, notes: &Notes) -> Option<System> {
    system.trimmed().map_err(|error| notes.error(Diagnostic::new(file, error.to_string()))).ok()
}

/// Warns of the requests that are left out, at the table that has the first.
pub(super) fn warn_of_left_out(system: &System, entries: &[Entry], notes: &Notes) {
    let mut requests = entries.iter().flat_map(|entry| &entry.requests);
    let first = requests.clone().find(|request| request.outage.outside.is_some() && !request.is_spare());
    if let Some((message, request)) = system.left_out().zip(first.or_else(|| requests.next())) {
        notes.warn(request.row.table().note("", message));
    }
}
