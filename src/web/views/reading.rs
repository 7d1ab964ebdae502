//! How each table was read, and what was not.

use serde_json::{Value, json};

use crate::input::reading::{ColumnReading, Reading, TableReading};
use crate::report::html::tables::{self, cell};
use crate::report::number;
use crate::report::summary::Table;
use crate::report::terminal::Align::Left;

/// The roundings of one table that are spelt out.
const MOST_ROUNDINGS: usize = 20;

pub(super) fn context(reading: &Reading) -> Value {
    let unread = reading.unread.chunk_by(|a, b| (&a.file, &a.sheet) == (&b.file, &b.sheet)).map(|same| {
        let columns: Vec<_> = same.iter().filter_map(|unread| unread.column.as_deref()).collect();
        let what = if columns.is_empty() { "all of it".into() } else { columns.join(", ") };
        format!("{}{}: {what}", same[0].file, cell(same[0].sheet.as_ref().map(|sheet| format!(", sheet {sheet}"))))
    });
    json!({ "tables": Value::from_iter(reading.tables.iter().map(table)), "unread": Value::from_iter(unread) })
}

fn table(own: &TableReading) -> Value {
    let mut table = Table::default();
    let cells = |cell: fn(&ColumnReading) -> String| own.columns.iter().map(cell);
    table.column("heading", Left, cells(|column| column.headings.join(" + ")));
    table.column("read as", Left, cells(|column| column.column.clone()));
    table.column("in", Left, cells(|column| column.measure.clone()));
    table.column("where blank", Left, cells(|column| cell(column.default.as_ref())));
    let left_out = own.left_out.iter();
    let left_out = left_out
        .map(|rows| format!("{} left out {}: {}.", number::count(rows.count, "row"), rows.reason, rows.places()));
    let rounded = own.roundings.iter().take(MOST_ROUNDINGS).map(ToString::to_string);
    let more = own.roundings.len().checked_sub(MOST_ROUNDINGS).filter(|&more| more > 0);
    let more = more.map(|more| format!("And {}.", number::count(more, "more rounding")));
    json!({
        "name": own.table,
        "file": own.file,
        "rows": number::count(own.rows_used, "row"),
        "columns": tables::context(table, &[]),
        "notes": Value::from_iter(left_out.chain(rounded).chain(more)),
    })
}
