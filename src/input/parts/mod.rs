//! A system's settings, and the cells of each of its tables: from where the settings say, or else by name.

mod files;
mod naming;
mod unread;

pub(super) use files::{Changes, Files, base_name};
pub(crate) use naming::is_part_of_system;
pub(super) use naming::table_stem;

use std::path::{Path, PathBuf};

use crate::error::{Diagnostic, Error, Result};
use crate::system::nearest;

use super::limits::{Room, too_large};
use super::notes::Notes;
use super::part::{Part, SETTINGS_NAMES};
use super::settings::{self, Document, Settings};
use super::source::{self, Grid, Sheet, Workbook};
use super::table::{Mapping, Stated, joined};
use super::value::names::folded;
use naming::Shelf;

#[derive(Debug)]
pub(super) struct Parts {
    /// The folder or the workbook, as messages name it.
    pub place: String,
    pub settings: Settings,
    /// In the order of [`Part::ALL`].
    grids: Vec<Option<Grid>>,
}

impl Parts {
    /// Reads the files of a folder, or the sheets of the workbook `book` with any files that its settings name.
    /// The files `elsewhere` are put to another use, such as a plan's, and are not reported as unread.
    pub fn read(
        files: &mut Files,
        book: Option<(&str, Workbook)>,
        elsewhere: &[String],
        notes: &Notes,
    ) -> Result<Self> {
        let entries = files.names.iter().filter(|name| !unread::is_beside_the_point(name));
        let entries = entries.map(|name| Sheet { name: name.clone(), is_hidden: false }).collect();
        let mut shelves = vec![Shelf { place: files.place.clone(), kind: "file", entries }];
        if let Some((file, book)) = &book {
            shelves.push(Shelf { place: (*file).into(), kind: "sheet", entries: book.sheets() });
        }
        let mut reader = Reader { files, home: shelves.len() - 1, shelves, book: book.map(|book| book.1), notes };
        let settings = reader.settings()?;
        let sections = &settings.sections;
        let mut grids = vec![None; Part::ALL.len()];
        let has = |part: Part| match reader.files.changes.drops(part.name()) {
            true => reader.replacement(part).is_some(),
            false => sections.of(part).is_stated() || reader.shelves[reader.home].has(part.names()),
        };
        let (has_demand, has_load) = (has(Part::Demand), has(Part::Load));
        // What the settings name comes first, so that no table takes it by its name.
        for is_placed in [true, false] {
            for &part in Part::ALL.iter().filter(|&&part| part != Part::Log || sections.log.is_present) {
                let mapping = sections.of(part);
                if reader.files.changes.removed.iter().any(|name| name == part.name()) {
                    continue;
                }
                if is_placed == (mapping.file.is_some() || mapping.sheet.is_some()) {
                    let gives_demand = if has_load { part == Part::Load && !has_demand } else { part == Part::Demand };
                    let is_needed = matches!(part, Part::Units | Part::Log) || gives_demand || mapping.is_stated();
                    grids[part as usize] = noted(reader.table(part, mapping, is_needed), notes)?.flatten();
                }
            }
        }
        reader.shelves[0].entries.retain(|entry| !elsewhere.contains(&entry.name));
        // What a change has put out of use is not unread by mistake.
        let is_changed = Part::ALL.iter().any(|part| reader.files.changes.drops(part.name()));
        for (at, shelf) in reader.shelves.iter().enumerate().filter(|_| !is_changed) {
            unread::report(shelf, at == reader.home, |name| reader.files.label(name), sections, notes);
        }
        Ok(Self { place: reader.shelves[reader.home].place.clone(), settings, grids })
    }

    /// Reads one table from these files, end to end, under the settings in another file if there is one.
    pub fn of_one(
        part: Part,
        paths: &[PathBuf],
        settings: Option<&Path>,
        files: &mut Files,
        notes: &Notes,
    ) -> Result<Self> {
        let mut reader = Reader { files, shelves: Vec::new(), home: 0, book: None, notes };
        let document = settings.map(|path| reader.document(&path.to_string_lossy())).transpose()?;
        let settings = Settings::read(document.unwrap_or_default(), notes)?;
        let (mapping, mut own, mut bytes) = (settings.sections.of(part), Vec::new(), 0);
        for name in paths.iter().map(|path| path.to_string_lossy()) {
            bytes += reader.file(&name, part, mapping, &mut own)?;
            if bytes > part.room().bytes {
                return Err(too_large(&name, "the list of files up to this one", part.room().bytes));
            }
        }
        for shelf in &reader.shelves {
            unread::report(shelf, false, |name| reader.files.label(name), &settings.sections, notes);
        }
        let mut grids = vec![None; Part::ALL.len()];
        grids[part as usize] = joined(own, part.schema(), mapping, notes)?;
        Ok(Self { place: reader.files.place.clone(), settings, grids })
    }

