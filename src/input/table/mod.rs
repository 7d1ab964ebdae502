//! The one table reader: known columns under any of their headings, and cells in any of their spellings.

mod account;
mod candidates;
mod choice;
mod defaults;
mod field;
mod filter;
mod habits;
mod header;
mod heading;
mod joined;
mod latest;
mod layout;
pub(super) mod mapping;
mod moment;
mod profile;
mod schema;
mod stated;

pub(super) use candidates::Content;
pub(super) use choice::{Choices, YES_OR_NO};
pub(super) use field::Field;
pub(super) use habits::Habits;
pub(super) use heading::{SEASONAL, Spec};
pub(super) use joined::joined;
pub(super) use layout::{is_summary, is_total};
pub(super) use mapping::{Mapping, Stated};
pub(super) use moment::{Frame, MINUTES_A_DAY, Moment};
pub(super) use schema::Schema;

use std::cell::{OnceCell, RefCell};
use std::sync::LazyLock;

use crate::error::Diagnostic;

use super::notes::Notes;
use super::source::{Cell, Grid};
use super::value::is_nothing;
use super::value::measure::{Measure, Quantity};
use super::value::zone::{self, Zone};
use account::Account;
use defaults::Defaults;
use habits::Clues;
use header::{Header, Vocabulary};
use heading::Claim;
use stated::Statement;

/// For a table that no settings speak of.
static UNSTATED: LazyLock<Mapping> = LazyLock::new(Mapping::default);

#[derive(Debug)]
struct Column {
    /// `None` where the table lacks it, and only its default gives it a value.
    index: Option<usize>,
    claim: Claim,
    /// Whether the settings name it, as against a synonym.
    is_stated: bool,
    /// The area that the settings give it for.
    label: Option<String>,
    /// The columns that are joined or added to it.
    further: Vec<Column>,
    default: Option<Defaults>,
    /// The minutes ahead of UTC that its heading gives its times.
    offset: Option<i16>,
    clues: OnceCell<Clues>,
}

impl Column {
    fn new(index: Option<usize>, claim: Claim) -> Self {
        let (label, further, default, offset, clues) = Default::default();
        Self { index, claim, is_stated: false, label, further, default, offset, clues }
    }

    fn parts(&self) -> impl Iterator<Item = &Column> + Clone {
        std::iter::once(self).chain(&self.further)
    }
}

/// A grid with its header understood. Whatever is wrong with it goes to its notes.
#[derive(Debug)]
pub(super) struct Table<'a> {
    grid: &'a Grid,
    schema: &'a Schema,
    pub mapping: &'a Mapping,
    pub notes: &'a Notes,
    header: Header,
    columns: Vec<Column>,
    /// The lines that hold data.
    lines: Vec<usize>,
    filtered: Vec<usize>,
    /// In a table of keys and values, which is read as one row: the row in the file of each column.
    key_rows: Option<Vec<usize>>,
    account: RefCell<Account>,
    own_habits: OnceCell<Habits>,
    /// What settles a spelling that the table's own cells leave in doubt.
    pub known_habits: Habits,
    pub frame: Frame,
    /// The clock to which its times are moved, where they have an offset from UTC.
    pub zone: Option<Zone>,
}

impl<'a> Table<'a> {
    /// `None`, with the reason noted, where the grid has no usable header.
    pub fn new(grid: &'a Grid, schema: &'a Schema, notes: &'a Notes) -> Option<Self> {
        Self::mapped(grid, schema, &UNSTATED, notes)
    }

    /// As [`new`](Self::new), under a section of the settings. [`close`](Self::close) it to say what was read.
    pub fn mapped(grid: &'a Grid, schema: &'a Schema, mapping: &'a Mapping, notes: &'a Notes) -> Option<Self> {
        Self::surveyed(grid, schema, mapping, notes).filter(Self::check_columns)
    }

    /// As [`mapped`](Self::mapped), whether or not it has the columns that it needs.
    pub fn surveyed(grid: &'a Grid, schema: &'a Schema, mapping: &'a Mapping, notes: &'a Notes) -> Option<Self> {
        let header = Header::find(grid, Vocabulary { schema, mapping }, notes)?;
        let mut table = Self::under(header, grid, schema, mapping, notes);
        let stated = table.statement().columns()?;
        table.settle(stated);
        table.apply_filters();
        Some(table)
    }

    /// A grid with keys in its first line and their values in its second, which stood in these rows of the file.
    pub fn of_keys(grid: &'a Grid, rows: Vec<usize>, schema: &'a Schema, notes: &'a Notes) -> Self {
        let mut table =
            Self { key_rows: Some(rows), ..Self::under(Header::at(grid, 0), grid, schema, &UNSTATED, notes) };
        table.settle(Vec::new());
        table.lines = vec![1];
        table.check_keys();
        table
    }

    fn under(header: Header, grid: &'a Grid, schema: &'a Schema, mapping: &'a Mapping, notes: &'a Notes) -> Self {
        let (own_habits, frame, account) = Default::default();
        let (columns, lines, filtered, key_rows) = Default::default();
        Self {
            grid,
            schema,
            mapping,
            notes,
            header,
            columns,
            lines,
            filtered,
            key_rows,
            account,
            own_habits,
            known_habits: mapping.habits,
            frame,
            zone: mapping.zone.clone(),
        }
    }

