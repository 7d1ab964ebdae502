//! Which file or sheet is which part of a system.

use crate::error::{Diagnostic, Error, Result};
use crate::input::notes::Notes;
use crate::input::source::{self, Grid, Workbook};
use crate::input::table::Schema;
use crate::input::value::words;

use super::{columns, settings};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::input) enum Part {
    Settings,
    Units,
    Demand,
    Exclusions,
    Precedence,
    Blackouts,
    Load,
}

impl Part {
    pub const ALL: [Self; 7] =
        [Self::Settings, Self::Units, Self::Demand, Self::Exclusions, Self::Precedence, Self::Blackouts, Self::Load];

    /// The names of its file or sheet, the documented one first.
    fn names(self) -> &'static [&'static str] {
        match self {
            Self::Settings => &["system", "settings"],
            Self::Units => &["units", "unit", "generators", "fleet", "pgu", "pgus"],
            Self::Demand => &["demand", "demands"],
            Self::Exclusions => &["exclusions", "exclusion"],
            Self::Precedence => &["precedence", "precedences"],
            Self::Blackouts => &["blackouts", "blackout"],
            Self::Load => &["load", "loads"],
        }
    }

    pub fn file(self) -> String {
        format!("{}.{}", self.names()[0], if self == Self::Settings { "toml" } else { "csv" })
    }

    pub(super) fn schema(self) -> &'static Schema {
        match self {
            Self::Settings => &columns::SETTINGS,
            Self::Units => &columns::UNITS,
            Self::Demand => &columns::DEMAND,
            Self::Exclusions => &columns::EXCLUSIONS,
            Self::Precedence => &columns::PRECEDENCE,
            Self::Blackouts => &columns::BLACKOUTS,
            Self::Load => &columns::LOAD,
        }
    }

    fn is_required(self) -> bool {
        matches!(self, Self::Units | Self::Demand)
    }

    /// This part among files or sheets, each given with its name less any ending.
    fn choose<'n>(self, place: &str, kind: &str, entries: &[(&'n str, &str)], notes: &Notes) -> Option<&'n str> {
        let named = |fits: &dyn Fn(&[String]) -> bool| -> Vec<&'n str> {
            entries.iter().filter(|(_, stem)| fits(&words(stem))).map(|&(entry, _)| entry).collect()
        };
        let (name, note) = (self.names()[0], |message: String| Diagnostic::new(place, message));
        let mut found = self.names().iter().flat_map(|name| named(&|words| words == [*name])).collect::<Vec<_>>();
        found.sort_by_key(|entry| !entry.eq_ignore_ascii_case(&self.file()));
        if let Some((first, others)) = found.split_first() {
            for other in others {
                notes.warn(note(format!("{other:?} is ignored, and {first:?} is read as the {name} {kind}")));
            }
            return Some(first);
        }
        // Such as "Plan 2027 - units.csv", "demand (1).csv" and "exclusoins.csv".
        let slips = if name.len() < 7 { 1 } else { 2 };
        let is_near = |word: &String| {
            self.names().contains(&&**word) || name.len() > 4 && strsim::osa_distance(word, name) <= slips
        };
        match (&named(&|words| words.iter().any(is_near))[..], self.is_required()) {
            (&[only], true) => {
                notes.warn(note(format!("{only:?} is read as the {name} {kind}")));
                return Some(only);
            }
            (_, true) => {
                let wanted = if kind == "file" { self.file() } else { name.into() };
                notes
                    .error(note(format!("there is no {kind} named {wanted}; a system needs its units and its demand")));
            }
            (near, false) => {
                near.iter().for_each(|near| {
                    notes.warn(note(format!("{near:?} is ignored; to have it read, name it {name:?}")))
                });
            }
        }
        None
    }
}

/// The grids of a system's parts.
#[derive(Debug, Default)]
pub(in crate::input) struct Parts([Option<Grid>; Part::ALL.len()]);

impl Parts {
    pub(super) fn get(&self, part: Part) -> Option<&Grid> {
        self.0[part as usize].as_ref()
    }

    /// Reads the files of a folder. `open` gives a file's name for messages, and its bytes.
    pub fn of_files<B: AsRef<[u8]>>(
        folder: &str,
        names: &[&str],
        mut open: impl FnMut(&str) -> Result<(String, B)>,
        notes: &Notes,
    ) -> Result<Self> {
        let tables: Vec<_> = names.iter().filter_map(|&name| Some((name, table_stem(name)?))).collect();
        Self::collect(folder, "file", &tables, notes, |part, name| {
            let (file, bytes) = open(name)?;
            source::check_size(&file, bytes.as_ref().len())?;
            match part {
                Part::Settings if name.to_lowercase().contains(".toml") => {
                    settings::toml_grid(&file, bytes.as_ref(), notes)
                }
                Part::Settings => source::grid(&file, bytes.as_ref(), settings::score, notes),
                _ => source::grid(&file, bytes.as_ref(), |grid| part.schema().score(grid), notes),
            }
        })
    }

    pub fn of_workbook(file: &str, mut workbook: Workbook, notes: &Notes) -> Result<Self> {
        let names = workbook.sheet_names();
        let sheets: Vec<_> = names.iter().map(|name| (name.as_str(), table_stem(name).unwrap_or(name))).collect();
        Self::collect(file, "sheet", &sheets, notes, |_, name| workbook.sheet(name))
    }

    fn collect(
        place: &str,
        kind: &str,
        entries: &[(&str, &str)],
        notes: &Notes,
        mut read: impl FnMut(Part, &str) -> Result<Grid>,
    ) -> Result<Self> {
        let mut parts = Self::default();
        for part in Part::ALL {
            match part.choose(place, kind, entries, notes).map(|name| read(part, name)) {
                // An optional table that is empty says nothing.
                Some(Ok(grid)) if grid.lines().is_empty() && !part.is_required() => {}
                Some(Ok(grid)) => parts.0[part as usize] = Some(grid),
                Some(Err(Error::Input(problems))) => problems.into_iter().for_each(|problem| notes.error(problem)),
                Some(Err(error)) => return Err(error),
                None => {}
            }
        }
        Ok(parts)
    }
}

/// Whether a file of this name would be read as one of a system's tables.
pub(crate) fn is_part_of_system(file: &str) -> bool {
    table_stem(file)
        .is_some_and(|stem| Part::ALL.iter().flat_map(|part| part.names()).any(|name| words(stem) == [*name]))
}

/// A table's name without its endings; Windows hides them, so "units.csv.txt" is common. `None` for other files.
fn table_stem(name: &str) -> Option<&str> {
    let (stem, ending) = name.rsplit_once('.').filter(|_| !name.starts_with(['.', '~']))?;
    let is_table = ["csv", "tsv", "txt", "toml", "xlsx", "xlsm", "xls", "ods"].contains(&&*ending.to_lowercase());
    is_table.then(|| table_stem(stem).unwrap_or(stem))
}
