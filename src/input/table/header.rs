//! Finds a table's header under its titles, and settles which column is which.

use std::cell::OnceCell;
use std::collections::HashSet;

use crate::error::Diagnostic;
use crate::input::notes::Notes;
use crate::input::source::{Grid, HEAD_ROWS};
use crate::input::value::measure::{Measure, Quantity};
use crate::input::value::{is_nothing, words};

use super::Column;
use super::heading::{Claim, Heading, Spec, WEAK};

/// The columns that a kind of table may have.
#[derive(Debug)]
pub(in crate::input) struct Schema {
    pub specs: &'static [Spec],
    /// Of each of these lists, the table must have one column.
    pub required: &'static [&'static [&'static str]],
}

impl Schema {
    /// How many known columns the best of a grid's first rows names.
    pub fn score(&self, grid: &Grid) -> usize {
        self.best_line(grid).map_or(0, |(_, score)| score)
    }

    fn best_line(&self, grid: &Grid) -> Option<(usize, usize)> {
        let mut best = None;
        for line in grid.lines().take(HEAD_ROWS) {
            let names = self.named_in(grid, line);
            if names.len() > best.map_or(0, |(_, most)| most) {
                best = Some((line, names.len()));
            }
            if self.required.iter().all(|any| any.iter().any(|&name| names.contains(name))) && names.len() > 1 {
                return Some((line, names.len()));
            }
        }
        best
    }

    /// The known columns that a line names.
    pub fn named_in(&self, grid: &Grid, line: usize) -> HashSet<String> {
        let texts = grid.texts(line).filter(|text| text.chars().any(char::is_alphabetic));
        texts.filter_map(|text| Some(self.claim(text)?.name)).collect()
    }

    fn claim(&self, text: &str) -> Option<Claim> {
        Heading::new(text).claim(self.specs)
    }

    fn expected(&self) -> String {
        self.required.iter().map(|any| any[0]).collect::<Vec<_>>().join(", ")
    }
}

/// The headings, which may have been written over several lines.
#[derive(Debug)]
pub(super) struct Header {
    pub line: usize,
    /// The first line below it.
    pub end: usize,
    pub texts: Vec<String>,
}

impl Header {
    pub fn find(grid: &Grid, schema: &Schema, notes: &Notes) -> Option<Self> {
        let Some((line, _)) = schema.best_line(grid) else {
            let cause = if grid.lines().is_empty() { "the table is empty" } else { "no row names the columns" };
            notes.error(Diagnostic::new(&grid.file, format!("{cause}; expected a header with {}", schema.expected())));
            return None;
        };
        let mut header = Self::at(grid, line);
        if header.end < grid.lines().end && header.goes_on(grid, schema) {
            header.join(grid, header.end, schema, |own, below| [format!("{own} {below}"), format!("{own} ({below})")]);
            header.end += 1;
        }
        // A title has one cell, and an upper line of headings has several.
        if line > 0 && grid.number(line - 1) + 1 == grid.number(line) && grid.columns(line - 1).len() > 1 {
            header.join(grid, line - 1, schema, |own, above| match Measure::parse(&words(above).concat()) {
                Some(_) if !own.is_empty() => [format!("{own} ({above})"), own.into()],
                _ if schema.claim(own).is_some() => [own.into(), own.into()],
                _ => [format!("{above} {own}"), own.into()],
            });
        }
        Some(header)
    }

    pub fn at(grid: &Grid, line: usize) -> Self {
        Self { line, end: line + 1, texts: grid.texts(line).map(String::from).collect() }
    }

    /// Whether the next line holds units or further headings, where figures would be.
    fn goes_on(&self, grid: &Grid, schema: &Schema) -> bool {
        let own = |column: usize| self.texts.get(column).map_or("", String::as_str);
        let is_name = |column: usize| schema.claim(own(column)).is_some_and(|claim| claim.quantity == Quantity::Text);
        let mut cells =
            grid.texts(self.end).enumerate().filter(|&(column, text)| !is_nothing(text) && !is_name(column));
        let has_figure = |text: &str| text.replace("1/", "").contains(|c: char| c.is_ascii_digit());
        cells.clone().all(|(_, text)| !has_figure(text))
            && cells.any(|(column, text)| {
                let claim = schema.claim(&format!("{} {text}", own(column)));
                claim.is_some_and(|claim| claim.quantity != Quantity::Text && claim.rank < WEAK)
            })
    }

    /// Takes for each column the first spelling that names a known column, or else the second.
    fn join(&mut self, grid: &Grid, line: usize, schema: &Schema, spell: impl Fn(&str, &str) -> [String; 2]) {
        self.texts.resize(self.texts.len().max(grid.columns(line).len()), String::new());
        for (own, other) in self.texts.iter_mut().zip(grid.texts(line)) {
            if !is_nothing(other.trim_matches(['(', ')', '[', ']'])) && other != own {
                let [first, second] = spell(own, other);
                *own = if schema.claim(&first).is_some() { first } else { second }.trim().into();
            }
        }
    }

    /// The known columns. Where several have one name, the first is the one to read.
    pub fn columns(&self, schema: &Schema, note: impl Fn(usize, String) -> Diagnostic, notes: &Notes) -> Vec<Column> {
        let mut claims: Vec<_> =
            self.texts.iter().enumerate().filter_map(|(at, t)| Some((at, schema.claim(t)?))).collect();
        claims.sort_by_key(|(_, claim)| (!claim.is_usable(), claim.rank));
        let mut columns: Vec<Column> = Vec::new();
        for (index, claim) in claims {
            match columns.iter().find(|column| column.claim.name == claim.name) {
                None if !claim.is_usable() => {
                    notes.error(note(index, format!("this unit cannot be used; expected {}", claim.quantity.units())));
                }
                Some(first) if claim.is_usable() => {
                    let (name, other) = (&claim.name, &self.texts[first.index]);
                    let is_label = matches!(claim.quantity, Quantity::Text | Quantity::Moment);
                    let is_weaker = claim.rank >= WEAK && first.claim.rank < WEAK;
                    if claim.rank == first.claim.rank || !(is_label || is_weaker || first.claim.rank == 0) {
                        let message = format!("this and {other:?} may both be `{name}`; rename or remove one of them");
                        notes.error(note(index, message));
                    } else if claim.quantity != Quantity::Text && !is_weaker {
                        notes.warn(note(index, format!("this is ignored, and {other:?} is read as `{name}`")));
                    }
                }
                _ => {}
            }
            columns.push(Column { index, claim, clues: OnceCell::new() });
        }
        columns
    }
}
