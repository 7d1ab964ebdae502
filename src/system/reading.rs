//! An account of how a system's files were read, for `inspect` and the page.

use serde::Serialize;

use crate::error::Diagnostic;

#[derive(Debug, Clone, Default, Serialize)]
pub(crate) struct Reading {
    pub tables: Vec<TableReading>,
    /// Everything that was not read, whether or not the settings say to ignore it.
    pub unread: Vec<Unread>,
    pub filled: Vec<Filled>,
    #[serde(skip)]
    pub origin: super::Origin,
    /// What is valid as read, and unlikely to be meant. Each is a warning too.
    pub doubts: Vec<Doubt>,
}

/// Something that a planner would find odd in what was read.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct Doubt {
    /// Its key under `confirm`.
    pub kind: &'static str,
    pub table: &'static str,
    /// The first [`LeftOut::LISTED`] of those that it is about; none where it is about the whole table.
    pub rows: Vec<usize>,
    /// What is odd, and what to write for each likely cause.
    pub message: String,
    /// The lines to add to the settings that mend the likeliest cause or, where no line can, end the warning.
    pub settings: String,
    /// The same doubt as it stands among the warnings.
    #[serde(skip)]
    pub warning: Diagnostic,
}

/// The units whose blank figure in one column was estimated from a log, over a span.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub(crate) struct Filled {
    pub column: &'static str,
    pub units: Vec<String>,
    pub file: String,
    pub from: String,
    pub to: String,
}

#[derive(Debug, Clone, Default, Serialize)]
pub(crate) struct TableReading {
    /// The table's documented name, such as `units`.
    pub table: &'static str,
    /// The file, with the sheet where it is a workbook.
    pub file: String,
    pub columns: Vec<ColumnReading>,
    pub rows_used: usize,
    pub left_out: Vec<LeftOut>,
    pub roundings: Vec<Diagnostic>,
}

#[derive(Debug, Clone, Serialize)]
pub(crate) struct ColumnReading {
    /// The documented name, or the setting that uses the column.
    pub column: String,
    /// Several are joined or summed. With none, every row takes the default.
    pub headings: Vec<String>,
    /// What its figures were taken to be counted in; empty for text.
    pub measure: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub default: Option<String>,
}

/// The rows that were left out for one reason.
#[derive(Debug, Clone, Default, Serialize)]
pub(crate) struct LeftOut {
    pub reason: String,
    pub count: usize,
    /// The first [`LeftOut::LISTED`] of them.
    pub rows: Vec<usize>,
}

impl LeftOut {
    pub const LISTED: usize = 20;

    pub fn add(&mut self, row: usize) {
        self.count += 1;
        if self.rows.len() < Self::LISTED {
            self.rows.push(row);
        }
    }

    /// "row 4", or "rows 4, 7, 9 and 31 more".
    pub fn places(&self) -> String {
        let rows: Vec<_> = self.rows.iter().take(8).map(usize::to_string).collect();
        match self.count - rows.len() {
            _ if self.count == 1 => format!("row {}", rows.concat()),
            0 => format!("rows {}", rows.join(", ")),
            more => format!("rows {} and {more} more", rows.join(", ")),
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub(crate) struct Unread {
    pub file: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sheet: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub column: Option<String>,
}

impl Unread {
    /// `label` is a file, with its sheet as messages give it.
    pub fn new(label: &str, column: Option<&str>) -> Self {
        let (file, sheet) = label.split_once(", sheet ").map_or((label, None), |(file, sheet)| (file, Some(sheet)));
        Self { file: file.into(), sheet: sheet.map(String::from), column: column.map(String::from) }
    }
}
