//! Reads the files that a command names, and remembers them so that no output overwrites one.

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::error::{Diagnostic, Error, Result};
use crate::input::{self, Loaded, RateSettings};
use crate::rates::Rates;
use crate::report::{number, save};
use crate::schedule::Schedule;
use crate::study::Settings;
use crate::system::{LEFT_OUT, Origin, Scenario, System};

use super::flags::{ModelFlags, OutputFlags, ReplanFlags, SearchFlags, Tuning};
use super::{process, streams};

static STRICT_WARNINGS: AtomicUsize = AtomicUsize::new(0);
/// Those of the command, without the program's name.
pub(super) static ARGUMENTS: OnceLock<Vec<String>> = OnceLock::new();

/// Records the command's arguments for the provenance of its result.
pub(super) fn sign(origin: &mut Origin) {
    origin.set_arguments(ARGUMENTS.get().into_iter().flatten());
}

/// What a command has read so far. Warnings are shown as they arise.
#[derive(Debug)]
pub(super) struct Inputs {
    output: OutputFlags,
    files: Vec<PathBuf>,
    /// The files that the command has another use for, so that they do not count as unread in a system's folder.
    others: Vec<PathBuf>,
    pub warnings: Vec<String>,
}

impl Inputs {
    pub fn new(output: OutputFlags) -> Self {
        Self { output, files: Vec::new(), others: Vec::new(), warnings: Vec::new() }
    }

    /// Names the schedules that the command will read or write.
    pub fn beside<'p>(mut self, others: impl IntoIterator<Item = &'p PathBuf>) -> Self {
        self.others.extend(others.into_iter().cloned());
        self
    }

    /// Reads a system, and applies the scenario and the standing plan.
    pub fn system(&mut self, path: &Path, scenario: &Scenario, replan: &ReplanFlags) -> Result<System> {
        self.others.extend(replan.plan.clone());
        let mut loaded = input::load_system_beside(path, &self.others)?;
        if !self.output.quiet {
            streams::note(loaded.value.summary());
        }
        // Only the plan can tell which of the requests that lie outside the horizon are history or under way.
        let is_left_out = |note: &Diagnostic| replan.plan.is_some() && note.message.contains(LEFT_OUT);
        loaded.warnings.retain(|note| !is_left_out(note));
        let mut system = self.take(loaded)?.with_scenario(scenario)?;
        sign(system.origin_mut());
        let now = replan.now.as_deref().map(|now| system.find_now(now)).transpose()?;
        let plan = match (&replan.plan, system.replan.clone()) {
            (Some(plan), _) => self.take_for(input::load_plan(&system, plan)?, &mut system)?,
            (None, _) if now.is_none() => return Ok(system),
            (None, Some(own)) => own.plan,
            (None, None) => return Err(Error::Request("--now needs --plan, which says what has begun by then".into())),
        };
        let system = system.with_plan(plan, now.or(Some(system.now())))?;
        system.warnings().iter().filter(|note| is_left_out(note)).for_each(|note| self.warn(note));
        held_to_strict(system)
    }

    fn schedule(&mut self, system: &mut System, path: &Path) -> Result<Schedule> {
        self.take_for(input::load_schedule(system, path)?, system)
    }

    /// A schedule that may lack some outages.
    pub fn partial_schedule(&mut self, system: &mut System, path: &Path) -> Result<Schedule> {
        Ok(Schedule::partial(self.take_for(input::load_starts(system, path)?, system)?))
    }

    pub fn rates(&mut self, logs: &[PathBuf], settings: &RateSettings) -> Result<Rates> {
        let mut rates = self.take(input::load_rates(logs, settings)?)?;
        sign(&mut rates.origin);
        Ok(rates)
    }

    /// Settings for a search that is about to begin: with the starting schedule read, and stopped by Ctrl-C.
    pub fn settings(
        &mut self,
        system: &mut System,
        search: &SearchFlags<impl Tuning>,
        model: &ModelFlags,
    ) -> Result<Settings> {
        let mut settings = search.settings(model, &self.output)?;
        settings.chosen_method()?;
        settings.start = search.start.as_deref().map(|path| self.schedule(system, path)).transpose()?;
        process::stop_on_interrupt(&settings.control);
        streams::divert_solver_output();
        Ok(settings)
    }

    /// Shows a warning, unless the command is to be quiet, and keeps it for the JSON document.
    pub fn warn(&mut self, warning: impl Display) {
        if !self.output.quiet || self.output.strict {
            streams::warn(&warning);
        }
        STRICT_WARNINGS.fetch_add(usize::from(self.output.strict), Ordering::Relaxed);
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
        save::spare(&self.files, path)
    }

    /// Takes a file that a system's results will list among their inputs.
    fn take_for<T>(&mut self, loaded: Loaded<T>, system: &mut System) -> Result<T> {
        system.origin_mut().add_inputs(loaded.reading.origin.inputs.clone());
        self.take(loaded)
    }

    fn take<T>(&mut self, loaded: Loaded<T>) -> Result<T> {
        self.files.extend(loaded.files.iter().map(|file| save::target(file)));
        loaded.warnings.iter().for_each(|warning| self.warn(warning));
        held_to_strict(loaded.value)
    }
}

/// Fails if there has been a warning under `--strict`. One about a file stops the command at once, and any other at its end.
pub(super) fn held_to_strict<T>(result: T) -> Result<T> {
    match STRICT_WARNINGS.load(Ordering::Relaxed) {
        0 => Ok(result),
        count => Err(Error::Request(format!("{}, and --strict allows none", number::count(count, "warning")))),
    }
}

/// A file's ending in lower case, without its point.
pub(super) fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
