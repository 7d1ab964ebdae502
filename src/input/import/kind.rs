//! Which table a file or a sheet is.

use crate::input::part::Part;
use crate::input::table::{Content, Mapping, Table};
use crate::input::value::date::{Day, Order};

use super::columns::{figures, holding, values};
use super::{Found, series};

/// Two dates that are mostly closer than this are an outage's, and not a unit's first and last day.
const LONGEST_OUTAGE_DAYS: i64 = 730;

/// The table that its file or sheet is named for.
pub(super) fn by_name(found: &Found) -> Option<Part> {
    Part::ALL.iter().copied().find(|part| found.is_named(part.names()))
}

pub(super) fn of(found: &Found) -> Option<Part> {
    let fits = |part: Part, test: fn(&Table) -> bool| {
        found
            .survey(part.schema(), &Mapping::default(), |table| (table.rows().len() > 0 && test(table)).then_some(part))
    };
    let is_complete = |table: &Table| table.is_complete();
    by_name(found)
        .or_else(|| series::kind(found))
        .or_else(|| fits(Part::Exclusions, is_complete))
        .or_else(|| fits(Part::Precedence, is_complete))
        .or_else(|| fits(Part::Outages, lists_dated_outages))
        .or_else(|| fits(Part::Demand, has_demand_by_period))
        .or_else(|| fits(Part::Load, |table| table.is_complete() && !has_names(table)))
        .or_else(|| has_capacity(found).then_some(Part::Units))
        .or_else(|| fits(Part::Outages, |table| may_have(table, "duration") && has_names(table)))
        .or_else(|| {
            fits(Part::Units, |table| may_have(table, "unit") && has_names(table) && !figures(table).is_empty())
        })
}

/// Whether it has names, and something like a capacity for each.
pub(super) fn has_capacity(found: &Found) -> bool {
    let is_register = |table: &Table| may_have(table, "capacity_mw") && (may_have(table, "unit") || has_names(table));
    found.survey(Part::Units.schema(), &Mapping::default(), |table| Some(is_register(table))).unwrap_or(false)
}

fn may_have(table: &Table, column: &str) -> bool {
    table.has(column) || !table.candidates(column).is_empty()
}

fn has_names(table: &Table) -> bool {
    holding(table, Content::Text).into_iter().any(|at| Some(at) != table.position("period"))
}

/// Whether each row has a period or a date of its own, and a figure.
fn has_demand_by_period(table: &Table) -> bool {
    let counts_up = |at: &usize| table.rows().zip(1..).take(3).all(|(row, n): (_, u32)| row.cell(*at) == n.to_string());
    let first = Some(0).filter(|at| !has_names(table) && (counts_up(at) || table.content(*at) == Content::Dates));
    let key = table.position("period").or(table.position("date")).or(first);
    let has_demand = may_have(table, "demand_mw") || !has_names(table) && !figures(table).is_empty();
    has_demand
        && key.is_some_and(|at| values(table, &[at]).len() * 10 >= table.rows().len() * 9)
        && (table.has("demand_mw") || !has_names(table))
}

/// Whether rows have a name and a start, with an end soon after it or a duration.
fn lists_dated_outages(table: &Table) -> bool {
    let is_window = ["earliest", "latest", "latest_end", "preferred_start"].map(|name| table.position(name));
    let dated: Vec<usize> =
        holding(table, Content::Dates).into_iter().filter(|at| !is_window.contains(&Some(*at))).collect();
    let has_span = dated.windows(2).any(|pair| spans_outages(table, pair[0], pair[1]));
    (has_names(table) || table.has("unit"))
        && (has_span || table.has("start") && (table.has("end") && dated.is_empty() || table.has("duration")))
}

/// Whether the second column's date mostly follows the first's within the time that an outage takes.
pub(super) fn spans_outages(table: &Table, from: usize, to: usize) -> bool {
    [Order::DayFirst, Order::MonthFirst].into_iter().any(|order| {
        let day = |text: &str| Day::parse(text)?.under(|| Some(order)).ok().map(|stamp| stamp.date);
        let days = table
            .rows()
            .take(200)
            .filter_map(|row| Some(day(row.cell(to))?.duration_since(day(row.cell(from))?).as_hours() / 24));
        let short = days.filter(|days| (0..LONGEST_OUTAGE_DAYS).contains(days)).count();
        short * 2 > table.rows().len().min(200)
    })
}