    /// Settles the columns and the lines of data.
    fn settle(&mut self, mut columns: Vec<Column>) {
        let vocabulary = Vocabulary { schema: self.schema, mapping: self.mapping };
        let note = |index, message| self.note_on_heading(index, message);
        columns.extend(self.header.columns(vocabulary, &columns, note, self.notes));
        self.lines = (self.header.end..self.grid.lines().end).collect();
        self.settle_meanings(&mut columns);
        self.statement().apply_defaults(&mut columns);
        self.statement().apply_measures(&mut columns);
        for column in &mut columns {
            let offset = column.parts().find_map(|part| zone::of_heading(&self.header.texts[part.index?]));
            column.offset = offset.or(zone::of_heading(&column.claim.unit));
        }
        self.columns = columns;
        self.take_index_as_time();
        self.leave_out(|row| row.table.why_no_data(row.line).map(String::from));
    }

    fn statement(&self) -> Statement<'_> {
        Statement { header: &self.header, schema: self.schema, mapping: self.mapping, notes: self.notes }
    }

    pub fn file(&self) -> &str {
        &self.grid.file
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> + Clone {
        self.lines.iter().map(|&line| Row { table: self, line })
    }

    pub fn row(&self, nth: usize) -> Row<'_> {
        Row { table: self, line: self.lines[nth] }
    }

    pub fn has(&self, name: &str) -> bool {
        self.column(name).is_some()
    }

    /// Whether the settings name this column.
    pub fn is_stated(&self, name: &str) -> bool {
        self.column(name).is_some_and(|column| column.is_stated)
    }

    pub fn headings(&self) -> &[String] {
        &self.header.texts
    }

    /// The position of the column that is read under this name.
    pub fn position(&self, name: &str) -> Option<usize> {
        self.column(name)?.index
    }

    /// Its heading; empty where the table has no such column.
    pub fn heading(&self, name: &str) -> &str {
        self.position(name).map_or("", |index| &self.header.texts[index])
    }

    /// The position of the column with a heading that a setting gives, or `None` with an error at that setting.
    pub fn find(&self, heading: &str, setting: &Stated) -> Option<usize> {
        self.statement().position(heading, setting)
    }

    /// The areas that the settings give this column for, as in `load_mw = { North = "1" }`.
    pub fn labels(&self, name: &str) -> Vec<&str> {
        self.columns.iter().filter(|column| column.claim.name == name).filter_map(|c| c.label.as_deref()).collect()
    }

    /// The names after `prefix` of a family of columns, in the table's order.
    pub fn family(&self, prefix: &str) -> Vec<&str> {
        let mut names = Vec::new();
        for name in self.columns.iter().filter_map(|column| column.claim.name.strip_prefix(prefix)) {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        names
    }

    /// The columns that give a period or a date.
    pub fn moments(&self) -> Vec<&str> {
        let dated = self.read_columns().filter(|column| column.claim.quantity == Quantity::Moment);
        dated.map(|column| column.claim.name.as_str()).collect()
    }

    /// The documented name of the column that the heading at this position is a synonym of.
    pub fn synonym_at(&self, index: usize) -> Option<String> {
        self.schema.name_of(&self.header.texts[index])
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
        match self.position(name) {
            Some(index) => self.note_on_heading(index, message.into()),
            None => Diagnostic::new(self.file(), message),
        }
    }

    pub fn note_on_heading(&self, index: usize, message: String) -> Diagnostic {
        self.note_at(self.header.line, index, message)
    }

    fn note_at(&self, line: usize, index: usize, message: String) -> Diagnostic {
        let row = self.key_rows.as_ref().map_or(self.grid.number(line), |rows| rows[index]);
        let note = Diagnostic::new(self.grid.file_of(line), message).in_row(row);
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

    /// The cell in the column that the settings give for this area.
    pub fn labelled(self, name: &str, label: &str) -> Field<'a> {
        let is_it = |column: &&Column| column.claim.name == name && column.label.as_deref() == Some(label);
        self.field(self.table.columns.iter().find(is_it))
    }

    fn field(self, column: Option<&'a Column>) -> Field<'a> {
        let index = column.and_then(|column| column.index);
        let cell = index.map_or(Cell::default(), |index| self.table.grid.cell(self.line, index));
        let default = column.and_then(|column| column.default.as_ref()).filter(|_| is_nothing(cell.text));
        let default = default.and_then(|default| default.of(self));
        let cell = default.map_or(cell, |default| Cell { text: default.text(), kind: default.kind });
        Field { row: self, column, index: index.unwrap_or(0), cell, default }
    }

    pub fn table(self) -> &'a Table<'a> {
        self.table
    }

    /// The text in the column at this position, whether it is a known one or not.
    pub fn cell(self, index: usize) -> &'a str {
        self.table.grid.cell(self.line, index).text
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
