//! `overhaul init`.

use std::fs;
use std::path::{Path, PathBuf};

use clap::builder::PossibleValuesParser;

use crate::error::{Error, Result};
use crate::input::{Files, STARTER, builtin_files, builtin_names, is_part_of_system};
use crate::report::{save, starter};

use super::inputs::ending;
use super::{Exit, streams};

const EXAMPLES: &str = "\
Examples:
  overhaul init my-fleet
  overhaul init my-fleet.xlsx
  overhaul init tutorial --from aldermere";

/// Write a system to edit: a folder of CSV files, or a workbook
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The folder to write, or a workbook if the name ends in .xlsx
    #[arg(value_name = "DIR")]
    path: PathBuf,
    /// Copy this built-in system in place of the small starter
    #[arg(long, value_name = "SYSTEM", ignore_case = true, value_parser = PossibleValuesParser::new(builtin_names()))]
    from: Option<String>,
}

pub(super) fn run(Args { path, from }: Args) -> Result<Exit> {
    let files = from.as_deref().and_then(builtin_files).unwrap_or(STARTER);
    if ending(&path) == "xlsx" { write_workbook(&path, files) } else { write_folder(&path, files) }?;
    let shown = path.display().to_string();
    let typed = if shown.contains(' ') { format!("\"{shown}\"") } else { shown };
    streams::note(format_args!("Wrote {typed}. Put in your own units and demand, then run: overhaul solve {typed}"));
    Ok(Exit::Done)
}

fn write_workbook(path: &Path, files: Files) -> Result<()> {
    if path.symlink_metadata().is_ok() {
        return Err(taken(path));
    }
    let (folder, name) = (path.parent().unwrap_or(Path::new("")), path.file_name().unwrap_or_default());
    save::write_new(folder, &[(name, starter::workbook(files)?)])
}

fn write_folder(folder: &Path, files: Files) -> Result<()> {
    let entries = folder.exists().then(|| fs::read_dir(folder)).transpose().map_err(Error::io(folder))?;
    let mut entries = entries.into_iter().flatten().flatten();
    if let Some(entry) = entries.find(|entry| is_part_of_system(&entry.file_name().to_string_lossy())) {
        return Err(taken(&entry.path()));
    }
    save::write_new(folder, files)
}

fn taken(path: &Path) -> Error {
    Error::Request(format!("{} exists, and init overwrites nothing; choose a new name", path.display()))
}
