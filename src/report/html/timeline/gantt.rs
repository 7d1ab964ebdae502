//! The chart's rows, one an outage.

use serde::Serialize;

use crate::objective::Objective;
use crate::report::html::Sheet;
use crate::report::html::tables::MOST_ROWS;
use crate::report::shades::Shades;
use crate::report::{areas, number, wording};
use crate::schedule::{Rule, Violation};
use crate::system::Period;

use super::Span;

/// How many of an outage's violations its details spell out.
const VIOLATIONS_IN_TIP: usize = 3;

#[derive(Debug, Serialize)]
pub(super) struct Row {
    pub label: String,
    pub name: Option<String>,
    mw: String,
    /// All the periods in which the outage may run.
    window: Span,
    earliest: Period,
    latest: Period,
    /// The last start from which it ends inside the horizon.
    last_start: usize,
    /// What else lies on its row, each with its class in `timeline.css`.
    pub marks: Vec<(&'static str, Span)>,
    bar: Option<Span>,
    pub fixed: bool,
    pub is_tie: bool,
    pub declined: bool,
    /// Whether it is where it must stay, being fixed or having begun.
    locked: bool,
    /// Where the outage was, if it has moved.
    pub ghost: Option<Span>,
    /// The row's place when the chart is ordered by start.
    rank: usize,
    /// The position of its area, where rows are grouped by that.
    pub area: Option<usize>,
    capacity_shade: usize,
    rate_shade: Option<usize>,
    broken: bool,
    conflict: bool,
    pinned: bool,
    tip: String,
}

pub(super) fn rows(
    sheet: &Sheet,
    broken: &[Vec<&Violation>],
    slacks: &[Option<usize>],
    by_capacity: &Shades,
    by_rate: &Shades,
) -> Vec<Row> {
    let (system, horizon) = (sheet.system, sheet.system.horizon());
    let row = |(o, violations): (usize, &Vec<&Violation>)| {
        let (outage, unit) = (&system.outages[o], system.unit_of(o));
        let span = |start| Span::within(horizon, start, outage.end(start));
        let start = sheet.start(o);
        let slack = slacks.get(o).copied().flatten();
        Row {
            label: system.label(o),
            name: outage.name.clone(),
            mw: number::amount(wording::mw_out(system, sheet.schedule, o)),
            window: Span::within(horizon, outage.earliest, outage.end(outage.latest)),
            earliest: outage.earliest,
            latest: outage.latest,
            last_start: (horizon + 1).saturating_sub(outage.duration).max(outage.latest.number()),
            marks: marks(sheet, o, slack),
            is_tie: unit.is_tie(),
            declined: sheet.is_declined(o),
            bar: start.map(span),
            fixed: outage.fixed,
            locked: start.is_some() && start == system.begun(o).or(outage.fixed.then_some(outage.earliest)),
            ghost: sheet.earlier_start(o).filter(|&earlier| Some(earlier) != start).map(span),
            rank: start.unwrap_or(outage.earliest).number(),
            area: unit
                .is_tie()
                .then_some(system.grid.areas.len())
                .or(areas::name(system, o).map(|_| areas::position(system, o))),
            capacity_shade: by_capacity.of(unit.capacity_mw),
            rate_shade: unit.failure_rate.map(|rate| by_rate.of(rate)),
            broken: !violations.is_empty() || (sheet.schedule.is_some() && start.is_none() && !sheet.is_declined(o)),
            conflict: in_conflict(sheet, o),
            pinned: sheet.held.contains(&o),
            tip: tip(sheet, o, slack, violations),
        }
    };
    broken.iter().enumerate().take(MOST_ROWS).map(row).collect()
}

/// An outage's blackouts, where its unit has no capacity or not all of it, and its buffer and slack.
fn marks(sheet: &Sheet, o: usize, slack: Option<usize>) -> Vec<(&'static str, Span)> {
    let (system, horizon, unit) = (sheet.system, sheet.system.horizon(), sheet.system.outages[o].unit);
    // A holiday of all units is drawn once, behind the rows.
    let blackouts =
        system.blackouts.iter().filter(|rule| rule.covers(system, unit) && !(rule.of_starts && rule.units.is_none()));
    let blackouts = blackouts
        .map(|rule| (if rule.of_starts { "holiday" } else { "blackout" }, Span::within(horizon, rule.from, rule.to)));
    let lowered = system.given_ratings_of(unit).filter(|rating| rating.mw < system.units[unit].capacity_mw);
    let lowered = lowered.map(|rating| {
        (
            if rating.mw == 0.0 { "absent" } else { "derated" },
            Span { at: rating.periods.start, len: rating.periods.len() },
        )
    });
    let after = |(class, periods): (&'static str, usize)| {
        let at = system.outages[o].end(sheet.start(o)?).number();
        Some((class, Span { at, len: periods.min(horizon.saturating_sub(at)) })).filter(|(_, span)| span.len > 0)
    };
    let late = [("buffer", system.buffer(o)), ("slack", slack.unwrap_or_default())].into_iter().filter_map(after);
    blackouts.chain(lowered).chain(late).collect()
}

fn in_conflict(sheet: &Sheet, o: usize) -> bool {
    let outage = (&sheet.system.unit_of(o).name, &sheet.system.outages[o].number);
    let parts = sheet.explanation.iter().flat_map(|explanation| &explanation.conflict);
    let mut outages = parts.filter(|part| matches!(part.rule, Rule::Window | Rule::Plan));
    outages.any(|part| part.units.iter().zip(&part.outages).any(|named| named == outage))
}

fn tip(sheet: &Sheet, o: usize, slack: Option<usize>, violations: &[&Violation]) -> String {
    let (system, calendar, start) = (sheet.system, sheet.system.calendar, sheet.start(o));
    let (outage, unit) = (&system.outages[o], system.unit_of(o));
    let length = calendar.length.count(outage.duration);
    let mut lines = vec![format!("{} {}", if unit.is_tie() { "Tie" } else { "Unit" }, wording::outage(system, o))];
    lines[0].extend(areas::name(system, o).filter(|_| !unit.is_tie()).map(|area| format!(", in {area}")));
    lines.push(match start {
        Some(start) => {
            let dates = calendar.first_day(start).zip(calendar.last_day(outage.end(start)));
            let dates = dates.map(|(first, last)| format!(" ({first} to {last})")).unwrap_or_default();
            format!("Out for {length}, {start} to {}{dates}", outage.end(start))
        }
        None if sheet.is_declined(o) => format!("Declined; it would be out for {length}"),
        None => format!("Out for {length}"),
    });
    let buffer = Some(system.buffer(o)).filter(|&buffer| buffer > 0);
    lines.extend(buffer.map(|buffer| format!("With a buffer of {}", calendar.length.count(buffer))));
    lines.extend(slack.map(|slack| match slack {
        0 => "It breaks a rule if it runs late at all".into(),
        _ => format!("It can run {} late and break no rule", calendar.length.count(slack)),
    }));
    lines.push(match system.begun(o) {
        Some(_) => "It has begun".into(),
        None if outage.fixed => "Its dates are fixed".into(),
        None => format!("May start from {} {} to {}", calendar.length, outage.earliest, outage.latest),
    });
    let lost = number::amount(wording::mw_out(system, sheet.schedule, o));
    let ratings = || system.given_ratings_of(outage.unit).map(|rating| rating.mw);
    lines.push(match (ratings().fold(f64::INFINITY, f64::min), ratings().fold(0.0, f64::max)) {
        _ if unit.is_tie() => format!("Takes {lost} MW off its limits"),
        (least, most) if least == most => format!("Takes out {lost} of {} MW", number::amount(most)),
        (least, most) => {
            format!("Takes out up to {lost} MW; rated {} to {} MW", number::amount(least), number::amount(most))
        }
    });
    let own_cost = areas::own_cost(sheet.scores, o).map(|cost| wording::measured(system, Objective::Production, &cost));
    lines.extend(own_cost.map(|cost| format!("Adds {cost} to the cost of production")));
    lines.extend(
        unit.failure_rate.map(|rate| format!("{} failures a {}", number::significant(rate, 3), calendar.length)),
    );
    for (resource, needs) in system.resources.iter().zip(&outage.needs) {
        let most = needs.iter().copied().fold(0.0, f64::max);
        lines.extend((most > 0.0).then(|| format!("Needs up to {} {}", number::amount(most), resource.name)));
    }
    if let Some((name, earlier)) =
        sheet.earlier_start(o).filter(|&e| Some(e) != start).and_then(|e| Some((sheet.earlier_name()?, e)))
    {
        lines.push(format!("In {name} it starts in {}", calendar.describe(earlier)));
    }
    lines.extend(violations.iter().take(VIOLATIONS_IN_TIP).map(|violation| format!("✕ {}", violation.message)));
    if violations.len() > VIOLATIONS_IN_TIP {
        lines.push(format!("✕ and {} more", violations.len() - VIOLATIONS_IN_TIP));
    }
    lines.join("\n")
}
