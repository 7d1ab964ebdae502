//! Columns that are not read, and would change the system: a status, a count, a derate or a version.
//!
//! `ignore = "*"` ends none of these doubts. Only a heading that `ignore` names is taken to have been looked at.

use std::collections::{BTreeSet, HashMap};

use crate::input::table::mapping::{both_lines, toml_list};
use crate::input::table::{Content, Row, Table};
use crate::input::value::names::Names;
use crate::input::value::number::Number;
use crate::input::value::status::counts;
use crate::input::value::{is_nothing, words};

use super::{Doubt, Read, some_of};

const LOST: &str = "lost loss reduction reduced curtailment curtailed unavailable unavail derate derated derating \
    indisponible ausfall nichtverfügbar 低下量";
const AVAILABLE: &str = "avail available availability remaining residual disponible verfügbar";
/// Words that show MW to be the unit's own.
const WHOLE: &str =
    "nominal installed nameplate rated max maximum pmax maximale min minimum pmin normal registered qualifying";

pub(super) fn of_system(read: &Read) {
    status(read.units, false);
    count(read.units);
    let Some(list) = read.outages else { return };
    status(list, true);
    versions(list);
    if let Some(system) = read.system {
        let names = Names::new(system.units.iter().map(|unit| unit.name.as_str()));
        derates(list, |row| Some(system.units[names.find(&row.get("unit").spelling())?].capacity_mw));
    }
}

/// Raises a doubt about an unread column, which then needs no place in the warning about the others.
fn raise(doubt: Doubt, at: usize) {
    let table = doubt.table;
    if doubt.raise() {
        table.mark_explained(at);
    }
}

pub(super) fn status<'a>(table: &'a Table<'a>, is_of_outages: bool) {
    for at in table.open_columns() {
        let mut verdicts = HashMap::new();
        let cells = || table.rows().map(|row| row.cell(at)).filter(|cell| !is_nothing(cell));
        // Free text is no status, and would take long to look through.
        let mut known = 0;
        for cell in cells().take(2000) {
            known += usize::from(verdicts.entry(cell).or_insert_with(|| counts(cell, is_of_outages)).is_some());
        }
        // "CN" and "RE" are a country and a region too.
        let is_telling =
            |(cell, verdict): (&&str, &Option<bool>)| verdict.is_some_and(|counts| counts || cell.len() > 2);
        if known * 2 <= cells().take(2000).count() || !verdicts.iter().any(is_telling) {
            continue;
        }
        let is_gone = |row: &Row<'a>| {
            *verdicts.entry(row.cell(at)).or_insert_with(|| counts(row.cell(at), is_of_outages)) == Some(false)
        };
        let rows: Vec<Row> = table.rows().filter(is_gone).collect();
        let gone = Vec::from_iter(BTreeSet::from_iter(rows.iter().map(|row| row.cell(at))));
        if !gone.is_empty() {
            let message =
                format!("this column is not read, so rows count that it calls {}", some_of(gone.iter().copied()));
            let lines = table.mapping.drop_all_lines(&table.headings()[at], &gone);
            let doubt = Doubt::new("status", table, table.note_on_heading(at, message));
            raise(doubt.in_rows(rows).cause("they are to be left out", lines), at);
        }
    }
}

/// Whether the column at this position is headed like a number of units, and holds small whole numbers that are not all 1.
pub(in crate::input) fn count_column(table: &Table, at: usize) -> bool {
    let cells = || table.rows().filter(|row| !is_nothing(row.cell(at))).map(|row| row.figure_at(at));
    table.is_headed(at, "units sets blocks generators machines quantity qty count anzahl nombre unidades")
        && !table.is_headed(at, "id code name mw outages starts")
        && cells().all(|figure| figure.is_some_and(|count| count.fract() == 0.0 && (0.0..=200.0).contains(&count)))
        && cells().any(|figure| figure != Some(1.0))
}

fn count(table: &Table) {
    let has_sets = table.has("count") || table.rows().any(|row| row.get("capacity_mw").sets().is_some());
    let Some(at) = table.open_columns().into_iter().find(|&at| !has_sets && count_column(table, at)) else { return };
    let message = "this column is not read, so each row is one unit, though it seems to count several";
    let doubt = Doubt::new("count", table, table.note_on_heading(at, message.into()))
        .in_rows(table.rows().filter(|row| row.figure_at(at).is_some_and(|count| count != 1.0)))
        .cause("each has the row's capacity", table.mapping.column_lines("count", &[&table.headings()[at]]));
    // A count that is given only here and there mostly stands beside the capacity of the whole station.
    let is_mendable = table.rows().all(|row| Number::parse(row.cell(at)).is_some());
    raise(Doubt { is_mendable, ..doubt }, at);
}

