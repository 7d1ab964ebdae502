//! Sheets of up to a million rows. The workbook's writer holds every cell in memory, at several hundred bytes each, so
//! it writes only their headings, and the rows are streamed into the finished archive.

use std::io::{self, BufWriter, Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use crate::error::{Error, Result};

use super::Cell;

const END_OF_ROWS: &str = "</sheetData>";

pub(super) struct Rows<'a> {
    /// The sheet's position in the workbook, from 0.
    pub sheet: usize,
    pub cells: Box<dyn Iterator<Item = Vec<Cell>> + 'a>,
}

/// A workbook with these rows under the headings of their sheets.
pub(super) fn with_rows(book: Vec<u8>, sheets: Vec<Rows>) -> Result<Vec<u8>> {
    if sheets.is_empty() {
        return Ok(book);
    }
    splice(&book, sheets).map_err(|error| Error::Internal(format!("cannot write the workbook: {error}")))
}

fn splice(book: &[u8], mut sheets: Vec<Rows>) -> io::Result<Vec<u8>> {
    let (mut old, mut new) = (ZipArchive::new(Cursor::new(book))?, ZipWriter::new(Cursor::new(Vec::new())));
    for index in 0..old.len() {
        let part = old.by_index(index)?;
        let name = |rows: &Rows| format!("xl/worksheets/sheet{}.xml", rows.sheet + 1);
        let Some(at) = sheets.iter().position(|rows| part.name_raw() == name(rows).as_bytes()) else {
            new.raw_copy_file(part)?;
            continue;
        };
        let rows = sheets.swap_remove(at);
        new.start_file(name(&rows), SimpleFileOptions::default().compression_level(Some(3)))?;
        let xml = without_dimension(&io::read_to_string(part)?);
        let (head, tail) = xml.split_once(END_OF_ROWS).ok_or_else(|| io::Error::other("a sheet has no heading"))?;
        let mut out = BufWriter::with_capacity(1 << 16, &mut new);
        out.write_all(head.as_bytes())?;
        rows.cells.into_iter().try_for_each(|cells| write_row(&mut out, &cells))?;
        write!(out, "{END_OF_ROWS}{tail}")?;
        out.flush()?;
    }
    Ok(new.finish()?.into_inner())
}

/// The stated range is that of the heading alone, and a sheet need not state one.
fn without_dimension(xml: &str) -> String {
    let parts = xml.split_once("<dimension ").and_then(|(before, rest)| Some([before, rest.split_once("/>")?.1]));
    parts.map_or(xml.into(), |parts| parts.concat())
}

/// A row or a cell that names no place follows the one before it.
fn write_row(out: &mut impl Write, cells: &[Cell]) -> io::Result<()> {
    out.write_all(b"<row>")?;
    for cell in cells {
        match cell {
            Cell::Blank => out.write_all(b"<c/>"),
            Cell::Number(number) => write!(out, "<c><v>{number}</v></c>"),
            Cell::Text(text) => write!(out, "<c t=\"str\"><v>{}</v></c>", escaped(text)),
            Cell::Date(day) => write!(out, "<c t=\"d\"><v>{day}</v></c>"),
        }?;
    }
    out.write_all(b"</row>")
}

/// XML has no spelling for most control characters, and a name is read the same with a space for one.
fn escaped(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for letter in text.chars() {
        match letter {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            _ if letter.is_control() && letter != '\n' => escaped.push(' '),
            _ => escaped.push(letter),
        }
    }
    escaped
}
