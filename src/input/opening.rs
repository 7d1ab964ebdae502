//! What the page asks of a file that is dropped on it, beside the system that it may be part of.

use crate::error::{Error, Result};
use crate::system::{Period, System};

use super::notes::Notes;
use super::source::{self, Workbook};
use super::{Loaded, load_starts_bytes};

/// Whether a file's name is that of a workbook.
pub(crate) fn is_workbook(name: &str) -> bool {
    has_ending(name, &["xlsx", "xlsm", "xlsb", "xls", "ods"])
}

/// The starts in a workbook's sheet `schedule`, where it has one that is no table of this system.
pub(crate) fn load_schedule_sheet(
    system: &System,
    name: &str,
    bytes: &[u8],
) -> Option<Result<Loaded<Vec<Option<Period>>>>> {
    let sheet = Workbook::open(name, bytes)
        .ok()??
        .sheet_names()
        .into_iter()
        .find(|sheet| sheet.eq_ignore_ascii_case("schedule"))?;
    let label = source::sheet_label("", &sheet);
    let is_table = system.remarks.reading.tables.iter().any(|table| table.file.ends_with(&label));
    (!is_table).then(|| load_starts_bytes(system, name, bytes))
}

/// Why a file that is named as a table or a workbook gives no cells at all.
pub(crate) fn unreadable(name: &str, bytes: &[u8]) -> Option<Error> {
    let cells = || match Workbook::open(name, bytes)? {
        Some(_) => Ok(()),
        None => source::decode(name, bytes, &Notes::default()).map(drop),
    };
    (is_workbook(name) || has_ending(name, &["csv", "tsv", "txt", "dat"])).then(cells)?.err()
}

fn has_ending(name: &str, endings: &[&str]) -> bool {
    name.rsplit_once('.').is_some_and(|(_, own)| endings.iter().any(|ending| own.eq_ignore_ascii_case(ending)))
}
