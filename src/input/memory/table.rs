//! A table as a program holds it: headings, and a column of cells under each.

use jiff::civil::Date;

use crate::error::{Diagnostic, Result};
use crate::input::source::{Grid, Kind};

/// One entry of a [`Table`]. Numbers, text, dates and options of them convert into it.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Cell {
    /// No value.
    Blank,
    /// A number. NaN counts as blank, as it does in a data frame.
    Number(f64),
    /// Whatever a file's cell could hold, such as `15%`, `2027-03-01` or the list `7 7 5`.
    Text(String),
}

macro_rules! cells {
    ($($from:ty),+ => |$value:ident| $cell:expr) => {
        $(impl From<$from> for Cell {
            fn from($value: $from) -> Self {
                $cell
            }
        })+
    };
}

cells!(f64 => |number| Self::Number(number));
cells!(i32, u32 => |number| Self::Number(number.into()));
cells!(i64, usize, Date, &str, String => |value| Self::Text(value.to_string()));

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Blank, Into::into)
    }
}

/// Columns of cells with their headings, for [`Tables`](crate::Tables) or a [`Source`](crate::Source).
#[derive(Debug, Clone, Default, PartialEq)]
#[must_use]
pub struct Table {
    columns: Vec<(String, Vec<Cell>)>,
}

impl Table {
    /// A table with no column.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a column. All must have the same length.
    pub fn column(mut self, heading: impl Into<String>, cells: impl IntoIterator<Item = impl Into<Cell>>) -> Self {
        self.columns.push((heading.into(), cells.into_iter().map(Into::into).collect()));
        self
    }

    /// The cells as a sheet of this name would hold them.
    pub(super) fn grid(&self, name: &str) -> Result<Grid> {
        let rows = self.columns.first().map_or(0, |(_, cells)| cells.len());
        let mut grid = Grid::new(name, None);
        for (column, (heading, cells)) in self.columns.iter().enumerate() {
            if cells.len() != rows {
                let message = format!("its length is {}; expected {rows}, as the first column has", cells.len());
                return Err(Diagnostic::new(name, message).in_column(heading).into());
            }
            grid.push(1, column, heading, Kind::Text)?;
        }
        for row in 0..rows {
            for (column, (_, cells)) in self.columns.iter().enumerate() {
                match &cells[row] {
                    Cell::Number(number) if !number.is_nan() => {
                        grid.push(row + 2, column, &number.to_string(), Kind::Number)?;
                    }
                    Cell::Text(text) => grid.push(row + 2, column, text, Kind::Text)?,
                    Cell::Number(_) | Cell::Blank => {}
                }
            }
        }
        Ok(grid)
    }

    /// The same as CSV, for the readers of single files. A blank row stays, so that the later ones keep their numbers.
    pub(super) fn csv(&self, name: &str) -> Result<Vec<u8>> {
        let grid = self.grid(name)?;
        let mut text = String::new();
        let mut rows = 0;
        for line in grid.lines() {
            let cells = (0..self.columns.len()).map(|column| grid.cell(line, column).text.replace('"', "\"\""));
            text += &"\n".repeat(grid.number(line) - std::mem::replace(&mut rows, grid.number(line)) - 1);
            text += &Vec::from_iter(cells.map(|cell| format!("\"{cell}\""))).join(",");
            text.push('\n');
        }
        Ok(text.into())
    }
}
