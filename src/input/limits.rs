//! The limits on what is read. Those on a system's size are in `system::limits`.

use crate::error::Error;

/// One file, as stored.
pub(crate) const MAX_FILE_BYTES: usize = 64 << 20;
/// A workbook's parts together, unpacked.
pub(super) const MAX_UNPACKED_BYTES: usize = 256 << 20;
/// One table, counting the blank cells to the left of a filled one.
pub(super) const MAX_CELLS: usize = 8_000_000;
pub(super) const MAX_COLUMNS: usize = 16_384;
/// The units that all rules list and the pairs that they order, once each `count` is written out.
pub(super) const MAX_RULE_ENTRIES: usize = 4_000_000;
pub(super) const MAX_WEATHER_YEARS: usize = 1_000;
/// `system.toml`, whose parser needs many times its size.
pub(super) const MAX_SETTINGS_BYTES: usize = 1 << 20;

/// How large a table in text files may be.
#[derive(Debug, Clone, Copy)]
pub(super) struct Room {
    pub bytes: usize,
    pub cells: usize,
}

impl Room {
    pub const TABLE: Self = Self { bytes: MAX_FILE_BYTES, cells: MAX_CELLS };
    /// A million events of twenty columns each, or 35 weather years by the hour for 12 areas.
    pub const LONG: Self = Self { bytes: MAX_UNPACKED_BYTES, cells: 4 * MAX_CELLS };
}

impl Default for Room {
    fn default() -> Self {
        Self::TABLE
    }
}

pub(super) fn too_large(file: &str, what: &str, bytes: usize) -> Error {
    Error::TooLarge(format!("{file}: {what} is larger than the limit of {} MiB", bytes >> 20))
}
