//! Tables whose rows have times, such as a year of hourly load.
//!
//! `layout` finds the columns that give a row's time, `times` reads them, and `timeline` puts the rows in even steps.
//! Times are minutes on the local clock, so every day has 24 hours.

mod layout;
mod numbering;
mod timeline;
mod times;

pub(super) use layout::Layout;
pub(super) use timeline::Timeline;
pub(super) use times::{Times, day_of, minute_of};
