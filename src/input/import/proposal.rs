//! Drafted settings: what is sure, and the choices that are open.

use std::fmt::{self, Display};

use serde::{Deserialize, Serialize};

use crate::input::part::Part;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub(crate) struct Proposal {
    /// The keys at the top of the file.
    pub settings: Vec<Offer>,
    /// The sheet of settings that those were copied from, if one came with the files.
    pub carried: Option<Source>,
    pub tables: Vec<TableProposal>,
    /// Each with a reason that follows "not used,".
    pub unused: Vec<(Source, String)>,
}

impl Proposal {
    /// The tables that a system needs and no file gives, in words.
    pub fn lacks(&self) -> impl Iterator<Item = &'static str> {
        let has = |part: Part| self.tables.iter().any(|table| table.table == part.name());
        let units = (!has(Part::Units)).then_some("a register of units, with their names and capacities");
        units
            .into_iter()
            .chain((!has(Part::Load) && !has(Part::Demand)).then_some("a load series, or a demand for each period"))
    }

    /// Whether a key at the top of the file is there, under this name or a synonym.
    pub fn sets(&self, name: &str) -> bool {
        self.settings.iter().any(|offer| offer.sets(name))
    }
}

/// A text file, or a sheet of a workbook.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Source {
    pub file: String,
    pub sheet: Option<String>,
}

impl Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.sheet {
            Some(sheet) => f.write_str(&crate::input::source::sheet_label(&self.file, sheet)),
            None => f.write_str(&self.file),
        }
    }
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub(crate) struct TableProposal {
    /// The documented name, such as `units`.
    pub table: String,
    /// Several are read end to end.
    pub sources: Vec<Source>,
    pub headings: Vec<String>,
    /// The first rows, under those headings.
    pub preview: Vec<Vec<String>>,
    pub rows: usize,
    /// Every column that such a table may have.
    pub columns: Vec<Choice>,
    /// The other keys of its section.
    pub offers: Vec<Offer>,
    /// The seasons that its columns name, as keys of the section `[seasons]`.
    pub seasons: Vec<Offer>,
}

/// Which headings a column is read from.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub(crate) struct Choice {
    pub column: String,
    /// Whether the table cannot be read without it.
    pub is_required: bool,
    /// Several are joined or summed; none where it is absent or in doubt.
    pub chosen: Vec<String>,
    /// What else it could be, the likeliest first.
    pub candidates: Vec<Vec<String>>,
}

impl Choice {
    pub fn is_open(&self) -> bool {
        self.chosen.is_empty() && (self.is_required || !self.candidates.is_empty())
    }
}

/// A line of the settings, which stands as a comment unless it is taken.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub(crate) struct Offer {
    /// What it is for, as a sentence.
    pub reason: String,
    /// The key and the value, as TOML spells them.
    pub key: String,
    pub value: String,
    pub is_taken: bool,
    /// Whether the reading is likely to be wrong or refused without it.
    pub is_pressing: bool,
}

impl Offer {
    /// One part of a dotted key, as TOML spells it.
    pub fn key_of(name: &str) -> String {
        crate::input::table::mapping::toml_key(name)
    }

    pub(super) fn new(reason: impl Into<String>, key: impl Into<String>, value: impl Into<String>) -> Self {
        Self { reason: reason.into(), key: key.into(), value: value.into(), ..Self::default() }
    }

    /// Whether its key is this setting's name, or a synonym of it.
    pub fn sets(&self, name: &str) -> bool {
        crate::input::columns::SETTINGS.name_of(self.key.trim_matches('"')).is_some_and(|own| own == name)
    }

    pub(super) fn taken(self) -> Self {
        Self { is_taken: true, ..self }
    }

    pub(super) fn pressing(self) -> Self {
        Self { is_pressing: true, ..self }
    }
}
