//! A spreadsheet's typed and merged cells as the text that a [`Grid`] holds.

use std::borrow::Cow;
use std::collections::BTreeMap;

use calamine::{DataRef, Dimensions, ExcelDateTime};

use crate::error::Result;
use crate::input::source::{Grid, Kind};

use super::format::Format;

/// What stands for a formula that has no result.
pub(super) const UNCOMPUTED: (Cow<'static, str>, Kind) = (Cow::Borrowed("=…"), Kind::Uncomputed);

pub(super) fn content<'a>(value: &'a DataRef<'a>, format: &Format) -> (Cow<'a, str>, Kind) {
    let number = |number: f64| {
        let (text, kind) = format.show(number);
        (text.into(), kind)
    };
    let text = match value {
        DataRef::Int(whole) => return number(*whole as f64),
        DataRef::Float(figure) => return number(*figure),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.into(),
        DataRef::SharedString(text) => (*text).into(),
        DataRef::Bool(truth) => truth.to_string().into(),
        DataRef::Error(error) => error.to_string().into(),
        DataRef::Empty => "".into(),
        DataRef::DateTime(time) => moment(time, format).into(),
    };
    (text, Kind::Text)
}

/// A spreadsheet counts days, so a time of day is a fraction that may fall a hair short of the second that it shows.
fn moment(time: &ExcelDateTime, format: &Format) -> String {
    const LAST_DAY: f64 = 2_958_465.0;
    let days = time.as_f64();
    if !time.is_datetime() || !(0.0..LAST_DAY).contains(&days) {
        return format!("{} hours", days * 24.0);
    }
    let seconds = (if days <= 1.0 { days } else { days.fract() } * 86_400.0).round() as u32;
    let clock = format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    let (year, month, day, hour, ..) = time.to_ymd_hms_milli();
    match seconds {
        _ if days <= 1.0 => clock,
        0 if !format.has_clock => format!("{year}-{month:02}-{day:02}"),
        86_400 if hour == 0 => format!("{year}-{month:02}-{day:02} 00:00:00"),
        _ => format!("{year}-{month:02}-{day:02} {clock}"),
    }
}

/// A cell that is merged down a column is stored once, and meant for each of its rows.
pub(super) struct Merges {
    /// The last row of each, by its first cell.
    ends: BTreeMap<(u32, u32), u32>,
    /// By column, those that have begun: the last row and the content.
    open: BTreeMap<u32, (u32, String, Kind)>,
    /// The first cell that has not been passed.
    next: (u32, u32),
}

impl Merges {
    pub fn new(areas: Vec<Dimensions>) -> Self {
        let tall = areas.into_iter().filter(|area| area.end.0 > area.start.0);
        Self { ends: tall.map(|area| (area.start, area.end.0)).collect(), open: BTreeMap::new(), next: (0, 0) }
    }

    pub fn push(&mut self, grid: &mut Grid, (row, column): (u32, u32), text: &str, kind: Kind) -> Result<()> {
        if row != self.next.0 {
            self.fill(grid, u32::MAX)?;
            self.open.retain(|_, (last, ..)| *last >= row);
            self.next = (row, 0);
        }
        self.fill(grid, column)?;
        self.next.1 = column.saturating_add(1);
        if let Some(&last) = self.ends.get(&(row, column)) {
            self.open.insert(column, (last, text.into(), kind));
        }
        grid.push(row as usize + 1, column as usize, text, kind)
    }

    /// Completes the last row.
    pub fn finish(self, grid: &mut Grid) -> Result<()> {
        self.fill(grid, u32::MAX)
    }

    /// Repeats the merged cells of the current row that lie before this column.
    fn fill(&self, grid: &mut Grid, before: u32) -> Result<()> {
        let (row, from) = self.next;
        let mut cells = self.open.range(from..before.max(from));
        cells.try_for_each(|(&column, (_, text, kind))| grid.push(row as usize + 1, column as usize, text, *kind))
    }
}
