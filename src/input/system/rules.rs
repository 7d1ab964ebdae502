//! Exclusions, precedences and blackouts.

use std::collections::HashMap;

use crate::input::table::{Field, Moment, Row, Table, is_total};
use crate::input::value::names::Names;

use super::Draft;

impl<'a> Draft<'a> {
    pub(super) fn exclusions(&mut self, table: &'a Table<'a>, names: &Names) {
        table.check_rows(Some("units"));
        let (mut groups, mut by_name) = (Vec::<(Row, String, usize, Vec<&str>)>::new(), HashMap::new());
        for row in table.rows().filter(|row| !(is_total(row.get("group").text()) && row.get("units").is_blank())) {
            let (name, limit, field) = (row.get("group").text(), row.get("limit"), row.get("units"));
            let units = listed(field, names);
            // A group may be listed with one unit a row.
            let open = by_name.get(name).copied().filter(|_| units.len() == 1);
            if let Some((first, _, most, members)) = open.map(|group: usize| &mut groups[group]) {
                if limit.whole().is_some_and(|limit| limit != *most) {
                    limit.refuse(format!(
                        "row {} gives {most} for the same group; expected the same or a blank",
                        first.number()
                    ));
                }
                members.extend(units);
                continue;
            }
            if units.len() == 1 && !name.is_empty() {
                by_name.insert(name, groups.len());
            }
            let name = if name.is_empty() { format!("row {}", row.number()) } else { name.into() };
            groups.push((row, name, limit.required("how many may be out at once").whole().unwrap_or(1), units));
        }
        for (row, name, limit, units) in groups {
            self.exclusions.push(row);
            self.change(|builder| builder.exclusion(name, limit, units));
        }
    }

    pub(super) fn precedences(&mut self, table: &'a Table<'a>, names: &Names) {
        table.check_rows(None);
        for row in table.rows() {
            let [before, after] = ["before", "after"].map(|column| outage_named(row.get(column), names));
            let (min_gap, max_gap) = (row.get("min_gap").whole().unwrap_or(0), row.get("max_gap").whole());
            if let Some((before, after)) = before.zip(after) {
                self.precedences.push(row);
                self.change(|builder| builder.precedence(before, after, min_gap, max_gap));
            }
        }
    }

    pub(super) fn blackouts(&mut self, table: &'a Table<'a>, names: &Names) {
        table.check_rows(Some("units"));
        for row in table.rows() {
            let field = row.get("units");
            let says_all = field.is_blank() || ["all", "all units", "*"].contains(&&*field.text().to_lowercase());
            let units = if says_all && names.find(field.text()).is_none() { Vec::new() } else { listed(field, names) };
            let [from, to] = ["from", "to"].map(|column| row.get(column).required("a period").period_or_earlier());
            let Some((from, to)) = from.zip(to) else { continue };
            let is_dated = matches!(row.get("from").moment(), Some(Moment::Date(_)));
            if from <= to && is_dated && (to < 1 || from > table.frame.horizon as i64) {
                row.get("from").warn("the blackout lies outside the horizon, and has no effect");
            } else if to < from.max(1) {
                row.get("to").refuse(format!(
                    "the blackout ends before it begins; expected {} or later",
                    row.get("from").text()
                ));
            } else {
                self.blackouts.push(row);
                self.change(|builder| builder.blackout(units, from.max(1) as usize, to as usize));
            }
        }
    }
}

/// The units that a cell lists, by their own names.
fn listed<'n>(field: Field, names: &Names<'n>) -> Vec<&'n str> {
    let mut units = Vec::new();
    for field in [field].into_iter().chain(field.run_on()) {
        let (known, unknown): (Vec<_>, Vec<_>) =
            names.split(field.text()).into_iter().partition(|name| names.find(name).is_some());
        units.extend(known.into_iter().filter_map(|name| names.find(name)).map(|unit| names.name(unit)));
        if !unknown.is_empty() {
            field.refuse_units(&unknown, names);
        }
    }
    units
}

fn outage_named(field: Field, names: &Names) -> Option<String> {
    match names.find_outage(field.text()) {
        Some((unit, None)) => return Some(names.name(unit).into()),
        Some((unit, Some(number))) => return Some(format!("{}#{number}", names.name(unit))),
        None if field.text().is_empty() => field.refuse("nothing is given; expected a unit's name"),
        None => field.refuse_units(&[field.text()], names),
    }
    None
}
