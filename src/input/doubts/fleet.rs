//! Rows of the register that are no firm units: stations among their units, and wind, sun or batteries.

use std::collections::{BTreeSet, HashSet};

use crate::input::table::{Content, Row, Table};
use crate::input::value::has_word;
use crate::input::value::names::{Names, folded};
use crate::schedule::figure;

use super::{Doubt, Read, some_of};

/// Words of a heading that sorts plant into kinds.
const SORTING: &str = "type fuel fueltype technology tech category source carrier mover energieträger filière tipo tecnología combustible brennstoff";
/// Words that show it to sort them by something other than their main fuel.
const SECONDARY: &str = "2 3 4 5 6 second secondary backup startup cofire other";
/// Words for plant whose capacity cannot be counted on at the peak.
pub(in crate::input) const NOT_FIRM: &str = "wind wnd onwind offwind windpower pv rtpv solar sun csp photovoltaic \
    photovoltaics battery batteries bess éolien solaire eólica eolica eólico eolico fotovoltaica windenergie photovoltaik";
/// Words for plant that is a store, once it has its `energy_mwh`.
const STORING: &str = "battery batteries bess pumped pumpspeicher phes psh";

/// A row of the register, with its name as names are compared.
struct Listed<'a> {
    row: Row<'a>,
    name: String,
    mw: f64,
}

/// A register may round a station's figure.
fn is_sum(whole: f64, sum: f64) -> bool {
    (whole - sum).abs() <= 0.005 * whole
}

pub(super) fn stations(read: &Read) {
    let (table, mut seen) = (read.units, HashSet::new());
    let listed = table.rows().filter_map(|row| {
        let mw = row.get("capacity_mw").peek().filter(|&mw| mw > 0.0)? * row.get("count").peek().unwrap_or(1.0);
        let name = folded(&row.get("unit").spelling());
        seen.insert(name.clone()).then_some(Listed { row, name, mw })
    });
    let listed: Vec<_> = listed.collect();
    let named = by_name(&listed);
    let (mut sums, whose) = match named.is_empty() {
        false => (named.clone(), "the rows that begin with its name"),
        true => (by_place(&listed), "the rows next to it"),
    };
    sums.sort_unstable();
    let Some(&first) = sums.first() else { return };
    let rows = || sums.iter().map(|&at| listed[at].row);
    let mw = figure(sums.iter().map(|&at| listed[at].mw).sum());
    let names: Vec<_> = rows().map(|row| row.get("unit").spelling()).collect();
    let message = format!(
        "the capacity of {} is the sum of {whose}, so {mw} MW may count twice",
        some_of(names.iter().map(String::as_str))
    );
    let mut doubt = Doubt::new("stations", table, listed[first].row.get("capacity_mw").note(message)).in_rows(rows());
    // The cure must take out these rows and no other.
    let tells_apart = |&at: &usize| {
        let own: HashSet<_> = rows().map(|row| folded(row.cell(at))).collect();
        table.rows().filter(|row| own.contains(&folded(row.cell(at)))).count() == sums.len()
    };
    if let Some(at) = listed[first].row.get("unit").parts().filter_map(|part| part.position()).find(tells_apart) {
        let values = Vec::from_iter(BTreeSet::from_iter(rows().map(|row| row.cell(at))));
        doubt = doubt.cause("such a row sums up units", table.mapping.drop_all_lines(&table.headings()[at], &values));
    }
    let has_outage = rows().any(|row| row.get("duration").is_given() || row.get("start").is_given());
    doubt.stopping(!named.is_empty() && !has_outage).raise();
}

/// The rows such as "Harlow" over "Harlow B1" and "Harlow B2". One with a single unit counts only beside a larger one.
fn by_name(listed: &[Listed]) -> Vec<usize> {
    let mut sorted: Vec<&Listed> = listed.iter().collect();
    sorted.sort_by(|a, b| a.name.cmp(&b.name));
    let units_of = |(at, own): (usize, &Listed)| {
        let after = &sorted[sorted.partition_point(|other| other.name <= own.name)..];
        let longer = after.iter().map_while(|other| Some((other.name.strip_prefix(&own.name)?, other.mw)));
        let units: Vec<f64> =
            longer.filter(|(rest, _)| !rest.starts_with(char::is_alphanumeric)).map(|unit| unit.1).collect();
        is_sum(own.mw, units.iter().sum()).then_some((at, units.len()))
    };
    let sums: Vec<_> = listed.iter().enumerate().filter_map(units_of).collect();
    if sums.iter().any(|&(_, units)| units > 1) { sums.into_iter().map(|(at, _)| at).collect() } else { Vec::new() }
}

