//! From a file of any format to its cells.

mod decode;
mod delimited;
mod grid;
mod xlsx;

pub(super) use decode::decode;
pub(super) use delimited::{HEAD_ROWS, split};
pub(super) use grid::{Cell, Grid, Kind};
pub(super) use xlsx::Workbook;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::error::{Diagnostic, Error, Result};

use super::limits::{MAX_FILE_BYTES, too_large};
use super::notes::Notes;

/// A file's bytes. One that is too large is refused unread; a pipe, which has no size, is read up to the limit.
pub(super) fn bytes(path: &Path) -> Result<Vec<u8>> {
    let file = File::open(path).map_err(Error::io(path))?;
    let size = file.metadata().map_err(Error::io(path))?.len();
    let name = path.display().to_string();
    check_size(&name, usize::try_from(size).unwrap_or(usize::MAX))?;
    let mut bytes = Vec::with_capacity(size as usize);
    file.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(Error::io(path))?;
    check_size(&name, bytes.len())?;
    Ok(bytes)
}

pub(super) fn check_size(file: &str, size: usize) -> Result<()> {
    if size > MAX_FILE_BYTES { Err(too_large(file, "the file", MAX_FILE_BYTES)) } else { Ok(()) }
}

/// The one table in a file. Of the delimiters of a text, or the sheets of a workbook, the first with the best `score` is taken.
pub(super) fn grid(file: &str, bytes: &[u8], score: impl Fn(&Grid) -> usize, notes: &Notes) -> Result<Grid> {
    let Some(mut workbook) = Workbook::open(file, bytes)? else {
        return split(file, &decode(file, bytes, notes)?, score, notes);
    };
    let mut best: Option<(usize, Grid)> = None;
    let mut rival = None;
    for name in workbook.sheet_names() {
        let grid = workbook.sheet(&name)?;
        let score = score(&grid);
        match &best {
            Some((most, _)) if score < *most => {}
            Some((most, _)) if score == *most => rival = Some(name).filter(|_| score > 0),
            _ => (best, rival) = (Some((score, grid)), None),
        }
    }
    let grid = best.map_or_else(|| Grid::new(file, None), |(_, grid)| grid);
    if let Some(rival) = rival {
        let message = format!("this sheet was read, and sheet {rival:?}, which has such columns too, was not");
        notes.warn(Diagnostic::new(&grid.file, message));
    }
    Ok(grid)
}
