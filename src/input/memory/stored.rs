//! A system's files as they were when it was read, so that it can be read again elsewhere, or with some of it replaced.

use std::path::Path;

use crate::error::Result;
use crate::input::builtin::builtin_files;
use crate::input::limits::Room;
use crate::input::{load_system, source};
use crate::system::System;

/// For the Python package, which pickles these. It is no part of the stable interface.
#[doc(hidden)]
#[derive(Debug, Clone, Default)]
pub struct Stored {
    /// What the system is called where its settings do not say.
    pub name: String,
    /// Whether the first file is a workbook that is the system, and the others are those that it names.
    pub is_workbook: bool,
    /// Each by its path from the system's folder. One that was not read has only its name.
    pub files: Vec<(String, Vec<u8>)>,
}

impl Stored {
    /// As [`read`](crate::read), and keeps the files.
    pub fn read(path: &Path) -> Result<(System, Self)> {
        let loaded = load_system(path)?;
        if let Some(files) = builtin_files(&path.to_string_lossy()).filter(|_| !path.exists()) {
            let files = files.iter().map(|(name, text)| (name.to_string(), AsRef::<[u8]>::as_ref(text).to_vec()));
            return Ok((
                loaded.value,
                Self { name: path.display().to_string(), is_workbook: false, files: files.collect() },
            ));
        }
        let is_workbook = !path.is_dir();
        let folder = path.parent().filter(|_| is_workbook).unwrap_or(path);
        let mut files: Vec<(String, Vec<u8>)> = Vec::new();
        for file in loaded.files.iter().filter(|file| file.is_file()) {
            let name = file.strip_prefix(folder).unwrap_or(file).to_string_lossy().into_owned();
            if files.iter().all(|(known, _)| *known != name) {
                files.push((name, source::bytes_within(Room::LONG.bytes, file)?));
            }
        }
        for unread in loaded.reading.unread.iter().filter(|unread| unread.sheet.is_none() && unread.column.is_none()) {
            let name = Path::new(&unread.file).file_name().unwrap_or_default().to_string_lossy().into_owned();
            if files.iter().all(|(known, _)| *known != name) {
                files.push((name, Vec::new()));
            }
        }
        let name = path.canonicalize().unwrap_or_else(|_| path.into());
        let name = name.file_name().unwrap_or_default().to_string_lossy().into_owned();
        Ok((loaded.value, Self { name, is_workbook, files }))
    }
}
