//! The files of a list, end to end as one table.

use crate::error::{Diagnostic, Result};
use crate::input::notes::Notes;
use crate::input::source::{Grid, Kind};
use crate::input::value::names::folded;

use super::header::{Header, Vocabulary};
use super::{Mapping, Schema};

/// One grid with the rows of all these, matched by heading. Each row remembers its file and its number there.
pub(in crate::input) fn joined(
    mut grids: Vec<Grid>,
    schema: &Schema,
    mapping: &Mapping,
    notes: &Notes,
) -> Result<Option<Grid>> {
    if grids.len() < 2 {
        return Ok(grids.pop());
    }
    let vocabulary = Vocabulary { schema, mapping };
    let headers: Vec<_> = grids.iter().map(|grid| Header::find(grid, vocabulary, notes)).collect();
    let Some(headers) = headers.into_iter().collect::<Option<Vec<_>>>() else { return Ok(None) };
    let mut all: Vec<(Key, String)> = Vec::new();
    for header in &headers {
        for (key, index) in keys(header).into_iter().zip(0..) {
            if !all.iter().any(|(known, _)| *known == key) {
                let is_stated = vocabulary.states(&header.texts[index]);
                all.push((key, if is_stated { header.texts[index].clone() } else { header.with_unit(index) }));
            }
        }
    }
    let mut whole = Grid::new(&grids[0].file, grids[0].delimiter);
    whole.room = grids[0].room;
    for (column, (_, heading)) in all.iter().enumerate() {
        whole.push(grids[0].number(headers[0].line), column, heading, Kind::Text)?;
    }
    whole.set_width(grids[0].number(headers[0].line), all.len());
    for (grid, header) in grids.into_iter().zip(&headers) {
        let own = keys(header);
        let sources: Vec<_> = all.iter().map(|(key, _)| own.iter().position(|own| own == key)).collect();
        for ((_, heading), _) in all.iter().zip(&sources).filter(|(_, source)| source.is_none()) {
            if vocabulary.states(heading) || vocabulary.claim(heading).is_some() {
                let message = format!("the column {heading:?} is missing; expected it in every file of the list");
                notes.error(Diagnostic::new(&grid.file, message).in_row(grid.number(header.line)));
            }
        }
        whole.begin_file(&grid.file);
        for line in header.end..grid.lines().end {
            // Cells past the header stay past it, where they are reported.
            for (column, source) in
                sources.iter().copied().chain((own.len()..grid.columns(line).end).map(Some)).enumerate()
            {
                let cell = source.map(|source| grid.cell(line, source)).unwrap_or_default();
                whole.push(grid.number(line), column, cell.text, cell.kind)?;
            }
        }
    }
    Ok(Some(whole))
}

/// A heading with its unit, and how many like it come before.
type Key = (String, usize);

fn keys(header: &Header) -> Vec<Key> {
    let mut seen = std::collections::HashMap::new();
    let key = |index: usize| {
        let heading = folded(&header.with_unit(index));
        let count = seen.entry(heading.clone()).and_modify(|count| *count += 1).or_insert(0);
        (heading, *count)
    };
    (0..header.texts.len()).map(key).collect()
}
