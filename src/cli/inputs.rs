//! Reads the files that a command names, and remembers them so that no output overwrites one.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::input::{self, Loaded};
use crate::report::save;
use crate::schedule::Schedule;
use crate::study::Settings;
use crate::system::{Scenario, System};

use super::flags::{ModelFlags, OutputFlags, ReplanFlags, SearchFlags};
use super::{process, streams};

/// What a command has read so far. Warnings are shown as they arise.
#[derive(Debug)]
pub(super) struct Inputs {
    output: OutputFlags,
    files: Vec<PathBuf>,
    pub warnings: Vec<String>,
}

impl Inputs {
    pub fn new(output: OutputFlags) -> Self {
        Self { output, files: Vec::new(), warnings: Vec::new() }
    }

    /// Reads a system, and applies the scenario and the standing plan.
    pub fn system(&mut self, path: &Path, scenario: &Scenario, replan: &ReplanFlags) -> Result<System> {
        let system = self.take(input::load_system(path)?).with_scenario(scenario)?;
        let Some(plan) = &replan.plan else { return Ok(system) };
        let now = replan.now.as_deref().map(|now| input::parse_period(&system, now)).transpose()?;
        system.with_plan(self.take(input::load_plan(&system, plan)?), now)
    }

    pub fn schedule(&mut self, system: &System, path: &Path) -> Result<Schedule> {
        Ok(self.take(input::load_schedule(system, path)?))
    }

    /// Settings for a search that is about to begin: with the starting schedule read, and stopped by Ctrl-C.
    pub fn settings(&mut self, system: &System, search: &SearchFlags, model: &ModelFlags) -> Result<Settings> {
        let mut settings = search.settings(model, &self.output);
        settings.chosen_method()?;
        settings.start = search.start.as_deref().map(|path| self.schedule(system, path)).transpose()?;
        process::stop_on_interrupt(&settings.control);
        streams::divert_solver_output();
        Ok(settings)
    }

    /// Shows a warning, unless the command is to be quiet, and keeps it for the JSON document.
    pub fn warn(&mut self, warning: impl Display) {
        if !self.output.quiet {
            streams::warn(&warning);
        }
        self.warnings.push(warning.to_string());
    }

    /// Refuses an output that has none of these endings, is an input or cannot be written.
    /// Call it once everything is read, and before any long work.
    pub fn allow_outputs(&self, paths: &[PathBuf], endings: &[&str]) -> Result<()> {
        for path in paths {
            if !endings.contains(&ending(path).as_str()) {
                return Err(Error::Request(format!(
                    "cannot tell what to write to {}; expected a name that ends in .{}",
                    path.display(),
                    endings.join(", .")
                )));
            }
            self.protect(path)?;
            save::probe(path)?;
        }
        Ok(())
    }

    /// Refuses a path that leads to an input.
    pub fn protect(&self, path: &Path) -> Result<()> {
        match self.files.contains(&save::target(path)) {
            true => Err(Error::Request(format!("{} is an input; choose another name for the output", path.display()))),
            false => Ok(()),
        }
    }

    fn take<T>(&mut self, loaded: Loaded<T>) -> T {
        self.files.extend(loaded.files.iter().map(|file| save::target(file)));
        loaded.warnings.iter().for_each(|warning| self.warn(warning));
        loaded.value
    }
}

/// A file's ending in lower case, without its point.
pub(super) fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
