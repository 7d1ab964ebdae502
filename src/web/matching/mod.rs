//! Files as their owner wrote them, and the user's choices of what each table and heading means.

mod view;

use std::sync::{Mutex, MutexGuard, PoisonError};

use serde::Deserialize;

use crate::error::{Error, Result};
use crate::input::import::{Offer, Proposal, Source, TableProposal, propose};
use crate::input::{self, Loaded};
use crate::system::System;

pub(super) const SETTINGS_FILE: &str = "system.toml";

pub(super) struct Matching {
    /// Each with its name.
    files: Vec<(String, Vec<u8>)>,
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
}

/// One choice. A table goes by its name, and a heading by its position.
#[derive(Debug, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub(super) enum Choice {
    /// With a blank table, the source is left out.
    Role { source: Source, table: String },
    /// With a blank column, the heading is not read. Several headings of one column are joined or summed.
    Column { table: String, heading: usize, column: String },
    /// A key of a table's section, of `seasons`, or with a blank section of the settings. A blank value unsets it.
    Key { section: String, key: String, value: String },
}

impl Matching {
    /// `None` where the files bring their own settings, which say what they mean.
    pub fn of(files: Vec<(String, Vec<u8>)>) -> Option<Self> {
        let has_settings = files.iter().any(|(name, _)| name.to_lowercase().ends_with(".toml"));
        (!has_settings).then(|| Self { files, choices: Mutex::default() })
    }

    pub fn choose(&self, choice: Choice) -> Result<()> {
        let mut held = self.lock();
        let mut choices = held.clone().map_or_else(|| self.first_choices(), Ok)?;
        match choice {
            Choice::Role { source, table } => choices.place(&self.files, source, table)?,
            Choice::Column { table, heading, column } => choices.match_heading(&table, heading, &column)?,
            Choice::Key { section, key, value } => choices.set(&section, key, &value)?,
        }
        *held = Some(choices);
        Ok(())
    }

    /// The text of the settings that make the choices.
    pub fn settings(&self) -> Result<String> {
        Ok(self.choices()?.settings())
    }

    /// Reads the files under these settings.
    pub fn read(&self, settings: &str) -> Result<Loaded<System>> {
        input::load_uploads(&[&self.files[..], &[(SETTINGS_FILE.into(), settings.into())]].concat())
    }

    fn choices(&self) -> Result<Choices> {
        let mut held = self.lock();
        let choices = held.take().map_or_else(|| self.first_choices(), Ok)?;
        Ok(held.insert(choices).clone())
    }

    fn first_choices(&self) -> Result<Choices> {
        let mut choices = Choices { roles: Vec::new(), proposal: propose(&self.files, &[])?, barred: Vec::new() };
        // No system is without units, so the one file that nothing is known of is offered as them.
        if let [(only, _)] = &choices.proposal.unused[..]
            && choices.proposal.tables.iter().all(|table| table.table != "units")
        {
            choices.place(&self.files, only.clone(), "units".into())?;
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

    /// Drafts again with a source in another role. The settings, and the tables that it leaves alone, keep their choices.
    fn place(&mut self, files: &[(String, Vec<u8>)], source: Source, table: String) -> Result<()> {
        self.roles.retain(|(known, _)| *known != source);
        self.roles.push((source, table));
        let old = std::mem::replace(&mut self.proposal, propose(files, &self.roles)?);
        let mut kept = Vec::new();
        for table in &mut self.proposal.tables {
            if let Some(same) =
                old.tables.iter().find(|old| (&old.table, &old.sources) == (&table.table, &table.sources))
            {
                table.clone_from(same);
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
        let heading = table.headings.get(at).filter(|heading| !heading.is_empty()).cloned();
        let heading = heading.ok_or_else(|| Error::Request(format!("there is no heading at position {at}")))?;
        if !column.is_empty() && table.columns.iter().all(|choice| choice.column != column) {
            return Err(Error::Request(format!("the {name} table has no column {column:?}")));
        }
        for choice in &mut table.columns {
            choice.chosen.retain(|chosen| *chosen != heading);
            choice.chosen.extend((choice.column == column).then(|| heading.clone()));
            choice.chosen.sort_by_key(|chosen| table.headings.iter().position(|heading| heading == chosen));
        }
        let entry = (name.to_owned(), heading);
        self.barred.retain(|barred| *barred != entry);
        self.barred.extend(column.is_empty().then_some(entry));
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

fn taken(key: String, value: String) -> Offer {
    Offer { key, value, is_taken: true, ..Offer::default() }
}
