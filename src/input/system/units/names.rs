//! Which rows are of one unit. A repeated name is a further outage, and must never swallow a sister unit.

use std::collections::{HashMap, HashSet};

use crate::input::doubts::version_columns;
use crate::input::table::mapping::toml_list;
use crate::input::table::{Content, Row, Table};
use crate::input::value::names::{composed, folded};
use crate::input::value::words;

use super::is_two_file_layout;

/// Words of a heading that identifies something.
const IDENTIFYING: &str = "id duid uid eic bmu code no nr number unit set block machine generator gen serial tag";
/// Words that show what it identifies to be no unit.
const NOT_A_UNIT: &str =
    "outage work order wo request ticket job row line task event permit ref reference project type week";

/// Each unit's name with its rows, in the order in which they first appear.
pub(super) fn rows_by_unit<'a>(table: &'a Table<'a>) -> Vec<(String, Vec<Row<'a>>)> {
    let two_file = is_two_file_layout(table);
    let qualified = !two_file && !table.is_stated("unit") && is_named_in_full(table);
    let (mut units, mut known, mut alike) = (Vec::<(String, Vec<Row>)>::new(), HashMap::new(), HashMap::new());
    for row in table.rows() {
        let field = row.get("unit");
        let name = composed(&if qualified { full_name(row) } else { field.joined().into() });
        let unit = if two_file && is_further_outage(row) {
            units.len().checked_sub(1).ok_or("an actual capacity of 0 marks a further outage, but no unit is above it")
        } else if name.is_empty() {
            Err("the row has no name; expected the unit's name, again in each row of a further outage")
        } else {
            Ok(*known.entry(name.clone()).or_insert(units.len()))
        };
        match unit {
            Ok(unit) if unit < units.len() => units[unit].1.push(row),
            Ok(_) => {
                if let Some(other) = alike.insert(folded(&name), row.number()) {
                    field.warn(format!("this is a unit of its own, though row {other} has nearly the same name"));
                } else if name.starts_with("# ") || name.starts_with("//") {
                    field.warn("this is read as a unit; to leave it out, delete the row");
                }
                units.push((name, vec![row]));
            }
            Err(cause) => field.refuse(cause),
        }
    }
    if !two_file && !check_sisters(table, &units) {
        // Whatever else differs between sisters would only be more errors with the same cause.
        units.iter_mut().for_each(|(_, rows)| rows.truncate(1));
    }
    units
}

/// Whether rows share a unit's name but differ in another naming column, as unit 1 of two stations does.
fn is_named_in_full(table: &Table) -> bool {
    let mut seen: HashMap<&str, Vec<&str>> = HashMap::new();
    let clash = table.rows().find(|row| {
        let names: Vec<_> = row.all("unit").iter().map(|field| field.raw()).collect();
        let first = seen.entry(row.get("unit").raw()).or_insert_with(|| names.clone());
        first.iter().zip(&names).any(|(one, other)| one != other && !one.is_empty() && !other.is_empty())
    });
    // A column of numbers may as well number the rows, so it is joined to the name only where the user says so.
    let is_numbering =
        |row: &Row| row.all("unit").iter().all(|f| f.raw() == row.get("unit").raw() || f.raw().parse::<u64>().is_ok());
    let Some(row) = clash.filter(|row| !is_numbering(row)) else { return false };
    row.get("unit")
        .warn(format!("this name recurs for another unit, so all units are named in full, as in {:?}", full_name(row)));
    row.all("unit")
        .iter()
        .filter_map(|field| field.position())
        .filter(|&at| Some(at) != table.position("unit"))
        .for_each(|at| table.mark_read(at, "unit"));
    true
}

fn full_name(row: Row) -> String {
    let names = row.all("unit");
    for field in names.iter().filter(|field| field.text().is_empty()) {
        field.refuse("nothing is given; expected it in every row, as it is part of the unit's name");
    }
    names.iter().map(|field| field.text()).collect::<Vec<_>>().join(" ")
}

fn is_further_outage(row: Row) -> bool {
    let field = row.get("actual_capacity").required("the capacity, or 0 for a further outage");
    let actual = field.figure();
    if actual.zip(row.get("capacity_mw").peek()).is_some_and(|(actual, rated)| actual != 0.0 && actual != rated) {
        field.refuse("expected the unit's capacity, or 0 for a further outage of the unit above");
    }
    actual == Some(0.0)
}

