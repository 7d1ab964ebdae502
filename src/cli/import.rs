//! `overhaul import`.

use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::input::{self, import};
use crate::report::terminal::printable;
use crate::report::{number, save};

use super::{Exit, streams};

const EXAMPLES: &str = "\
Examples:
  overhaul import register.xlsx load-2027.csv --output my-fleet
  overhaul import gen.csv outages.csv load/*.csv --output my-fleet";

const SETTINGS: &str = "system.toml";

/// Copy a register, a load series and an outage list into a folder, and draft the settings that read them
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// CSV files and workbooks, as their publisher wrote them
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The folder for the copies and system.toml; nothing in it is overwritten
    #[arg(long = "output", short = 'o', value_name = "DIR")]
    folder: PathBuf,
}

pub(super) fn run(Args { files, folder }: Args) -> Result<Exit> {
    let mut copies: Vec<(String, Vec<u8>)> = Vec::new();
    for path in &files {
        let name = name_of(path)?;
        if name.eq_ignore_ascii_case(SETTINGS) || copies.iter().any(|(other, _)| other.eq_ignore_ascii_case(&name)) {
            return Err(Error::Request(format!(
                "the folder would have two files named {name}; rename or leave out {}",
                path.display()
            )));
        }
        copies.push((name, input::file_bytes(path)?));
    }
    let proposal = import::propose(&copies, &[])?;
    // Once the files are where they belong, as after a run that was cut short, they need no copy.
    copies.retain(|(name, bytes)| !input::file_bytes(&folder.join(name)).is_ok_and(|there| there == *bytes));
    copies.push((SETTINGS.into(), proposal.toml().into()));
    if let Some(taken) = copies.iter().map(|(name, _)| folder.join(name)).find(|path| path.symlink_metadata().is_ok()) {
        return Err(Error::Request(format!(
            "{} exists, and import overwrites nothing; choose a new folder",
            taken.display()
        )));
    }
    save::write_new(&folder, &copies)?;
    streams::print(&account(&proposal, &folder).iter().map(|line| printable(line) + "\n").collect::<String>())?;
    Ok(Exit::Done)
}

fn name_of(path: &Path) -> Result<String> {
    match path.file_name().and_then(|name| name.to_str()) {
        _ if path.is_dir() => Err(Error::Request(format!("{} is a folder; name its files", path.display()))),
        Some(name) => Ok(name.into()),
        None => Err(Error::Request(format!(
            "the name of {} is not Unicode, so the settings cannot give it; rename it",
            path.display()
        ))),
    }
}

/// What each file was taken for, what is still to be chosen, and what to run next.
fn account(proposal: &import::Proposal, folder: &Path) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for table in &proposal.tables {
        let sources: Vec<_> = table.sources.iter().map(ToString::to_string).collect();
        lines.push(format!("{}: the {} table, {}", sources.join(", "), table.table, number::count(table.rows, "row")));
        let open = table.columns.iter().filter(|choice| choice.is_open());
        lines.extend(open.map(|choice| format!("  to choose: the column for `{}`", choice.column)));
        let pressing = table.offers.iter().chain(&table.seasons).filter(|offer| offer.is_pressing);
        lines.extend(pressing.map(|offer| format!("  to choose: `{}`", offer.key)));
    }
    lines.extend(proposal.unused.iter().map(|(source, reason)| format!("{source}: not used, {reason}")));
    lines.extend(proposal.lacks().map(|table| format!("No file looks like {table}.")));
    let shown = folder.display().to_string();
    let typed = if shown.contains(' ') { format!("\"{shown}\"") } else { shown };
    lines.push(format!("Wrote {}. Its comments are the open choices.", folder.join(SETTINGS).display()));
    lines.push(format!("Make them, then run: overhaul inspect {typed}"));
    lines
}
