//! What rows say beyond the model: the user's own columns, which are carried along into result workbooks, and each
//! `latest_end`, which an edit of an outage's length must keep.

use crate::input::table::{Row, Table};
use crate::system::{Period, Remarks};

use super::units::Entry;

/// A register may have hundreds of columns, and a result has no use for them all.
const MOST: usize = 40;

/// Gives each outage the unread cells of its own row and of its unit's.
pub(super) fn carry(remarks: &mut Remarks, entries: &[Entry], units: &Table, outages: Option<&Table>) {
    remarks.latest_ends = latest_ends(entries);
    let tables = [units].into_iter().chain(outages);
    let columns: Vec<(&Table, usize)> =
        tables.flat_map(|table| table.unread().into_iter().map(move |at| (table, at))).take(MOST).collect();
    if columns.is_empty() {
        return;
    }
    remarks.own_columns = columns.iter().map(|(table, at)| table.headings()[*at].clone()).collect();
    let cells = |rows: [Row; 2]| {
        let cell = |&(table, at): &(&Table, usize)| {
            let own = rows.iter().filter(|row| row.table().mapping.section == table.mapping.section);
            own.map(|row| row.cell(at)).find(|cell| !cell.is_empty()).unwrap_or_default().into()
        };
        columns.iter().map(cell).collect()
    };
    let rows = entries.iter().flat_map(|entry| entry.requests.iter().map(|request| [request.row, entry.rows[0]]));
    remarks.own_cells = rows.map(cells).collect();
    let of_units = &columns[..units.unread().len().min(MOST)];
    let cells = |entry: &Entry| of_units.iter().map(|&(_, at)| entry.rows[0].cell(at).into()).collect();
    remarks.own_unit_cells = entries.iter().filter(|entry| !entry.unit.is_tie()).map(cells).collect();
}

/// By outage; empty where no row has one. A date is rounded as it was for the window.
fn latest_ends(entries: &[Entry]) -> Vec<Option<Period>> {
    let ends = entries.iter().flat_map(|entry| &entry.requests).map(|request| {
        // Of a row that recurs, the date is that of the first outage.
        let (outage, field) = (&request.outage, request.row.get("latest_end"));
        let latest = outage.latest.filter(|_| request.turn == 0 && !outage.fixed && outage.outside.is_none())?;
        let whole = usize::try_from(field.extent()?.end / request.row.table().frame.length()).ok()?;
        Period::new(whole.max(latest + outage.duration - 1))
    });
    Some(Vec::from_iter(ends)).filter(|ends| ends.iter().any(Option::is_some)).unwrap_or_default()
}
