//! The columns that a kind of table may have.

use std::collections::HashSet;

use crate::input::source::Grid;
use crate::input::value::words;

use super::Mapping;
use super::header::Vocabulary;
use super::heading::{Claim, Heading, Spec};

#[derive(Debug)]
pub(in crate::input) struct Schema {
    pub specs: &'static [Spec],
    /// Of each of these lists, the table must have one column.
    pub required: &'static [&'static [&'static str]],
}

impl Schema {
    /// How many known columns the best of a grid's first rows names.
    pub fn score(&self, grid: &Grid) -> usize {
        self.score_under(grid, &Mapping::default())
    }

    /// As [`score`](Self::score), where a heading that the user has stated counts for more than any synonyms.
    pub fn score_under(&self, grid: &Grid, mapping: &Mapping) -> usize {
        Vocabulary { schema: self, mapping }.best_line(grid).map_or(0, |(_, score)| score)
    }

    /// The known columns that a line names.
    pub fn named_in(&self, grid: &Grid, line: usize) -> HashSet<String> {
        let texts = grid.texts(line).filter(|text| text.chars().any(char::is_alphabetic));
        texts.filter_map(|text| Some(self.claim(text)?.name)).collect()
    }

    /// Whether a heading names one of its columns.
    pub fn knows(&self, heading: &str) -> bool {
        self.claim(heading).is_some()
    }

    /// The documented name of the column that a heading names.
    pub fn name_of(&self, heading: &str) -> Option<String> {
        self.claim(heading).map(|claim| claim.name)
    }

    pub(super) fn claim(&self, text: &str) -> Option<Claim> {
        Heading::new(text).claim(self.specs)
    }

    /// The column of this documented name, or of a family such as `need_NAME`.
    pub(super) fn documented(&self, name: &str) -> Option<Claim> {
        let name = words(name).join("_");
        let in_family = |spec: &&Spec| spec.name.ends_with('_') && name.starts_with(spec.name);
        let spec = self.specs.iter().find(|spec| spec.name == name).or_else(|| self.specs.iter().find(in_family))?;
        Some(Claim { name, quantity: spec.quantity, rank: 0, unit: String::new(), measure: None })
    }

    pub(super) fn expected(&self) -> String {
        self.required.iter().map(|any| any[0]).collect::<Vec<_>>().join(", ")
    }
}
