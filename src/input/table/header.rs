//! Finds a table's header under its titles, and settles which column is which.

use std::collections::HashSet;

use crate::error::Diagnostic;
use crate::input::notes::Notes;
use crate::input::source::{Grid, HEAD_ROWS};
use crate::input::value::date::Day;
use crate::input::value::measure::{Measure, Quantity};
use crate::input::value::names::folded;
use crate::input::value::number::Number;
use crate::input::value::{is_nothing, words};

use super::heading::{Claim, WEAK};
use super::{Column, Mapping, Schema};

/// What a stated heading counts for, against 1 for a synonym.
const STATED: usize = 100;

/// The headings that mean something in a table: the schema's, and those that the user states.
#[derive(Debug, Clone, Copy)]
pub(super) struct Vocabulary<'a> {
    pub schema: &'a Schema,
    pub mapping: &'a Mapping,
}

impl Vocabulary<'_> {
    pub fn states(self, heading: &str) -> bool {
        !heading.is_empty() && self.mapping.columns.iter().any(|entry| entry.value.names(heading))
    }

    /// What a heading is by its own words, unless the user has said otherwise.
    pub fn claim(self, heading: &str) -> Option<Claim> {
        self.schema.claim(heading).filter(|_| !self.mapping.bars(heading) && !self.states(heading))
    }

    /// The line that is most like a header, with its score.
    pub fn best_line(self, grid: &Grid) -> Option<(usize, usize)> {
        let (mut best, mut is_complete) = (None, false);
        for line in grid.lines().take(HEAD_ROWS) {
            let names = self.schema.named_in(grid, line);
            let stated =
                self.mapping.columns.iter().filter(|entry| grid.texts(line).any(|text| entry.value.names(text)));
            let score = names.len() + STATED * stated.count();
            let has_all = self.mapping.columns.is_empty() && self.is_complete(&names);
            // A line with all that is required is the header, unless the very next is a better one.
            if has_all && !is_complete || score > best.map_or(0, |(_, most)| most) && (has_all || !is_complete) {
                best = Some((line, score));
            }
            if is_complete {
                break;
            }
            is_complete = has_all;
        }
        best
    }

    fn is_complete(self, names: &HashSet<String>) -> bool {
        names.len() > 1 && self.schema.required.iter().all(|any| any.iter().any(|&name| names.contains(name)))
    }
}

/// The headings, which may have been written over several lines.
#[derive(Debug)]
pub(super) struct Header {
    pub file: String,
    pub line: usize,
    /// The first line below it.
    pub end: usize,
    pub texts: Vec<String>,
    /// By column, the cell in the header's own line, and those in any further line above and below it.
    own: Vec<String>,
    above: Vec<String>,
    below: Vec<String>,
}

impl Header {
    pub fn find(grid: &Grid, vocabulary: Vocabulary, notes: &Notes) -> Option<Self> {
        let schema = vocabulary.schema;
        let widest = widest_words(grid);
        // A line that names one column by chance, as a title may, says less than the table's shape does.
        let named = vocabulary.best_line(grid).filter(|&(line, score)| score > 1 || widest.is_none_or(|at| at == line));
        let Some(line) = named.map(|(line, _)| line).or(widest) else {
            if let Some(header) = Self::of_bare_series(grid, schema) {
                let message =
                    "no row names the columns, so they are taken for a time and its MW; to confirm it, add a header";
                notes.warn(Diagnostic::new(&grid.file, message));
                return Some(header);
            }
            let cause = if grid.lines().is_empty() { "the table is empty" } else { "no row names the columns" };
            notes.error(Diagnostic::new(&grid.file, format!("{cause}; expected a header with {}", schema.expected())));
            return None;
        };
        let mut header = Self::at(grid, line);
        if header.end < grid.lines().end && header.goes_on(grid, schema) {
            header.below = grid.texts(header.end).map(String::from).collect();
            header.join(grid, header.end, schema, |own, below| match own.is_empty() || schema.knows(own) {
                true => [format!("{own} {below}"), format!("{own} ({below})")],
                false => [format!("{own} {below}"), own.into()],
            });
            header.end += 1;
        }
        // A title has one cell, and an upper line of headings has several.
        if line > 0 && grid.number(line - 1) + 1 == grid.number(line) && grid.columns(line - 1).len() > 1 {
            header.above = grid.texts(line - 1).map(String::from).collect();
            header.join(grid, line - 1, schema, |own, above| match Measure::parse(&words(above).concat()) {
                Some(_) if !own.is_empty() => [format!("{own} ({above})"), own.into()],
                _ if schema.claim(own).is_some() => [own.into(), own.into()],
                _ => [format!("{above} {own}"), own.into()],
            });
        }
        Some(header)
    }

