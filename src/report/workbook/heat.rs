//! The sheets of what each start costs: a heat map, and every figure behind it.

use std::time::Duration;

use rust_xlsxwriter::{Format, FormatAlign};

use crate::error::Result;
use crate::report::options::{Heat, Report};
use crate::report::shades::SHADES;
use crate::report::wording;
use crate::study::Status;
use crate::system::System;

use super::sheet::ruled;
use super::wall::{MOST_CELLS, Wall, filled};
use super::{Book, Cell};

const DEARER: [&str; SHADES] = ["#FDF0C2", "#FDD08A", "#F9A352", "#DD6B20", "#9C3D0C"];
const CHOSEN: &str = "#00694D";
const BEST: &str = "#7CCBB2";
const BARRED: &str = "#D5D9DE";
/// A sheet's rows, less its header.
const MOST_ROWS: usize = (1 << 20) - 1;
/// Writing takes about this long for each cell.
const CELL_TIME: Duration = Duration::from_micros(6);
const COLUMNS: usize = 8;

/// About how long these sheets take to write for these outages, or for all where none is given.
pub(crate) fn writing_time(system: &System, outages: &[usize]) -> Duration {
    let chosen = system.outages.iter().enumerate().filter(|(o, _)| outages.is_empty() || outages.contains(o));
    let starts: usize = chosen.clone().map(|(_, own)| own.latest.number().saturating_sub(own.earliest.index())).sum();
    CELL_TIME * (COLUMNS * starts.min(MOST_ROWS) + (chosen.count() * system.horizon()).min(MOST_CELLS)) as u32
}

pub(super) fn add(book: &mut Book, report: &Report) -> Result<()> {
    map(book, report)?;
    let system = report.system;
    let cells = report.options.outages.iter().flat_map(|row| row.starts.iter().map(move |cell| (row.outage, cell)));
    let rows = cells.take(MOST_ROWS).map(|(o, cell)| {
        let day = system.calendar.first_day(cell.start).map(Cell::Date);
        let mut row = vec![wording::outage(system, o).into(), cell.start.into()];
        row.extend(day.into_iter().chain([cell.status.name().into(), cell.value.into(), cell.bound.into()]));
        row.extend([report.extra(cell).into(), cell.message.clone().into()]);
        row
    });
    let header: [_; COLUMNS] = ["unit", "start", "start_date", "status", "value", "bound", "extra", "reason"];
    let header: Vec<_> =
        header.into_iter().filter(|&title| title != "start_date" || system.calendar.start.is_some()).collect();
    book.figures("Starts", &header, rows)
}

fn map(book: &mut Book, report: &Report) -> Result<()> {
    let (system, options) = (report.system, report.options);
    let chosen = |o: usize| options.outcome.schedule.as_ref()?.start(o);
    let labels = [
        ("Unit", options.outages.iter().map(|row| wording::outage(system, row.outage).into()).collect()),
        ("Start", options.outages.iter().map(|row| chosen(row.outage).into()).collect()),
    ];
    let mut wall = Wall::new(book, "Options", system, &labels)?;
    let marked = |colour, ink| filled(colour).set_font_color(ink).set_font_size(8).set_align(FormatAlign::Center);
    let (plain, columns) = (ruled(), wall.each_column());
    for (at, row) in (0..).zip(&options.outages) {
        for (column, periods) in &columns {
            let cells = periods.clone().filter_map(|p| row.starts.get(p.checked_sub(row.starts[0].start.index())?));
            let best = cells.map(|cell| (report.heat(cell), Some(cell.start) != chosen(row.outage), cell.status)).min();
            // The marks keep the classes apart on a grey print.
            let (mark, format): (String, Format) = match best {
                None => (String::new(), plain.clone()),
                Some((Heat::Best, false, _)) => ("●".into(), marked(CHOSEN, "#FFFFFF")),
                Some((Heat::Best, true, _)) => ("○".into(), marked(BEST, "#17222E")),
                Some((Heat::Dearer(shade), _, status)) => {
                    (if status == Status::Optimal { "" } else { "≤" }.into(), marked(DEARER[shade], "#17222E"))
                }
                Some((Heat::Unknown, ..)) => ("?".into(), marked("#FFFFFF", "#566575")),
                Some((Heat::Barred, ..)) => ("×".into(), marked(BARRED, "#566575")),
            };
            let mark = Some(mark).filter(|mark| !mark.is_empty() && wall.is_wide());
            wall.paint(at, *column, &mark.into(), &format)?;
        }
    }
    let mut legend = vec![(filled(CHOSEN), "the best plan".into()), (filled(BEST), "no dearer".into())];
    legend.extend(report.legend().into_iter().map(|entry| (filled(DEARER[entry.shade]), entry.label)));
    if let [_, _, .., (_, dearest)] = &mut legend[..] {
        *dearest += &format!(" {}", report.scale());
    }
    legend.push((filled(BARRED), "barred".into()));
    wall.legend(&legend)
}
