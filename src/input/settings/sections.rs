//! The sections of the settings: one for each table, the seasons and the groups.

use crate::input::columns::SETTINGS;
use crate::input::log;
use crate::input::notes::Notes;
use crate::input::part::Part;
use crate::input::table::mapping::{Entry, setting_lines};
use crate::input::table::{Habits, Mapping, Stated};
use crate::input::value::zone::Zone;
use crate::system::nearest;

use super::document::{Document, Setting};

const KEYS: [&str; 11] =
    ["file", "sheet", "columns", "measures", "keep", "drop", "latest_by", "defaults", "ignore", "stamps", "confirm"];

#[derive(Debug)]
pub(in crate::input) struct Sections {
    /// In the order of [`Part::ALL`].
    tables: Vec<Mapping>,
    pub seasons: Vec<Entry>,
    pub groups: Vec<Entry>,
    pub log: log::Section,
    /// The files and sheets that are known not to be read.
    pub ignore: Option<Stated>,
    in_sheet: bool,
}

pub(in crate::input) fn is_section(name: &str) -> bool {
    let mut names = Part::ALL.iter().map(|part| part.name()).chain(["seasons", "groups"]);
    names.any(|known| known.eq_ignore_ascii_case(name))
}

impl Sections {
    /// Takes what belongs to sections out of the document, and leaves it the plain settings.
    pub(super) fn take(document: &mut Document, notes: &Notes) -> Self {
        let in_sheet = document.is_sheet;
        let tables = Part::ALL.iter().map(|part| Mapping { section: part.name(), in_sheet, ..Mapping::default() });
        let mut sections = Self {
            tables: tables.collect(),
            seasons: Vec::new(),
            groups: Vec::new(),
            log: Default::default(),
            ignore: None,
            in_sheet,
        };
        document.settings.retain(|setting| !sections.add(setting, notes));
        sections
    }

    /// Tells each table how the settings say that figures and times are written.
    pub(super) fn share(&mut self, habits: Habits, zone: Option<Zone>) {
        self.tables.iter_mut().for_each(|table| (table.habits, table.zone) = (habits, zone.clone()));
    }

    pub fn of(&self, part: Part) -> &Mapping {
        &self.tables[part as usize]
    }

    /// Where and what to write for a key, to follow "write". `section` is empty at the top level.
    pub fn lines(&self, section: &str, key: &str, value: &str) -> String {
        setting_lines(self.in_sheet, section, key, value)
    }

    /// Whether the setting is a section's.
    fn add(&mut self, Setting { path, value }: &Setting, notes: &Notes) -> bool {
        let entry = |key: &String| Entry { key: key.clone(), label: None, value: value.clone() };
        let name = path[0].to_lowercase();
        if name == Part::Log.name() && self.log.add(&path[1..], value) {
            return true;
        }
        let table = self.tables.iter_mut().find(|table| table.section == name);
        match (name.as_str(), &path[1..], table) {
            ("ignore", [], _) => extend(&mut self.ignore, value),
            ("seasons", [season], _) => self.seasons.push(entry(season)),
            ("groups", [heading], _) => self.groups.push(entry(heading)),
            // A line that is added at the end of the file lands in the last section.
            (_, [key], _) if SETTINGS.knows(key) => return false,
            (_, [key, inner @ ..], Some(table)) => add_to_table(table, &key.to_lowercase(), inner, value, notes),
            (_, [key, ..], None) if KEYS.contains(&key.as_str()) => {
                let names: Vec<_> = Part::ALL.iter().map(|part| part.name()).collect();
                let hint = nearest(&name, names.iter().copied()).map_or(names.join(", "), String::from);
                notes.error(value.note(format!("there is no table named {name:?}; expected {hint}")));
            }
            _ => return false,
        }
        true
    }
}

/// A key that is misspelt here would change what the table means, so it is an error.
fn add_to_table(table: &mut Mapping, key: &str, inner: &[String], value: &Stated, notes: &Notes) {
    let entry = || Entry { key: inner[0].clone(), label: inner.get(1).cloned(), value: value.clone() };
    let add = |entries: &mut Vec<Entry>| {
        let entry = entry();
        match entries.iter_mut().find(|known| (&known.key, &known.label) == (&entry.key, &entry.label)) {
            Some(known) => known.value.texts.extend(entry.value.texts),
            None => entries.push(entry),
        }
    };
    match (key, inner.len()) {
        ("file", 0) => extend(&mut table.file, value),
        ("sheet", 0) => extend(&mut table.sheet, value),
        ("ignore", 0) => extend(&mut table.ignore, value),
        ("latest_by", 0) => extend(&mut table.latest_by, value),
        ("stamps", 0) => table.stamps = Some(value.clone()),
        ("columns", 1 | 2) => add(&mut table.columns),
        ("measures", 1) => add(&mut table.measures),
        ("confirm", 1) => add(&mut table.confirmed),
        ("keep", 1) => add(&mut table.keep),
        ("drop", 1) => add(&mut table.drop),
        ("defaults", 1 | 2) => add(&mut table.defaults),
        ("file" | "sheet" | "ignore" | "latest_by" | "stamps", _) => {
            notes.error(value.note("expected a text, or a list of texts"))
        }
        _ if KEYS.contains(&key) => {
            notes.error(value.note(format!("expected pairs, as in {key} = {{ name = \"value\" }}")))
        }
        _ => {
            let own = log::Section::KEYS.into_iter().filter(|_| table.section == Part::Log.name());
            let keys: Vec<_> = KEYS.into_iter().chain(own).collect();
            let hint = nearest(key, keys.iter().copied())
                .map_or(format!("expected one of {}", keys.join(", ")), |near| format!("did you mean `{near}`?"));
            notes.error(value.note(format!("a table's section has no key `{key}`; {hint}")));
        }
    }
}

/// In a sheet, a key that comes again adds to its list.
fn extend(list: &mut Option<Stated>, more: &Stated) {
    match list {
        Some(list) => list.texts.extend(more.texts.iter().cloned()),
        None => *list = Some(more.clone()),
    }
}