    /// Two columns of times and figures can be read in only one way.
    fn of_bare_series(grid: &Grid, schema: &Schema) -> Option<Self> {
        let [["time", ..], [figures, ..]] = schema.required else { return None };
        let is_bare = |line: usize| match Vec::from_iter(grid.texts(line))[..] {
            [time, figure] => Day::parse(time).is_some() && Number::parse(figure).is_some(),
            _ => false,
        };
        let texts = vec!["time".to_owned(), (*figures).into()];
        grid.lines().next().is_some_and(is_bare).then(|| Self {
            end: 0,
            own: texts.clone(),
            texts,
            ..Self::at(grid, 0)
        })
    }

    pub fn at(grid: &Grid, line: usize) -> Self {
        let texts: Vec<_> = grid.texts(line).map(String::from).collect();
        let (above, below) = Default::default();
        Self { file: grid.file.clone(), line, end: line + 1, own: texts.clone(), texts, above, below }
    }

    /// The columns that go by this heading: as it stands, or else with the line above or below it.
    pub fn positions(&self, heading: &str) -> Vec<usize> {
        let cell = |line: &[String], index: usize| line.get(index).cloned().unwrap_or_default();
        let all = |fits: &dyn Fn(usize) -> bool| Some((0..self.texts.len()).filter(|&at| fits(at)).collect::<Vec<_>>());
        let loose = folded(heading);
        let spellings = |at: usize| {
            let (above, own, below) = (cell(&self.above, at), cell(&self.own, at), cell(&self.below, at));
            [format!("{above} {own}"), format!("{own} {below}"), own, self.texts[at].clone()]
        };
        let exact = all(&|at| self.own.get(at).is_some_and(|own| own == heading)).filter(|found| !found.is_empty());
        exact.or_else(|| all(&|at| spellings(at).iter().any(|text| folded(text) == loose))).unwrap_or_default()
    }

    /// A column's heading, with the unit that a line above or below gives it.
    pub fn with_unit(&self, index: usize) -> String {
        let text = &self.texts[index];
        let mut lines = [&self.below, &self.above].into_iter().filter_map(|line| line.get(index));
        match lines.find(|cell| is_measure(cell) && self.own.get(index) == Some(text)) {
            Some(unit) => format!("{text} ({unit})"),
            None => text.clone(),
        }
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
                let has_figures_below =
                    || self.end + 1 < grid.lines().end && has_figure(grid.cell(self.end + 1, column).text);
                claim.is_some_and(|claim| claim.quantity != Quantity::Text && claim.rank < WEAK)
                    || is_measure(text) && has_figures_below()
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

    /// The columns that synonyms name, beside the `stated` ones. Where several have one name, the first is the one to read.
    pub fn columns(
        &self,
        vocabulary: Vocabulary,
        stated: &[Column],
        note: impl Fn(usize, String) -> Diagnostic,
        notes: &Notes,
    ) -> Vec<Column> {
        let is_taken = |index: usize, claim: &Claim| {
            stated.iter().flat_map(Column::parts).any(|part| part.index == Some(index) || part.claim.name == claim.name)
        };
        let claims = self.texts.iter().enumerate().filter_map(|(at, text)| Some((at, vocabulary.claim(text)?)));
        let mut claims: Vec<_> = claims.filter(|(at, claim)| !is_taken(*at, claim)).collect();
        claims.sort_by_key(|(_, claim)| (!claim.is_usable(), claim.rank));
        let mut columns: Vec<Column> = Vec::new();
        for (index, claim) in claims {
            let first = columns.iter().find(|column| column.claim.name == claim.name).filter(|_| claim.is_usable());
            if let Some(Column { index: Some(at), claim: first, .. }) = first {
                let (name, other) = (&claim.name, &self.texts[*at]);
                if claim.rivals(first) {
                    let cure = match vocabulary.mapping.section.is_empty() || *other == self.texts[index] {
                        true => "rename or remove one of them".into(),
                        false => format!("to take that one, write {}", vocabulary.mapping.column_lines(name, &[other])),
                    };
                    notes.error(note(index, format!("this and {other:?} may both be `{name}`; {cure}")));
                }
            }
            columns.push(Column::new(Some(index), claim));
        }
        columns
    }
}

fn is_measure(text: &str) -> bool {
    let unit = words(text).concat();
    !unit.is_empty()
        && Measure::parse(&unit).is_some_and(|measure| !matches!(measure, Measure::Count | Measure::Price(_, -2)))
}

/// The header of a table whose headings are all unknown: the first line of words that is about as wide as any.
fn widest_words(grid: &Grid) -> Option<usize> {
    let filled = |line: usize| grid.texts(line).filter(|text| !text.is_empty());
    let widest = grid.lines().take(HEAD_ROWS).map(|line| filled(line).count()).max().filter(|&widest| widest > 1)?;
    let line = grid
        .lines()
        .take(HEAD_ROWS)
        .find(|&line| filled(line).count() * 5 > widest * 3 || widest == 2 && grid.columns(line).len() == 2)?;
    filled(line).any(|text| text.starts_with(char::is_alphabetic)).then_some(line)
}
