//! The table with a row for each outage, or for a unit that has none.

use std::collections::HashMap;

use crate::input::table::{Row, Table};
use crate::input::value::names::{composed, folded};
use crate::system::Unit;
use crate::system::limits::{MAX_OUTAGES, MAX_UNITS};

use super::outages::{self, Request};

/// A unit, with the row that first names it, and its outages in order.
pub(super) struct Entry<'a> {
    pub unit: Unit,
    pub row: Row<'a>,
    pub outages: Vec<Request<'a>>,
}

/// The two-file layout of the dissertation's decision support tool.
pub(super) fn is_two_file_layout(table: &Table) -> bool {
    table.has("actual_capacity") && table.has("previous_maintenance_date")
}

pub(super) fn read<'a>(table: &'a Table<'a>) -> Vec<Entry<'a>> {
    if table.rows().len() > MAX_UNITS + MAX_OUTAGES {
        let limits = format!("{MAX_UNITS} units and {MAX_OUTAGES} outages");
        table
            .notes
            .error(table.note("", format!("there are {} rows, and the limits are {limits}", table.rows().len())));
        return Vec::new();
    }
    let read = |(name, rows): (String, Vec<Row<'a>>)| Entry {
        unit: unit(table, name, &rows),
        row: rows[0],
        outages: outages::read(table, &rows),
    };
    rows_by_unit(table).into_iter().map(read).collect()
}

fn rows_by_unit<'a>(table: &'a Table<'a>) -> Vec<(String, Vec<Row<'a>>)> {
    let two_file = is_two_file_layout(table);
    let qualified = !two_file && names_recur(table);
    let (mut units, mut known, mut alike) = (Vec::<(String, Vec<Row>)>::new(), HashMap::new(), HashMap::new());
    for row in table.rows() {
        let field = row.get("unit");
        let name = composed(&if qualified { full_name(row) } else { field.text().into() });
        let unit = if two_file && is_further_outage(row) {
            units.len().checked_sub(1).ok_or("an actual capacity of 0 marks a further outage, but no unit is above it")
        } else if field.text().is_empty() {
            Err("the row has no name; expected the unit's name, again in each row of a further outage")
        } else {
            Ok(*known.entry(name.clone()).or_insert(units.len()))
        };
        match unit {
            Ok(unit) if unit < units.len() => units[unit].1.push(row),
            Ok(_) => {
                if let Some(other) = alike.insert(folded(&name), row.number()) {
                    field.warn(format!("this is a unit of its own, though row {other} has nearly the same name"));
                } else if name.starts_with("# ") || name.starts_with("//") {
                    field.warn("this is read as a unit; to leave it out, delete the row");
                }
                units.push((name, vec![row]));
            }
            Err(cause) => field.refuse(cause),
        }
    }
    units
}

/// Whether rows share a unit's name but differ in another naming column, as unit 1 of two stations does.
fn names_recur(table: &Table) -> bool {
    let mut seen: HashMap<&str, Vec<&str>> = HashMap::new();
    let clash = table.rows().find(|row| {
        let names: Vec<_> = row.all("unit").iter().map(|field| field.text()).collect();
        let first = seen.entry(row.get("unit").text()).or_insert_with(|| names.clone());
        first.iter().zip(&names).any(|(one, other)| one != other && !one.is_empty() && !other.is_empty())
    });
    // The other column may as well number the rows, so it is joined to the name only where it cannot be doing that.
    let Some(row) = clash else { return false };
    let is_numbering =
        row.all("unit").iter().all(|f| f.text() == row.get("unit").text() || f.text().parse::<u64>().is_ok());
    if is_numbering {
        row.get("unit")
            .warn("this is read as a further outage of the unit of this name, though another column numbers it apart");
    } else {
        row.get("unit").warn(format!(
            "this name recurs for another unit, so all units are named in full, as in {:?}",
            full_name(row)
        ));
    }
    !is_numbering
}

fn full_name(row: Row) -> String {
    let names = row.all("unit");
    for field in names.iter().filter(|field| field.text().is_empty()) {
        field.refuse("nothing is given; expected it in every row, as it is part of the unit's name");
    }
    names.iter().map(|field| field.text()).collect::<Vec<_>>().join(" ")
}

fn is_further_outage(row: Row) -> bool {
    let field = row.get("actual_capacity").required("the capacity, or 0 for a further outage");
    let actual = field.figure();
    if actual.zip(row.get("capacity_mw").peek()).is_some_and(|(actual, rated)| actual != 0.0 && actual != rated) {
        field.refuse("expected the unit's capacity, or 0 for a further outage of the unit above");
    }
    actual == Some(0.0)
}

fn unit(table: &Table, name: String, rows: &[Row]) -> Unit {
    let agreed = |column: &str| {
        let mut given = rows.iter().filter_map(|row| Some((row, row.get(column).figure()?)));
        let (first, value) = given.next()?;
        for (row, _) in given.filter(|&(_, other)| other != value) {
            row.get(column).refuse(format!(
                "row {} gives {} for the same unit; expected the same or a blank, or another name if it is another unit",
                first.number(),
                first.get(column).text()
            ));
        }
        Some(value)
    };
    if rows.iter().all(|row| row.get("capacity_mw").is_blank()) {
        rows[0].get("capacity_mw").required("the capacity in MW");
    }
    let mut unit = Unit::new(name, agreed("capacity_mw").unwrap_or(crate::system::limits::MAX_FIGURE));
    unit.failure_rate = agreed("failure_rate");
    unit.forced_outage_rate = agreed("forced_outage_rate");
    unit.marginal_cost = agreed("marginal_cost");
    unit.age = agreed("age");
    if unit.age.is_none() && is_two_file_layout(table) {
        let (horizon, previous) = (table.frame.horizon as f64, agreed("previous_maintenance_date"));
        if previous.is_some_and(|previous| previous > horizon) {
            let message = format!("expected a period of the previous horizon, from 0 to {horizon}");
            rows[0].get("previous_maintenance_date").refuse(message);
        }
        unit.age = previous.map(|previous| (horizon - previous).max(0.0));
    }
    unit
}
