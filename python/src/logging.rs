//! Keeps the library's log until Python fetches it. A search's threads never take the GIL, so none can wait on Python.

use std::sync::{Mutex, PoisonError};

use log::{LevelFilter, Log, Metadata, Record};
use pyo3::prelude::*;

static LINES: Mutex<Vec<String>> = Mutex::new(Vec::new());

struct Keeper;

impl Log for Keeper {
    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.target().starts_with("overhaul")
    }

    fn log(&self, record: &Record) {
        if self.enabled(record.metadata()) {
            LINES.lock().unwrap_or_else(PoisonError::into_inner).push(record.args().to_string());
        }
    }

    fn flush(&self) {}
}

#[pyfunction]
pub fn enable_log(enabled: bool) {
    // It fails only where it has been set before.
    _ = log::set_logger(&Keeper);
    log::set_max_level(if enabled { LevelFilter::Info } else { LevelFilter::Off });
}

#[pyfunction]
pub fn take_log() -> Vec<String> {
    std::mem::take(&mut LINES.lock().unwrap_or_else(PoisonError::into_inner))
}
