//! CPLEX LP format.

use std::io::{self, Write};

use crate::milp::{Column, Relation};

use super::{Listing, OBJECTIVE, is_binary, number, wrap};

pub(super) fn write(listing: &Listing, out: &mut dyn Write) -> io::Result<()> {
    listing.comments.iter().try_for_each(|comment| writeln!(out, "\\ {comment}"))?;

    let named = listing.columns().zip(listing.in_objective()).filter(|(_, named)| *named);
    let mut costs: Vec<_> = named.map(|((column, name), _)| (column.cost, name)).collect();
    if costs.is_empty() {
        costs.extend(listing.columns().next().map(|(column, name)| (column.cost, name)));
    }
    section(out, "Minimize", statement(OBJECTIVE, costs.into_iter(), None))?;

    let rows = listing.rows().flat_map(|(row, name)| {
        let terms =
            listing.terms(row).iter().map(|&(variable, factor)| (factor, &listing.column_names[variable.index()]));
        statement(name, terms, Some(format!("{} {}", symbol(row.relation), number(row.rhs))))
    });
    section(out, "Subject To", rows)?;
    section(out, "Bounds", listing.columns().filter_map(|(column, name)| bounds(column, name)))?;

    let list = |keep: fn(&Column) -> bool| {
        wrap(listing.columns().filter(|(column, _)| keep(column)).map(|(_, name)| name), "")
    };
    section(out, "Binaries", list(is_binary))?;
    section(out, "Generals", list(|column| column.integer && !is_binary(column)))?;
    writeln!(out, "\nEnd")
}

/// A section with no line is left out.
fn section(out: &mut dyn Write, title: &str, lines: impl IntoIterator<Item = String>) -> io::Result<()> {
    let mut lines = lines.into_iter().peekable();
    if lines.peek().is_some() {
        writeln!(out, "\n{title}")?;
    }
    lines.try_for_each(|line| writeln!(out, " {line}"))
}

/// `name: 2 a - b <= 3`, over as many lines as it needs.
fn statement<'a>(name: &str, terms: impl Iterator<Item = (f64, &'a String)>, limit: Option<String>) -> Vec<String> {
    let terms = terms.enumerate().map(|(position, (factor, variable))| {
        let sign = match (factor < 0.0, position) {
            (true, _) => "- ",
            (false, 0) => "",
            (false, _) => "+ ",
        };
        match factor.abs() {
            1.0 => format!("{sign}{variable}"),
            size => format!("{sign}{} {variable}", number(size)),
        }
    });
    wrap([format!("{name}:")].into_iter().chain(terms).chain(limit), "  ")
}

fn symbol(relation: Relation) -> &'static str {
    match relation {
        Relation::AtMost => "<=",
        Relation::Equal => "=",
        Relation::AtLeast => ">=",
    }
}

/// A column's line under `Bounds`; none where the format's default holds.
fn bounds(column: &Column, name: &str) -> Option<String> {
    Some(match (column.lower, column.upper) {
        _ if is_binary(column) => return None,
        (0.0, f64::INFINITY) => return None,
        (f64::NEG_INFINITY, f64::INFINITY) => format!("{name} free"),
        (lower, f64::INFINITY) => format!("{name} >= {}", number(lower)),
        (lower, upper) if lower == upper => format!("{name} = {}", number(lower)),
        (lower, upper) => format!("{} <= {name} <= {}", number(lower), number(upper)),
    })
}
