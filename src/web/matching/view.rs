//! What the page shows of the choices, and of the system that they give.

use serde_json::{Value, json};

use crate::error::{Error, Result};
use crate::input;
use crate::input::import::{Offer, Source, TableProposal, table_names};
use crate::input::reading::Reading;
use crate::web::views;

use super::stated::texts;
use super::{Matching, drop_key};

/// The settings that have a field: the key, its label, and what holds without it.
pub(super) const SETTINGS: [(&str, &str, &str); 8] = [
    ("name", "Name", ""),
    ("start_date", "First day", "as the data say"),
    ("period", "Plan by week or day", "week"),
    ("horizon", "Periods to plan", "all"),
    ("safety_margin", "Safety margin", "0%"),
    ("crew", "Crew limit", "none"),
    ("decimal_mark", "Decimal mark: point or comma", "as the data say"),
    ("date_order", "Dates: day-first or month-first", "as the data say"),
];

/// The columns whose figures are often in a measure that their heading does not give.
pub(super) const MEASURES: [(&str, &[&str]); 5] = [
    ("duration", &["weeks", "days", "hours"]),
    ("capacity_mw", &["MW", "kW", "GW"]),
    ("demand_mw", &["MW", "kW", "GW"]),
    ("load_mw", &["MW", "kW", "GW", "MWh"]),
    ("forced_outage_rate", &["%", "fraction"]),
];

/// The problems that are listed; mending those usually mends the rest.
const MOST_PROBLEMS: usize = 8;

impl Matching {
    /// What `matching.html` draws. The files are read as they would be opened, so that the preview is the truth.
    pub fn context(&self) -> Result<Value> {
        let choices = self.choices()?;
        let (proposal, settings) = (&choices.proposal, choices.settings());
        let trial = input::load_uploads(&self.under(&settings));
        let reading = trial.as_ref().ok().map(|loaded| &loaded.value.remarks.reading);
        let used =
            proposal.tables.iter().flat_map(|table| table.sources.iter().map(|own| source(own, &table.table, "")));
        let unused = proposal.unused.iter().map(|(own, reason)| source(own, "", reason));
        let mut sources: Vec<_> = used.chain(unused).collect();
        sources.sort_by_key(|source| source["label"].to_string());
        let fields = SETTINGS.map(|(key, label, usual)| {
            let offer = proposal.settings.iter().find(|offer| offer.is_taken && offer.sets(key));
            json!({ "key": key, "label": label, "usual": usual, "value": offer.map(typed).unwrap_or_default() })
        });
        let problems = match &trial {
            Ok(_) => Vec::new(),
            Err(Error::Input(problems)) => problems.iter().map(ToString::to_string).collect(),
            Err(error) => vec![error.to_string()],
        };
        let needed = proposal.tables.iter().flat_map(|table| {
            let open = table.columns.iter().filter(|choice| choice.is_required && !has(table, &choice.column));
            open.map(|choice| format!("the {} table's {}", table.table, label(&choice.column)))
        });
        Ok(json!({
            "sources": sources,
            "roles": Value::from_iter(table_names()),
            "tables": Value::from_iter(proposal.tables.iter().map(|own| table(own, reading))),
            "fields": fields,
            "settings": settings,
            "needed": Value::from_iter(proposal.lacks().map(String::from).chain(needed)),
            "problems": problems[..problems.len().min(MOST_PROBLEMS)],
            "more": problems.len().saturating_sub(MOST_PROBLEMS),
            "result": trial.as_ref().ok().map(|loaded| json!({
                "summary": loaded.value.summary(),
                "warnings": Value::from_iter(loaded.warnings.iter().map(ToString::to_string)),
                "units": views::units(&loaded.value),
            })),
        }))
    }
}

/// Whether a column is matched, or one that does in its place.
fn has(table: &TableProposal, column: &str) -> bool {
    const ALTERNATIVES: [[&str; 2]; 3] = [["period", "date"], ["start", "duration"], ["capacity_mw", "share"]];
    let does = |other: &str| {
        other == column || ALTERNATIVES.iter().any(|pair| pair.contains(&column) && pair.contains(&other))
    };
    table.columns.iter().any(|choice| does(&choice.column) && !choice.chosen.is_empty())
}

