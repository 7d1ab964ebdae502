//! The ties between areas.

use crate::input::table::{Field, Table};
use crate::system::{Basis, System, Unit};

use super::draft::Draft;
use super::roster::Roster;
use super::units::Entry;

/// The ties that have a name, each as a unit that outages and rules may name. `plants` has the names that are taken.
pub(super) fn named<'a>(table: &'a Table<'a>, plants: &Roster) -> Vec<Entry<'a>> {
    let mut entries = Vec::new();
    for (at, row) in table.rows().enumerate().filter(|(_, row)| !row.get("name").text().is_empty()) {
        let name = row.get("name");
        if plants.find(name.text()).is_some() {
            name.warn("a unit has this name too, and outages and rules that give it mean the unit; rename the tie");
            continue;
        }
        let mw = ["capacity_mw", "reverse_mw"].iter().filter_map(|name| row.get(name).peek()).fold(0.0, f64::max);
        let unit = Unit { tie: Some(at), ..Unit::new(name.text(), mw) };
        let (seasonal, requests) = Default::default();
        entries.push(Entry { unit, rows: vec![row], service: 0..table.frame.horizon, seasonal, requests });
    }
    entries
}

pub(super) fn read<'a>(table: &'a Table<'a>, draft: &mut Draft<'a>) {
    table.check_rows(None);
    for row in table.rows() {
        let [from, to] = ["from", "to"].map(|column| row.get(column));
        let capacity_mw = row.get("capacity_mw").required("the limit in MW").figure().unwrap_or(0.0);
        let reverse_mw = row.get("reverse_mw").figure();
        let area = |end: Field| table.notes.area(end.text());
        match [from, to].into_iter().find(|end| end.text().is_empty()) {
            Some(blank) => blank.refuse("nothing is given; expected the name of an area"),
            None => draft.add_tie(row, |builder| match row.get("name").text() {
                "" => builder.tie(area(from), area(to), capacity_mw, reverse_mw),
                name => builder.named_tie(name, area(from), area(to), capacity_mw, reverse_mw),
            }),
        }
    }
    // A list of interconnectors often has a row for each direction, and each row here counts both ways.
    let ends = |row: &crate::input::table::Row<'a>| (row.get("from").raw(), row.get("to").raw());
    let two_way: std::collections::HashSet<_> =
        table.rows().filter(|row| row.get("reverse_mw").is_blank()).map(|row| ends(&row)).collect();
    if let Some(row) = table
        .rows()
        .filter(|row| ends(row).0 > ends(row).1)
        .find(|row| two_way.contains(&ends(row)) && two_way.contains(&(ends(row).1, ends(row).0)))
    {
        row.get("from").warn(
            "another row has these areas the other way round, and the two add up in both directions; \
             if each is of one direction, give them a `reverse_mw` of 0",
        );
    }
}

/// Warns where the ties, or their absence, may not do what is meant. `load` is the table that names the areas.
pub(super) fn warn(system: &System, ties: Option<&Table>, load: &Table) {
    match ties {
        None if system.grid.areas.len() > 1 && system.grid.basis != Basis::Peak => load
            .notes
            .warn(load.note("area", "there are no ties, so each area must serve itself; list them in ties.csv")),
        Some(ties) if system.grid.basis == Basis::Peak && !system.grid.ties.is_empty() => ties.notes.warn(ties.note(
            "",
            "the demand table has one demand for the whole system, so the ties count only in `production`; \
             for a rule on each area, give the demand by `area`, or take `demand_mw` out",
        )),
        _ => {}
    }
}
