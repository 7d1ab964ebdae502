//! The tables of a page.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::report::margin::{self, Margins};
use crate::report::summary::Table;
use crate::report::terminal::Align::{Left, Right};
use crate::report::{areas, number, wording};
use crate::schedule::{Schedule, Usage, Violation};
use crate::system::{Period, System};

use super::Sheet;

/// A longer table would stall a browser.
pub(super) const MOST_ROWS: usize = 5_000;
const UNITS_IN_CELL: usize = 12;

/// What the `table` macro draws; null for an empty table. `marked` says which rows break a rule.
pub(crate) fn context(table: Table, marked: &[bool]) -> Value {
    classed(table, &Vec::from_iter(marked.iter().map(|&is_broken| if is_broken { "broken" } else { "" })))
}

/// As [`context`], with a class of the style sheet for each row.
pub(super) fn classed(table: Table, classes: &[&str]) -> Value {
    if table.rows.is_empty() {
        return Value::Null;
    }
    let columns = table.columns.iter().map(|(name, align)| json!({ "name": name, "number": matches!(align, Right) }));
    let rows = table.rows.iter().take(MOST_ROWS).enumerate();
    json!({
        "columns": Value::from_iter(columns),
        "rows": Value::from_iter(rows.map(|(i, cells)| json!({ "cells": cells, "class": classes.get(i) }))),
        "count": table.rows.len(),
    })
}

