//! The sheets of an .xlsx workbook to [`Grid`]s.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashSet};
use std::fmt::Display;
use std::io::{self, Cursor, Read};

use calamine::{DataRef, Dimensions, Reader, Xlsx};

use crate::error::{Diagnostic, Error, Result};
use crate::input::limits::{MAX_CELLS, MAX_UNPACKED_BYTES, too_large};

use super::{Grid, Kind};

pub(in crate::input) struct Workbook<'a> {
    file: String,
    book: Xlsx<Cursor<&'a [u8]>>,
}

impl<'a> Workbook<'a> {
    /// `None` where the bytes are no workbook at all, whatever the file is called.
    pub fn open(file: &str, bytes: &'a [u8]) -> Result<Option<Self>> {
        if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
            let cause = "this is an old .xls workbook, or has a password; save it as .xlsx with no password";
            return Err(Diagnostic::new(file, cause).into());
        }
        if !bytes.starts_with(b"PK\x03\x04") {
            return Ok(None);
        }
        check_unpacked_size(file, bytes)?;
        let book = Xlsx::new(Cursor::new(bytes)).map_err(|error| damaged(file, error))?;
        Ok(Some(Self { file: file.into(), book }))
    }

    pub fn sheet_names(&self) -> Vec<String> {
        self.book.sheet_names()
    }

    pub fn sheet(&mut self, name: &str) -> Result<Grid> {
        let file = format!("{}, sheet {name}", self.file);
        let fail = |error| damaged(&file, error);
        let uncomputed = self.uncomputed(name).map_err(fail)?;
        let mut merges = Merges::new(self.book.merge_cells_by_sheet_name(name).map_err(fail)?);
        let mut cells = self.book.worksheet_cells_reader(name).map_err(fail)?;
        let is_percent = |style: &calamine::Style| style.number_format.as_ref().is_some_and(|f| scales(&f.format_code));
        let percent_styles: Vec<bool> = cells.styles().iter().map(is_percent).collect();
        let mut grid = Grid::new(&file, None);
        while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(fail)? {
            let (text, kind) = match content(cell.get_value()) {
                _ if uncomputed.contains(&cell.get_position()) => ("=…".into(), Kind::Uncomputed),
                (text, Kind::Number) if percent_styles.get(style) == Some(&true) => (text, Kind::Percent),
                content => content,
            };
            if !text.is_empty() {
                merges.push(&mut grid, cell.get_position(), &text, kind)?;
            }
        }
        merges.fill(&mut grid, u32::MAX)?;
        Ok(grid)
    }

    /// A program that writes formulas but cannot work them out leaves cells that look blank.
    fn uncomputed(&mut self, name: &str) -> Result<HashSet<(u32, u32)>, calamine::XlsxError> {
        let (mut cells, mut found) = (self.book.worksheet_cells_reader(name)?, HashSet::new());
        while let Some(cell) = cells.next_cell_with_formula_metadata()? {
            if cell.formula.is_some() && cell.value == DataRef::Empty && found.len() < MAX_CELLS {
                found.insert(cell.pos);
            }
        }
        Ok(found)
    }
}

/// A cell that is merged down a column is stored once, and meant for each of its rows.
struct Merges {
    /// The last row of each, by its first cell.
    ends: BTreeMap<(u32, u32), u32>,
    /// By column, those that have begun: the last row and the content.
    open: BTreeMap<u32, (u32, String, Kind)>,
    /// The first cell that has not been passed.
    next: (u32, u32),
}

impl Merges {
    fn new(areas: Vec<Dimensions>) -> Self {
        let tall = areas.into_iter().filter(|area| area.end.0 > area.start.0);
        Self { ends: tall.map(|area| (area.start, area.end.0)).collect(), open: BTreeMap::new(), next: (0, 0) }
    }

    fn push(&mut self, grid: &mut Grid, (row, column): (u32, u32), text: &str, kind: Kind) -> Result<()> {
        if row != self.next.0 {
            self.fill(grid, u32::MAX)?;
            self.open.retain(|_, (last, ..)| *last >= row);
            self.next = (row, 0);
        }
        self.fill(grid, column)?;
        self.next.1 = column.saturating_add(1);
        if let Some(&last) = self.ends.get(&(row, column)) {
            self.open.insert(column, (last, text.into(), kind));
        }
        grid.push(row as usize + 1, column as usize, text, kind)
    }

    /// Repeats the merged cells of the current row that lie before this column.
    fn fill(&self, grid: &mut Grid, before: u32) -> Result<()> {
        let (row, from) = self.next;
        let mut cells = self.open.range(from..before.max(from));
        cells.try_for_each(|(&column, (_, text, kind))| grid.push(row as usize + 1, column as usize, text, *kind))
    }
}

fn content<'a>(value: &'a DataRef<'a>) -> (Cow<'a, str>, Kind) {
    let text = match value {
        DataRef::Int(number) => return (number.to_string().into(), Kind::Number),
        DataRef::Float(number) => return (number.to_string().into(), Kind::Number),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.into(),
        DataRef::SharedString(text) => (*text).into(),
        DataRef::Bool(truth) => truth.to_string().into(),
        DataRef::Error(error) => error.to_string().into(),
        DataRef::Empty => "".into(),
        DataRef::DateTime(time) if time.is_datetime() && (1.0..2_958_466.0).contains(&time.as_f64()) => {
            match time.to_ymd_hms_milli() {
                (year, month, day, 0, 0, ..) => format!("{year}-{month:02}-{day:02}").into(),
                (year, month, day, hour, minute, ..) => {
                    format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}").into()
                }
            }
        }
        DataRef::DateTime(time) => format!("{} hours", time.as_f64() * 24.0).into(),
    };
    (text, Kind::Text)
}

/// Whether a number format shows 0.15 as 15%. A sign in quotes or after a backslash is only a label.
fn scales(format: &str) -> bool {
    format.split('"').step_by(2).any(|part| part.replace("\\%", "").contains('%'))
}

/// The sizes that an archive states may be false, so each part is also unpacked, into nothing.
fn check_unpacked_size(file: &str, bytes: &[u8]) -> Result<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(file, error))?;
    let mut left = MAX_UNPACKED_BYTES as u64;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(|error| damaged(file, error))?;
        let size = match part.size() {
            stated if stated > left => stated,
            _ => io::copy(&mut part.take(left + 1), &mut io::sink()).map_err(|error| damaged(file, error))?,
        };
        left = left.checked_sub(size).ok_or_else(|| too_large(file, "the unpacked workbook", MAX_UNPACKED_BYTES))?;
    }
    Ok(())
}

fn damaged(file: &str, cause: impl Display) -> Error {
    Diagnostic::new(file, format!("this cannot be read as an .xlsx workbook ({cause}); save it again as .xlsx")).into()
}
