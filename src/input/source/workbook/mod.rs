//! The sheets of an .xlsx, .xlsm, .xls or .ods workbook, or ENTSO-E's notices, to [`Grid`]s.

mod archive;
mod biff;
mod cells;
mod format;
mod notices;
mod ods;
mod xls;
mod xlsx;

use std::fmt::Display;

use calamine::{SheetType, SheetVisible};

use crate::error::{Diagnostic, Error, Result};

use super::Grid;
use notices::Notices;

/// A sheet that has cells, as a chart sheet has not.
#[derive(Debug, Clone)]
pub(in crate::input) struct Sheet {
    pub name: String,
    pub is_hidden: bool,
}

/// One file format.
trait Book {
    fn sheets(&self) -> Vec<Sheet>;
    /// Puts a sheet's cells into an empty grid.
    fn read(&mut self, name: &str, grid: &mut Grid) -> Result<()>;
}

pub(in crate::input) struct Workbook<'a> {
    file: String,
    book: Box<dyn Book + 'a>,
}

impl<'a> Workbook<'a> {
    /// `None` where the bytes are no workbook at all, whatever the file is called.
    pub fn open(file: &str, bytes: &'a [u8]) -> Result<Option<Self>> {
        let book: Box<dyn Book> = if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
            Box::new(xls::Xls::open(file, bytes)?)
        } else if bytes.starts_with(b"PK\x03\x04") {
            let mut archive = archive::Archive::open(file, bytes)?;
            match archive.text("content.xml") {
                Some(content) => Box::new(ods::Ods::open(file, &content)?),
                None if archive.names().iter().any(|name| name.starts_with("xl/") || name.starts_with('[')) => {
                    Box::new(xlsx::Xlsx::open(file, bytes, &mut archive)?)
                }
                None => Box::new(notices_in(file, archive)?),
            }
        } else if notices::is_notice(bytes) {
            Box::new(Notices::open([(file.into(), String::from_utf8_lossy(bytes).into())].into_iter())?)
        } else {
            return Ok(None);
        };
        Ok(Some(Self { file: file.into(), book }))
    }

    /// The visible sheets in their order, and then the hidden ones.
    pub fn sheets(&self) -> Vec<Sheet> {
        let mut sheets = self.book.sheets();
        sheets.sort_by_key(|sheet| sheet.is_hidden);
        sheets
    }

    pub fn sheet_names(&self) -> Vec<String> {
        self.sheets().into_iter().map(|sheet| sheet.name).collect()
    }

    pub fn sheet(&mut self, name: &str) -> Result<Grid> {
        let mut grid = Grid::new(&sheet_label(&self.file, name), None);
        self.book.read(name, &mut grid)?;
        Ok(grid)
    }
}

fn notices_in(file: &str, mut archive: archive::Archive) -> Result<Notices> {
    // A Mac adds a hidden file beside each that it packs.
    let is_content =
        |name: &String| !name.ends_with('/') && !name.starts_with("__MACOSX") && !name.ends_with(".DS_Store");
    let names: Vec<String> = archive.names().into_iter().filter(is_content).collect();
    if let Some(other) = names.iter().find(|name| !name.to_lowercase().ends_with(".xml")) {
        let message =
            format!("this is a ZIP archive with {other:?}, and neither a workbook nor ENTSO-E's notices; unpack it");
        return Err(Diagnostic::new(file, message).into());
    }
    Notices::open(names.iter().map(|name| (format!("{file}, {name}"), archive.text(name).unwrap_or_default())))
}

/// A sheet as messages name it.
pub(in crate::input) fn sheet_label(file: &str, sheet: &str) -> String {
    format!("{file}, sheet {sheet}")
}

fn worksheets(sheets: &[calamine::Sheet]) -> Vec<Sheet> {
    let with_cells = sheets.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    with_cells
        .map(|sheet| Sheet { name: sheet.name.clone(), is_hidden: sheet.visible != SheetVisible::Visible })
        .collect()
}

fn damaged(file: &str, cause: impl Display) -> Error {
    let message = format!("this cannot be read as a workbook ({cause}); save it again as .xlsx, with no password");
    Diagnostic::new(file, message).into()
}
