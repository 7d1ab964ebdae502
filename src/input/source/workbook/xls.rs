//! .xls workbooks, of Excel 97 to 2003.

use std::io::Cursor;

use calamine::{Data, DataRef, Reader};

use crate::error::Result;
use crate::input::source::Grid;

use super::biff::Styles;
use super::cells::{Merges, UNCOMPUTED, content};
use super::{Book, Sheet, damaged, worksheets};

pub(super) struct Xls<'a> {
    book: calamine::Xls<Cursor<&'a [u8]>>,
    styles: Styles,
}

impl<'a> Xls<'a> {
    pub fn open(file: &str, bytes: &'a [u8]) -> Result<Self> {
        let styles = Styles::read(bytes).map_err(|cause| damaged(file, cause))?;
        // The parser indexes into records whose lengths the file states.
        let opened = std::panic::catch_unwind(|| calamine::Xls::new(Cursor::new(bytes)));
        let book = opened.map_err(|_| damaged(file, "a record is cut short"))?.map_err(|error| damaged(file, error))?;
        Ok(Self { book, styles })
    }
}

impl Book for Xls<'_> {
    fn sheets(&self) -> Vec<Sheet> {
        worksheets(self.book.sheets_metadata())
    }

    fn read(&mut self, name: &str, grid: &mut Grid) -> Result<()> {
        let file = grid.file.clone();
        let fail = |error| damaged(&file, error);
        let position = self.book.sheets_metadata().iter().position(|sheet| sheet.name == name).unwrap_or_default();
        let mut merges = Merges::new(self.book.merge_cells_by_sheet_name(name).map_err(fail)?);
        let range = self.book.worksheet_range(name).map_err(fail)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            let at = (top + row as u32, left + column as u32);
            let value = borrowed(value);
            let (text, kind) = match self.styles.is_uncomputed(position, at) {
                true => UNCOMPUTED,
                false => content(&value, self.styles.format(position, at)),
            };
            if !text.is_empty() {
                merges.push(grid, at, &text, kind)?;
            }
        }
        merges.finish(grid)
    }
}

fn borrowed(value: &Data) -> DataRef<'_> {
    match value {
        Data::Int(whole) => DataRef::Int(*whole),
        Data::Float(figure) => DataRef::Float(*figure),
        Data::String(text) | Data::DateTimeIso(text) | Data::DurationIso(text) => DataRef::SharedString(text),
        Data::Bool(truth) => DataRef::Bool(*truth),
        Data::DateTime(time) => DataRef::DateTime(*time),
        Data::Error(error) => DataRef::Error(error.clone()),
        Data::Empty => DataRef::Empty,
    }
}