    pub fn get(&self, part: Part) -> Option<&Grid> {
        self.grids[part as usize].as_ref()
    }
}

/// Notes the problems of one file, so that the others are still read.
fn noted<T>(result: Result<T>, notes: &Notes) -> Result<Option<T>> {
    match result {
        Err(Error::Input(problems)) => problems.into_iter().for_each(|problem| notes.error(problem)),
        other => return other.map(Some),
    }
    Ok(None)
}

struct Reader<'r, 'a> {
    files: &'r mut Files<'a>,
    /// What is still unread: the files, and the sheets of each workbook that was opened.
    shelves: Vec<Shelf>,
    /// The shelf on which tables are found by name.
    home: usize,
    /// The workbook that is the system, if one is.
    book: Option<Workbook<'r>>,
    notes: &'r Notes,
}

impl Reader<'_, '_> {
    fn settings(&mut self) -> Result<Settings> {
        let name = self.shelves[self.home].take(SETTINGS_NAMES, false, self.notes);
        let document = name.map(|name| noted(self.document(&name), self.notes)).transpose()?.flatten();
        let mut document = document.unwrap_or(Document { is_sheet: self.book.is_some(), ..Document::default() });
        let changes = &self.files.changes;
        let changed = Document::of_toml("settings", changes.settings.as_bytes(), self.notes)?.settings;
        // A new table keeps the old one's headings and measures, but not its place.
        let is_dropped = |path: &[String]| match path {
            [table, key] if changes.drops(table) && ["file", "sheet"].contains(&key.as_str()) => true,
            _ => changes.removed.contains(&path[0]) || changed.iter().any(|new| new.path == path),
        };
        document.settings.retain(|setting| !is_dropped(&setting.path));
        document.settings.extend(changed);
        Settings::read(document, self.notes)
    }

    /// The file that has taken the place of a table's own.
    fn replacement(&self, part: Part) -> Option<String> {
        self.files.changes.tables.iter().find(|(name, _)| name == part.name()).map(|(_, file)| file.clone())
    }

    fn document(&mut self, name: &str) -> Result<Document> {
        let grid = match &mut self.book {
            Some(book) => book.sheet(name)?,
            None if name.to_lowercase().contains(".toml") => {
                return Document::of_toml(&self.files.label(name), &self.files.open(name, Room::TABLE)?, self.notes);
            }
            None => source::grid(
                &self.files.label(name),
                &self.files.open(name, Room::TABLE)?,
                settings::score,
                self.notes,
            )?,
        };
        Ok(Document::of_sheet(&grid, settings::is_section, self.notes))
    }

    fn table(&mut self, part: Part, mapping: &Mapping, is_needed: bool) -> Result<Option<Grid>> {
        let mut grids = Vec::new();
        let replacement = self.replacement(part);
        match (&mapping.file, &mapping.sheet, &mut self.book) {
            _ if replacement.is_some() => _ = self.file(&replacement.unwrap_or_default(), part, mapping, &mut grids)?,
            (Some(stated), ..) => self.listed_files(stated, part, mapping, &mut grids)?,
            (None, Some(stated), Some(book)) => grids = stated_sheets(book, &mut self.shelves[self.home], stated)?,
            _ => match (self.by_name(part, mapping, is_needed), &mut self.book) {
                (Some(name), Some(book)) => grids.push(book.sheet(&name)?),
                (Some(name), None) => drop(self.file(&name, part, mapping, &mut grids)?),
                (None, _) if is_needed => return Err(self.missing(part, mapping).into()),
                (None, _) => {}
            },
        }
        let is_series = mapping.columns.iter().any(|entry| entry.key == "time") || grids.len() > 1;
        let schema = part.series_schema().filter(|_| is_series).unwrap_or(part.schema());
        let grid = joined(grids, schema, mapping, self.notes)?;
        // An export that fails may leave an empty file, while a blank sheet is only a template's.
        let Some(empty) = grid.as_ref().filter(|grid| !is_needed && grid.lines().is_empty()) else { return Ok(grid) };
        if empty.delimiter.is_some() {
            self.notes.warn(Diagnostic::new(&empty.file, "the file is empty"));
        }
        Ok(None)
    }

    /// The demand is read under a name like its own, as in "demand (1).csv", unless the settings map the load.
    fn by_name(&mut self, part: Part, mapping: &Mapping, is_needed: bool) -> Option<String> {
        let or_near = is_needed
            || part == Part::Demand && !mapping.is_stated() && self.shelves[self.home].has(Part::Load.names());
        self.shelves[self.home].take(part.names(), or_near, self.notes)
    }