/// The rows that sum up those below them, or those above them. As 400 stands beside 200 and 200 in many a fleet, the
/// pattern must run through most of the table, and the sums must be many or have other cells blank than their units.
fn by_place(listed: &[Listed]) -> Vec<usize> {
    let forwards: Vec<usize> = (0..listed.len()).collect();
    let backwards: Vec<usize> = (0..listed.len()).rev().collect();
    let blanks = |at: usize| {
        let row = listed[at].row;
        Vec::from_iter((0..row.table().headings().len()).map(|index| row.cell(index).is_empty()))
    };
    let sums_in = |order: Vec<usize>| {
        let (mut blocks, mut rest) = (Vec::new(), &order[..]);
        while let [head, others @ ..] = rest {
            let running = others.iter().scan(0.0, |sum, &at| {
                *sum += listed[at].mw;
                Some(*sum)
            });
            let mut running = running.take_while(|&sum| sum < 1.01 * listed[*head].mw);
            let units = running.position(|sum| is_sum(listed[*head].mw, sum)).map_or(0, |last| last + 1);
            blocks.extend((units > 0).then(|| (*head, &others[..units])));
            rest = &others[units..];
        }
        let several = || blocks.iter().filter(|(_, units)| units.len() > 1);
        let covered: usize = several().map(|(_, units)| units.len() + 1).sum();
        let stands_out = several().all(|(head, units)| units.iter().all(|&unit| blanks(unit) != blanks(*head)));
        let is_pattern = covered * 3 > listed.len() * 2 && (stands_out && covered > 3 || covered > 8);
        is_pattern.then(|| blocks.iter().map(|(head, _)| *head).collect())
    };
    [forwards, backwards].into_iter().find_map(sums_in).unwrap_or_default()
}

/// The positions of the columns that sort plant into kinds.
pub(in crate::input) fn sorting_columns(table: &Table) -> Vec<usize> {
    let sorts = |&at: &usize| {
        let heading = &table.headings()[at];
        has_word(heading, SORTING) && !has_word(heading, SECONDARY) && table.content(at) == Content::Text
    };
    (0..table.headings().len()).filter(sorts).collect()
}

pub(super) fn firmness(read: &Read) {
    let (table, Some(system)) = (read.units, read.system) else { return };
    let names = Names::new(system.units.iter().map(|unit| unit.name.as_str()));
    // A rating of well under its capacity, or a high chance of being down, shows that the user has thought of it.
    let is_firm = |row: &Row| {
        let name = row.get("unit").spelling();
        names.find(&name).or_else(|| names.find(&format!("{name} 1"))).is_some_and(|at| {
            let unit = &system.units[at];
            let is_derated = system.ratings_of(at).any(|rating| rating.mw < 0.8 * unit.capacity_mw);
            !unit.is_store() && !is_derated && unit.forced_outage_rate.is_none_or(|rate| rate < 0.3)
        })
    };
    let is_doubtful = |kind: &str| has_word(kind, NOT_FIRM) || has_word(kind, STORING);
    let doubted = |at: usize| {
        let is_kept = |kind: &str| table.mapping.keep.iter().any(|entry| entry.value.names(kind));
        let rows = table.rows().filter(|row| is_doubtful(row.cell(at)) && !is_kept(row.cell(at)));
        (at, Vec::from_iter(rows.filter(is_firm)))
    };
    let most = sorting_columns(table).into_iter().rev().map(doubted).max_by_key(|(_, rows)| rows.len());
    let Some((at, rows)) = most.filter(|(_, rows)| !rows.is_empty()) else { return };
    let kinds = Vec::from_iter(BTreeSet::from_iter(rows.iter().map(|row| row.cell(at))));
    let mw =
        rows.iter().filter_map(|row| Some(row.get("capacity_mw").peek()? * row.get("count").peek().unwrap_or(1.0)));
    let message = format!(
        "{} MW of {} count as firm, and so as fully there at every peak{}",
        figure(mw.sum()),
        some_of(kinds.iter().copied()),
        if kinds.iter().any(|kind| has_word(kind, STORING)) { "; a store needs its `energy_mwh`" } else { "" }
    );
    table.mark_explained(at);
    Doubt::new("firm", table, table.note_on_heading(at, message))
        .in_rows(rows)
        .cause("they are no firm capacity", table.mapping.drop_all_lines(&table.headings()[at], &kinds))
        .raise();
}
