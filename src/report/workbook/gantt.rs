//! The sheet with a row for each outage: a dark bar where it runs, on a pale one for its window.

use rust_xlsxwriter::{Format, FormatAlign};

use crate::error::Result;
use crate::schedule::Schedule;
use crate::system::{Period, System};

use super::sheet::{failed, heading};
use super::{Book, Cell};

/// Past either of these, one column stands for several periods.
const MOST_COLUMNS: usize = 1100;
const MOST_CELLS: usize = 2_000_000;
/// The columns before the first period's.
const LABELS: [&str; 2] = ["unit", "MW out"];

pub(super) fn add(book: &mut Book, system: &System, schedule: &Schedule) -> Result<()> {
    let horizon = system.horizon();
    let step = horizon.div_ceil(MOST_COLUMNS.min(MOST_CELLS / system.outages.len().max(1)));
    let column = |p: usize| (LABELS.len() + p.min(horizon - 1) / step) as u16;
    let sheet = book.sheet("Gantt")?;
    let (plain, upright) = (Format::new(), heading().set_rotation(90).set_align(FormatAlign::Center));
    let window = Format::new().set_background_color("#DCE9F5");
    let bar = Format::new().set_background_color("#0072B2").set_font_color("#0072B2");

    for (column, label) in (0..).zip(LABELS) {
        Cell::from(label).write(sheet, 0, column, &heading())?;
    }
    for p in (0..horizon).step_by(step) {
        Cell::from(system.calendar.describe(Period::at(p))).write(sheet, 0, column(p), &upright)?;
    }
    let mut order: Vec<_> = (0..system.outages.len()).collect();
    order.sort_by_key(|&o| schedule.starts()[o]);
    for (row, o) in (1..).zip(order) {
        let outage = &system.outages[o];
        Cell::from(system.label(o)).write(sheet, row, 0, &plain)?;
        Cell::from(outage.lost_mw).write(sheet, row, 1, &plain)?;
        for column in column(outage.earliest.index())..=column(outage.end(outage.latest).index()) {
            sheet.write_blank(row, column, &window).map_err(failed)?;
        }
        // The mark keeps the bar in a program that shows no colours.
        for p in schedule.running(system, o) {
            sheet.write_string_with_format(row, column(p), "█", &bar).map_err(failed)?;
        }
    }
    let longest = system.units.iter().map(|unit| console::measure_text_width(&unit.name)).max().unwrap_or(0);
    sheet.set_column_width(0, longest.clamp(6, 40) as f64 + 4.0).map_err(failed)?;
    sheet.set_column_range_width(column(0), column(horizon), 2.4).map_err(failed)?;
    sheet.set_row_height(0, if system.calendar.start.is_some() { 115 } else { 55 }).map_err(failed)?;
    sheet.set_freeze_panes(1, column(0)).map_err(failed)?.set_landscape().set_print_fit_to_pages(1, 0);
    Ok(())
}
