//! CPLEX LP format.

use crate::milp::{Column, Relation};

use super::{Listing, OBJECTIVE, is_binary, number, wrap};

pub(super) fn write(listing: &Listing) -> String {
    let (model, names) = (&listing.model, &listing.column_names);
    let columns = || model.columns.iter().zip(names);
    let mut lines: Vec<_> = listing.comments.iter().map(|comment| format!("\\ {comment}")).collect();
    let mut section = |title: &str, body: Vec<String>| {
        if !body.is_empty() {
            lines.extend([String::new(), title.to_owned()]);
            lines.extend(body.iter().map(|line| format!(" {line}")));
        }
    };

    let mut costs: Vec<_> = columns().zip(listing.in_objective()).filter(|(_, named)| *named).map(|(c, _)| c).collect();
    if costs.is_empty() {
        costs.extend(columns().next());
    }
    section("Minimize", statement(OBJECTIVE, costs.iter().map(|(column, name)| (column.cost, *name)), None));

    let rows = model.rows.iter().zip(&listing.row_names).flat_map(|(row, name)| {
        let terms = row.terms.iter().map(|&(variable, factor)| (factor, &names[variable.index()]));
        statement(name, terms, Some(format!("{} {}", symbol(row.relation), number(row.rhs))))
    });
    section("Subject To", rows.collect());
    section("Bounds", columns().filter_map(|(column, name)| bounds(column, name)).collect());

    let list = |keep: fn(&Column) -> bool| wrap(columns().filter(|(column, _)| keep(column)).map(|(_, name)| name), "");
    section("Binaries", list(is_binary));
    section("Generals", list(|column| column.integer && !is_binary(column)));
    lines.join("\n") + "\n\nEnd\n"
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
