//! What surrounds the data: missing and misspelt columns, remarks, totals, and cells that have slipped.

use crate::error::Diagnostic;
use crate::input::value::number::Number;
use crate::input::value::words;

use super::heading::{Heading, Spec};
use super::{Schema, Table};

/// Whether a label, such as "Total" or "Subtotal coal", may head a row that sums up others.
pub(in crate::input) fn is_total(label: &str) -> bool {
    const TOTALS: &str = "total totals subtotal sum summe gesamt insgesamt somme suma totaal totale average mean";
    let is_word = |word: &String| TOTALS.split(' ').any(|total| total == word);
    label.starts_with(|c: char| !c.is_ascii_digit()) && {
        let words = words(label);
        words.first().is_some_and(is_word) || words.last().is_some_and(is_word)
    }
}

impl Table<'_> {
    /// Reports the required columns that are missing, and warns of others that seem misspelt.
    pub(super) fn check_columns(&self, schema: &Schema) -> bool {
        let absent = || schema.specs.iter().filter(|spec| !self.has(spec.name));
        let resembling = |index: usize| Heading::new(&self.header.texts[index]).resembles(absent());
        let near: Vec<(usize, &Spec)> = self.unknown().filter_map(|index| Some((index, resembling(index)?))).collect();
        let missing: Vec<_> = schema.required.iter().filter(|any| !any.iter().any(|name| self.has(name))).collect();
        for name in missing.iter().map(|any| any[0]) {
            let cure = match near.iter().find(|(_, spec)| spec.name == name) {
                Some(&(index, _)) => format!("if {:?} is that column, rename it", self.header.texts[index]),
                None => "add it to the header".into(),
            };
            let message = format!("the column `{name}` is missing; {cure}");
            self.notes.error(Diagnostic::new(self.file(), message).in_row(self.grid.number(self.header.line)));
        }
        // A column that the table can do without, because it has its alternative, was not meant.
        for (index, spec) in near.into_iter().filter(|(_, spec)| !schema.required.concat().contains(&spec.name)) {
            let message = format!("this column is ignored; if it is `{}`, rename it", shown(spec));
            self.notes.warn(self.note_on_heading(index, message));
        }
        missing.is_empty()
    }

    pub(super) fn check_keys(&self, schema: &Schema) {
        for index in self.unknown() {
            let cure = match Heading::new(&self.header.texts[index]).resembles(schema.specs) {
                Some(spec) => format!("did you mean `{}`?", shown(spec)),
                None => format!("the settings are {}", schema.specs.iter().map(shown).collect::<Vec<_>>().join(", ")),
            };
            self.notes.warn(self.note_on_heading(index, format!("this setting is unknown, and is ignored; {cure}")));
        }
    }

    fn unknown(&self) -> impl Iterator<Item = usize> {
        let is_known = |index: usize| self.columns.iter().any(|column| column.index == index);
        (0..self.header.texts.len()).filter(move |&index| !self.header.texts[index].is_empty() && !is_known(index))
    }

    /// False for a remark, a rule of dashes, the header again, and a row with nothing in any known column.
    pub(super) fn holds_data(&self, line: usize) -> bool {
        const REMARKS: [&str; 9] = ["#", "*", "//", "```", "note", "source", "comment", "exported", "generated"];
        let mut filled = self.grid.texts(line).filter(|text| !text.is_empty());
        let first = filled.next().unwrap_or_default();
        if self.key_rows.is_none() && !first.starts_with(|c: char| c.is_ascii_digit()) {
            let opens = |remark: &str| first.get(..remark.len()).is_some_and(|s| s.eq_ignore_ascii_case(remark));
            let is_remark = REMARKS.into_iter().any(opens) && filled.next().is_none();
            let is_rule = self.grid.texts(line).all(|text| text.chars().all(|c| "-=_:–—".contains(c)));
            if is_remark || is_rule || self.grid.texts(line).eq(self.grid.texts(self.header.line)) {
                return false;
            }
        }
        self.columns.iter().any(|column| !self.grid.cell(line, column.index).text.is_empty())
    }

    /// Reports the cells that stand under no heading: a comma in a figure or a name moves every cell after it.
    /// Those that follow the column `runs_on` belong to it.
    pub fn check_rows(&self, runs_on: Option<&str>) {
        let spill = runs_on.and_then(|name| self.column(name)).map_or(0..0, |column| self.unnamed_after(column.index));
        let (width, last) =
            (self.grid.width(self.header.line), self.columns.iter().map(|c| c.index).max().unwrap_or(0));
        let mut warned = false;
        for &line in &self.lines {
            let is_unnamed = |index: &usize| self.header.texts.get(*index).is_none_or(String::is_empty);
            for index in self.grid.columns(line).filter(is_unnamed).filter(|index| !spill.contains(index)) {
                let text = self.grid.cell(line, index).text;
                let note = |message: &str| self.note_at(line, index, message.into()).about(text);
                if index >= width && !text.is_empty() {
                    let cause = "the row has more cells than the header; put quotes around a figure or name that holds the separator";
                    self.notes.error(note(cause));
                    break;
                } else if !warned && index > 0 && Number::parse(text).is_some() {
                    self.notes.warn(note("this column has figures but no heading, and is ignored"));
                    warned = true;
                }
            }
            if self.grid.width(line) <= last && Some(&line) == self.lines.last() {
                let message = "the last row ends early, and the rest is taken as blank; is the file cut short?";
                self.notes.warn(self.note_at(line, self.grid.width(line), message.into()));
            }
        }
    }

    /// Whether the header leaves blank cells after this column, for a list to run on into.
    pub fn is_padded(&self, name: &str) -> bool {
        let unnamed = self.column(name).map_or(0..0, |column| self.unnamed_after(column.index));
        unnamed.start < unnamed.end.min(self.grid.width(self.header.line))
    }

    /// The columns with no heading that follow this one.
    pub(super) fn unnamed_after(&self, index: usize) -> std::ops::Range<usize> {
        let mut rest = self.header.texts.iter().enumerate().skip(index + 1);
        index + 1..rest.find(|(_, heading)| !heading.is_empty()).map_or(usize::MAX, |(next, _)| next)
    }
}

fn shown(spec: &Spec) -> String {
    if spec.name.ends_with('_') { format!("{}NAME", spec.name) } else { spec.name.into() }
}