/// Stops at the first name whose rows may be several units, and gives both readings. Returns whether there is none.
fn check_sisters(table: &Table, units: &[(String, Vec<Row>)]) -> bool {
    let versions = version_columns(table);
    let others: Vec<usize> = table
        .open_columns()
        .into_iter()
        .filter(|at| !versions.contains(at) && table.content(*at) != Content::Dates)
        .collect();
    let has_outage = |row: &Row| {
        row.get("start").is_given() || row.get("duration").is_given() && row.get("duration").peek() != Some(0.0)
    };
    for (_, rows) in units {
        // A row that leaves the capacity blank says that it belongs to another.
        let rows: Vec<Row> = rows.iter().copied().filter(|row| !row.get("capacity_mw").is_blank()).collect();
        let [first, second, ..] = rows[..] else { continue };
        let differs = |&&at: &&usize| {
            !first.cell(at).is_empty() && rows.iter().any(|row| ![first.cell(at), ""].contains(&row.cell(at)))
        };
        let is_same_request = ["earliest", "latest", "latest_end", "start", "duration"]
            .iter()
            .all(|name| first.get(name).raw() == second.get(name).raw());
        let identifier = others.iter().filter(differs).copied().find(|&at| identifies(table, at, is_same_request));
        let field = second.get("unit");
        let own: Vec<&str> = field.parts().map(|part| part.heading()).collect();
        let as_units = |at: usize| {
            let heading = table.headings()[at].as_str();
            let headings = if is_distinct(table, at) && !is_number(first.cell(at)) {
                vec![heading]
            } else {
                [&own[..], &[heading]].concat()
            };
            table.mapping.column_lines("unit", &headings)
        };
        let same = format!("row {} has this name too", first.number());
        match (identifier, rows.iter().all(has_outage)) {
            (None, false) if versions.iter().any(|at| differs(&at)) => {
                let headings: Vec<_> = versions.iter().map(|&at| &table.headings()[at]).collect();
                field.refuse(format!(
                    "{same}, and {:?} differs, so the table seems to hold each unit's history; to count only the last version, write {}",
                    headings[0],
                    table.mapping.lines("latest_by", &toml_list(&headings))
                ));
            }
            (None, true) => continue,
            (Some(at), true) if table.is_stated("unit") => {
                field.warn(format!("{same}, so this is a further outage of that unit, though {:?} differs", table.headings()[at]));
                return true;
            }
            (Some(at), true) => field.refuse(format!(
                "{same}, and {:?} tells them apart. If they are sister units, write {}\n  If they are outages of one unit, write {}",
                table.headings()[at],
                as_units(at),
                table.mapping.column_lines("unit", &own)
            )),
            (_, false) => {
                // A figure that differs is no part of a name.
                let label = others.iter().filter(differs).copied().find(|&at| table.content(at) == Content::Text);
                let sisters = match identifier.or(label) {
                    Some(at) => format!("write {}\n ", as_units(at)),
                    None => "give each a name of its own, or make them one row with a `count`.".into(),
                };
                field.refuse(format!(
                    "{same}, and not each of them is an outage. If they are sister units, {sisters} If they are one unit, delete a row, or leave its capacity blank"
                ));
            }
        }
        return false;
    }
    true
}

/// Whether a column that differs between rows of one name seems to number or label units.
fn identifies(table: &Table, at: usize, is_same_request: bool) -> bool {
    let heading = words(&table.headings()[at]);
    let has = |list: &str| heading.iter().any(|word| list.split(' ').any(|listed| listed == word));
    let cells = || table.rows().map(|row| row.cell(at)).filter(|cell| !cell.is_empty());
    let is_code = || {
        cells().all(|cell| !cell.contains(' ') && cell.contains(char::is_alphabetic))
            && cells().any(|cell| cell.contains(char::is_numeric))
    };
    // A bare "ID" or "No" that never repeats is the row's, unless the rows ask for the very same.
    let numbers_rows = heading.len() == 1 && has("id no nr number") && is_distinct(table, at) && cells().all(is_number);
    let is_named = has(IDENTIFYING) || heading.iter().any(|word| word.len() > 3 && word.ends_with("id"));
    !has(NOT_A_UNIT) && if is_same_request { is_named || is_code() } else { is_named && !numbers_rows }
}

fn is_distinct(table: &Table, at: usize) -> bool {
    let mut seen = HashSet::new();
    table.rows().all(|row| !row.cell(at).is_empty() && seen.insert(row.cell(at)))
}

fn is_number(cell: &str) -> bool {
    cell.parse::<f64>().is_ok()
}
