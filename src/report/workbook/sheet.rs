//! Typed cells to the sheets of a workbook.

use jiff::civil::Date;
use rust_xlsxwriter::{ExcelDateTime, Format, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError};

use crate::error::{Error, Result};
use crate::system::Period;

/// The characters that Excel allows in a cell.
const LONGEST_TEXT: usize = 32_767;
const WIDEST_COLUMN: usize = 90;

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
    fn width(&self) -> usize {
        match self {
            Self::Text(text) => console::measure_text_width(text),
            _ => 10,
        }
    }

    pub(super) fn write(&self, sheet: &mut Worksheet, row: u32, column: u16, format: &Format) -> Result<()> {
        let written = match self {
            Self::Blank => return Ok(()),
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

pub(in crate::report) struct Book(Workbook);

impl Book {
    pub fn new() -> Self {
        Self(Workbook::new())
    }

    pub(super) fn sheet(&mut self, name: &str) -> Result<&mut Worksheet> {
        self.0.add_worksheet().set_name(name).map_err(failed)
    }

    /// A sheet with a header that stays in view.
    pub fn table(
        &mut self,
        name: &str,
        header: &[impl AsRef<str>],
        rows: impl IntoIterator<Item = Vec<Cell>>,
    ) -> Result<&mut Worksheet> {
        let sheet = self.sheet(name)?.set_freeze_panes(1, 1).map_err(failed)?;
        let (header, plain) = (header.iter().map(|text| text.as_ref().into()).collect(), Format::new());
        let bold = heading();
        fill(sheet, [header].into_iter().chain(rows), |row, _| if row == 0 { &bold } else { &plain })?;
        Ok(sheet)
    }

    /// A sheet with a name and a value in each row.
    pub fn notes(&mut self, name: &str, rows: impl IntoIterator<Item = Vec<Cell>>) -> Result<()> {
        let value = Format::new().set_align(FormatAlign::Left).set_align(FormatAlign::Top).set_text_wrap();
        let key = value.clone().set_bold();
        fill(self.sheet(name)?, rows, |_, column| if column == 0 { &key } else { &value })
    }

    pub fn finish(mut self) -> Result<Vec<u8>> {
        self.0.save_to_buffer().map_err(failed)
    }
}

fn fill<'f>(
    sheet: &mut Worksheet,
    rows: impl IntoIterator<Item = Vec<Cell>>,
    format: impl Fn(u32, u16) -> &'f Format,
) -> Result<()> {
    let mut widths = Vec::new();
    for (row, cells) in (0..).zip(rows) {
        widths.resize(widths.len().max(cells.len()), 0);
        for ((column, cell), width) in (0..).zip(&cells).zip(&mut widths) {
            cell.write(sheet, row, column, format(row, column))?;
            *width = cell.width().max(*width);
        }
    }
    for (column, width) in (0..).zip(widths) {
        sheet.set_column_width(column, width.min(WIDEST_COLUMN) as f64 + 2.0).map_err(failed)?;
    }
    Ok(())
}

pub(super) fn heading() -> Format {
    Format::new().set_bold().set_background_color("#EEF1F5").set_border_bottom(FormatBorder::Thin)
}

pub(super) fn failed(error: XlsxError) -> Error {
    Error::TooLarge(format!("the result does not fit a workbook ({error}); save it as .csv or .json"))
}
