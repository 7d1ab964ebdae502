//! The files of a built-in system as one workbook.

use crate::error::{Error, Result};
use crate::input::Files;

use super::workbook::{Book, Cell};

/// The columns whose cells are names, even where they look like numbers.
const NAMES: [&str; 5] = ["unit", "units", "group", "before", "after"];

/// A sheet for each file, with the settings as rows of a key and a value.
pub(crate) fn workbook(files: Files) -> Result<Vec<u8>> {
    let mut book = Book::new();
    for (file, text) in files {
        match file.split_once('.') {
            Some((name, "csv")) => add_table(&mut book, name, text)?,
            _ => add_settings(&mut book, text)?,
        }
    }
    book.finish()
}

fn add_table(book: &mut Book, name: &str, text: &str) -> Result<()> {
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    let header: Vec<_> = reader.headers().map_err(damaged)?.iter().map(String::from).collect();
    let records: Vec<_> = reader.records().collect::<Result<_, _>>().map_err(damaged)?;
    let cell =
        |(text, column): (&str, &String)| if NAMES.contains(&column.as_str()) { text.into() } else { typed(text) };
    book.table(name, &header, records.iter().map(|record| record.iter().zip(&header).map(cell).collect()))
}

fn add_settings(book: &mut Book, text: &str) -> Result<()> {
    let settings = text.parse::<toml::Table>().map_err(damaged)?.into_iter();
    let rows = settings.flat_map(|(key, value)| dotted(key, value));
    book.table("system", &["key", "value"], rows)
}

/// A setting's row, or a row for each key of a section.
fn dotted(key: String, value: toml::Value) -> Vec<Vec<Cell>> {
    match value {
        toml::Value::Table(section) => {
            section.into_iter().flat_map(|(inner, value)| dotted(format!("{key}.{inner}"), value)).collect()
        }
        toml::Value::String(text) => vec![vec![key.into(), text.into()]],
        toml::Value::Datetime(day) => vec![vec![key.into(), typed(&day.to_string())]],
        other => vec![vec![key.into(), typed(&other.to_string())]],
    }
}

fn typed(text: &str) -> Cell {
    let date = || text.parse().map(Cell::Date);
    text.parse().map(Cell::Number).or_else(|_| date()).unwrap_or_else(|_| text.into())
}

fn damaged(error: impl ToString) -> Error {
    Error::Internal(format!("a built-in file is damaged: {}", error.to_string()))
}
