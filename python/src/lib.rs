//! The native half of the Python package: the library's public API, with the GIL released.
//!
//! Results cross over as the JSON documents of the command. Frames, keywords, progress and Ctrl-C are handled in Python.

#![deny(unsafe_code)]

mod errors;
mod finding;
mod keywords;
mod logging;
mod model;
mod simulation;
mod study;
mod system;
mod tables;

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the `overhaul` command, and ends the process.
#[pyfunction]
fn command(py: Python<'_>, arguments: Vec<OsString>) {
    py.detach(|| overhaul::cli::main_with(arguments))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        command,
        finding::Finding,
        keywords::{Settings, keyword_names},
        logging::{enable_log, take_log},
        model::Model,
        simulation::{SimulationSettings, Starts, simulate, starts},
        study::{check, fit, inspect, options, rates, solve, sweep, tradeoff},
        system::System,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
