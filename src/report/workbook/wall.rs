//! A wall chart: labelled rows under a calendar, with a narrow column for each period.

use std::ops::Range;

use rust_xlsxwriter::{Format, FormatAlign, FormatBorder, Worksheet};

use crate::error::Result;
use crate::system::{Period, System};

use super::sheet::{failed, heading, number_format, ruled};
use super::{Book, Cell};

/// Past either of these, one column stands for several periods.
const MOST_COLUMNS: usize = 1100;
pub(super) const MOST_CELLS: usize = 1_000_000;
/// The legend, the months and the periods' numbers.
pub(super) const HEAD_ROWS: u32 = 3;
/// In pixels: the widest and the narrowest column, and the narrowest that has room for a figure.
const WIDEST: u32 = 21;
const NARROWEST: u32 = 4;
const WIDE: u32 = 16;
/// The pixels that the columns share. With the labels, that can be shrunk to a page's width and still be read.
const PAGE: u32 = 1750;
const LETTER: u32 = 7;
/// In points.
const ROW_HEIGHT: u32 = 20;

pub(super) struct Wall<'a> {
    pub sheet: &'a mut Worksheet,
    horizon: usize,
    /// The periods that a column stands for.
    step: usize,
    labels: usize,
    /// The columns in which a month begins.
    edges: Vec<u16>,
    /// The column of the first period that is not history, unless that is the first of all.
    today: Option<u16>,
}

impl<'a> Wall<'a> {
    /// A sheet with these columns of labels, each with its heading, and the calendar above the rest.
    pub fn new(book: &'a mut Book, name: &str, system: &System, labels: &[(&str, Vec<Cell>)]) -> Result<Self> {
        let (horizon, rows) = (system.horizon(), labels.first().map_or(0, |(_, cells)| cells.len()));
        let step = horizon.div_ceil(MOST_COLUMNS.min(MOST_CELLS / rows.max(1)));
        let mut wall =
            Self { sheet: book.sheet(name)?, horizon, step, labels: labels.len(), edges: Vec::new(), today: None };
        wall.today = Some(system.now().index()).filter(|&now| now > 0).map(|now| wall.columns(now..now + 1).start);
        (0..).zip(labels).try_for_each(|(column, (title, cells))| wall.label(column, title, cells))?;
        wall.months(system)?;
        wall.numbers(system)?;

        let (columns, pixels) = (wall.columns(0..horizon), wall.pixels());
        let pages = (columns.len() as u32 * pixels).div_ceil(PAGE);
        wall.sheet
            .set_screen_gridlines(false)
            .set_default_row_height(ROW_HEIGHT)
            .set_print_fit_to_pages(pages as u16, 0)
            .set_column_range_width_pixels(columns.start, columns.end - 1, pixels)
            .and_then(|sheet| sheet.set_freeze_panes(HEAD_ROWS, columns.start))
            .and_then(|sheet| sheet.set_repeat_rows(0, HEAD_ROWS - 1))
            .and_then(|sheet| sheet.set_repeat_columns(0, columns.start - 1))
            .map_err(failed)?;
        Ok(wall)
    }

    /// Whether a column has room for a figure.
    pub fn is_wide(&self) -> bool {
        self.pixels() >= WIDE
    }

    fn pixels(&self) -> u32 {
        (PAGE / self.horizon.div_ceil(self.step) as u32).clamp(NARROWEST, WIDEST)
    }

    /// The columns that hold these periods.
    pub fn columns(&self, periods: Range<usize>) -> Range<u16> {
        let periods = periods.start.min(self.horizon)..periods.end.min(self.horizon);
        let (first, end) = (periods.start / self.step, periods.end.div_ceil(self.step));
        (self.labels + first) as u16..(self.labels + if periods.is_empty() { first } else { end }) as u16
    }

    /// Each column with its periods.
    pub fn each_column(&self) -> Vec<(u16, Range<usize>)> {
        let firsts = (0..self.horizon).step_by(self.step);
        self.columns(0..self.horizon).zip(firsts.map(|first| first..(first + self.step).min(self.horizon))).collect()
    }

    /// Writes a cell of the chart, with a line at its left where a month begins, and today. Rows count from the first labelled one.
    pub fn paint(&mut self, row: u32, column: u16, cell: &Cell, format: &Format) -> Result<()> {
        match self.edges.binary_search(&column) {
            _ if self.today == Some(column) => cell.write(self.sheet, HEAD_ROWS + row, column, &today(format.clone())),
            Ok(_) => cell.write(self.sheet, HEAD_ROWS + row, column, &edged(format.clone())),
            Err(_) => cell.write(self.sheet, HEAD_ROWS + row, column, format),
        }
    }

