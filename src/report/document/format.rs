//! The kinds of file that a report can be.

use std::path::Path;

use crate::error::{Error, Result};
use crate::names::named_enum;

named_enum! {
    /// A kind of file, named by its ending.
    pub enum Format {
        /// The main table, with every digit.
        Csv = "csv",
        /// The whole result, for programs.
        Json = "json",
        /// A workbook.
        Xlsx = "xlsx",
        /// A chart.
        Svg = "svg",
        /// One self-contained page, with its charts.
        Html = "html",
    }
}

impl Format {
    /// Those of a result that is one plan.
    pub(crate) const OF_PLAN: &[Self] = &[Self::Csv, Self::Json, Self::Xlsx, Self::Html];
    /// Those of a sweep, a trade-off or a fit.
    pub(crate) const OF_SUMMARY: &[Self] = &[Self::Csv, Self::Json, Self::Svg, Self::Html];

    /// The one of these formats that a file's ending names.
    pub(crate) fn of(path: &Path, allowed: &[Self]) -> Result<Self> {
        let ending = path.extension().unwrap_or_default();
        allowed.iter().copied().find(|format| ending.eq_ignore_ascii_case(format.name())).ok_or_else(|| {
            let (path, endings) = (path.display(), Self::endings(allowed));
            Error::Request(format!("cannot tell what to write to {path}; expected a name that ends in {endings}"))
        })
    }

    /// ".csv, .json".
    pub(super) fn endings(formats: &[Self]) -> String {
        Vec::from_iter(formats.iter().map(|format| format!(".{format}"))).join(", ")
    }
}
