//! A typed cell of a workbook.

use jiff::civil::Date;
use rust_xlsxwriter::{ExcelDateTime, Format, Worksheet};

use crate::error::Result;
use crate::system::Period;

use super::sheet::failed;

/// The characters that Excel allows in a cell.
const LONGEST_TEXT: usize = 32_767;

#[derive(Debug, Clone, PartialEq)]
pub(in crate::report) enum Cell {
    Blank,
    Text(String),
    Number(f64),
    Date(Date),
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.chars().take(LONGEST_TEXT).collect())
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl From<f64> for Cell {
    fn from(number: f64) -> Self {
        if number.is_finite() { Self::Number(number) } else { Self::Blank }
    }
}

impl From<usize> for Cell {
    fn from(number: usize) -> Self {
        Self::Number(number as f64)
    }
}

impl From<Period> for Cell {
    fn from(period: Period) -> Self {
        period.number().into()
    }
}

impl<T: Into<Self>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Blank, Into::into)
    }
}

impl Cell {
    pub(super) fn width(&self) -> usize {
        match self {
            Self::Text(text) => console::measure_text_width(text),
            Self::Blank => 0,
            Self::Number(number) => format!("{number:.0}").len() * 4 / 3 + if number.fract() == 0.0 { 0 } else { 5 },
            Self::Date(_) => 10,
        }
    }

    pub(super) fn write(&self, sheet: &mut Worksheet, row: u32, column: u16, format: &Format) -> Result<()> {
        let written = match self {
            Self::Blank => sheet.write_blank(row, column, format),
            Self::Text(text) => sheet.write_string_with_format(row, column, text, format),
            Self::Number(number) => sheet.write_number_with_format(row, column, *number, format),
            Self::Date(day) => match ExcelDateTime::from_ymd(day.year() as u16, day.month() as u8, day.day() as u8) {
                Ok(day) => sheet.write_with_format(row, column, &day, &format.clone().set_num_format("yyyy-mm-dd")),
                // Excel has no dates before 1900.
                Err(_) => sheet.write_string_with_format(row, column, day.to_string(), format),
            },
        };
        written.map(drop).map_err(failed)
    }
}