    /// Swatches with their meanings, along the top row.
    pub fn legend(&mut self, entries: &[(Format, String)]) -> Result<()> {
        let (pixels, mut column) = (self.pixels(), self.labels as u16);
        for (swatch, meaning) in entries {
            for _ in 0..WIDEST / pixels {
                Cell::Blank.write(self.sheet, 0, column, swatch)?;
                column += 1;
            }
            Cell::from(format!(" {meaning}")).write(self.sheet, 0, column, &Format::new().set_font_size(9))?;
            column += ((meaning.chars().count() as u32 + 1) * (LETTER - 1)).div_ceil(pixels) as u16 + 1;
        }
        if self.today.is_some() {
            Cell::from(" today").write(self.sheet, 0, column, &today(Format::new().set_font_size(9)))?;
        }
        // It may reach past a short horizon.
        self.sheet.set_column_range_width_pixels(self.labels as u16, column, pixels).map(drop).map_err(failed)
    }

    /// Writes a column of labels.
    fn label(&mut self, column: u16, title: &str, cells: &[Cell]) -> Result<()> {
        let numbers: Vec<_> =
            cells.iter().filter_map(|cell| if let Cell::Number(n) = cell { Some(*n) } else { None }).collect();
        let align = if numbers.is_empty() { FormatAlign::Left } else { FormatAlign::Right };
        let aligned = |format: Format| {
            format.set_align(align).set_align(FormatAlign::VerticalCenter).set_indent(u8::from(column > 0))
        };
        let format = aligned(ruled()).set_num_format(number_format(&numbers));
        Cell::Blank.write(self.sheet, 1, column, &heading().set_border_bottom(FormatBorder::None))?;
        Cell::from(title).write(self.sheet, 2, column, &aligned(heading()))?;
        (HEAD_ROWS..).zip(cells).try_for_each(|(row, cell)| cell.write(self.sheet, row, column, &format))?;
        let letters = cells.iter().map(Cell::width).chain([title.len()]).max().unwrap_or(0);
        let pixels = (letters.min(32) as u32 + 3) * LETTER;
        self.sheet.set_column_width_pixels(column, pixels).map(drop).map_err(failed)
    }

    /// Heads each month's columns with its name or, where there are no dates, heads all with the kind of period.
    fn months(&mut self, system: &System) -> Result<()> {
        let (calendar, columns) = (system.calendar, self.each_column());
        // A week belongs to the month that has most of its days.
        let middle = jiff::Span::new().days(calendar.length.days() as i64 / 2);
        let month =
            |period: usize| Some(calendar.first_day(Period::at(period))?.checked_add(middle).ok()?.first_of_month());
        let format = edged(heading().set_border_bottom(FormatBorder::None)).set_align(FormatAlign::Left);
        for (i, run) in columns.chunk_by(|a, b| month(a.1.start) == month(b.1.start)).enumerate() {
            let (first, last) = (run[0].0, run[run.len() - 1].0);
            let pixels = run.len() as u32 * self.pixels();
            let name = match month(run[0].1.start) {
                Some(day) if (i == 0 || day.month() == 1) && pixels >= 9 * LETTER => day.strftime("%b %Y").to_string(),
                Some(day) => day.strftime("%b").to_string(),
                None => crate::report::wording::capitalised(calendar.length.name()),
            };
            match first == last {
                true => Cell::from(&name[..1]).write(self.sheet, 1, first, &format)?,
                false => drop(self.sheet.merge_range(1, first, 1, last, &name, &format).map_err(failed)?),
            }
            self.edges.push(first);
        }
        Ok(())
    }

    /// The periods' numbers: each, or where the columns are narrow every seventh.
    fn numbers(&mut self, system: &System) -> Result<()> {
        let format = heading().unset_bold().set_font_size(7).set_align(if self.is_wide() {
            FormatAlign::Center
        } else {
            FormatAlign::Left
        });
        let (columns, every) = (self.each_column(), if self.is_wide() { 1 } else { 7 });
        for run in columns.chunks(every) {
            let (first, last) = (run[0].0, run[run.len() - 1].0);
            if first < last {
                self.sheet.merge_range(2, first, 2, last, "", &format).map_err(failed)?;
            }
            let number = Some(Period::at(run[0].1.start)).filter(|_| run.len() == every);
            Cell::from(number).write(self.sheet, 2, first, &format)?;
        }
        if system.calendar.start.is_none() {
            self.edges = columns.iter().step_by(4 * every).map(|&(column, _)| column).collect();
        }
        Ok(())
    }
}

fn edged(format: Format) -> Format {
    format.set_border_left(FormatBorder::Thin).set_border_left_color("#B9C3CE")
}

fn today(format: Format) -> Format {
    format.set_border_left(FormatBorder::Medium).set_border_left_color("#B3261E")
}

/// A cell of one colour.
pub(super) fn filled(colour: &str) -> Format {
    ruled().set_background_color(colour).set_align(FormatAlign::VerticalCenter)
}
