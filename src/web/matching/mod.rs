//! Files as their owner wrote them, and the user's choices of what each table and heading means.

mod stated;
mod view;

use std::collections::BTreeSet;
use std::sync::{Mutex, MutexGuard, PoisonError};

use serde::Deserialize;

use crate::error::{Error, Result};
use crate::input::import::{Offer, Proposal, Source, TableProposal, propose};
use crate::input::is_part_of_system;

use super::workspace::File;

pub(super) const SETTINGS_FILE: &str = "system.toml";

pub(super) struct Matching {
    files: Vec<File>,
    /// The choices that were made for files of these names, before they were mended and came again.
    earlier: Option<Choices>,
    /// Drafted when they are first asked for.
    choices: Mutex<Option<Choices>>,
}

#[derive(Clone)]
struct Choices {
    /// The files and sheets whose table the user has named.
    roles: Vec<(Source, String)>,
    proposal: Proposal,
    /// By table, the headings that the user has said not to read, though a synonym might.
    barred: Vec<(String, String)>,
    /// Whether the user has made any.
    is_chosen: bool,
}

/// One choice. A table goes by its name, and a heading by its position.
#[derive(Debug, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub(super) enum Choice {
    /// With a blank table, the source is left out.
    Role { source: Source, table: String },
    /// With a blank column, the heading is not read. Several headings of one column are joined or summed.
    Column { table: String, heading: usize, column: String },
    /// Leaves out the rows that have one of these values, parted by semicolons, under a heading.
    LeaveOut { table: String, heading: usize, values: String },
    /// A key of a table's section, of `seasons`, or with a blank section of the settings. A blank value unsets it.
    Key { section: String, key: String, value: String },
}

impl Matching {
    /// The first choices are those of the settings among the files, or else those that were made for `earlier` files.
    pub fn of(files: Vec<File>, earlier: Option<&Self>) -> Self {
        let earlier = earlier.filter(|_| !files.iter().any(is_settings)).and_then(|earlier| earlier.lock().clone());
        Self { files, earlier: earlier.filter(|choices| choices.is_chosen), choices: Mutex::default() }
    }

    pub fn files(&self) -> &[File] {
        &self.files
    }

    pub fn has_names_of(&self, files: &[File]) -> bool {
        let names = |files: &[File]| BTreeSet::from_iter(files.iter().map(|(name, _)| name.clone()));
        names(&self.files) == names(files)
    }

    pub fn choose(&self, choice: Choice) -> Result<()> {
        let mut held = self.lock();
        let mut choices = held.clone().map_or_else(|| self.first_choices(), Ok)?;
        match choice {
            Choice::Role { source, table } => choices.place(&self.tables(), source, table)?,
            Choice::Column { table, heading, column } => choices.match_heading(&table, heading, &column)?,
            Choice::Key { section, key, value } => choices.set(&section, key, &value)?,
            Choice::LeaveOut { table, heading, values } => choices.leave_out(&table, heading, &values)?,
        }
        *held = Some(Choices { is_chosen: true, ..choices });
        Ok(())
    }

    /// The text of the settings that make the choices.
    pub fn settings(&self) -> Result<String> {
        Ok(self.choices()?.settings())
    }

    /// The files, with these settings in the place of any that came with them.
    pub fn under(&self, settings: &str) -> Vec<File> {
        [self.tables(), vec![(SETTINGS_FILE.into(), settings.into())]].concat()
    }

    fn tables(&self) -> Vec<File> {
        self.files.iter().filter(|file| !is_settings(file)).cloned().collect()
    }

    fn choices(&self) -> Result<Choices> {
        let mut held = self.lock();
        let choices = held.take().map_or_else(|| self.first_choices(), Ok)?;
        Ok(held.insert(choices).clone())
    }

    fn first_choices(&self) -> Result<Choices> {
        let tables = self.tables();
        if let Some(settings) = self.files.iter().find(|file| is_settings(file)) {
            return Choices::stated(&tables, settings);
        }
        let mut choices = Choices::drafted(&tables, Vec::new())?;
        if let Some(earlier) = &self.earlier {
            choices = earlier.clone();
            choices.draft_again(&tables)?;
        }
        // No system is without units, so the one file that nothing is known of is offered as them.
        if let [(only, _)] = &choices.proposal.unused[..]
            && choices.proposal.tables.iter().all(|table| table.table != "units")
        {
            choices.place(&self.tables(), only.clone(), "units".into())?;
        }
        if !choices.proposal.sets("name") {
            let file = choices.proposal.tables.first().map_or(&self.files[0].0, |table| &table.sources[0].file);
            let stem = file.rsplit_once('.').map_or(file.as_str(), |(stem, _)| stem).to_owned();
            choices.set("", "name".into(), &stem)?;
        }
        Ok(choices)
    }

