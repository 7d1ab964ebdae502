//! Columns of Python values as the library's tables.

use std::path::PathBuf;

use overhaul::{Cell, Source, Table, Tables};
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyList};

use crate::errors::Result;

/// Each heading with its cells, which are `None`, floats, or anything else to be read as its text.
type Columns<'py> = Vec<(String, Bound<'py, PyList>)>;

fn table(columns: &Columns<'_>) -> PyResult<Table> {
    columns.iter().try_fold(Table::new(), |table, (heading, cells)| {
        Ok(table.column(heading, cells.iter().map(|value| cell(&value)).collect::<PyResult<Vec<_>>>()?))
    })
}

fn cell(value: &Bound<'_, PyAny>) -> PyResult<Cell> {
    Ok(match value.cast::<PyFloat>() {
        Ok(number) => Cell::Number(number.value()),
        Err(_) if value.is_none() => Cell::Blank,
        Err(_) => Cell::Text(value.str()?.to_cow()?.into()),
    })
}

/// Tables and files, each under its name, and settings as a JSON object.
#[derive(FromPyObject)]
pub struct Parts<'py>(Vec<(String, Columns<'py>)>, Vec<(String, Vec<u8>)>, String);

impl Parts<'_> {
    pub fn tables(self, name: &str) -> Result<Tables> {
        let Self(tables, files, settings) = self;
        let mut all = files.into_iter().fold(Tables::new(name), |all, (name, bytes)| all.file(name, bytes));
        for (name, columns) in tables {
            all = all.table(name, table(&columns)?);
        }
        for (key, value) in serde_json::from_str::<serde_json::Map<_, _>>(&settings)? {
            all = all.setting(&key, value);
        }
        Ok(all)
    }
}

/// A table that is read by itself.
#[derive(FromPyObject)]
pub enum Given<'py> {
    Table(String, Columns<'py>),
    Path(PathBuf),
}

impl Given<'_> {
    pub fn source(self) -> PyResult<Source> {
        Ok(match self {
            Self::Table(name, columns) => Source::Table(name, table(&columns)?),
            Self::Path(path) => Source::Path(path),
        })
    }
}
