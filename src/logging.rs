//! The search's account of its work.

use std::fmt::Arguments;
use std::io::{Write, stderr};

/// Whether anyone would see a [`line()`].
pub(crate) fn is_wanted(verbose: bool) -> bool {
    verbose || log::log_enabled!(target: "overhaul", log::Level::Info)
}

/// Gives a line to the program's logger, and with [`Settings::verbose`](crate::Settings::verbose) to standard error too.
pub(crate) fn line(verbose: bool, line: Arguments<'_>) {
    log::info!(target: "overhaul", "{line}");
    if verbose {
        _ = writeln!(stderr(), "{line}");
    }
}