fn source(source: &Source, table: &str, reason: &str) -> Value {
    json!({ "label": source.to_string(), "json": json!(source).to_string(), "table": table, "reason": reason })
}

fn table(table: &TableProposal, reading: Option<&Reading>) -> Value {
    let read = reading.into_iter().flat_map(|reading| &reading.tables).filter(|own| own.table == table.table);
    let read: Vec<_> = read.flat_map(|own| &own.columns).collect();
    let heading = |(at, heading): (usize, &String)| {
        let chosen = table.columns.iter().find(|choice| choice.chosen.contains(heading));
        let as_read = read.iter().find(|column| column.headings.contains(heading));
        let column = chosen.map(|choice| &choice.column).or(as_read.map(|read| &read.column));
        let open = table.columns.iter().filter(|choice| choice.chosen.is_empty() && column.is_none());
        // A hint beside each of several headings would be wrong for all but one.
        let likely = open.filter(|choice| matches!(&choice.candidates[..], [only] if only.contains(heading)));
        let measures = MEASURES.iter().find(|(name, _)| column.is_some_and(|column| column == name));
        let measure = measures.map(|(column, options)| {
            let key = format!("measures.{column}");
            let stated = table.offers.iter().find(|offer| offer.is_taken && offer.key == key).map(typed);
            json!({ "key": key, "options": options, "stated": stated, "read": as_read.map(|read| &read.measure) })
        });
        let others = chosen.iter().flat_map(|choice| &choice.chosen).filter(|other| *other != heading);
        let others = Some(Vec::from_iter(others.map(String::as_str)).join(", ")).filter(|others| !others.is_empty());
        let verb = if column.is_some_and(|column| column.ends_with("_mw")) { "summed" } else { "joined" };
        let dropped = table.offers.iter().find(|offer| offer.is_taken && offer.key == drop_key(heading));
        json!({
            "at": at,
            "shared": others.map(|others| format!("{verb} with {others}")),
            "left_out": dropped.and_then(|offer| offer.value.parse().ok()).map(|values| texts(&values).join("; ")).unwrap_or_default(),
            "text": heading,
            "cells": Value::from_iter(table.preview.iter().map(|row| row[at].as_str())),
            "column": column,
            "likely": Value::from_iter(likely.map(|choice| label(&choice.column))),
            "measure": measure,
        })
    };
    let headings = table.headings.iter().enumerate().filter(|(_, heading)| !heading.is_empty());
    let columns = table.columns.iter().map(|choice| json!({ "name": choice.column, "label": label(&choice.column) }));
    let own = table.offers.iter().filter(|offer| !offer.key.starts_with("measures."));
    let own =
        own.filter(|offer| !offer.is_taken || table.headings.iter().all(|heading| offer.key != drop_key(heading)));
    let own = own.filter(|offer| offer.key != "defaults.duration" || offer.is_taken || !has(table, "duration"));
    let offers = own.map(|own| offer(&table.table, own)).chain(table.seasons.iter().map(|own| offer("seasons", own)));
    json!({
        "name": table.table,
        "sources": Value::from_iter(table.sources.iter().map(ToString::to_string)),
        "headings": Value::from_iter(headings.map(heading)),
        "columns": Value::from_iter(columns),
        "offers": Value::from_iter(offers),
    })
}

fn offer(section: &str, offer: &Offer) -> Value {
    let Offer { reason, key, is_taken, is_pressing, .. } = offer;
    json!({ "section": section, "reason": reason, "key": key, "value": typed(offer), "taken": is_taken, "pressing": is_pressing })
}

/// A value as it would be typed: a text without its quotes.
fn typed(offer: &Offer) -> String {
    match offer.value.parse() {
        Ok(toml::Value::String(text)) => text,
        _ => offer.value.clone(),
    }
}

/// "capacity (MW)" for `capacity_mw`.
fn label(column: &str) -> String {
    match column {
        "unit" => "unit name".into(),
        "name" => "outage name".into(),
        "earliest" | "latest" => format!("{column} start"),
        "start" | "end" => format!("fixed {column}"),
        _ => column.strip_suffix("_mw").map_or(column.into(), |stem| format!("{stem} (MW)")).replace('_', " "),
    }
}
