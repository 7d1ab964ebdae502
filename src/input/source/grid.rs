//! The cells of a text file or a sheet, before any meaning is given to them.

use std::ops::Range;

use crate::error::{Error, Result};
use crate::input::limits::{MAX_COLUMNS, MAX_UNPACKED_BYTES, Room, too_large};

/// What the file itself says that a cell is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(in crate::input) enum Kind {
    #[default]
    Text,
    /// A number, written here with a decimal point and nothing between its thousands, and then any unit that it shows.
    Number,
    /// A number that is shown as per cent: the text is "0.15" where the user sees 15%.
    Percent,
    /// A formula that was saved without its result.
    Uncomputed,
}

#[derive(Debug, Clone, Copy, Default)]
pub(in crate::input) struct Cell<'a> {
    /// Without blank space at either end.
    pub text: &'a str,
    pub kind: Kind,
}

#[derive(Debug, Clone)]
struct Line {
    number: u32,
    width: u32,
    cells: Range<u32>,
}

/// The rows that are not blank. All text is in one buffer, as a load table has very many small cells.
#[derive(Debug, Clone, Default)]
pub(in crate::input) struct Grid {
    /// The file, with the sheet where it is a workbook.
    pub file: String,
    /// What parts the cells of a text file.
    pub delimiter: Option<u8>,
    pub room: Room,
    text: String,
    /// Where each cell's text ends.
    cells: Vec<(u32, Kind)>,
    lines: Vec<Line>,
    /// Where the lines come from several files: the first line of each, and its name.
    origins: Vec<(usize, String)>,
}

impl Grid {
    pub fn new(file: &str, delimiter: Option<u8>) -> Self {
        Self { file: file.into(), delimiter, ..Self::default() }
    }

    /// Adds a cell. Cells come row by row and from left to right; `number` counts rows from 1.
    pub fn push(&mut self, number: usize, column: usize, text: &str, kind: Kind) -> Result<()> {
        let text = trimmed(text);
        if text.is_empty() {
            return Ok(());
        }
        if column >= MAX_COLUMNS || self.cells.len() >= self.room.cells {
            let limits = format!("{MAX_COLUMNS} columns and {} cells", self.room.cells);
            return Err(Error::TooLarge(format!(
                "{}, row {number}: the table is past the limit of {limits}",
                self.file
            )));
        }
        if self.text.len() + text.len() > MAX_UNPACKED_BYTES {
            return Err(too_large(&self.file, "the text of the table", MAX_UNPACKED_BYTES));
        }
        let (number, next) = (number as u32, self.cells.len() as u32);
        let opens_file = self.origins.last().is_some_and(|origin| origin.0 == self.lines.len());
        let mut line = match self.lines.pop_if(|line| line.number == number && !opens_file) {
            Some(line) => line,
            None => Line { number, width: u32::MAX, cells: next..next },
        };
        let position = (line.cells.start as usize + column).max(self.cells.len());
        self.cells.resize(position, (self.text.len() as u32, Kind::Text));
        self.text.push_str(text);
        self.cells.push((self.text.len() as u32, kind));
        line.cells.end = self.cells.len() as u32;
        self.lines.push(line);
        Ok(())
    }

    /// Notes how many cells a text file's row was written with, blank ones included.
    pub fn set_width(&mut self, number: usize, width: usize) {
        if let Some(line) = self.lines.last_mut().filter(|line| line.number as usize == number) {
            line.width = width as u32;
        }
    }

    /// Adds blank lines until there are so many.
    pub fn pad_to(&mut self, lines: usize) {
        let end = self.cells.len() as u32;
        self.lines.resize(lines.max(self.lines.len()), Line { number: 0, width: u32::MAX, cells: end..end });
    }

    /// Says that the lines from now on come from this file.
    pub fn begin_file(&mut self, file: &str) {
        self.origins.push((self.lines.len(), file.into()));
    }

    pub fn file_of(&self, line: usize) -> &str {
        self.origins.iter().rfind(|origin| origin.0 <= line).map_or(&self.file, |origin| &origin.1)
    }

    pub fn files(&self) -> Vec<&str> {
        if self.origins.is_empty() { vec![&self.file] } else { self.origins.iter().map(|origin| &*origin.1).collect() }
    }

    /// The cells that it holds, as its limit counts them.
    pub fn size(&self) -> usize {
        self.cells.len()
    }

    pub fn lines(&self) -> Range<usize> {
        0..self.lines.len()
    }

    /// The line's row as a spreadsheet counts it.
    pub fn number(&self, line: usize) -> usize {
        self.lines[line].number as usize
    }

    /// How many cells the line was written with. A sheet's rows have no end.
    pub fn width(&self, line: usize) -> usize {
        self.lines[line].width as usize
    }

    /// The columns up to the line's last filled cell.
    pub fn columns(&self, line: usize) -> Range<usize> {
        0..self.lines[line].cells.len()
    }

    pub fn cell(&self, line: usize, column: usize) -> Cell<'_> {
        let cells = &self.lines[line].cells;
        if column >= cells.len() {
            return Cell::default();
        }
        let position = cells.start as usize + column;
        let start = position.checked_sub(1).map_or(0, |before| self.cells[before].0);
        let (end, kind) = self.cells[position];
        Cell { text: &self.text[start as usize..end as usize], kind }
    }

    pub fn texts(&self, line: usize) -> impl Iterator<Item = &str> + Clone {
        self.columns(line).map(move |column| self.cell(line, column).text)
    }
}

/// Drops blank space, and the invisible characters that come with pasted or padded text.
fn trimmed(text: &str) -> &str {
    match text.as_bytes() {
        [first, .., last] if first.is_ascii_graphic() && last.is_ascii_graphic() => text,
        _ => text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\0' | '\u{1a}' | '\u{200b}' | '\u{feff}')),
    }
}