/// A cell that may be blank.
pub(crate) fn cell(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

pub(super) fn violations(violations: &[Violation]) -> Value {
    let mut table = Table::default();
    let cells = |cell: fn(&Violation) -> String| violations.iter().map(cell);
    table.column("rule", Left, cells(|violation| violation.rule.to_string()));
    table.column("from period", Right, cells(|violation| cell(violation.periods.first())));
    table.column("by", Right, cells(|violation| number::amount(violation.amount)));
    table.column("what is wrong", Left, cells(|violation| violation.message.clone()));
    table.column("units", Left, cells(|violation| wording::some_of(violation.units.iter().cloned(), UNITS_IN_CELL)));
    context(table, &vec![true; violations.len()])
}

pub(super) fn schedule(sheet: &Sheet, broken: &[Vec<&Violation>], slacks: &[Option<usize>]) -> Value {
    let Some(schedule) = sheet.schedule else { return Value::Null };
    let (system, calendar) = (sheet.system, sheet.system.calendar);
    let (outages, all) = (&system.outages, || 0..system.outages.len());
    let (start, end) = (|o: usize| schedule.start(o), |o: usize| Some(outages[o].end(schedule.start(o)?)));
    let moved = |o: usize| Some(start(o)?.index() as i64 - sheet.earlier_start(o)?.index() as i64);
    let rules = |o: usize| {
        let rules: BTreeSet<_> = broken[o].iter().map(|violation| violation.rule.name()).collect();
        Vec::from_iter(rules).join(", ")
    };
    let mut table = Table::default();
    table.column("unit", Left, all().map(|o| system.label(o)));
    table.column("outage", Left, outages.iter().map(|outage| cell(outage.name.as_ref())));
    table.column("area", Left, all().map(|o| cell(areas::name(system, o))));
    table.column("MW out", Right, all().map(|o| number::amount(wording::mw_out(system, Some(schedule), o))));
    table.column("start", Right, all().map(|o| cell(start(o))));
    table.column("end", Right, all().map(|o| cell(end(o))));
    table.column("first day", Right, all().map(|o| cell(start(o).and_then(|start| calendar.first_day(start)))));
    table.column("last day", Right, all().map(|o| cell(end(o).and_then(|end| calendar.last_day(end)))));
    table.column(&format!("{}s", calendar.length), Right, outages.iter().map(|outage| outage.duration.to_string()));
    table.column(
        "buffer",
        Right,
        all().map(|o| cell(start(o).and(Some(system.buffer(o))).filter(|&buffer| buffer > 0))),
    );
    table.column("slack", Right, all().map(|o| cell(slacks.get(o).copied().flatten())));
    table.column("own cost of production", Right, all().map(|o| cell(areas::own_cost(sheet.scores, o))));
    table.column("earliest", Right, outages.iter().map(|outage| outage.earliest.to_string()));
    table.column("latest", Right, outages.iter().map(|outage| outage.latest.to_string()));
    table.column(
        "dates",
        Left,
        all().map(|o| cell(sheet.is_declined(o).then_some("declined").or(outages[o].fixed.then_some("fixed")))),
    );
    if let Some(name) = sheet.earlier_name() {
        table.column(&format!("start in {name}"), Right, all().map(|o| cell(sheet.earlier_start(o))));
        let by = |o: usize| cell(moved(o).filter(|&by| by != 0).map(|by| format!("{by:+}")));
        table.column("moved by", Right, all().map(by));
    }
    table.column("breaks", Left, all().map(rules));
    context(table, &Vec::from_iter(broken.iter().map(|violations| !violations.is_empty())))
}

/// Each area's margin and risk, with what they mean; null with no areas or no schedule.
pub(super) fn by_area(sheet: &Sheet) -> Value {
    let table = sheet.schedule.map(|schedule| areas::table(sheet.system, schedule, sheet.scores));
    let mut context = context(table.unwrap_or_default(), &[]);
    if !context.is_null() {
        context["note"] = areas::notes(sheet.system, sheet.scores).join(" ").into();
    }
    context
}

/// Each period's demand and limits, and what a schedule leaves and uses of them.
pub(crate) fn periods(system: &System, schedule: Option<&Schedule>) -> Value {
    let usage = schedule.map(|schedule| Usage::new(system, schedule));
    let all = || 0..system.horizon();
    let mut table = Table::default();
    table.column(system.calendar.length.name(), Right, all().map(|p| Period::at(p).to_string()));
    table.column("first day", Right, all().map(|p| cell(system.calendar.first_day(Period::at(p)))));
    let mut figures = |heading: &str, figure: &dyn Fn(usize) -> Option<f64>| {
        table.column(heading, Right, all().map(|p| cell(figure(p).filter(|f| f.is_finite()).map(number::amount))));
    };
    let (requires_other, capacities) = (all().any(|p| system.required(p) != system.demand[p]), system.capacities());
    let [has_reserve, has_imports] = [&system.reserve, &system.imports].map(|mw| mw.iter().any(|&mw| mw != 0.0));
    figures("demand (MW)", &|p| Some(system.demand[p]));
    system.less_offsets().inspect(|less| figures(&format!("{less} (MW)"), &|p| Some(system.net_demand(p))));
    figures("reserve (MW)", &|p| has_reserve.then(|| system.reserve[p]));
    figures("imports (MW)", &|p| has_imports.then(|| system.imports[p]));
    figures("required (MW)", &|p| requires_other.then(|| system.required(p)));
    figures("rated (MW)", &|p| (!system.ratings.is_constant()).then(|| capacities[p]));
    figures("in service (MW)", &|p| usage.as_ref().map(|usage| usage.in_service[p]));
    let spare = |p| usage.as_ref().map_or(capacities[p] - system.required(p), |usage| margin::spare(system, usage, p));
    figures("to spare (MW)", &|p| Some(spare(p)));
    if let Some(usage) = &usage {
        for (area, spare) in Margins::new(system, usage).areas(system) {
            figures(&format!("to spare in {area} (MW)"), &|p| Some(spare[p]));
        }
    }
    let room = schedule.and_then(|schedule| system.room_mw(schedule).ok());
    figures("room for more (MW)", &|p| room.as_ref().map(|room| room[p]));
    figures("outages", &|p| usage.as_ref().map(|usage| usage.running[p].len() as f64));
    figures("price", &|p| system.price.as_ref().map(|price| price[p]));
    for (r, resource) in system.resources.iter().enumerate() {
        let used = usage.as_ref().map(|usage| &usage.resources[r]).filter(|used| used.iter().any(|&need| need > 0.0));
        figures(&format!("{} in use", resource.name), &|p| used.map(|used| used[p]));
        figures(&format!("{} limit", resource.name), &|p| Some(resource.limit[p]));
    }
    context(table, &[])
}
