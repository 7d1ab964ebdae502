//! The sheet with a row for each outage: a dark bar where it runs, on a pale one for its window.

use rust_xlsxwriter::{Format, FormatAlign};

use crate::error::Result;
use crate::report::margin::Margins;
use crate::report::{areas, wording};
use crate::schedule::{Schedule, Usage};
use crate::system::System;

use super::sheet::{failed, ruled};
use super::wall::{HEAD_ROWS, Wall, filled};
use super::{Book, Cell};

pub(super) fn add(book: &mut Book, system: &System, schedule: &Schedule) -> Result<()> {
    let mut order: Vec<_> = schedule.placed().collect();
    order.sort_by_key(|&(o, start)| (areas::position(system, o), start));
    let column = |cell: &dyn Fn(usize) -> Cell| order.iter().map(|&(o, _)| cell(o)).collect::<Vec<_>>();
    let days = |o: usize| system.days_of(o, schedule.start(o)?);
    let mut labels = vec![
        ("Unit", column(&|o| system.label(o).into())),
        ("Outage", column(&|o| system.outages[o].name.clone().into())),
        ("Area", column(&|o| areas::name(system, o).into())),
        ("MW", column(&|o| wording::mw_out(system, Some(schedule), o).into())),
        ("First day", column(&|o| days(o).map(|(first, _)| Cell::Date(first)).into())),
        ("Last day", column(&|o| days(o).map(|(_, last)| Cell::Date(last)).into())),
    ];
    labels.retain(|(title, cells)| *title == "Unit" || cells.iter().any(|cell| *cell != Cell::Blank));
    let mut wall = Wall::new(book, "Gantt chart", system, &labels)?;

    let [bar, fixed, window, closed, absent, planned] =
        ["#0B5CAD", "#46525F", "#DCE9F5", "#D5D9DE", "#EFE6DC", "#F6D9A8"].map(filled);
    let (plain, columns) = (ruled(), wall.columns(0..system.horizon()));
    let (mut has_moved, mut has_absent) = (false, false);
    for (row, &(o, start)) in (0..).zip(&order) {
        let outage = &system.outages[o];
        let mut cells = vec![&plain; columns.end as usize];
        let mut cover = |periods, format| wall.columns(periods).for_each(|at| cells[at as usize] = format);
        if system.begun(o).is_none() {
            cover(outage.earliest.max(system.now()).index()..outage.end(outage.latest).number(), &window);
        }
        for rating in
            system.given_ratings_of(outage.unit).filter(|rating| rating.mw == 0.0 && !system.unit_of(o).is_tie())
        {
            cover(rating.periods, &absent);
            has_absent = true;
        }
        for blackout in
            system.blackouts.iter().filter(|blackout| !blackout.of_starts && blackout.covers(system, outage.unit))
        {
            cover(blackout.from.index()..blackout.to.number(), &closed);
        }
        if let Some(earlier) = system.planned(o).filter(|&earlier| earlier != start) {
            cover(earlier.index()..outage.end(earlier).number(), &planned);
            has_moved = true;
        }
        cover(schedule.running(system, o), if outage.fixed { &fixed } else { &bar });
        columns.clone().try_for_each(|at| wall.paint(row, at, &Cell::Blank, cells[at as usize]))?;
    }
    let legend = [
        (bar, "out", true),
        (fixed, "fixed", system.outages.iter().any(|outage| outage.fixed)),
        (window, "window", true),
        (closed, "blackout", !system.blackouts.is_empty()),
        (absent, "not in service", has_absent),
        (planned, "in the standing plan", has_moved),
    ];
    let legend = legend.into_iter().filter(|entry| entry.2).map(|(swatch, meaning, _)| (swatch, meaning.into()));
    wall.legend(&Vec::from_iter(legend))?;
    if wall.is_wide() { totals(&mut wall, order.len() as u32, system, schedule) } else { Ok(()) }
}

/// The MW out and to spare under each column.
fn totals(wall: &mut Wall, row: u32, system: &System, schedule: &Schedule) -> Result<()> {
    let usage = Usage::new(system, schedule);
    let least = Margins::new(system, &usage).least;
    let upright =
        ruled().set_rotation(90).set_font_size(8).set_align(FormatAlign::Center).set_num_format("#,##0;[Red]-#,##0");
    for (column, periods) in wall.each_column() {
        let out = periods.clone().map(|p| system.capacity_in(p) - usage.in_service[p]).fold(0.0, f64::max);
        let spare = periods.map(|p| least[p].spare_mw).fold(f64::INFINITY, f64::min);
        wall.paint(row, column, &out.into(), &upright)?;
        wall.paint(row + 1, column, &spare.into(), &upright)?;
    }
    for (row, title) in (HEAD_ROWS + row..).zip(["MW out", "MW to spare"]) {
        Cell::from(title).write(
            wall.sheet,
            row,
            0,
            &Format::new().set_bold().set_align(FormatAlign::VerticalCenter),
        )?;
        wall.sheet.set_row_height(row, 36).map_err(failed)?;
    }
    Ok(())
}
