//! Durations that seem to count hours or days, and were read as periods; and durations that were not read at all.

use std::collections::HashSet;

use crate::input::table::{Row, Table};
use crate::schedule::figure;
use crate::system::PeriodLength;

use super::{Doubt, Read};

pub(super) fn durations(read: &Read) {
    [read.units].into_iter().chain(read.outages).for_each(measure);
    let units = read.units;
    if are_hours_of_storage(units) {
        let message = "these are read as the lengths of outages, though each is its row's MWh over its MW";
        let (doubt, heading) =
            (Doubt::new("durations", units, units.note("duration", message)), units.heading("duration"));
        match units.is_stated("duration") {
            true => doubt.raise(),
            false => doubt.cause("they are the hours of a store", units.mapping.ignore_lines(&[heading])).raise(),
        };
    }
    if read.outages.is_none()
        && !["duration", "start", "maintenance_rate"].iter().any(|name| units.has(name))
        && let Some(&at) = units.candidates("duration").iter().find(|&&at| !units.mapping.bars(&units.headings()[at]))
    {
        let lines = units.mapping.column_lines("duration", &[&units.headings()[at]]);
        Doubt::new("durations", units, units.note("", "no unit has an outage"))
            .cause(format!("{:?} gives their durations", units.headings()[at]), lines)
            .raise();
    }
}

/// Whether the register's `duration` is how long a store can run.
pub(in crate::input) fn are_hours_of_storage(units: &Table) -> bool {
    let lasting =
        || units.rows().filter(|row| row.get("duration").is_given() && row.get("duration").peek() > Some(0.0));
    let gives = |row: Row, at: usize| {
        let mwh = row.figure_at(units.position("duration")?)? * row.get("capacity_mw").peek()?;
        Some((row.figure_at(at)? - mwh).abs() <= 0.02 * mwh)
    };
    let mut energies = (0..units.headings().len()).filter(|&at| units.is_headed(at, "mwh storage energy"));
    energies.any(|at| lasting().filter(|&row| gives(row, at) == Some(true)).count() * 2 > lasting().count())
}

fn measure(table: &Table) {
    let bare = |row: Row<'_>| {
        let field = row.get("duration");
        field
            .peek()
            .filter(|&periods| periods > 0.0 && field.is_given() && !field.has_measure() && row.get("end").is_blank())
    };
    let (rows, lengths): (Vec<Row>, Vec<f64>) = table.rows().filter_map(|row| Some((row, bare(row)?))).unzip();
    let Some(longest) = lengths.iter().copied().reduce(f64::max) else { return };
    let (length, horizon) = (table.frame.calendar.length, table.frame.horizon as f64);
    let units: HashSet<_> = rows.iter().map(|row| row.get("unit").spelling()).collect();
    let each = lengths.iter().sum::<f64>() / units.len() as f64;
    let share = each / horizon.max(8760.0 / length.hours());
    // One outage of 24 days, or two of 7 weeks, say nothing.
    let are_multiples = |of: f64| lengths.iter().all(|own| own % of == 0.0) && lengths.len() > 1 && longest > 2.0 * of;
    let (odd, measure) = match length {
        _ if are_multiples(24.0) => {
            (format!("the durations are all multiples of 24, and are read as {length}s"), "hours")
        }
        PeriodLength::Week if are_multiples(7.0) => {
            ("the durations are all multiples of 7, and are read as weeks".into(), "days")
        }
        _ if share > 1.0 / 3.0 && (rows.len() > 1 || longest <= horizon) => (
            format!(
                "the durations are read as {length}s, so a unit is out for {} {length}s on average",
                figure(each.round())
            ),
            if length == PeriodLength::Week && share < 2.0 { "days" } else { "hours" },
        ),
        _ => return,
    };
    Doubt::new("durations", table, table.note("duration", odd))
        .in_rows(rows)
        .cause(format!("they count {measure}"), table.mapping.measure_lines("duration", measure))
        .stopping(longest > horizon && lengths.len() > 1 && table.notes.has_errors())
        .raise();
}