/// The unread columns of figures whose headings say that they are what an outage takes, or what it leaves.
pub(in crate::input) fn depth_columns(table: &Table) -> Vec<(&'static str, usize)> {
    let depth = |at: usize| {
        let is_other = table.is_headed(at, "mwh gwh energy hours percent id code factor cost");
        // "Available MW after derate" is what is left, and "unavailable" holds "available".
        let is_left =
            table.is_headed(at, AVAILABLE) && !table.is_headed(at, "unavailable indisponible nichtverfügbar not non");
        let name = if is_left { "available_mw" } else { "lost_mw" };
        let says_so = is_left || table.is_headed(at, LOST) || table.is_headed(at, AVAILABLE);
        (says_so && !is_other && table.content(at) == Content::Numbers).then_some((name, at))
    };
    table.open_columns().into_iter().filter_map(depth).collect()
}

/// `capacity` gives that of a row's unit.
pub(super) fn derates(table: &Table, capacity: impl Fn(Row) -> Option<f64>) {
    if table.has("lost_mw") || table.has("available_mw") {
        return;
    }
    let named = depth_columns(table);
    let in_mw =
        table.open_columns().into_iter().filter(|&at| table.power_at(at).is_some() && !table.is_headed(at, WHOLE));
    for at in named.iter().map(|&(_, at)| at).chain(in_mw) {
        let name = named.iter().find(|own| own.1 == at).map(|own| own.0);
        let (scale, most) = (table.power_at(at).unwrap_or(1.0), if name.is_some() { 0.99 } else { 0.8 });
        let is_partial = |row: &Row| {
            let is_below = |mw: f64| capacity(*row).map_or(name.is_some(), |whole| mw * scale < most * whole);
            row.figure_at(at).is_some_and(|mw| mw > 0.0 && is_below(mw))
        };
        let rows: Vec<Row> = table.rows().filter(is_partial).collect();
        if rows.is_empty() {
            continue;
        }
        let message =
            "this column is not read, so each outage takes its whole unit, though these MW seem to be a part of it";
        let mut doubt = Doubt::new("derates", table, table.note_on_heading(at, message.into())).in_rows(rows);
        for (column, cause) in [("lost_mw", "they are what is lost"), ("available_mw", "they are what is left")] {
            let lines = table.mapping.column_lines(column, &[&table.headings()[at]]);
            doubt = match name {
                Some(name) if name != column => doubt,
                _ => doubt.cause(cause, lines),
            };
        }
        return raise(Doubt { is_mendable: name.is_some(), ..doubt }, at);
    }
}

/// The unread columns that order the versions of a row: first the days from which they hold, then their numbers,
/// and failing both, when they were written.
pub(in crate::input) fn version_columns(table: &Table) -> Vec<usize> {
    let headed = |listed: &str, content: Content| {
        let fits = |&at: &usize| table.is_headed(at, listed) && table.content(at) == content;
        table.open_columns().into_iter().find(fits)
    };
    let effective = headed("effective valid validfrom gültig", Content::Dates);
    let number = headed("version revision rev", Content::Numbers);
    let written = headed("update updated changed publish publication modified report createddoctime", Content::Dates);
    effective.into_iter().chain(number.or(written)).collect()
}

/// A market's notices repeat an outage each time that it changes, and the old dates would count beside the new.
fn versions(table: &Table) {
    let by = version_columns(table);
    let is_known = |at: usize| table.synonym_at(at).is_some_and(|name| name == "notice");
    let names_notice = |&at: &usize| {
        let is_id = table.is_headed(at, "id mrid identifi identifiant")
            || words(&table.headings()[at]).concat().ends_with("id");
        is_known(at)
            || is_id && !table.is_headed(at, "unit resource asset plant station generator participant area eic duid")
    };
    let notices = table.position("notice").into_iter().chain(table.open_columns().into_iter().filter(names_notice));
    for notice in notices.filter(|_| !by.is_empty() && table.mapping.latest_by.is_none()) {
        let (mut seen, version) =
            (HashMap::new(), |row: &Row| Vec::from_iter(by.iter().map(|&at| row.cell(at).to_owned())));
        let is_revised = |row: &Row| {
            let key = (row.cell(notice).to_owned(), row.get("unit").spelling());
            !row.cell(notice).is_empty() && *seen.entry(key).or_insert_with(|| version(row)) != version(row)
        };
        let rows: Vec<Row> = table.rows().filter(is_revised).collect();
        let Some(first) = rows.first() else { continue };
        let headings: Vec<_> = by.iter().map(|&at| table.headings()[at].as_str()).collect();
        let message = format!("this notice comes in several revisions under {:?}, and every row counts", headings[0]);
        let mut lines = table.mapping.lines("latest_by", &toml_list(&headings));
        if !is_known(notice) && !table.has("notice") {
            lines = both_lines(&lines, &table.mapping.column_lines("notice", &[&table.headings()[notice]]));
        }
        let note = table.note_on_heading(notice, message).in_row(first.number()).about(first.cell(notice));
        return raise(Doubt::new("versions", table, note).in_rows(rows).cause("only the last counts", lines), by[0]);
    }
}
