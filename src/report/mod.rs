//! Results to tables, JSON, workbooks and charts.

mod areas;
pub(crate) mod chart;
pub(crate) mod csv;
mod document;
pub(crate) mod fit;
pub(crate) mod html;
pub(crate) mod inspection;
pub(crate) mod json;
pub(crate) mod listing;
pub(crate) mod margin;
mod model;
pub(crate) mod number;
pub(crate) mod options;
mod provenance;
pub(crate) mod rates;
pub(crate) mod save;
pub(crate) mod shades;
pub(crate) mod simulation;
pub(crate) mod starter;
pub(crate) mod summary;
pub(crate) mod sweep;
pub(crate) mod terminal;
pub(crate) mod tradeoff;
pub(crate) mod verdict;
pub(crate) mod wording;
pub(crate) mod workbook;

pub use document::{Format, Report};
pub(crate) use provenance::Provenance;
