//! Results as text for a terminal.

mod figures;
mod gantt;
mod infeasible;
mod inspection;
mod options;
mod page;
mod requests;
mod schedule;
mod screen;
mod table;

pub(crate) use inspection::inspection;
pub(crate) use options::options;
pub(crate) use page::{check, solve};
pub(crate) use screen::{Screen, printable};
pub(crate) use table::{Align, table};

/// A terminal shows only [`SHORT_LIST`] rows of a list that is longer than this. A file or a pipe gets them all.
const LONGEST_LIST: usize = 200;
const SHORT_LIST: usize = 40;
