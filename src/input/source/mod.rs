//! From a file of any format to its cells.

mod decode;
mod delimited;
mod grid;
mod workbook;

pub(super) use decode::decode;
pub(super) use delimited::{HEAD_ROWS, split, split_within};
pub(super) use grid::{Cell, Grid, Kind};
pub(super) use workbook::{Sheet, Workbook, sheet_label};

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::error::{Diagnostic, Error, Result};

use super::limits::{MAX_FILE_BYTES, too_large};
use super::notes::Notes;

/// A file's bytes. One that is too large is refused unread; a pipe, which has no size, is read up to the limit.
pub(crate) fn bytes(path: &Path) -> Result<Vec<u8>> {
    bytes_within(MAX_FILE_BYTES, path)
}

pub(super) fn bytes_within(most: usize, path: &Path) -> Result<Vec<u8>> {
    let file = File::open(path).map_err(Error::io(path))?;
    let size = file.metadata().map_err(Error::io(path))?.len();
    let name = path.display().to_string();
    check_size_within(most, &name, usize::try_from(size).unwrap_or(usize::MAX))?;
    let mut bytes = Vec::with_capacity(size as usize);
    file.take(most as u64 + 1).read_to_end(&mut bytes).map_err(Error::io(path))?;
    check_size_within(most, &name, bytes.len())?;
    Ok(bytes)
}

pub(super) fn check_size(file: &str, size: usize) -> Result<()> {
    check_size_within(MAX_FILE_BYTES, file, size)
}

pub(super) fn check_size_within(most: usize, file: &str, size: usize) -> Result<()> {
    if size > most { Err(too_large(file, "the file", most)) } else { Ok(()) }
}

/// The one table in a file. Of the delimiters of a text, or the sheets of a workbook, the first with the best `score` is taken.
pub(super) fn grid(file: &str, bytes: &[u8], score: impl Fn(&Grid) -> usize, notes: &Notes) -> Result<Grid> {
    match Workbook::open(file, bytes)? {
        Some(mut workbook) => Ok(best_sheet(&mut workbook, score, notes)?.map_or(Grid::new(file, None), |best| best.1)),
        None => split(file, &decode(file, bytes, notes)?, score, notes),
    }
}

/// The first sheet with the best `score`. A hidden sheet counts only where no visible one scores at all.
pub(super) fn best_sheet(
    workbook: &mut Workbook,
    score: impl Fn(&Grid) -> usize,
    notes: &Notes,
) -> Result<Option<(Sheet, Grid)>> {
    let (mut best, mut most, mut rival) = (None::<(Sheet, Grid)>, 0, None);
    for sheet in workbook.sheets() {
        if sheet.is_hidden && most > 1 && best.as_ref().is_some_and(|best| !best.0.is_hidden) {
            break;
        }
        let grid = workbook.sheet(&sheet.name)?;
        match score(&grid) {
            score if score > most || best.is_none() => (best, most, rival) = (Some((sheet, grid)), score, None),
            score if score == most && score > 0 => rival = Some(sheet.name),
            _ => {}
        }
    }
    if let Some(((_, grid), rival)) = best.as_ref().zip(rival) {
        let message = format!("this sheet was read, and sheet {rival:?}, which has such columns too, was not");
        notes.warn(Diagnostic::new(&grid.file, message));
    }
    Ok(best)
}
