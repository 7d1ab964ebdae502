//! The rows of the units table that are not units. A totals row that was read as one would double the fleet.

use std::collections::HashSet;

use crate::input::table::{Row, Table, is_total};
use crate::input::value::words;

/// The capacity of some rows, as a spreadsheet might add it.
#[derive(Default)]
struct Sum {
    rows: usize,
    of_rows: f64,
    of_units: f64,
    largest: f64,
}

impl Sum {
    fn add(&mut self, capacity: f64, count: f64, is_new: bool) {
        self.rows += 1;
        self.of_rows += capacity;
        self.of_units += if is_new { capacity * count } else { 0.0 };
        self.largest = self.largest.max(capacity);
    }

    /// The sheet may show the sum rounded to whole MW.
    fn is(&self, capacity: f64) -> bool {
        let fits = |sum: f64| (sum - capacity).abs() < 0.011 || sum.round() == capacity;
        self.rows > 0 && (fits(self.of_rows) || fits(self.of_units))
    }
}

pub(super) fn drop_totals(table: &mut Table) {
    let capacity = |row: Row| row.get("capacity_mw").peek();
    let count = |row: Row| row.get("count").peek().unwrap_or(1.0);
    let (mut all, mut names) = (Sum::default(), HashSet::new());
    for row in table.rows().filter(|&row| label(row).is_none()) {
        all.add(capacity(row).unwrap_or(0.0), count(row), names.insert(row.get("unit").spelling()));
    }
    let (mut section, mut seen) = (Sum::default(), HashSet::new());
    let mut is_unit = |row: Row| {
        let (name, has_outage) = (row.get("unit"), row.get("duration").is_given());
        if row.texts().nth(1).is_none() && !name.text().is_empty() && !is_total(name.text()) {
            name.warn("the row has nothing else, and is skipped as a heading");
            section = Sum::default();
            return false;
        }
        let Some(label) = label(row) else {
            section.add(capacity(row).unwrap_or(0.0), count(row), seen.insert(name.spelling()));
            return true;
        };
        let is_bare = words(label).len() == 1;
        match capacity(row) {
            // A unit may be called "Total Lacq", and happen to be as large as the one above it.
            Some(mw)
                if all.is(mw) && (is_bare || all.rows > 1) || section.is(mw) && (section.rows > 1 || !has_outage) =>
            {
                if has_outage && !is_bare {
                    name.warn("the row is skipped as a total, since its capacity is the sum of the others");
                }
            }
            Some(mw) if mw > all.largest && all.rows > 0 && (is_bare || !has_outage) && !label.is_empty() => {
                let sum = crate::schedule::figure(all.of_units);
                let cause = format!(
                    "this looks like a totals row, but the units add up to {sum} MW; if no unit is missing, {}",
                    dropping(row, label)
                );
                row.get("capacity_mw").refuse(cause);
            }
            None if !label.is_empty() && (is_bare || !has_outage) && !seen.contains(label) => {}
            _ => {
                if !has_outage && !label.is_empty() {
                    name.warn(format!("this is read as a unit; if it sums up others, {}", dropping(row, label)));
                }
                seen.insert(name.spelling());
                return true;
            }
        }
        section = Sum::default();
        false
    };
    table.leave_out(|row| (!is_unit(row)).then(|| "as totals or headings".into()));
}

/// The label of a row that may be a total; it is empty where the row has no name at all.
fn label<'a>(row: Row<'a>) -> Option<&'a str> {
    match row.get("unit").text() {
        "" if !row.get("unit").is_blank() => None,
        "" => Some(row.texts().find(|text| is_total(text)).unwrap_or_default()),
        name => is_total(name).then_some(name),
    }
}

/// How to leave out the row with this label.
fn dropping(row: Row, label: &str) -> String {
    let table = row.table();
    let heading =
        table.headings().iter().enumerate().find(|&(at, heading)| row.cell(at) == label && !heading.is_empty());
    heading
        .map_or("delete the row".into(), |(_, heading)| format!("write {}", table.mapping.drop_lines(heading, label)))
}
