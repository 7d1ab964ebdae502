//! The hidden sheet `Gantt`, for programs: one row of headings, and then a row for each outage with a mark where it runs.
//! Its cells never move, whatever becomes of the [chart](super::gantt) that people see.

use rust_xlsxwriter::Format;

use crate::error::Result;
use crate::report::wording;
use crate::schedule::Schedule;
use crate::system::{Period, System};

use super::{Book, Cell};

/// Past either of these, one column stands for several periods.
const MOST_COLUMNS: usize = 1100;
const MOST_CELLS: usize = 2_000_000;
/// The columns before the first period's.
const LABELS: [&str; 2] = ["unit", "MW out"];

pub(super) fn add(book: &mut Book, system: &System, schedule: &Schedule) -> Result<()> {
    let horizon = system.horizon();
    let step = horizon.div_ceil(MOST_COLUMNS.min(MOST_CELLS / system.outages.len().max(1)));
    let (sheet, plain) = (book.sheet("Gantt")?.set_hidden(true), Format::new());
    let periods = (0..horizon).step_by(step).map(|p| system.calendar.describe(Period::at(p)));
    for (column, heading) in (0..).zip(LABELS.map(String::from).into_iter().chain(periods)) {
        Cell::from(heading).write(sheet, 0, column, &plain)?;
    }
    let mut order = Vec::from_iter(schedule.placed());
    order.sort_by_key(|&(_, start)| start);
    for (row, (o, _)) in (1..).zip(order) {
        Cell::from(system.label(o)).write(sheet, row, 0, &plain)?;
        Cell::from(wording::mw_out(system, Some(schedule), o)).write(sheet, row, 1, &plain)?;
        for p in schedule.running(system, o) {
            Cell::from("█").write(sheet, row, (LABELS.len() + p / step) as u16, &plain)?;
        }
    }
    Ok(())
}
