//! The sheets of a workbook, in one look and ready to print.

use rust_xlsxwriter::{Format, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError};

use crate::error::{Error, Result};

use super::Cell;

const WIDEST_COLUMN: usize = 90;
const NOTE_WIDTH: usize = 80;
/// In points. A row is at most 409 high.
const LINE_HEIGHT: f64 = 15.0;
const MOST_LINES: usize = 27;
const A4: u8 = 9;
/// A page's header holds 255 characters, and an ampersand counts twice.
const LONGEST_TITLE: usize = 100;

pub(in crate::report) struct Book {
    workbook: Workbook,
    /// Heads every printed page.
    title: String,
}

/// A value under its name.
pub(in crate::report) struct Note {
    name: Cell,
    value: Cell,
    meaning: Cell,
}

impl Note {
    pub fn new(name: &str, value: impl Into<Cell>) -> Self {
        Self { name: name.into(), value: value.into(), meaning: Cell::Blank }
    }

    /// Says in plain words what it is.
    pub fn meaning(self, meaning: &str) -> Self {
        Self { meaning: meaning.into(), ..self }
    }
}

impl From<(String, Cell)> for Note {
    fn from((name, value): (String, Cell)) -> Self {
        Self::new(&name, value)
    }
}

impl Book {
    pub fn new() -> Self {
        Self::titled("")
    }

    pub fn titled(title: &str) -> Self {
        let title: String = title.chars().filter(|letter| !letter.is_control()).take(LONGEST_TITLE).collect();
        // An ampersand in a header begins a command.
        Self { workbook: Workbook::new(), title: title.replace('&', "&&") }
    }

    /// An empty sheet that prints in landscape, one page wide.
    pub(super) fn sheet(&mut self, name: &str) -> Result<&mut Worksheet> {
        let sheet = self.workbook.add_worksheet().set_name(name).map_err(failed)?;
        sheet.set_header(format!("&L&B {}&R&A", self.title)).set_footer("&RPage &P of &N");
        sheet.set_header_footer_scale_with_doc(false).set_margins(0.45, 0.45, 0.8, 0.7, 0.4, 0.35);
        Ok(sheet.set_paper_size(A4).set_landscape().set_print_fit_to_pages(1, 0))
    }

    /// A sheet of data, with every digit shown and a header that stays in view.
    pub fn table(
        &mut self,
        name: &str,
        header: &[impl AsRef<str>],
        rows: impl IntoIterator<Item = Vec<Cell>>,
    ) -> Result<()> {
        self.tabulate(name, header, &Vec::from_iter(rows), |_| "General")
    }

    /// As [`table`](Self::table), with each column shown to as many decimals as a reader needs.
    pub fn figures(
        &mut self,
        name: &str,
        header: &[impl AsRef<str>],
        rows: impl IntoIterator<Item = Vec<Cell>>,
    ) -> Result<()> {
        self.tabulate(name, header, &Vec::from_iter(rows), number_format)
    }

    fn tabulate(
        &mut self,
        name: &str,
        header: &[impl AsRef<str>],
        rows: &[Vec<Cell>],
        digits: fn(&[f64]) -> &'static str,
    ) -> Result<()> {
        let sheet = self.sheet(name)?;
        for (at, title) in header.iter().enumerate() {
            let (column, title) = (at as u16, Cell::from(title.as_ref()));
            let cells = || rows.iter().map(|row| row.get(at).unwrap_or(&Cell::Blank));
            let numbers: Vec<_> =
                cells().filter_map(|cell| if let Cell::Number(n) = cell { Some(*n) } else { None }).collect();
            let is_text = cells().any(|cell| matches!(cell, Cell::Text(_)));
            let aligned = |format: Format| match is_text {
                true => format.set_align(FormatAlign::Left).set_indent(1),
                false => format.set_align(FormatAlign::Right),
            };
            let width = cells().map(Cell::width).chain([title.width() + 1]).max().unwrap_or(0);
            let mut format = aligned(ruled()).set_num_format(digits(&numbers));
            if width > WIDEST_COLUMN {
                format = format.set_text_wrap();
            }
            title.write(sheet, 0, column, &aligned(heading()))?;
            (1..).zip(cells()).try_for_each(|(row, cell)| cell.write(sheet, row, column, &format))?;
            sheet.set_column_width(column, width.min(WIDEST_COLUMN) as f64 + 3.0).map_err(failed)?;
        }
        sheet.set_freeze_panes(1, 1).and_then(|sheet| sheet.set_repeat_rows(0, 0)).map(drop).map_err(failed)
    }

    /// A sheet with a note in each row.
    pub fn notes(&mut self, name: &str, notes: impl IntoIterator<Item = impl Into<Note>>) -> Result<()> {
        let plain = ruled().set_align(FormatAlign::Left).set_align(FormatAlign::Top).set_text_wrap();
        let (sheet, mut widths) = (self.sheet(name)?.set_screen_gridlines(false), [0, 0]);
        for (row, Note { name, value, meaning }) in (0..).zip(notes.into_iter().map(Into::into)) {
            let digits = if let Cell::Number(n) = value { number_format(&[n]) } else { "General" };
            name.write(sheet, row, 0, &plain.clone().set_bold())?;
            value.write(sheet, row, 1, &plain.clone().set_num_format(digits))?;
            meaning.write(sheet, row, 2, &plain.clone().set_font_color("#566575"))?;
            // Not every program makes a row as high as its wrapped text.
            let lines = value.width().div_ceil(NOTE_WIDTH).clamp(1, MOST_LINES);
            sheet.set_row_height(row, LINE_HEIGHT * lines as f64 + 3.0).map_err(failed)?;
            widths = [name.width().max(widths[0]), meaning.width().max(widths[1])];
        }
        for (column, width) in (0..).zip([widths[0] + 3, NOTE_WIDTH, widths[1] + 3]) {
            sheet.set_column_width(column, width.min(WIDEST_COLUMN) as f64).map_err(failed)?;
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<Vec<u8>> {
        self.workbook.save_to_buffer().map_err(failed)
    }
}

/// A format that shows the largest of these figures to about four digits.
pub(super) fn number_format(figures: &[f64]) -> &'static str {
    match figures.iter().map(|figure| figure.abs()).fold(0.0, f64::max) {
        _ if figures.iter().all(|figure| figure.fract() == 0.0) => "#,##0",
        1e4.. => "#,##0",
        100.0.. => "#,##0.0",
        1.0.. => "0.00",
        0.001.. => "0.0000",
        _ => "0.00E+00",
    }
}

pub(super) fn heading() -> Format {
    Format::new().set_bold().set_background_color("#EEF1F5").set_border_bottom(FormatBorder::Thin)
}

/// A cell with a faint line under it, which leads the eye along a printed row.
pub(super) fn ruled() -> Format {
    Format::new().set_border_bottom(FormatBorder::Thin).set_border_bottom_color("#DDE3EA")
}

pub(super) fn failed(error: XlsxError) -> Error {
    Error::TooLarge(format!("the result does not fit a workbook ({error}); save it as .csv or .json"))
}
