//! The sheets of the load.

use crate::report::workbook::Cell;
use crate::report::workbook::long::Rows;
use crate::system::{Period, System};

use super::{Sheet, Tables};

/// A sheet holds 1 048 576 rows, so a longer load goes on in further sheets.
const ROWS_A_SHEET: usize = 1_000_000;

/// Adds the sheets with just their headings, and returns their rows.
pub(super) fn add<'a>(tables: &mut Tables, system: &'a System) -> Vec<Rows<'a>> {
    let Some(load) = &system.load else { return Vec::new() };
    let columns = [
        ("period", true),
        ("area", !system.grid.areas.is_empty()),
        ("weather_year", load.years.iter().any(|year| !year.is_empty())),
        ("load_mw", true),
        ("renewable_mw", load.has_renewables()),
    ];
    let row = move |(series, p, slice): (usize, usize, usize)| {
        let figure = |all: &[Vec<Vec<f64>>]| Cell::from(all[series].get(p).map(|slices| slices[slice]));
        let area = system.grid.areas.get(series / load.years.len()).map(|area| area.name.as_str());
        let year = load.years[series % load.years.len()].as_str();
        let cells = [Period::at(p).into(), area.into(), year.into(), figure(load.series()), figure(load.renewables())];
        cells.into_iter().zip(columns).filter_map(|(cell, (_, is_there))| is_there.then_some(cell)).collect()
    };
    let of_series =
        move |series| (0..system.horizon()).flat_map(move |p| (0..load.slices(p)).map(move |slice| (series, p, slice)));
    // An area may have no load, or no renewables.
    let slices = (0..load.series().len()).filter(move |&series| !load.series()[series].is_empty()).flat_map(of_series);
    let name = |nth: usize| if nth == 0 { "load".into() } else { format!("load {}", nth + 1) };
    let names: Vec<String> = (0..slices.clone().count().div_ceil(ROWS_A_SHEET)).map(name).collect();
    if names.len() > 1 {
        tables.set_list("load.sheet", names.iter().map(String::as_str));
    }
    let sheet = |(nth, name): (usize, String)| {
        let header = columns.iter().filter(|(_, is_there)| *is_there).map(|&(heading, _)| heading.into()).collect();
        tables.sheets.push(Sheet { name, header, rows: Vec::new() });
        // The sheet of settings comes before them all.
        Rows {
            sheet: tables.sheets.len(),
            cells: Box::new(slices.clone().skip(nth * ROWS_A_SHEET).take(ROWS_A_SHEET).map(row)),
        }
    };
    names.into_iter().enumerate().map(sheet).collect()
}
