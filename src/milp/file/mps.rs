//! Free MPS format.

use std::io::{self, Write};

use crate::milp::{Column, Relation};

use super::{Listing, OBJECTIVE, number};

/// The model is held by rows and written by columns. Turning it in so many parts takes only that share of its memory.
const PARTS: usize = 16;

pub(super) fn write(listing: &Listing, out: &mut dyn Write) -> io::Result<()> {
    listing.comments.iter().try_for_each(|comment| writeln!(out, "* {comment}"))?;
    // Without the word FREE, CBC reads short lines by fixed columns.
    writeln!(out, "NAME model FREE\nROWS\n N {OBJECTIVE}")?;
    listing.rows().try_for_each(|(row, name)| writeln!(out, " {} {name}", letter(row.relation)))?;
    writeln!(out, "COLUMNS")?;
    columns(listing, out)?;
    writeln!(out, "RHS")?;
    let mut limited = listing.rows().filter(|(row, _)| row.rhs != 0.0);
    limited.try_for_each(|(row, name)| writeln!(out, " RHS {name} {}", number(row.rhs)))?;
    writeln!(out, "BOUNDS")?;
    listing.columns().flat_map(|(column, name)| bounds(column, name)).try_for_each(|line| writeln!(out, "{line}"))?;
    writeln!(out, "ENDATA")
}

fn letter(relation: Relation) -> char {
    match relation {
        Relation::AtMost => 'L',
        Relation::Equal => 'E',
        Relation::AtLeast => 'G',
    }
}

/// The matrix by columns, with markers around each run of integer ones.
fn columns(listing: &Listing, out: &mut dyn Write) -> io::Result<()> {
    let marker =
        |out: &mut dyn Write, opens| writeln!(out, " MARKER 'MARKER' '{}'", if opens { "INTORG" } else { "INTEND" });
    let (count, mut integer) = (listing.column_names.len(), false);
    let (size, mut columns) = (count.div_ceil(PARTS).max(1), listing.columns().zip(listing.in_objective()));
    for first in (0..count).step_by(size) {
        let mut entries = vec![Vec::new(); size];
        for (row, name) in listing.rows() {
            for &(variable, factor) in listing.terms(row) {
                entries
                    .get_mut(variable.index().wrapping_sub(first))
                    .into_iter()
                    .for_each(|own| own.push((name, factor)));
            }
        }
        for (entries, ((column, name), is_in_objective)) in entries.into_iter().zip(&mut columns) {
            if column.integer != integer {
                integer = column.integer;
                marker(out, integer)?;
            }
            if is_in_objective {
                writeln!(out, " {name} {OBJECTIVE} {}", number(column.cost))?;
            }
            entries.into_iter().try_for_each(|(row, factor)| writeln!(out, " {name} {row} {}", number(factor)))?;
        }
    }
    if integer { marker(out, false) } else { Ok(()) }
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
