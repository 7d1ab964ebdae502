//! A log's rows as each unit's events.

use std::borrow::Cow;
use std::collections::HashMap;

use crate::input::table::{Field, Row, Table};
use crate::input::value::names::{composed, folded};
use crate::rates::Ending;
use crate::rates::log::{Event, HOUR, History, Kind, Log, OPEN, Time, spelt};

use super::labels::Labels;
use super::times::Times;

/// A unit's capacity in MW by its name, for a log that does not give it.
pub(super) type Capacities<'a> = &'a dyn Fn(&str) -> Option<f64>;

pub(super) fn read(table: &Table, times: &Times, labels: &mut Labels, capacities: Capacities) -> Log {
    let (mut log, mut roll, mut open) = (Log::default(), Roll::default(), Vec::new());
    for row in table.rows() {
        let unit = roll.position(row.get("unit"), &mut log);
        let (kind, start) = (labels.kind(row), times.start(row.get("start").required("a date and time")));
        let end = start.and_then(|start| end(row, start, times));
        let (Some(unit), Some(kind), Some(start), Some(end)) = (unit, kind, start, end) else { continue };
        let history = &mut log.units[unit];
        let Some(share) = share(row, kind, labels, || capacities(&history.unit)) else { continue };
        if history.plant.is_none() && !row.get("plant_type").is_blank() {
            history.plant = Some(row.get("plant_type").joined().into());
        }
        let event = Event { start, end, kind, share };
        open.extend((end == OPEN && event.is_full()).then_some((row, unit, start)));
        history.events.push(event);
        if kind == Kind::Planned && end != OPEN {
            let planned =
                times.end(row.get("planned_end"), start).filter(|&planned| start < planned && planned != OPEN);
            log.endings.extend(planned.map(|planned| Ending { start, planned, actual: end }));
        }
    }
    let last_starts: Vec<_> = log.units.iter().map(|unit| unit.events.iter().map(|event| event.start).max()).collect();
    for (row, unit, start) in open {
        if let Some(later) = last_starts[unit].filter(|&later| later > start) {
            row.get("end").warn(format!(
                "this outage has no end, so the unit is out from then on, though another of its events begins on {}; \
                 if it has ended, give its end",
                spelt(later)
            ));
        }
    }
    log
}

/// Finds each row's unit. Names that differ only in case or spacing are one unit's.
#[derive(Default)]
struct Roll<'a> {
    exact: HashMap<Cow<'a, str>, usize>,
    loose: HashMap<String, usize>,
}

impl<'a> Roll<'a> {
    fn position(&mut self, field: Field<'a>, log: &mut Log) -> Option<usize> {
        let name = field.joined();
        if name.is_empty() {
            field.required("the unit's name");
            return None;
        }
        if let Some(&unit) = self.exact.get(&name) {
            return Some(unit);
        }
        let unit = *self.loose.entry(folded(&name)).or_insert(log.units.len());
        match log.units.get(unit) {
            Some(known) => field.warn(format!("this is taken to be the unit {:?}", known.unit)),
            None => log.units.push(History { unit: composed(&name), ..History::default() }),
        }
        self.exact.insert(name, unit);
        Some(unit)
    }
}

fn end(row: Row, start: Time, times: &Times) -> Option<Time> {
    let duration = row.get("duration");
    if duration.is_blank() || !row.get("end").is_blank() {
        return times.end(row.get("end"), start);
    }
    if !duration.has_measure() {
        let lines = row.table().mapping.measure_lines("duration", "hours");
        let message = format!("a duration needs its unit; if that is hours, write {lines}");
        if !row.table().notes.has_error(&message) {
            duration.refuse(message);
        }
        return None;
    }
    let seconds = duration.figure()? * row.table().frame.calendar.length.hours() * HOUR as f64;
    Some(start.saturating_add(seconds.round() as Time))
}

/// The share of the unit's capacity that the event takes out. With no figure, that is all of it, but for a derate.
fn share(row: Row, kind: Kind, labels: &mut Labels, known_capacity: impl FnOnce() -> Option<f64>) -> Option<f64> {
    /// The depth of a planned derate changes no figure, so it need not be known.
    const SOME: f64 = 0.5;
    /// A forced derate of unknown depth is counted, and adds nothing to the forced outage rate.
    const NEXT_TO_NONE: f64 = f64::MIN_POSITIVE;
    if kind == Kind::Idle {
        return Some(1.0);
    }
    let (available, lost) = (row.get("available_mw"), row.get("lost_mw"));
    let capacity = || row.get("capacity_mw").figure().or_else(known_capacity);
    let (field, share) = if !available.is_blank() {
        match available.signed()? {
            ..=0.0 => return Some(1.0),
            left => {
                let whole = capacity().or_else(|| Some(left + lost.figure()?));
                (available, whole.map(|whole| 1.0 - left / whole).or((kind == Kind::Planned).then_some(SOME)))
            }
        }
    } else if !lost.is_blank() {
        match lost.figure()? {
            0.0 => return Some(0.0),
            mw => {
                // Without the capacity, it may as well be all of it.
                let Some(whole) = capacity() else {
                    lost.refuse("the unit's capacity is not given, so the share that is lost is not known; give `capacity_mw` too");
                    return None;
                };
                (lost, Some(mw / whole))
            }
        }
    } else {
        let Some(label) = labels.derate(row) else { return Some(1.0) };
        if kind == Kind::Forced {
            label.warn_of_column(
                "some forced derates have no depth, so the forced outage rate leaves them out; \
                 give their `lost_mw` or `available_mw`",
            );
        }
        return Some(if kind == Kind::Forced { NEXT_TO_NONE } else { SOME });
    };
    if share.is_none() {
        field.warn_of_column(
            "some units' capacities are not given, so the forced outage rate leaves out their derates; give `capacity_mw` too",
        );
    }
    Some(share.map_or(NEXT_TO_NONE, |share| share.clamp(0.0, 1.0)))
}