    fn missing(&self, part: Part, mapping: &Mapping) -> Diagnostic {
        let Shelf { place, kind, .. } = &self.shelves[self.home];
        let wanted = format!("{}{}", part.name(), if *kind == "file" { ".csv" } else { "" });
        let need = match part {
            Part::Demand if !mapping.is_stated() => "a system needs its demand, or a load table".into(),
            Part::Units => "a system needs its units".into(),
            _ => format!("the settings speak of the {} table", part.name()),
        };
        let lines = mapping.lines(kind, "\"its name\"");
        Diagnostic::new(
            place,
            format!("there is no {kind} named {wanted}, and {need}; if it has another name, write {lines}"),
        )
    }

    /// The limits on one file and on one table hold for a list as a whole.
    fn listed_files(&mut self, stated: &Stated, part: Part, mapping: &Mapping, grids: &mut Vec<Grid>) -> Result<()> {
        let (mut bytes, names) = (0, stated.items(|name| self.files.resolve(name).is_some()));
        for (at, &name) in names.iter().enumerate() {
            let Some(found) = self.files.resolve(name) else {
                let near = nearest(name, self.files.names.iter().map(String::as_str));
                let hint = near.map(|near| format!("; did you mean {near:?}?")).unwrap_or_default();
                return Err(stated.note(format!("there is no file named {name:?} with this system{hint}")).into());
            };
            if names[..at].contains(&name) {
                return Err(stated.note(format!("{name:?} is listed twice; expected each file once")).into());
            }
            self.shelves[0].entries.retain(|entry| entry.name != found);
            bytes += self.file(&found, part, mapping, grids)?;
            if bytes > part.room().bytes {
                return Err(too_large(
                    &stated.place.file,
                    &format!("the list of {} files", part.name()),
                    part.room().bytes,
                ));
            }
            check_cells(grids, stated)?;
        }
        match grids.is_empty() {
            true => Err(stated.note("the list is empty; expected a file's name").into()),
            false => Ok(()),
        }
    }

    /// Adds the file's table, or its stated sheets, and gives its size.
    fn file(&mut self, name: &str, part: Part, mapping: &Mapping, grids: &mut Vec<Grid>) -> Result<usize> {
        if let Some(grid) = self.files.grid(name) {
            grids.push(grid);
            return Ok(0);
        }
        let (label, bytes) = (self.files.label(name), self.files.open(name, part.room())?);
        let schemas = || std::iter::once(part.schema()).chain(part.series_schema());
        let score = |grid: &Grid| schemas().map(|schema| schema.score_under(grid, mapping)).max().unwrap_or(0);
        match (Workbook::open(&label, &bytes)?, &mapping.sheet) {
            (None, Some(sheet)) => return Err(sheet.note(format!("{label} is no workbook, and has no sheets")).into()),
            (None, None) => grids.push(source::split_within(
                part.room(),
                &label,
                &source::decode(&label, &bytes, self.notes)?,
                score,
                self.notes,
            )?),
            (Some(mut book), sheet) => {
                let at = self.shelves.iter().position(|shelf| shelf.place == label).unwrap_or(self.shelves.len());
                if at == self.shelves.len() {
                    self.shelves.push(Shelf { place: label.clone(), kind: "sheet", entries: book.sheets() });
                }
                if let Some(stated) = sheet {
                    grids.extend(stated_sheets(&mut book, &mut self.shelves[at], stated)?);
                } else if let Some((sheet, grid)) = source::best_sheet(&mut book, score, self.notes)? {
                    self.shelves[at].entries.retain(|entry| entry.name != sheet.name);
                    grids.push(grid);
                } else {
                    grids.push(Grid::new(&label, None));
                }
            }
        }
        Ok(bytes.len())
    }
}

fn stated_sheets(book: &mut Workbook, shelf: &mut Shelf, stated: &Stated) -> Result<Vec<Grid>> {
    let (names, mut grids) = (book.sheet_names(), Vec::new());
    let find = |wanted: &str| names.iter().find(|name| folded(name) == folded(wanted));
    for wanted in stated.items(|name| find(name).is_some()) {
        let missing = || stated.note(format!("{} has no sheet named {wanted:?}; it has {names:?}", shelf.place));
        let name = find(wanted).ok_or_else(missing)?;
        shelf.entries.retain(|entry| entry.name != *name);
        grids.push(book.sheet(name)?);
        check_cells(&grids, stated)?;
    }
    Ok(grids)
}

fn check_cells(grids: &[Grid], list: &Stated) -> Result<()> {
    let most = grids.first().map_or(Room::TABLE, |grid| grid.room).cells;
    match grids.iter().map(Grid::size).sum::<usize>() > most {
        true => Err(Error::TooLarge(list.note(format!("the list is past the limit of {most} cells")).to_string())),
        false => Ok(()),
    }
}
