//! What surrounds the data: missing and misspelt columns, remarks, totals, and cells that have slipped.

use crate::input::value::number::Number;
use crate::input::value::words;

use super::heading::{Heading, Spec};
use super::{Column, Table};

/// Whether a label, such as "Total" or "Subtotal coal", may head a row that sums up others.
pub(in crate::input) fn is_total(label: &str) -> bool {
    const TOTALS: &str = "total totals subtotal sum summe gesamt insgesamt somme suma totaal totale average mean";
    let is_word = |word: &String| TOTALS.split(' ').any(|total| total == word);
    label.starts_with(|c: char| !c.is_ascii_digit()) && {
        let words = words(label);
        words.first().is_some_and(is_word) || words.last().is_some_and(is_word)
    }
}

/// Whether a label, such as "Total" or "Peak", heads a row that sums up a table of demand or load.
pub(in crate::input) fn is_summary(label: &str) -> bool {
    is_total(label) || ["max", "maximum", "min", "minimum", "peak"].iter().any(|word| label.eq_ignore_ascii_case(word))
}

impl Table<'_> {
    /// Reports the columns that are in a unit that cannot be used, and the required ones that are missing.
    pub(super) fn check_columns(&self) -> bool {
        self.check_measures();
        let required = self.schema.required;
        let missing: Vec<_> =
            (0..required.len()).filter(|&nth| !self.has_required(nth)).map(|nth| required[nth]).collect();
        for any in &missing {
            self.report_missing(any.iter().find(|name| !self.candidates(name).is_empty()).unwrap_or(&any[0]));
        }
        missing.is_empty()
    }

    /// Whether it has every column that its schema requires.
    pub fn is_complete(&self) -> bool {
        (0..self.schema.required.len()).all(|nth| self.has_required(nth))
    }

    /// Whether it has a column of this list among its schema's required ones.
    pub fn has_required(&self, nth: usize) -> bool {
        self.schema.required[nth]
            .iter()
            .any(|name| self.has(name) || name.ends_with('_') && !self.family(name).is_empty())
    }

    fn check_measures(&self) {
        for Column { index, claim, .. } in self.read_columns().flat_map(Column::parts) {
            if let Some(index) = index.filter(|_| !claim.is_usable()) {
                let mut message = format!("this unit cannot be used; expected {}", claim.quantity.units());
                if !self.mapping.section.is_empty() {
                    let lines = self.mapping.measure_lines(&claim.name, "their unit");
                    message += &format!("; if the figures are in one of those, write {lines}");
                }
                self.notes.error(self.note_on_heading(index, message));
            }
        }
    }

    pub(super) fn check_keys(&self) {
        self.check_measures();
        let specs = self.schema.specs;
        for index in self.unread() {
            let key = &self.header.texts[index];
            let cure = match (self.schema.claim(key), Heading::new(key).resembles(specs)) {
                (Some(claim), _) => format!("{:?} is read as `{}`", self.heading(&claim.name), claim.name),
                (_, Some(spec)) => format!("did you mean `{}`?", spec.shown()),
                _ => format!("the settings are {}", specs.iter().map(Spec::shown).collect::<Vec<_>>().join(", ")),
            };
            self.notes.warn(self.note_on_heading(index, format!("this setting is unknown, and is ignored; {cure}")));
        }
    }

    /// Why a line is no row of the table, if it is not.
    pub(super) fn why_no_data(&self, line: usize) -> Option<&'static str> {
        const REMARKS: [&str; 9] = ["#", "*", "//", "```", "note", "source", "comment", "exported", "generated"];
        let mut filled = self.grid.texts(line).filter(|text| !text.is_empty());
        let first = filled.next().unwrap_or_default();
        if self.key_rows.is_none() && !first.starts_with(|c: char| c.is_ascii_digit()) {
            let opens = |remark: &str| first.get(..remark.len()).is_some_and(|s| s.eq_ignore_ascii_case(remark));
            let is_remark = REMARKS.into_iter().any(opens) && filled.next().is_none();
            let is_rule = self.grid.texts(line).all(|text| text.chars().all(|c| "-=_:–—".contains(c)));
            if is_remark || is_rule {
                return Some("as remarks");
            } else if self.grid.texts(line).eq(self.grid.texts(self.header.line)) {
                return Some("as the header again");
            }
        }
        let mut known = self.columns.iter().flat_map(Column::parts).filter_map(|column| column.index).peekable();
        let is_empty = known.peek().is_some() && known.all(|index| self.grid.cell(line, index).text.is_empty());
        is_empty.then_some("as they have nothing in any column that is read")
    }

    /// Reports the cells that stand under no heading: a comma in a figure or a name moves every cell after it.
    /// Those that follow the column `runs_on` belong to it.
    pub fn check_rows(&self, runs_on: Option<&str>) {
        let spill = runs_on.and_then(|name| self.position(name)).map_or(0..0, |index| self.unnamed_after(index));
        let (width, last) =
            (self.grid.width(self.header.line), self.columns.iter().filter_map(|c| c.index).max().unwrap_or(0));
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
        let unnamed = self.position(name).map_or(0..0, |index| self.unnamed_after(index));
        unnamed.start < unnamed.end.min(self.grid.width(self.header.line))
    }

    /// The columns with no heading that follow this one.
    pub(super) fn unnamed_after(&self, index: usize) -> std::ops::Range<usize> {
        let mut rest = self.header.texts.iter().enumerate().skip(index + 1);
        index + 1..rest.find(|(_, heading)| !heading.is_empty()).map_or(usize::MAX, |(next, _)| next)
    }
}
