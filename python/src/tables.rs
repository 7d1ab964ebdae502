//! Columns of Python values as the library's tables.

use std::path::PathBuf;

use overhaul::{Cell, Source, Table};
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyList};

/// Each heading with its cells, which are `None`, floats, or anything else to be read as its text.
pub type Columns<'py> = Vec<(String, Bound<'py, PyList>)>;

pub fn table(columns: &Columns<'_>) -> PyResult<Table> {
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
