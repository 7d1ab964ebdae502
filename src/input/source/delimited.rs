//! Text with commas, semicolons or tabs to a [`Grid`].

use std::borrow::Cow;

use crate::error::{Diagnostic, Result};
use crate::input::limits::Room;
use crate::input::notes::Notes;

use super::{Grid, Kind};

const DELIMITERS: [u8; 4] = *b",;\t|";
/// The rows in which a header is looked for.
pub(in crate::input) const HEAD_ROWS: usize = 50;

/// Splits at the delimiter under which the first rows get the best `score`.
pub(in crate::input) fn split(file: &str, text: &str, score: impl Fn(&Grid) -> usize, notes: &Notes) -> Result<Grid> {
    split_within(Room::TABLE, file, text, score, notes)
}

pub(in crate::input) fn split_within(
    room: Room,
    file: &str,
    text: &str,
    score: impl Fn(&Grid) -> usize,
    notes: &Notes,
) -> Result<Grid> {
    let head = &text.as_bytes()[..text.len().min(1 << 14)];
    let present: Vec<u8> = DELIMITERS.into_iter().filter(|delimiter| head.contains(delimiter)).collect();
    let trial = |&&delimiter: &&u8| {
        let head = String::from_utf8_lossy(head);
        records(room, file, &head, delimiter, HEAD_ROWS, &Notes::default())
            .map_or((0, 0), |grid| (score(&grid), evenness(&grid)))
    };
    let delimiter = match present[..] {
        [only] => only,
        _ => present.iter().rev().max_by_key(trial).copied().unwrap_or(b','),
    };
    records(room, file, text, delimiter, usize::MAX, notes)
}

/// The most lines that have one and the same number of cells, more than one. It decides where no heading is known.
fn evenness(grid: &Grid) -> usize {
    let widths = || grid.lines().map(|line| grid.width(line)).filter(|&width| width > 1);
    widths().map(|width| widths().filter(|&other| other == width).count()).max().unwrap_or(0)
}

fn records(room: Room, file: &str, text: &str, delimiter: u8, most: usize, notes: &Notes) -> Result<Grid> {
    let text = &*tighten_quotes(text, delimiter);
    let mut reader =
        csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let (mut grid, mut record) = (Grid::new(file, Some(delimiter)), csv::StringRecord::new());
    grid.room = room;
    let (mut number, mut start) = (0, 0);
    while grid.lines().len() < most
        && reader.read_record(&mut record).map_err(|error| Diagnostic::new(file, error.to_string()))?
    {
        let end = reader.position().byte() as usize;
        number += 1 + skipped_lines(text.as_bytes(), start);
        if record.as_slice().bytes().any(|byte| matches!(byte, b'\n' | b'\r')) {
            check_quotes(&grid, number, &text.as_bytes()[start..end], &record, notes);
        }
        for (column, cell) in record.iter().enumerate() {
            grid.push(number, column, cell, Kind::Text)?;
        }
        grid.set_width(number, record.len());
        start = end;
    }
    Ok(grid)
}

/// The empty lines from this byte on, which the parser passes over and a spreadsheet counts.
fn skipped_lines(text: &[u8], start: usize) -> usize {
    let breaks = (start..text.len()).take_while(|&at| matches!(text[at], b'\r' | b'\n'));
    breaks.filter(|&at| !(text[at] == b'\n' && at > 0 && text[at - 1] == b'\r')).count()
}

/// A stray quote makes one cell of the rows that follow it, and they would be lost without a word.
fn check_quotes(grid: &Grid, number: usize, raw: &[u8], record: &csv::StringRecord, notes: &Notes) {
    let count = |bytes: &[u8], wanted: Option<u8>| bytes.iter().filter(|&&byte| Some(byte) == wanted).count();
    let cell = record.iter().find(|cell| cell.contains(['\n', '\r'])).unwrap_or_default();
    let note = |message: &str| Diagnostic::new(&grid.file, message).in_row(number).about(cell);
    if count(raw, Some(b'"')) % 2 == 1 {
        notes.error(note("a quote opens here and is not closed; close it or remove it"));
    } else if count(cell.as_bytes(), grid.delimiter) >= record.len().saturating_sub(1).max(2) {
        notes.warn(note(
            "several lines are between quotes, and were read as one cell; if they are rows, remove the quotes",
        ));
    }
}

/// People type `a, "b, c"`, but a CSV parser sees a quote only straight after the delimiter.
fn tighten_quotes(text: &str, delimiter: u8) -> Cow<'_, str> {
    if !text.contains(" \"") {
        return text.into();
    }
    let mut tight = String::with_capacity(text.len());
    let mut quoted = false;
    let mut just_closed = false;
    for c in text.chars() {
        let was_closed = std::mem::take(&mut just_closed);
        if c == '"' && quoted {
            (quoted, just_closed) = (false, true);
        } else if c == '"' {
            let before = tight.trim_end_matches(' ');
            let opens = before.bytes().last().is_none_or(|last| last == delimiter || matches!(last, b'\n' | b'\r'));
            if opens {
                tight.truncate(before.len());
            }
            quoted = opens || was_closed;
        }
        tight.push(c);
    }
    tight.into()
}
