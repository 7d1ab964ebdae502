//! The Gantt chart, and the panels that share its time axis. Everything is placed in periods, and the style sheet
//! scales it, so the chart fits any width with no script.

mod gantt;
mod panels;
mod plot;
mod stores;
mod ticks;

use std::collections::BTreeSet;

use serde::Serialize;
use serde_json::{Value, json};

use crate::report::margin::Margins;
use crate::report::number;
use crate::report::shades::Shades;
use crate::schedule::{Rule, Schedule, Usage, Violation};
use crate::system::Period;

use super::Sheet;

/// A stretch of the time axis, in periods from its left end.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
struct Span {
    at: usize,
    len: usize,
}

impl Span {
    /// The part of `first..=last` that lies within the horizon; its last period where none does.
    fn within(horizon: usize, first: Period, last: Period) -> Self {
        let at = first.index().min(horizon - 1);
        Self { at, len: last.number().min(horizon).saturating_sub(at) }
    }
}

/// What the `timeline` macro draws. `broken` holds each outage's violations, and `slacks` any slack that is to be shown.
pub(super) fn context(sheet: &Sheet, broken: &[Vec<&Violation>], slacks: &[Option<usize>]) -> Value {
    let system = sheet.system;
    let usage = Usage::new(system, sheet.schedule.unwrap_or(&nothing_out(sheet)));
    let units = || (0..system.outages.len()).map(|o| system.unit_of(o));
    let by_capacity = Shades::new(units().filter(|unit| !unit.is_tie()).map(|unit| unit.capacity_mw));
    let by_rate = Shades::new(units().filter_map(|unit| unit.failure_rate));
    let rows = gantt::rows(sheet, broken, slacks, &by_capacity, &by_rate);
    let margins = Margins::new(system, &usage);
    let panels = Vec::from_iter(panels::all(sheet, &usage, &margins).into_iter().chain(stores::panel(system)));
    let areas = system.grid.areas.iter().enumerate().filter(|&(at, _)| rows.iter().any(|row| row.area == Some(at)));
    let ties = rows.iter().any(|row| row.is_tie).then(|| json!({ "at": system.grid.areas.len(), "name": "Ties" }));
    let areas = Value::from_iter(areas.map(|(at, area)| json!({ "at": at, "name": area.name })).chain(ties));
    let holidays = system.blackouts.iter().filter(|blackout| blackout.of_starts && blackout.units.is_none());
    let has = |kind: &str| rows.iter().any(|row| row.marks.iter().any(|mark| mark.0 == kind));
    json!({
        "horizon": system.horizon(),
        "period": system.calendar.length,
        "scheduled": sheet.schedule.is_some(),
        "editable": sheet.is_editable,
        "earlier": sheet.earlier_name().filter(|_| rows.iter().any(|row| row.ghost.is_some())),
        "blackouts": has("blackout"),
        "no_starts": system.blackouts.iter().any(|blackout| blackout.of_starts),
        "holidays": Vec::from_iter(holidays.map(|holiday| Span::within(system.horizon(), holiday.from, holiday.to))),
        "buffers": has("buffer"),
        "slacks": has("slack"),
        "ties": rows.iter().any(|row| row.is_tie),
        "declined": rows.iter().any(|row| row.declined),
        "fixed": rows.iter().any(|row| row.fixed),
        "absent": has("absent"),
        "derated": has("derated"),
        "long_names": rows.iter().any(|row| row.label.chars().count() > 8),
        "named": rows.iter().any(|row| row.name.is_some()),
        "count": system.outages.len(),
        "past": system.now().index(),
        "ticks": ticks::along(system.calendar, system.horizon()),
        "bands": bands(sheet),
        "capacity_shades": by_capacity.legend(number::amount),
        "rate_shades": by_rate.legend(|rate| number::significant(rate, 3)),
        "tips": Value::from(panels::tips(sheet, &usage, &margins)).to_string(),
        "areas": areas,
        "rows": rows,
        "panels": panels,
    })
}

/// A schedule in which no outage has a start.
fn nothing_out(sheet: &Sheet) -> Schedule {
    Schedule::partial(vec![None; sheet.system.outages.len()])
}

/// The stretches in which a limit on all outages together is broken, or takes part in the conflict.
fn bands(sheet: &Sheet) -> Vec<Span> {
    let violations = sheet.violations.iter().map(|violation| (violation.rule, &violation.periods));
    let conflict = sheet.explanation.iter().flat_map(|why| &why.conflict).map(|part| (part.rule, &part.periods));
    let shared = |rule| matches!(rule, Rule::Demand | Rule::Crew | Rule::Resource | Rule::Exclusion | Rule::Cap);
    let limits = violations.chain(conflict).filter(|&(rule, _)| shared(rule));
    let periods = BTreeSet::from_iter(limits.flat_map(|(_, periods)| periods).map(|p| p.index()));
    let periods = Vec::from_iter(periods);
    periods.chunk_by(|a, b| a + 1 == *b).map(|run| Span { at: run[0], len: run.len() }).collect()
}
