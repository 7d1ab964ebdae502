//! The one look of every table.

use comfy_table::{CellAlignment, Table, presets};
use console::Style;

use super::{Screen, printable};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Align {
    Left,
    Right,
}

/// Rows under dimmed headings, with no borders. Cells may hold users' text.
pub(crate) fn table(screen: Screen, columns: &[(&str, Align)], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let lines = lines(columns, rows).into_iter().enumerate();
    let style = |row| if row == 0 { Style::new().dim() } else { Style::new() };
    lines.map(|(row, line)| screen.paint(style(row), line.trim_end()) + "\n").collect()
}

/// The headings and the rows, all of one width.
pub(super) fn lines(columns: &[(&str, Align)], rows: impl IntoIterator<Item = Vec<String>>) -> Vec<String> {
    let mut table = Table::new();
    table.load_style(presets::NOTHING).set_header(columns.iter().map(|(title, _)| printable(title)));
    table.add_rows(rows.into_iter().map(|row| row.iter().map(|cell| printable(cell)).collect::<Vec<_>>()));
    for (column, (_, align)) in table.column_iter_mut().zip(columns) {
        column.set_padding((2, 0));
        column.set_cell_alignment(if *align == Align::Left { CellAlignment::Left } else { CellAlignment::Right });
    }
    table.lines().collect()
}
