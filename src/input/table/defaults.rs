//! The value of a blank cell: one for the whole column, or one for each value of another, such as the technology.

use std::collections::BTreeSet;

use crate::input::value::is_nothing;
use crate::input::value::names::folded;

use super::mapping::{Entry, toml_array};
use super::stated::Statement;
use super::{Column, Row, Stated, Table};

/// The key that names the other column.
const BY: &str = "by";
/// The key of the default for any other value.
const OTHERS: &str = "*";

#[derive(Debug, Default)]
pub(super) struct Defaults {
    /// The position of the column that they go by, and the setting that names it.
    by: Option<(usize, Stated)>,
    /// Each with its value of that column, [`folded`].
    each: Vec<(String, Stated)>,
    otherwise: Option<Stated>,
}

impl Defaults {
    pub fn of(&self, row: Row) -> Option<&Stated> {
        let kind = self.by.as_ref().map(|&(at, _)| folded(row.cell(at)));
        let own = self.each.iter().find(|(known, _)| Some(known) == kind.as_ref());
        own.map(|(_, value)| value).or(self.otherwise.as_ref())
    }

    /// "4", or "by Technology".
    pub fn describe(&self) -> String {
        match (&self.by, &self.otherwise) {
            (Some((_, heading)), _) => format!("by {}", heading.text()),
            (None, value) => value.as_ref().map_or("", Stated::text).into(),
        }
    }

    pub fn position(&self) -> Option<usize> {
        self.by.as_ref().map(|&(at, _)| at)
    }
}

impl Statement<'_> {
    /// Gives columns their `defaults`, and adds those that have nothing else.
    pub fn apply_defaults(&self, columns: &mut Vec<Column>) {
        for entry in &self.mapping.defaults {
            let Some(claim) = self.known(entry) else { continue };
            let at = columns.iter().position(|column| column.claim.name == claim.name).unwrap_or_else(|| {
                columns.push(Column { is_stated: true, ..Column::new(None, claim) });
                columns.len() - 1
            });
            // A list is a profile, as in `crew = [10, 8, 4]`.
            let value = Stated { texts: vec![entry.value.texts.join(" ")], ..entry.value.clone() };
            let names_column = |other: &Entry| other.key == entry.key && other.label.as_deref() == Some(BY);
            let defaults = columns[at].default.get_or_insert_default();
            match entry.label.as_deref() {
                None | Some(OTHERS) => defaults.otherwise = Some(value),
                Some(BY) => defaults.by = self.position(value.text(), &value).zip(Some(value)),
                Some(kind) if self.mapping.defaults.iter().any(names_column) => {
                    defaults.each.push((folded(kind), value))
                }
                Some(_) => self.notes.error(value.note(
                    "expected one value, or the heading that the values go by, as in { by = \"Technology\", Coal = 4 }",
                )),
            }
        }
    }
}

impl Table<'_> {
    /// Warns of the kinds of row that defaults by a column leave blank, as a misspelt one would.
    pub(super) fn check_defaults(&self) {
        for column in &self.columns {
            let Some((at, setting)) = column.default.as_ref().and_then(|defaults| defaults.by.as_ref()) else {
                continue;
            };
            let blank = self.rows().filter(|row| {
                let field = row.field(Some(column));
                !field.is_default() && is_nothing(field.raw())
            });
            let kinds = Vec::from_iter(BTreeSet::from_iter(blank.map(|row| row.cell(*at))).into_iter().take(12));
            if !kinds.is_empty() {
                self.notes.warn(setting.note(format!(
                    "`{}` has no default for {}, and stays blank there; give each a value, or \"{OTHERS}\" one for all others",
                    column.claim.name,
                    toml_array(&kinds)
                )));
            }
        }
    }
}
