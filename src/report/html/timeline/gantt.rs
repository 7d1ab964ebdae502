//! The chart's rows, one an outage.

use serde::Serialize;

use crate::report::html::Sheet;
use crate::report::number;
use crate::schedule::{Rule, Violation};
use crate::system::Period;

use super::{Shades, Span};

/// How many of an outage's violations its details spell out.
const VIOLATIONS_IN_TIP: usize = 3;

#[derive(Debug, Serialize)]
pub(super) struct Row {
    pub label: String,
    mw: String,
    /// All the periods in which the outage may run.
    window: Span,
    earliest: Period,
    latest: Period,
    /// The last start from which it ends inside the horizon.
    last_start: usize,
    blackouts: Vec<Span>,
    bar: Option<Span>,
    /// Where the outage was, if it has moved.
    pub ghost: Option<Span>,
    /// The row's place when the chart is ordered by start.
    rank: usize,
    capacity_shade: usize,
    rate_shade: Option<usize>,
    broken: bool,
    conflict: bool,
    pinned: bool,
    tip: String,
}

pub(super) fn rows(sheet: &Sheet, broken: &[Vec<&Violation>], by_capacity: &Shades, by_rate: &Shades) -> Vec<Row> {
    let (system, horizon) = (sheet.system, sheet.system.horizon());
    let row = |(o, violations): (usize, &Vec<&Violation>)| {
        let (outage, unit) = (&system.outages[o], system.unit_of(o));
        let span = |start| Span::within(horizon, start, outage.end(start));
        let start = sheet.schedule.map(|schedule| schedule.starts()[o]);
        let blackouts = system.blackouts.iter().filter(|blackout| blackout.covers(outage.unit));
        Row {
            label: system.label(o),
            mw: number::amount(outage.lost_mw),
            window: Span::within(horizon, outage.earliest, outage.end(outage.latest)),
            earliest: outage.earliest,
            latest: outage.latest,
            last_start: horizon + 1 - outage.duration,
            blackouts: blackouts.map(|blackout| Span::within(horizon, blackout.from, blackout.to)).collect(),
            bar: start.map(span),
            ghost: sheet.earlier_start(o).filter(|&earlier| Some(earlier) != start).map(span),
            rank: start.unwrap_or(outage.earliest).number(),
            capacity_shade: by_capacity.of(unit.capacity_mw),
            rate_shade: unit.failure_rate.map(|rate| by_rate.of(rate)),
            broken: !violations.is_empty(),
            conflict: in_conflict(sheet, o),
            pinned: sheet.pins.is_some_and(|pins| pins.contains(&o)),
            tip: tip(sheet, o, start, violations),
        }
    };
    broken.iter().enumerate().map(row).collect()
}

fn in_conflict(sheet: &Sheet, o: usize) -> bool {
    let outage = (&sheet.system.unit_of(o).name, &sheet.system.outages[o].number);
    let parts = sheet.explanation.iter().flat_map(|explanation| &explanation.conflict);
    let mut outages = parts.filter(|part| matches!(part.rule, Rule::Window | Rule::Plan));
    outages.any(|part| part.units.iter().zip(&part.outages).any(|named| named == outage))
}

fn tip(sheet: &Sheet, o: usize, start: Option<Period>, violations: &[&Violation]) -> String {
    let (system, calendar) = (sheet.system, sheet.system.calendar);
    let (outage, unit) = (&system.outages[o], system.unit_of(o));
    let length = calendar.length.count(outage.duration);
    let mut lines = vec![format!("Unit {}", system.label(o))];
    lines.push(match start {
        Some(start) => {
            let dates = calendar.first_day(start).zip(calendar.last_day(outage.end(start)));
            let dates = dates.map(|(first, last)| format!(" ({first} to {last})")).unwrap_or_default();
            format!("Out for {length}, {start} to {}{dates}", outage.end(start))
        }
        None => format!("Out for {length}"),
    });
    lines.push(format!("May start from {} {} to {}", calendar.length, outage.earliest, outage.latest));
    lines.push(format!("Takes out {} of {} MW", number::amount(outage.lost_mw), number::amount(unit.capacity_mw)));
    lines.extend(
        unit.failure_rate.map(|rate| format!("{} failures a {}", number::significant(rate, 3), calendar.length)),
    );
    for (resource, needs) in system.resources.iter().zip(&outage.needs) {
        let most = needs.iter().copied().fold(0.0, f64::max);
        lines.extend((most > 0.0).then(|| format!("Needs up to {} {}", number::amount(most), resource.name)));
    }
    if let Some((name, earlier)) = sheet.earlier_name().zip(sheet.earlier_start(o).filter(|&e| Some(e) != start)) {
        lines.push(format!("In {name} it starts in {}", calendar.describe(earlier)));
    }
    lines.extend(violations.iter().take(VIOLATIONS_IN_TIP).map(|violation| format!("✕ {}", violation.message)));
    if violations.len() > VIOLATIONS_IN_TIP {
        lines.push(format!("✕ and {} more", violations.len() - VIOLATIONS_IN_TIP));
    }
    lines.join("\n")
}
