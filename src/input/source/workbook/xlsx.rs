//! .xlsx and .xlsm workbooks.

use std::collections::HashSet;
use std::io::Cursor;

use calamine::{DataRef, Reader};

use crate::error::Result;
use crate::input::limits::MAX_CELLS;
use crate::input::source::Grid;

use super::archive::Archive;
use super::cells::{Merges, UNCOMPUTED, content};
use super::format::Format;
use super::{Book, Sheet, damaged, worksheets};

pub(super) struct Xlsx<'a> {
    book: calamine::Xlsx<Cursor<&'a [u8]>>,
    /// Whether the program that wrote it asks for every formula to be worked out on opening.
    awaits_calculation: bool,
}

impl<'a> Xlsx<'a> {
    pub fn open(file: &str, bytes: &'a [u8], archive: &mut Archive) -> Result<Self> {
        let book = calamine::Xlsx::new(Cursor::new(bytes)).map_err(|error| damaged(file, error))?;
        let index = archive.text("xl/workbook.xml").unwrap_or_default();
        let awaits_calculation = roxmltree::Document::parse(&index).is_ok_and(|index| {
            index.descendants().any(|node| matches!(node.attribute("fullCalcOnLoad"), Some("1" | "true")))
        });
        Ok(Self { book, awaits_calculation })
    }

    /// A program that writes formulas but cannot work them out stores nothing for them, or 0.
    fn uncomputed(&mut self, name: &str) -> Result<HashSet<(u32, u32)>, calamine::XlsxError> {
        let (mut cells, mut found) = (self.book.worksheet_cells_reader(name)?, HashSet::new());
        while let Some(cell) = cells.next_cell_with_formula_metadata()? {
            let is_zero = matches!(cell.value, DataRef::Int(0) | DataRef::Float(0.0));
            let is_placeholder = cell.value == DataRef::Empty || is_zero && self.awaits_calculation;
            if cell.formula.is_some() && is_placeholder && found.len() < MAX_CELLS {
                found.insert(cell.pos);
            }
        }
        Ok(found)
    }
}

impl Book for Xlsx<'_> {
    fn sheets(&self) -> Vec<Sheet> {
        worksheets(self.book.sheets_metadata())
    }

    fn read(&mut self, name: &str, grid: &mut Grid) -> Result<()> {
        let file = grid.file.clone();
        let fail = |error| damaged(&file, error);
        let uncomputed = self.uncomputed(name).map_err(fail)?;
        let mut merges = Merges::new(self.book.merge_cells_by_sheet_name(name).map_err(fail)?);
        let mut cells = self.book.worksheet_cells_reader(name).map_err(fail)?;
        let format = |style: &calamine::Style| style.number_format.as_ref().map(|f| Format::parse(&f.format_code));
        let formats: Vec<Format> = cells.styles().iter().map(|style| format(style).unwrap_or_default()).collect();
        let plain = Format::default();
        while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(fail)? {
            let (text, kind) = match uncomputed.contains(&cell.get_position()) {
                true => UNCOMPUTED,
                false => content(cell.get_value(), formats.get(style).unwrap_or(&plain)),
            };
            if !text.is_empty() {
                merges.push(grid, cell.get_position(), &text, kind)?;
            }
        }
        merges.finish(grid)
    }
}
