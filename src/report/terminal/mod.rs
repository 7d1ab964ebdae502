//! Results as text for a terminal.

mod screen;
mod table;

pub(crate) use screen::{Screen, printable};
pub(crate) use table::{Align, table};
