//! The zip archive that an .xlsx or .ods workbook is.

use std::io::{self, Cursor, Read};

use crate::error::Result;
use crate::input::limits::{MAX_UNPACKED_BYTES, too_large};

use super::damaged;

pub(super) struct Archive<'a>(zip::ZipArchive<Cursor<&'a [u8]>>);

impl<'a> Archive<'a> {
    /// The sizes that an archive states may be false, so each part is also unpacked, into nothing.
    pub fn open(file: &str, bytes: &'a [u8]) -> Result<Self> {
        let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(file, error))?;
        let mut left = MAX_UNPACKED_BYTES as u64;
        for index in 0..archive.len() {
            let part = archive.by_index(index).map_err(|error| damaged(file, error))?;
            let size = match part.size() {
                stated if stated > left => stated,
                _ => io::copy(&mut part.take(left + 1), &mut io::sink()).map_err(|error| damaged(file, error))?,
            };
            left =
                left.checked_sub(size).ok_or_else(|| too_large(file, "the unpacked workbook", MAX_UNPACKED_BYTES))?;
        }
        Ok(Self(archive))
    }

    pub fn names(&self) -> Vec<String> {
        self.0.file_names().map(|name| name.map_or(String::new(), String::from)).collect()
    }

    pub fn text(&mut self, part: &str) -> Option<String> {
        io::read_to_string(self.0.by_name(part).ok()?).ok()
    }
}
