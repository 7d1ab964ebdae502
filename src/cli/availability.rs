//! `--availability`, which `solve` and `check` share.

use std::path::PathBuf;

use crate::error::{Error, Result};
use crate::report::{csv, save};
use crate::schedule::Schedule;
use crate::system::System;

use super::flags::OutputFlags;
use super::inputs::Inputs;
use super::outputs;

#[derive(Debug, clap::Args)]
pub(super) struct AvailabilityFlag {
    /// Save the share of each unit's capacity that is in service in each period, as .csv
    #[arg(long = "availability", value_name = "FILE", help_heading = "Output")]
    pub file: Option<PathBuf>,
}

impl AvailabilityFlag {
    /// Refuses a file that cannot be written, or that is an input or one of the other outputs.
    pub fn allow(&self, inputs: &Inputs, others: &[PathBuf]) -> Result<()> {
        let is_taken = |file: &&PathBuf| others.iter().any(|other| save::target(other) == save::target(file));
        match self.file.as_ref().filter(is_taken) {
            Some(file) => Err(Error::Request(format!("--output names {} too; expected another name", file.display()))),
            None => inputs.allow_outputs(self.file.as_slice(), &["csv"]),
        }
    }

    pub fn save(&self, system: &System, schedule: Option<&Schedule>, output: OutputFlags) -> Result<()> {
        let render = |_: &PathBuf| schedule.map(|schedule| csv::availability(system, schedule)).transpose();
        outputs::save_all(self.file.as_slice(), output, render)
    }
}
