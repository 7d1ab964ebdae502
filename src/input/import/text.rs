//! A proposal as the text of `system.toml`. Each choice has a line of its own, so that deleting its `#` makes it.

use crate::input::table::mapping::{toml_array, toml_key, toml_list};

use super::{Choice, Offer, Proposal, TableProposal};

/// The candidates for one column that are worth a line each.
const MOST_CANDIDATES: usize = 8;

impl Proposal {
    pub fn toml(&self) -> String {
        let mut text = comment("What these files mean. To take a line such as `# key = value`, delete its `#`.") + "\n";
        text.extend(self.settings.iter().map(line));
        let usual = [
            ("safety_margin", "The capacity that must stay in service above the demand; none without this.", "\"10%\""),
            ("period", "Outages are planned in whole weeks without this.", "\"day\""),
        ];
        let unset = usual.into_iter().filter(|(key, ..)| !self.sets(key));
        text.extend(unset.map(|(key, reason, value)| line(&Offer::new(reason, key, value))));
        if let Some(source) = self.carried.as_ref().filter(|_| !self.settings.iter().any(|offer| offer.key == "ignore"))
        {
            let name = source.sheet.as_ref().unwrap_or(&source.file);
            text += &line(&Offer::new("Its settings are copied above.", "ignore", toml_array(&[name])).taken());
        }
        text.extend(self.unused.iter().map(|(source, reason)| comment(&format!("{source} is not used, {reason}."))));
        text.extend(self.lacks().map(|table| comment(&format!("No file looks like {table}."))));
        for table in &self.tables {
            if !table.seasons.is_empty() && !self.settings.iter().any(|offer| offer.key.starts_with("seasons.")) {
                text += "\n[seasons]\n";
                text.extend(table.seasons.iter().map(line));
            }
            text += &section(table);
        }
        text
    }
}

fn section(table: &TableProposal) -> String {
    let mut text = format!("\n[{}]\n", toml_key(&table.table));
    let mut files: Vec<_> = table.sources.iter().map(|source| &source.file).collect();
    let mut sheets: Vec<_> = table.sources.iter().filter_map(|source| source.sheet.as_ref()).collect();
    files.dedup();
    sheets.dedup();
    text += &format!("file = {}\n", toml_list(&files));
    if !sheets.is_empty() {
        text += &format!("sheet = {}\n", toml_list(&sheets));
    }
    let chosen = table.columns.iter().filter(|choice| !choice.chosen.is_empty() && choice.chosen != [&*choice.column]);
    text.extend(chosen.map(|choice| column_line(choice, &choice.chosen)));
    for choice in table.columns.iter().filter(|choice| choice.is_open()) {
        text += &comment(&match choice.candidates.len() {
            0 => {
                format!("No heading looks like `{}`. The headings are {}.", choice.column, toml_array(&table.headings))
            }
            1 => format!("This may be `{}`:", choice.column),
            _ => format!("One of these may be `{}`; a list is joined for a name, and summed for MW:", choice.column),
        });
        let unknown = [vec!["its heading".into()]];
        let candidates = if choice.candidates.is_empty() { &unknown[..] } else { &choice.candidates };
        text.extend(
            candidates.iter().take(MOST_CANDIDATES).map(|headings| format!("# {}", column_line(choice, headings))),
        );
    }
    text.extend(table.offers.iter().map(line));
    let is_read = |heading: &&String| table.columns.iter().any(|choice| choice.chosen.contains(heading));
    let is_silenced = table.offers.iter().any(|offer| offer.key == "ignore");
    if !is_silenced && table.headings.iter().any(|heading| !heading.is_empty() && !is_read(&heading)) {
        text += &line(&Offer::new(
            "Once every column that matters is named, this ends the warning about the others.",
            "ignore",
            "\"*\"",
        ));
    }
    text
}

fn column_line(choice: &Choice, headings: &[String]) -> String {
    format!("columns.{} = {}\n", toml_key(&choice.column), toml_list(headings))
}

fn line(offer: &Offer) -> String {
    let reason = if offer.reason.is_empty() { String::new() } else { comment(&offer.reason) };
    format!("{reason}{}{} = {}\n", if offer.is_taken { "" } else { "# " }, offer.key, offer.value)
}

/// A sentence. It may quote a file's name, whose line break would end the comment.
fn comment(sentence: &str) -> String {
    format!("## {}\n", sentence.replace(char::is_control, " "))
}
