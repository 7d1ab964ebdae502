//! Columns of load that are summed, and count it twice: a total among its zones, or a forecast beside the outcome.

use crate::input::table::{Row, Table};

use super::{Doubt, Read};

/// The rows by which columns are compared.
const SAMPLE: usize = 500;

/// Of three series or more, the one that is about the sum of the others nearly always.
fn total(series: &[Vec<f64>]) -> Option<usize> {
    let steps = series.iter().map(Vec::len).min().filter(|_| series.len() > 2)?;
    let sums: Vec<f64> = (0..steps).map(|step| series.iter().map(|own| own[step]).sum()).collect();
    series.iter().position(|own| {
        let fits = own.iter().zip(&sums).filter(|&(&mw, &sum)| mw > 0.0 && (sum - 2.0 * mw).abs() <= 0.02 * mw);
        fits.count() * 10 > steps * 9
    })
}

/// Of the columns at these positions, the one that sums up the others.
pub(in crate::input) fn total_among(table: &Table, positions: &[usize]) -> Option<usize> {
    let is_whole = |row: &Row| positions.iter().all(|&at| row.figure_at(at).is_some());
    let rows: Vec<Row> = table.rows().take(SAMPLE).filter(is_whole).collect();
    let column = |&at: &usize| rows.iter().filter_map(|row| row.figure_at(at)).collect();
    total(&Vec::from_iter(positions.iter().map(column))).map(|nth| positions[nth])
}

pub(super) fn totals(read: &Read) {
    for table in read.periods.iter().filter(|table| table.rows().len() > 0) {
        for name in ["demand_mw", "load_mw", "renewable_mw"] {
            among_columns(table, name);
        }
    }
}

fn among_columns(table: &Table, name: &str) {
    let summed: Vec<usize> = table.row(0).get(name).parts().filter_map(|part| part.position()).collect();
    if are_versions(table, &summed) {
        let message = "a forecast seems to be added to what came to pass, so the load counts twice";
        let lines = table.mapping.column_lines(name, &["its heading"]);
        Doubt::new("total", table, table.note(name, message)).open_cause("one column is the load", lines).raise();
        return;
    }
    let Some(at) = total_among(table, &summed) else { return };
    let others: Vec<_> = summed.iter().filter(|&&other| other != at).map(|&other| &table.headings()[other]).collect();
    let message =
        format!("{:?} is the sum of the columns that are added to it, so they count twice", table.headings()[at]);
    Doubt::new("total", table, table.note_on_heading(at, message))
        .cause("it is their total", table.mapping.column_lines(name, &others))
        .raise();
}

/// Whether some of the columns at these positions are what came to pass and the others are not, or the same of a forecast.
pub(in crate::input) fn are_versions(table: &Table, positions: &[usize]) -> bool {
    ["actual actuals metered realised realized", "forecast forecasted predicted prognose prévision"]
        .iter()
        .any(|words| (1..positions.len()).contains(&positions.iter().filter(|&&at| table.is_headed(at, words)).count()))
}
