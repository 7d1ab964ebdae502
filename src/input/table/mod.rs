//! The one table reader: known columns under any of their headings, and cells in any of their spellings.

mod field;
mod habits;
mod header;
mod heading;
mod layout;
mod moment;
mod profile;

pub(super) use field::Field;
pub(super) use habits::Habits;
pub(super) use header::Schema;
pub(super) use heading::Spec;
pub(super) use layout::is_total;
pub(super) use moment::{Frame, Moment};

use std::cell::OnceCell;

use crate::error::Diagnostic;

use super::notes::Notes;
use super::source::{Cell, Grid};
use super::value::measure::Measure;
use habits::Clues;
use header::Header;
use heading::Claim;

#[derive(Debug)]
struct Column {
    index: usize,
    claim: Claim,
    clues: OnceCell<Clues>,
}

/// A grid with its header understood. Whatever is wrong with it goes to its notes.
#[derive(Debug)]
pub(super) struct Table<'a> {
    grid: &'a Grid,
    pub notes: &'a Notes,
    header: Header,
    columns: Vec<Column>,
    /// The lines that hold data.
    lines: Vec<usize>,
    /// In a table of keys and values, which is read as one row: the row in the file of each column.
    key_rows: Option<Vec<usize>>,
    own_habits: OnceCell<Habits>,
    /// What settles a spelling that the table's own cells leave in doubt.
    pub known_habits: Habits,
    pub frame: Frame,
}

impl<'a> Table<'a> {
    /// `None`, with the reason noted, where the grid has no usable header.
    pub fn new(grid: &'a Grid, schema: &Schema, notes: &'a Notes) -> Option<Self> {
        let table = Self::under(Header::find(grid, schema, notes)?, None, grid, schema, notes);
        table.check_columns(schema).then_some(table)
    }

    /// A grid with keys in its first line and their values in its second, which stood in these rows of the file.
    pub fn of_keys(grid: &'a Grid, rows: Vec<usize>, schema: &Schema, notes: &'a Notes) -> Self {
        let table = Self::under(Header::at(grid, 0), Some(rows), grid, schema, notes);
        table.check_keys(schema);
        table
    }

    fn under(header: Header, key_rows: Option<Vec<usize>>, grid: &'a Grid, schema: &Schema, notes: &'a Notes) -> Self {
        let (own_habits, known_habits, frame) = Default::default();
        let (columns, lines) = Default::default();
        let mut table = Self { grid, notes, header, columns, lines, key_rows, own_habits, known_habits, frame };
        table.columns = table.header.columns(schema, |index, message| table.note_on_heading(index, message), notes);
        table.lines = (table.header.end..grid.lines().end).filter(|&line| table.holds_data(line)).collect();
        table
    }

    pub fn file(&self) -> &str {
        &self.grid.file
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> + Clone {
        self.lines.iter().map(|&line| Row { table: self, line })
    }

    pub fn retain(&mut self, mut keep: impl FnMut(Row) -> bool) {
        self.lines = self.rows().filter(|&row| keep(row)).map(|row| row.line).collect();
    }

    pub fn has(&self, name: &str) -> bool {
        self.column(name).is_some()
    }

    /// The names after `prefix` of a family of columns, in the table's order.
    pub fn family(&self, prefix: &str) -> Vec<&str> {
        self.columns.iter().filter_map(|column| column.claim.name.strip_prefix(prefix)).collect()
    }

    /// The unit in a column's heading.
    pub fn measure(&self, name: &str) -> Option<&Measure> {
        self.column(name)?.claim.measure.as_ref()
    }

    /// What a column is counted in where that cannot be converted: its currency, or a resource's own unit.
    pub fn denomination(&self, name: &str) -> Option<&str> {
        let claim = &self.column(name)?.claim;
        let named = if let Some(Measure::Price(currency, _)) = &claim.measure { currency } else { &claim.unit };
        (!named.is_empty()).then_some(named)
    }

    /// A note on a whole column, or on the table where it has no such column.
    pub fn note(&self, name: &str, message: impl Into<String>) -> Diagnostic {
        match self.column(name) {
            Some(column) => self.note_on_heading(column.index, message.into()),
            None => Diagnostic::new(self.file(), message),
        }
    }

    fn note_on_heading(&self, index: usize, message: String) -> Diagnostic {
        self.note_at(self.header.line, index, message)
    }

    fn note_at(&self, line: usize, index: usize, message: String) -> Diagnostic {
        let row = self.key_rows.as_ref().map_or(self.grid.number(line), |rows| rows[index]);
        let note = Diagnostic::new(self.file(), message).in_row(row);
        match self.header.texts.get(index).filter(|heading| !heading.is_empty()) {
            Some(heading) => note.in_column(heading),
            None => note.in_column(&rust_xlsxwriter::column_number_to_name(index as u16)),
        }
    }

    fn column(&self, name: &str) -> Option<&Column> {
        self.columns.iter().find(|column| column.claim.name == name)
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Row<'a> {
    table: &'a Table<'a>,
    line: usize,
}

impl<'a> Row<'a> {
    /// The cell in this column, which is blank where the table lacks the column.
    pub fn get(self, name: &str) -> Field<'a> {
        self.field(self.table.column(name))
    }

    /// The cells in every column that could be this one, from left to right.
    pub fn all(self, name: &str) -> Vec<Field<'a>> {
        let mut columns: Vec<_> = self.table.columns.iter().filter(|column| column.claim.name == name).collect();
        columns.sort_by_key(|column| column.index);
        columns.into_iter().map(|column| self.field(Some(column))).collect()
    }

    fn field(self, column: Option<&'a Column>) -> Field<'a> {
        let index = column.map_or(0, |column| column.index);
        let cell = column.map_or(Cell::default(), |_| self.table.grid.cell(self.line, index));
        Field { row: self, column, index, cell }
    }

    /// The row as a spreadsheet counts it.
    pub fn number(self) -> usize {
        self.table.grid.number(self.line)
    }

    /// The texts of the cells that are not empty.
    pub fn texts(self) -> impl Iterator<Item = &'a str> {
        self.table.grid.texts(self.line).filter(|text| !text.is_empty())
    }
}
