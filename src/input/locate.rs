//! Finds a system's files: in a folder, in a workbook, in memory, or built in.

use std::fs;
use std::path::{Path, PathBuf};

use crate::error::{Diagnostic, Error, Result};
use crate::system::{System, nearest};

use super::Loaded;
use super::builtin::{builtin_files, builtin_names};
use super::notes::Notes;
use super::source::{self, Workbook};
use super::system::{self, Part, Parts};

/// Reads a system from a folder or a workbook. Where there is no such path, it may be the name of a built-in one.
pub(crate) fn load_system(path: &Path) -> Result<Loaded<System>> {
    let shown = path.display().to_string();
    match fs::metadata(path) {
        Ok(found) if found.is_dir() => load_folder(path),
        Ok(_) => load_workbook(&shown, &source::bytes(path)?, vec![path.into()]),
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
    builtin_files(name).map(|files| load_in_memory(name, files))
}

/// Reads a system from files held in memory, each with its name: a folder's files, or one workbook.
pub(crate) fn load_uploads(files: &[(String, Vec<u8>)]) -> Result<Loaded<System>> {
    match files {
        [(name, bytes)] if !bytes.is_empty() && !name.to_lowercase().ends_with(".csv") => {
            load_workbook(name, bytes, Vec::new())
        }
        _ => load_in_memory("Uploaded system", files),
    }
}

fn load_in_memory(name: &str, files: &[(impl AsRef<str>, impl AsRef<[u8]>)]) -> Result<Loaded<System>> {
    // A browser may send a file with the folders above it.
    let names: Vec<&str> = files.iter().filter_map(|(path, _)| path.as_ref().rsplit(['/', '\\']).next()).collect();
    let open = |wanted: &str| {
        let file = names.iter().position(|&name| name == wanted).map(|at| files[at].1.as_ref());
        Ok((wanted.to_owned(), file.unwrap_or_default()))
    };
    let notes = Notes::default();
    finish(name, &Parts::of_files(name, &names, open, &notes)?, notes, Vec::new())
}

fn load_folder(folder: &Path) -> Result<Loaded<System>> {
    let entries = fs::read_dir(folder).map_err(Error::io(folder))?.flatten();
    let mut names: Vec<String> = entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    names.sort_unstable();
    // A table that is absent counts too: an output of that name would be read as it the next time.
    let mut files: Vec<PathBuf> = Part::ALL.iter().map(|part| folder.join(part.file())).collect();
    let open = |name: &str| {
        let path = folder.join(name);
        let bytes = source::bytes(&path)?;
        files.push(path.clone());
        Ok((path.display().to_string(), bytes))
    };
    let (notes, names) = (Notes::default(), names.iter().map(String::as_str).collect::<Vec<_>>());
    let parts = Parts::of_files(&folder.display().to_string(), &names, open, &notes)?;
    let full = folder.canonicalize().unwrap_or_else(|_| folder.into());
    finish(&full.file_name().unwrap_or_default().to_string_lossy(), &parts, notes, files)
}

fn load_workbook(file: &str, bytes: &[u8], files: Vec<PathBuf>) -> Result<Loaded<System>> {
    source::check_size(file, bytes.len())?;
    let cause = "this is not an .xlsx workbook; expected one, or the folder that holds units.csv and demand.csv";
    let workbook = Workbook::open(file, bytes)?.ok_or_else(|| Diagnostic::new(file, cause))?;
    let notes = Notes::default();
    let parts = Parts::of_workbook(file, workbook, &notes)?;
    finish(&Path::new(file).file_stem().unwrap_or_default().to_string_lossy(), &parts, notes, files)
}

fn finish(name: &str, parts: &Parts, notes: Notes, files: Vec<PathBuf>) -> Result<Loaded<System>> {
    let system = system::read(name, parts, &notes)?;
    notes.finish(system, files)
}
