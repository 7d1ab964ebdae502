//! The user's own columns, which are not read, and are carried along into result workbooks.

use crate::input::table::{Row, Table};
use crate::system::Remarks;

use super::units::Entry;

/// A register may have hundreds of columns, and a result has no use for them all.
const MOST: usize = 40;

/// Gives each outage the unread cells of its own row and of its unit's.
pub(super) fn carry(remarks: &mut Remarks, entries: &[Entry], units: &Table, outages: Option<&Table>) {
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
