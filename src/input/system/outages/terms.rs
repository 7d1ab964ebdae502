//! The terms of a request: whether it may be declined, whether it renews its unit, its start days and its overruns.

use crate::input::notes::Notes;
use crate::input::reading::Filled;
use crate::input::system::units::Entry;
use crate::input::table::{Row, Table, YES_OR_NO};
use crate::input::value::weekdays;
use crate::system::{OutageRequest, Overrun};

/// These are everyday words, so a column of such a name may be the user's own.
pub(in crate::input::system) fn set_own_aside(table: &mut Table) {
    for name in ["optional", "minor"] {
        table.set_aside_unless(name, |field| field.peek_choice(YES_OR_NO).is_some(), "yes or no");
    }
    table.set_aside_unless("start_days", |field| weekdays::parse(field.raw()).is_some(), "days of the week");
    table.set_aside_unless("overrun_chance", |field| field.peek().is_some(), "numbers");
    if table.has("overrun") && !table.has("overrun_chance") && !table.is_stated("overrun") {
        table.set_aside("overrun", Some("as there is no `overrun_chance`, which it goes with".into()));
    }
}

pub(super) fn read(mut outage: OutageRequest, row: Row) -> OutageRequest {
    (outage.optional, outage.minor) = (row.get("optional").is_yes(), row.get("minor").is_yes());
    if (outage.optional || outage.minor) && outage.min_spacing > 0 && row.get("min_spacing").is_given() {
        let kind = if outage.optional { "an optional" } else { "a minor" };
        row.get("min_spacing").warn(format!("this has no effect, as {kind} outage does not renew its unit"));
    }
    outage.start_days = row.get("start_days").weekdays();
    let (chance, scale) = (row.get("overrun_chance"), row.get("overrun"));
    if chance.is_blank() && scale.is_given() {
        scale.warn("this has no effect without an `overrun_chance`");
    } else if scale.is_blank() && chance.peek().is_some_and(|chance| chance > 0.0) {
        chance.refuse("this needs an `overrun`, the scale of the delay, such as 2 or 15%");
    }
    match chance.figure().zip(scale.figure()) {
        Some((chance, share)) if scale.is_percent() => outage.overrun_share(chance, share),
        Some((chance, periods)) => outage.overrun(chance, periods),
        None => outage,
    }
}

/// Gives the log's overrun to each outage that has none of its own, and records whose they are.
pub(in crate::input::system) fn fill_overruns(
    entries: &mut [Entry],
    overrun: Overrun,
    mut filled: Filled,
    notes: &Notes,
) {
    for Entry { unit, requests, .. } in entries {
        let is_blank = |row: Row| row.get("overrun_chance").is_blank();
        let mut lacking = requests.iter_mut().filter(|request| is_blank(request.row)).peekable();
        filled.units.extend(lacking.peek().map(|_| unit.name.clone()));
        lacking.for_each(|request| request.outage.overrun = Some(overrun));
    }
    notes.reading.borrow_mut().filled.extend((!filled.units.is_empty()).then_some(filled));
}
