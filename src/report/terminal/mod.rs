//! Results as text for a terminal.

mod figures;
mod gantt;
mod infeasible;
mod page;
mod schedule;
mod screen;
mod table;

pub(crate) use page::{check, solve};
pub(crate) use screen::{Screen, printable};
pub(crate) use table::{Align, table};
