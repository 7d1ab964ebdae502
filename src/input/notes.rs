//! Collects what is wrong with the files, so that one run reports all of it.

use std::cell::RefCell;
use std::panic::Location;
use std::path::PathBuf;

use crate::error::{Diagnostic, Error, Result};
use crate::system::limits::MAX_AREAS;

use super::Loaded;
use super::reading::{LeftOut, Reading};
use super::value::names::folded;

/// A file that is wrong in every row is no clearer for a million lines.
const MOST_A_FILE: usize = 100;
const LONGEST_TEXT: usize = 80;

/// Warnings are of one kind where one place in the code gives them.
type Kind = &'static Location<'static>;

#[derive(Debug, Default)]
pub(super) struct Notes {
    errors: RefCell<List>,
    warnings: RefCell<List>,
    /// The warnings that come before all others, and are never cut.
    foremost: RefCell<Vec<Diagnostic>>,
    /// The names of the areas so far, as each was first spelt.
    areas: RefCell<Vec<(String, String)>>,
    pub reading: RefCell<Reading>,
}

impl Notes {
    pub fn error(&self, diagnostic: Diagnostic) {
        self.errors.borrow_mut().add(diagnostic, None);
    }

    pub fn warn(&self, diagnostic: Diagnostic) {
        self.warnings.borrow_mut().add(diagnostic, None);
    }

    /// A warning that folds into the first of its kind about the same column.
    pub fn warn_alike(&self, diagnostic: Diagnostic, kind: Kind) {
        self.warnings.borrow_mut().add(diagnostic, Some(kind));
    }

    pub fn warn_foremost(&self, diagnostic: Diagnostic) {
        self.foremost.borrow_mut().push(diagnostic);
    }

    /// An area's name as the first table spelt it, whatever its case and spacing here.
    pub fn area(&self, name: &str) -> String {
        let (mut areas, key) = (self.areas.borrow_mut(), folded(name));
        let known = areas.iter().find(|(known, _)| *known == key).map(|(_, first)| first.clone());
        if known.is_none() && areas.len() <= MAX_AREAS {
            areas.push((key, name.into()));
        }
        known.unwrap_or(name.into())
    }

    pub fn has_errors(&self) -> bool {
        !self.errors.borrow().0.is_empty()
    }

    pub fn has_error(&self, message: &str) -> bool {
        self.errors.borrow().0.iter().flat_map(|file| &file.notes).any(|note| note.first.message == message)
    }

    pub fn into_errors(self) -> Vec<Diagnostic> {
        self.errors.take().sorted("problems")
    }

    /// Whether further notes on this file would only be counted, so that a costly hint can be left out.
    pub fn is_full(&self, file: &str) -> bool {
        let full = |list: &RefCell<List>| list.borrow().0.iter().any(|f| f.file == file && f.more > 0);
        full(&self.errors) || full(&self.warnings)
    }

    /// The value with its warnings, or every error. A missing value must have been explained by an error.
    pub fn finish<T>(self, value: Option<T>, files: Vec<PathBuf>) -> Result<Loaded<T>> {
        match value {
            _ if self.has_errors() => Err(Error::Input(self.errors.take().sorted("problems"))),
            Some(value) => Ok(Loaded {
                value,
                warnings: [self.foremost.take(), self.warnings.take().sorted("warnings")].concat(),
                files,
                reading: self.reading.take(),
            }),
            None => Err(Error::Internal("a file was refused without a reason".into())),
        }
    }
}

#[derive(Debug, Default)]
struct List(Vec<OfFile>);

#[derive(Debug)]
struct OfFile {
    file: String,
    notes: Vec<Note>,
    more: usize,
}

/// A note, with the others of its kind.
#[derive(Debug)]
struct Note {
    first: Diagnostic,
    kind: Option<Kind>,
    second: Option<Diagnostic>,
    others: LeftOut,
}

impl Note {
    fn new(first: Diagnostic, kind: Option<Kind>) -> Self {
        Self { first, kind, second: None, others: LeftOut::default() }
    }

    fn fold(&mut self, note: Diagnostic) {
        if let Some(row) = note.row.filter(|row| note.row != self.first.row && !self.others.rows.contains(row)) {
            self.others.add(row);
            self.second.get_or_insert(note);
        }
    }

    /// Two are no harder to read than one with a count.
    fn spelt(self) -> Vec<Diagnostic> {
        let Self { first, second, others, .. } = self;
        match others.count {
            0 | 1 => [first].into_iter().chain(second).collect(),
            count => {
                let message = format!("here and in {} ({} in all): {}", others.places(), count + 1, first.message);
                vec![Diagnostic { message, ..first }]
            }
        }
    }
}

impl List {
    fn add(&mut self, note: Diagnostic, kind: Option<Kind>) {
        let Some(of_file) = self.0.iter_mut().find(|known| known.file == note.file) else {
            return self.0.push(OfFile { file: note.file.clone(), notes: vec![Note::new(note, kind)], more: 0 });
        };
        // A cell's first fault is its cause; any other follows from the figure that stood in for it.
        let is_cell = note.row.is_some() && note.column.is_some();
        let mut known = of_file.notes.iter().map(|old| &old.first);
        if known.any(|old| *old == note || is_cell && (old.row, &old.column) == (note.row, &note.column)) {
            return;
        }
        let has_room = of_file.notes.len() < MOST_A_FILE;
        let is_alike = |old: &&mut Note| kind.is_some() && old.kind == kind && old.first.column == note.column;
        match of_file.notes.iter_mut().find(is_alike) {
            Some(old) => old.fold(note),
            None if has_room => of_file.notes.push(Note::new(note, kind)),
            None => of_file.more += 1,
        }
    }

    fn sorted(self, what: &str) -> Vec<Diagnostic> {
        let mut all = Vec::new();
        for OfFile { file, notes, more } in self.0 {
            let mut notes: Vec<_> = notes.into_iter().flat_map(Note::spelt).collect();
            notes.sort_by_key(|note| note.row);
            all.extend(notes);
            if more > 0 {
                all.push(Diagnostic::new(&file, format!("and {more} more {what}")));
            }
        }
        all
    }
}

impl Diagnostic {
    pub(super) fn new(file: &str, message: impl Into<String>) -> Self {
        Self { file: file.into(), row: None, column: None, text: None, message: message.into() }
    }

    pub(super) fn in_row(self, row: usize) -> Self {
        Self { row: Some(row), ..self }
    }

    pub(super) fn in_column(self, heading: &str) -> Self {
        Self { column: Some(shortened(heading)), ..self }
    }

    pub(super) fn about(self, text: &str) -> Self {
        Self { text: (!text.is_empty()).then(|| shortened(text)), ..self }
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Input(vec![diagnostic])
    }
}

pub(super) fn shortened(text: &str) -> String {
    match text.char_indices().nth(LONGEST_TEXT) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}
