//! Drafts the settings for files as their publishers wrote them.
//!
//! `kind` tells a register from a series from an outage list by their contents. The other modules fill in the columns
//! that are sure, and list the candidates for the rest. A guess is never filled in: a wrong one is worse than none.

mod columns;
mod kind;
mod list;
mod proposal;
mod register;
mod series;
mod text;

pub(crate) use proposal::{Choice, Offer, Proposal, Source, TableProposal};

use crate::error::{Error, Result};

use super::notes::Notes;
use super::part::{Part, SETTINGS_NAMES};
use super::parts::{base_name, table_stem};
use super::settings::{self, Document};
use super::source::{self, Grid, Workbook};
use super::table::mapping::toml_key;
use super::table::{Mapping, Schema, Table};
use super::value::words;

/// A text file or a sheet, with its cells.
struct Found {
    source: Source,
    grid: Grid,
    is_hidden: bool,
}

impl Found {
    /// Whether its file or sheet has one of these names.
    fn is_named(&self, names: &[&str]) -> bool {
        let stem = table_stem(&self.source.file).unwrap_or(&self.source.file);
        let own = [self.source.sheet.as_deref(), Some(stem).filter(|_| self.source.sheet.is_none())];
        own.into_iter().flatten().any(|own| names.iter().any(|name| words(own) == [*name]))
    }

    /// Looks at it as a table of this schema under a mapping. Its faults are for the reader to report later.
    fn survey<T>(&self, schema: &Schema, mapping: &Mapping, look: impl FnOnce(&mut Table) -> Option<T>) -> Option<T> {
        look(&mut Table::surveyed(&self.grid, schema, mapping, &Notes::default())?)
    }
}

/// The documented name of each table that a system may have.
pub(crate) fn table_names() -> impl Iterator<Item = &'static str> {
    Part::ALL.iter().map(|part| part.name())
}

/// Drafts the settings for these files, each with its name.
/// `roles` pairs a file or sheet with the name of its table where the user has said so, or with "" to leave it out.
pub(crate) fn propose(files: &[(String, Vec<u8>)], roles: &[(Source, String)]) -> Result<Proposal> {
    let (mut proposal, mut all) = (Proposal::default(), Vec::new());
    for (name, bytes) in files {
        all.extend(tables_in(base_name(name), bytes)?);
    }
    if let Some(at) = all.iter().position(|found| found.is_named(SETTINGS_NAMES) && !found.is_hidden) {
        let found = all.remove(at);
        proposal.settings = carried_settings(&found.grid);
        proposal.carried = Some(found.source);
    }
    let role = |found: &Found| roles.iter().find(|(source, _)| *source == found.source).map(|(_, table)| table);
    // What the user has placed comes first, then what its name places, and hidden sheets last.
    all.sort_by_key(|found| (role(found).is_none(), found.is_hidden, kind::by_name(found).is_none()));
    let mut parts: Vec<Option<Part>> = all
        .iter()
        .map(|found| match role(found) {
            Some(table) => Part::ALL.iter().copied().find(|part| part.name() == table),
            None => kind::of(found),
        })
        .collect();
    // A list of outages that gives capacities too is a whole units table, where there is no register.
    if !parts.contains(&Some(Part::Units))
        && let Some(at) = (0..all.len()).find(|&at| parts[at] == Some(Part::Outages) && kind::has_capacity(&all[at]))
    {
        parts[at] = Some(Part::Units);
    }
    let of_part =
        |part: Part| all.iter().zip(&parts).filter(move |(_, own)| **own == Some(part)).map(|(found, _)| found);
    let mut names = Vec::new();
    for &part in Part::ALL {
        let mut candidates: Vec<_> = of_part(part).collect();
        if part == Part::Units && candidates.len() > 1 {
            let is_placed = |found: &Found| role(found).is_some() || kind::by_name(found).is_some();
            candidates.sort_by_cached_key(|found| {
                (!is_placed(found), found.is_hidden, !is_placed(found) && !register::has_own_names(found))
            });
        }
        let (used, rivals) = series::end_to_end(part, candidates);
        let Some(&first) = used.first() else { continue };
        let table = match part {
            Part::Units => register::propose(first, of_part(Part::Outages).next(), &mut names),
            Part::Outages => list::propose(first, &names),
            _ => series::propose(part, &used, &mut proposal).or_else(|| columns::propose(part, first)),
        };
        let Some(table) = table else {
            proposal
                .unused
                .extend(of_part(part).map(|found| (found.source.clone(), "as no row names its columns".into())));
            continue;
        };
        let reason = format!("though it could be the {} table in place of {}", part.name(), first.source);
        proposal.unused.extend(rivals.into_iter().map(|rival| (rival.source.clone(), reason.clone())));
        proposal
            .tables
            .push(TableProposal { sources: used.iter().map(|found| found.source.clone()).collect(), ..table });
    }
    let unknown = all.iter().zip(&parts).filter(|(_, part)| part.is_none());
    proposal.unused.extend(unknown.map(|(found, _)| match role(found) {
        Some(_) => (found.source.clone(), "as was chosen".into()),
        None => (found.source.clone(), "as it is no register, series or outage list".into()),
    }));
    Ok(proposal)
}

fn tables_in(file: &str, bytes: &[u8]) -> Result<Vec<Found>> {
    source::check_size(file, bytes.len())?;
    let source = |sheet: Option<String>| Source { file: file.into(), sheet };
    let Some(mut book) = Workbook::open(file, bytes)? else {
        let schemas = || Part::ALL.iter().flat_map(|part| [Some(part.schema()), part.series_schema()]).flatten();
        let score = |grid: &Grid| schemas().map(|schema| schema.score(grid)).max().unwrap_or(0);
        // What is no text at all, such as a PDF, is passed over as any file without a table is.
        let grid = match source::grid(file, bytes, score, &Notes::default()) {
            Err(Error::Input(_)) => Grid::new(file, None),
            grid => grid?,
        };
        return Ok(vec![Found { source: source(None), grid, is_hidden: false }]);
    };
    let sheets = book.sheets().into_iter();
    sheets
        .map(|sheet| {
            Ok(Found { grid: book.sheet(&sheet.name)?, source: source(Some(sheet.name)), is_hidden: sheet.is_hidden })
        })
        .collect()
}

/// A workbook's own settings, which the drafted ones take the place of. Those of tables are drafted afresh.
fn carried_settings(grid: &Grid) -> Vec<Offer> {
    let document = Document::of_sheet(grid, settings::is_section, &Notes::default());
    let is_of_table = |name: &String| Part::ALL.iter().any(|part| part.name().eq_ignore_ascii_case(name));
    let plain =
        document.settings.iter().filter(|setting| !is_of_table(&setting.path[0]) && !setting.value.text().is_empty());
    plain
        .map(|setting| {
            let key: Vec<_> = setting.path.iter().map(|name| toml_key(name)).collect();
            Offer::new("", key.join("."), setting.value.toml()).taken()
        })
        .collect()
}
