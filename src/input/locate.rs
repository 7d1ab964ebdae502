//! Finds a system's files: in a folder, in a workbook, in memory, or built in.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::error::{Diagnostic, Error, Result};
use crate::system::{Input, System, nearest};

use super::Loaded;
use super::builtin::{builtin_files, builtin_names};
use super::notes::Notes;
use super::part::Part;
use super::parts::{Files, Parts, base_name, is_part_of_system};
use super::source::{self, Workbook};
use super::system;

/// Reads a system from a folder or a workbook. Where there is no such path, it may be the name of a built-in one.
pub(crate) fn load_system(path: &Path) -> Result<Loaded<System>> {
    load_system_beside(path, &[])
}

/// As [`load_system`], where the caller has its own use for these files, so that they do not count as unread.
pub(crate) fn load_system_beside(path: &Path, others: &[PathBuf]) -> Result<Loaded<System>> {
    let shown = path.display().to_string();
    match fs::metadata(path) {
        Ok(found) if found.is_dir() => load_folder(path, others),
        Ok(_) => {
            let mut beside = Files::in_folder(path.parent().unwrap_or(path), Vec::new());
            beside.opened.push(path.into());
            load_workbook(&shown, &source::bytes(path)?, beside)
        }
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => load_builtin(&shown).unwrap_or_else(|| {
            let hint = match nearest(&shown, builtin_names()) {
                Some(name) => format!("did you mean {name}?"),
                None => format!("those are {}", builtin_names().join(", ")),
            };
            Err(Diagnostic::new(&shown, format!("there is no such folder, workbook or built-in system; {hint}")).into())
        }),
        Err(error) => Err(Error::io(path)(error)),
    }
}

/// A built-in system, whatever paths exist.
pub(crate) fn load_builtin(name: &str) -> Option<Result<Loaded<System>>> {
    builtin_files(name).map(|files| load_files(name, Files::in_memory(name, files), &[]))
}

/// Reads a system from files held in memory, each with its name: a folder's files, or a workbook with those that it names.
/// Nothing is read from the disk.
pub(crate) fn load_uploads(files: &[(String, Vec<u8>)]) -> Result<Loaded<System>> {
    const PLACE: &str = "Uploaded system";
    let has_settings = |(name, bytes): &&(String, Vec<u8>)| {
        let book = Workbook::open(name, bytes).ok().flatten();
        book.is_some_and(|book| book.sheet_names().iter().any(|sheet| sheet.eq_ignore_ascii_case("system")))
    };
    let is_folder = files
        .iter()
        .any(|(name, _)| base_name(name).to_lowercase().ends_with(".toml") && is_part_of_system(base_name(name)));
    let book = match files {
        [file @ (name, bytes)] if !bytes.is_empty() && !name.to_lowercase().ends_with(".csv") => Some(file),
        _ => files.iter().filter(|_| !is_folder).find(has_settings),
    };
    let Some((name, bytes)) = book else { return load_files(PLACE, Files::in_memory(PLACE, files), &[]) };
    let others: Vec<_> = files.iter().filter(|file| file.0 != *name).map(|(name, bytes)| (name, bytes)).collect();
    load_workbook(name, bytes, Files::in_memory(PLACE, &others))
}

fn load_folder(folder: &Path, others: &[PathBuf]) -> Result<Loaded<System>> {
    let entries = fs::read_dir(folder).map_err(Error::io(folder))?.flatten().filter(|entry| !entry.path().is_dir());
    let mut names: Vec<String> = entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    names.sort_unstable();
    let others: Vec<_> = others.iter().filter_map(|path| path.canonicalize().ok()).collect();
    let is_other = |name: &&String| folder.join(name).canonicalize().is_ok_and(|path| others.contains(&path));
    let elsewhere: Vec<_> = names.iter().filter(is_other).cloned().collect();
    let mut files = Files::in_folder(folder, names);
    // A table that is absent counts too: an output of that name would be read as it the next time.
    // A schedule that is saved as outages.csv is told from an outage list by its columns.
    let absent = Part::ALL
        .iter()
        .filter(|&&part| !matches!(part, Part::Outages | Part::Log))
        .map(|part| format!("{}.csv", part.name()));
    files.opened.extend(absent.chain(["system.toml".into()]).map(|name| folder.join(name)));
    let full = folder.canonicalize().unwrap_or_else(|_| folder.into());
    load_files(&full.file_name().unwrap_or_default().to_string_lossy(), files, &elsewhere)
}

pub(super) fn load_files(name: &str, mut files: Files, elsewhere: &[String]) -> Result<Loaded<System>> {
    let notes = Notes::default();
    let parts = Parts::read(&mut files, None, elsewhere, &notes)?;
    finish(name, &parts, notes, files)
}

pub(super) fn load_workbook(file: &str, bytes: &[u8], mut beside: Files) -> Result<Loaded<System>> {
    source::check_size(file, bytes.len())?;
    let cause = "this is not a workbook; expected one, or the folder that holds the system's tables";
    let workbook = Workbook::open(file, bytes)?.ok_or_else(|| Diagnostic::new(file, cause))?;
    beside.inputs.push(Input::new(base_name(file), bytes));
    let notes = Notes::default();
    let parts = Parts::read(&mut beside, Some((file, workbook)), &[], &notes)?;
    finish(&Path::new(file).file_stem().unwrap_or_default().to_string_lossy(), &parts, notes, beside)
}

fn finish(name: &str, parts: &Parts, notes: Notes, files: Files) -> Result<Loaded<System>> {
    let system = system::read(name, parts, &notes);
    let mut loaded = notes.finish(system, files.opened)?;
    loaded.reading.origin.add_inputs(files.inputs);
    let remarks = Arc::make_mut(&mut loaded.value.remarks);
    (remarks.warnings, remarks.reading) = (loaded.warnings.clone(), loaded.reading.clone());
    remarks.files = loaded.files.iter().filter_map(|file| std::path::absolute(file).ok()).collect();
    Ok(loaded)
}
