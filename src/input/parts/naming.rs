//! Which file or sheet a table is, going by its name alone.

use crate::error::Diagnostic;
use crate::input::notes::Notes;
use crate::input::part::{Part, SETTINGS_NAMES};
use crate::input::source::Sheet;
use crate::input::value::words;

/// The files of a folder, or the sheets of a workbook, that nothing has taken yet.
pub(super) struct Shelf {
    pub place: String,
    /// "file" or "sheet".
    pub kind: &'static str,
    pub entries: Vec<Sheet>,
}

impl Shelf {
    /// Takes the entry with one of these names, the first if there are several. A hidden one never beats a visible one.
    /// With `or_near`, the only one with a name like it will do too.
    pub fn take(&mut self, names: &[&str], or_near: bool, notes: &Notes) -> Option<String> {
        let (name, kind) = (names[0], self.kind);
        let is_documented =
            |entry: &Sheet| ["csv", "toml"].iter().any(|e| entry.name.eq_ignore_ascii_case(&format!("{name}.{e}")));
        let exact = self.entries.iter().filter_map(|entry| Some((self.rank(entry, names)?, entry)));
        let exact =
            exact.min_by_key(|&(rank, entry)| (entry.is_hidden, !is_documented(entry), rank)).map(|found| found.1);
        let near: Vec<_> = self.entries.iter().filter(|entry| !entry.is_hidden && self.is_near(entry, names)).collect();
        let warn = |message: String| notes.warn(Diagnostic::new(&self.place, message));
        let chosen = match (exact, &near[..]) {
            (Some(entry), _) if !entry.is_hidden => entry,
            (_, &[only]) if or_near || exact.is_some() => {
                warn(format!("{:?} is read as the {name} {kind}", only.name));
                only
            }
            (Some(hidden), []) => {
                warn(format!("the sheet {:?} is hidden, and is read all the same", hidden.name));
                hidden
            }
            _ => return None,
        };
        let chosen = chosen.name.clone();
        self.entries.retain(|entry| entry.name != chosen);
        Some(chosen)
    }

    pub fn has(&self, names: &[&str]) -> bool {
        self.entries.iter().any(|entry| self.rank(entry, names).is_some())
    }

    fn words(&self, entry: &Sheet) -> Vec<String> {
        table_stem(&entry.name).or((self.kind == "sheet").then_some(&entry.name)).map(words).unwrap_or_default()
    }

    fn rank(&self, entry: &Sheet, names: &[&str]) -> Option<usize> {
        let words = self.words(entry);
        names.iter().position(|name| words == [*name])
    }

    /// Such as "Plan 2027 - units.csv", "demand (1).csv" and "exclusoins.csv".
    pub fn is_near(&self, entry: &Sheet, names: &[&str]) -> bool {
        let slips = if names[0].len() < 7 { 1 } else { 2 };
        let is_slip = |word: &String| names[0].len() > 4 && strsim::osa_distance(word, names[0]) <= slips;
        self.words(entry).iter().any(|word| names.contains(&word.as_str()) || is_slip(word))
    }
}

/// Whether a file of this name would be read as the settings or one of a system's tables.
pub(crate) fn is_part_of_system(file: &str) -> bool {
    let mut names = Part::ALL.iter().flat_map(|part| part.names()).chain(SETTINGS_NAMES);
    table_stem(file).is_some_and(|stem| names.any(|name| words(stem) == [*name]))
}

/// A table's name without its endings; Windows hides them, so "units.csv.txt" is common. `None` for other files.
pub(in crate::input) fn table_stem(name: &str) -> Option<&str> {
    let (stem, ending) = name.rsplit_once('.').filter(|_| !name.starts_with(['.', '~']))?;
    let is_table =
        ["csv", "tsv", "txt", "toml", "xlsx", "xlsm", "xls", "ods", "xml", "zip"].contains(&&*ending.to_lowercase());
    is_table.then(|| table_stem(stem).unwrap_or(stem))
}
