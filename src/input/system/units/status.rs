//! The `status` of a unit or an outage: whether its row counts.

use std::collections::BTreeMap;

use crate::input::table::{Row, Table};
use crate::input::value::status::counts;

/// Leaves out the rows whose status says that they do not count, and warns of each status that is not known.
/// `left_out` is told of each such row.
pub(in crate::input::system) fn apply(table: &mut Table, is_of_outages: bool, mut left_out: impl FnMut(Row)) {
    // The user has already said which rows count.
    let is_chosen = table.mapping.keep.iter().any(|entry| entry.key.eq_ignore_ascii_case(table.heading("status")));
    if !table.has("status") || is_chosen {
        return;
    }
    let mut unknown = BTreeMap::<String, (usize, usize)>::new();
    table.leave_out_and_warn(|row| {
        let field = row.get("status");
        let counts = counts(field.text(), is_of_outages);
        if field.is_blank() || counts == Some(true) {
            None
        } else if counts.is_some() {
            left_out(row);
            Some(format!("for the status {:?}", field.text()))
        } else {
            unknown.entry(field.text().into()).or_insert((row.number(), 0)).1 += 1;
            None
        }
    });
    for (status, (row, count)) in unknown {
        let rows = if count == 1 { "its row is".into() } else { format!("its {count} rows are") };
        let lines = table.mapping.drop_lines(table.heading("status"), &status);
        let message = format!("this status is not known, and {rows} kept; to leave such rows out, write {lines}");
        table.notes.warn(table.note("status", message).in_row(row).about(&status));
    }
}
