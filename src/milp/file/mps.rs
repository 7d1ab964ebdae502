//! Free MPS format.

use crate::milp::{Column, Relation};

use super::{Listing, OBJECTIVE, number};

pub(super) fn write(listing: &Listing) -> String {
    let model = &listing.model;
    let rows = || model.rows.iter().zip(&listing.row_names);
    let mut lines: Vec<_> = listing.comments.iter().map(|comment| format!("* {comment}")).collect();
    // Without the word FREE, CBC reads short lines by fixed columns.
    lines.extend(["NAME model FREE".into(), "ROWS".into(), format!(" N {OBJECTIVE}")]);
    lines.extend(rows().map(|(row, name)| format!(" {} {name}", letter(row.relation))));
    lines.push("COLUMNS".into());
    lines.extend(columns(listing));
    lines.push("RHS".into());
    lines
        .extend(rows().filter(|(row, _)| row.rhs != 0.0).map(|(row, name)| format!(" RHS {name} {}", number(row.rhs))));
    lines.push("BOUNDS".into());
    lines.extend(model.columns.iter().zip(&listing.column_names).flat_map(|(column, name)| bounds(column, name)));
    lines.join("\n") + "\nENDATA\n"
}

fn letter(relation: Relation) -> char {
    match relation {
        Relation::AtMost => 'L',
        Relation::Equal => 'E',
        Relation::AtLeast => 'G',
    }
}

/// The matrix by columns, with markers around each run of integer ones.
fn columns(listing: &Listing) -> Vec<String> {
    let model = &listing.model;
    let costs = model.columns.iter().zip(listing.in_objective());
    let mut entries: Vec<_> =
        costs.map(|(column, named)| Vec::from_iter(named.then_some((OBJECTIVE, column.cost)))).collect();
    for (row, name) in model.rows.iter().zip(&listing.row_names) {
        for &(variable, factor) in &row.terms {
            entries[variable.index()].push((name, factor));
        }
    }
    let marker = |opens: bool| format!(" MARKER 'MARKER' '{}'", if opens { "INTORG" } else { "INTEND" });
    let (mut lines, mut integer) = (Vec::new(), false);
    for ((column, name), entries) in model.columns.iter().zip(&listing.column_names).zip(entries) {
        if column.integer != integer {
            integer = column.integer;
            lines.push(marker(integer));
        }
        lines.extend(entries.iter().map(|&(row, factor)| format!(" {name} {row} {}", number(factor))));
    }
    lines.extend(integer.then(|| marker(false)));
    lines
}

fn bounds(column: &Column, name: &str) -> Vec<String> {
    let bound = |kind: &str, value: f64| format!(" {kind} BOUND {name} {}", number(value));
    match (column.lower, column.upper) {
        (f64::NEG_INFINITY, f64::INFINITY) => vec![format!(" FR BOUND {name}")],
        (f64::NEG_INFINITY, upper) => vec![format!(" MI BOUND {name}"), bound("UP", upper)],
        (lower, f64::INFINITY) => vec![bound("LO", lower)],
        (lower, upper) if lower == upper => vec![bound("FX", lower)],
        (0.0, upper) => vec![bound("UP", upper)],
        (lower, upper) => vec![bound("LO", lower), bound("UP", upper)],
    }
}
