//! The choices that a `system.toml` among the files has made already.

use toml::{Table, Value};

use crate::error::{Error, Result};
use crate::input::import::{Offer, Source, TableProposal, propose, table_names};
use crate::input::is_part_of_system;
use crate::web::workspace::File;

use super::{Choices, taken};

impl Choices {
    /// Choices that read the files as these settings do. Nothing that was only guessed is taken.
    pub(super) fn stated(files: &[File], (name, bytes): &File) -> Result<Self> {
        let text = String::from_utf8_lossy(bytes);
        let settings: Table = text.trim_start_matches('\u{feff}').parse().map_err(|error: toml::de::Error| {
            Error::Request(format!("the choices in {name} cannot be shown: {}", error.message()))
        })?;
        let mut choices = Self::drafted(files, roles(files, &settings)?)?;
        choices.proposal.settings.clear();
        let mut rest = settings;
        for table in &mut choices.proposal.tables {
            let section = rest.remove(&table.table);
            take_section(table, section.as_ref().and_then(Value::as_table).cloned().unwrap_or_default());
        }
        choices.proposal.settings = offers("", &rest);
        Ok(choices)
    }
}

/// A source is the table that the settings say. Otherwise only its name can make it one.
fn roles(files: &[File], settings: &Table) -> Result<Vec<(Source, String)>> {
    let guess = propose(files, &[])?;
    let used = guess.tables.into_iter().flat_map(|table| table.sources);
    let role = |source: Source| {
        let names_it = |table: &&str| {
            let stated = |key: &str| Some(texts(settings.get(*table)?.get(key)?));
            let has = |names: Vec<String>, own: &str| {
                names
                    .iter()
                    .any(|name| name.rsplit(['/', '\\']).next().is_some_and(|name| name.eq_ignore_ascii_case(own)))
            };
            let file = stated("file").map(|names| has(names, &source.file));
            let sheet = stated("sheet").map(|names| has(names, source.sheet.as_deref().unwrap_or_default()));
            file.or(sheet).is_some() && file != Some(false) && sheet != Some(false)
        };
        match table_names().find(names_it) {
            Some(table) => Some((source, table.to_owned())),
            None => (!is_part_of_system(&source.file)).then(|| (source, String::new())),
        }
    };
    Ok(used.chain(guess.unused.into_iter().map(|(source, _)| source)).filter_map(role).collect())
}

fn take_section(table: &mut TableProposal, mut section: Table) {
    section.remove("file");
    section.remove("sheet");
    for choice in &mut table.columns {
        // Headings by area are a table of their own, which stays a line of the settings.
        let columns = section.get_mut("columns").and_then(Value::as_table_mut);
        let columns = columns.filter(|columns| columns.get(&choice.column).is_some_and(|stated| !stated.is_table()));
        choice.chosen = match columns.and_then(|columns| columns.remove(&choice.column)) {
            Some(stated) => texts(&stated),
            None => Vec::from_iter(table.headings.iter().find(|heading| **heading == choice.column).cloned()),
        };
    }
    let stated = offers("", &section);
    table.offers.retain(|offer| stated.iter().all(|own| own.key != offer.key));
    table.offers.iter_mut().for_each(|offer| offer.is_taken = false);
    table.offers.extend(stated);
    table.seasons.clear();
}

/// Each value under its whole dotted key.
fn offers(prefix: &str, table: &Table) -> Vec<Offer> {
    let of_key = |(key, value): (&String, &Value)| {
        let key = format!("{prefix}{}", Offer::key_of(key));
        match value {
            Value::Table(inner) => offers(&format!("{key}."), inner),
            value => vec![Offer {
                reason: "As the settings that came with the files say.".into(),
                ..taken(key, value.to_string())
            }],
        }
    };
    table.iter().flat_map(of_key).collect()
}

/// A text, or a list of texts.
pub(super) fn texts(value: &Value) -> Vec<String> {
    match value {
        Value::Array(items) => items.iter().flat_map(texts).collect(),
        Value::String(text) => vec![text.clone()],
        other => vec![other.to_string()],
    }
}