    fn lock(&self) -> MutexGuard<'_, Option<Choices>> {
        self.choices.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Choices {
    fn settings(&self) -> String {
        let mut proposal = self.proposal.clone();
        for table in &mut proposal.tables {
            let barred = self.barred.iter().filter(|(own, _)| *own == table.table);
            let barred: Vec<toml::Value> = barred.map(|(_, heading)| heading.as_str().into()).collect();
            if !barred.is_empty() {
                table.offers.push(taken("ignore".into(), toml::Value::from(barred).to_string()));
            }
        }
        proposal.toml()
    }

    fn drafted(files: &[File], roles: Vec<(Source, String)>) -> Result<Self> {
        Ok(Self { proposal: propose(files, &roles)?, roles, barred: Vec::new(), is_chosen: false })
    }

    /// Gives a source another role.
    fn place(&mut self, files: &[File], source: Source, table: String) -> Result<()> {
        self.roles.retain(|(known, _)| *known != source);
        self.roles.push((source, table));
        self.draft_again(files)
    }

    /// The settings keep their choices, and so do the tables that still have their sources and headings.
    fn draft_again(&mut self, files: &[File]) -> Result<()> {
        let old = std::mem::replace(&mut self.proposal, propose(files, &self.roles)?);
        let mut kept = Vec::new();
        for table in &mut self.proposal.tables {
            if let Some(same) = old.tables.iter().find(|old| {
                (&old.table, &old.sources, &old.headings) == (&table.table, &table.sources, &table.headings)
            }) {
                (table.columns, table.offers, table.seasons) =
                    (same.columns.clone(), same.offers.clone(), same.seasons.clone());
                kept.push(&same.table);
            }
        }
        self.barred.retain(|(table, _)| kept.contains(&table));
        self.proposal.settings.retain(|offer| old.settings.iter().all(|own| own.key != offer.key));
        self.proposal.settings.splice(..0, old.settings);
        Ok(())
    }

    fn match_heading(&mut self, name: &str, at: usize, column: &str) -> Result<()> {
        let table = table(&mut self.proposal, name)?;
        let heading = heading(table, at)?;
        if !column.is_empty() && table.columns.iter().all(|choice| choice.column != column) {
            return Err(Error::Request(format!("the {name} table has no column {column:?}")));
        }
        for choice in &mut table.columns {
            let before = choice.chosen.clone();
            choice.chosen.retain(|chosen| *chosen != heading);
            choice.chosen.extend((choice.column == column).then(|| heading.clone()));
            choice.chosen.sort_by_key(|chosen| table.headings.iter().position(|heading| heading == chosen));
            // A measure was said of the headings that the column had then.
            let measure = format!("measures.{}", choice.column);
            table.offers.retain(|offer| offer.key != measure || choice.chosen == before);
        }
        let entry = (name.to_owned(), heading);
        self.barred.retain(|barred| *barred != entry);
        self.barred.extend(column.is_empty().then_some(entry));
        Ok(())
    }

    fn leave_out(&mut self, name: &str, at: usize, values: &str) -> Result<()> {
        let table = table(&mut self.proposal, name)?;
        let key = drop_key(&heading(table, at)?);
        let values = Vec::from_iter(values.split(';').map(str::trim).filter(|value| !value.is_empty()));
        table.offers.retain(|offer| offer.key != key);
        table.offers.extend((!values.is_empty()).then(|| taken(key, toml::Value::from(values).to_string())));
        Ok(())
    }

    /// Only a key that was offered, or that the page has a field for, can be set: nothing else is known to be one.
    fn set(&mut self, section: &str, key: String, value: &str) -> Result<()> {
        let (offers, has_field) = match section {
            "" => (&mut self.proposal.settings, view::SETTINGS.iter().any(|field| field.0 == key)),
            "seasons" => (&mut table(&mut self.proposal, "units")?.seasons, false),
            name => {
                let has_field = view::MEASURES.iter().any(|(column, _)| key == format!("measures.{column}"));
                (&mut table(&mut self.proposal, name)?.offers, has_field)
            }
        };
        // What is no value as TOML spells one is a text.
        let spelt = value.trim().parse::<toml::Value>().ok().filter(|_| key != "name");
        let spelt = spelt.unwrap_or_else(|| value.trim().into()).to_string();
        match offers.iter_mut().find(|offer| offer.key == key || section.is_empty() && offer.sets(&key)) {
            Some(offer) if value.trim().is_empty() => offer.is_taken = false,
            Some(offer) => (offer.is_taken, offer.value) = (true, spelt),
            None if !has_field => return Err(Error::Request(format!("{key:?} cannot be set here"))),
            None => offers.extend((!value.trim().is_empty()).then(|| taken(key, spelt))),
        }
        Ok(())
    }
}

fn table<'a>(proposal: &'a mut Proposal, name: &str) -> Result<&'a mut TableProposal> {
    let found = proposal.tables.iter_mut().find(|table| table.table == name);
    found.ok_or_else(|| Error::Request(format!("no file is the {name} table")))
}

fn heading(table: &TableProposal, at: usize) -> Result<String> {
    let heading = table.headings.get(at).filter(|heading| !heading.is_empty()).cloned();
    heading.ok_or_else(|| Error::Request(format!("there is no heading at position {at}")))
}

fn is_settings((name, _): &File) -> bool {
    name.to_lowercase().ends_with(".toml") && is_part_of_system(name)
}

/// The key that leaves out rows by what they have under this heading.
fn drop_key(heading: &str) -> String {
    format!("drop.{}", Offer::key_of(heading))
}

fn taken(key: String, value: String) -> Offer {
    Offer { key, value, is_taken: true, ..Offer::default() }
}
