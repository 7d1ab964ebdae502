//! A sweep over the annealer's parameters and seeds.

use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};

use indicatif::ProgressBar;
use serde_json::Value;

use crate::cli::Exit;
use crate::cli::flags::Tuning;
use crate::cli::inputs::Inputs;
use crate::cli::keyed::{Flags, Group};
use crate::cli::summary::Outputs;
use crate::error::{Error, Result};
use crate::report::sweep::{Folder, parameters};
use crate::report::{Report, number};
use crate::study::keys::{self, Key};
use crate::study::sweep::parameters::{Design, Keeper, NAMES, Study};
use crate::study::sweep::{Case, Job, distinct};
use crate::study::{Method, Settings};
use crate::system::System;

use super::lists::{Shard, list_flag};

const HEADING: &str = "Seed and annealing (with --method anneal, each may be a list or a range FROM:TO:STEP)";

#[derive(Debug)]
struct Lists;

impl Group for Lists {
    type Target = Settings;
    const KEYS: &'static [Key<Settings>] = keys::TUNING;
    const HEADING: &'static str = HEADING;

    fn flag(key: &'static Key<Settings>) -> clap::Arg {
        list_flag(key)
    }
}

#[derive(Debug, clap::Args)]
pub(super) struct TuningLists {
    #[command(flatten)]
    lists: Flags<Lists>,
    /// Vary severity and acceptance, and then the others at the best of those; by default over the published values
    #[arg(long, help_heading = HEADING)]
    two_phase: bool,
}

impl TuningLists {
    pub fn design(&self) -> Design {
        let given = |name| self.lists.each().filter(move |(key, _)| key.name == name).flat_map(|(_, values)| values);
        let parameters = NAMES.map(|name| distinct(given(name).filter_map(Value::as_f64)));
        Design::new(parameters, distinct(given("seed").filter_map(Value::as_u64)), self.two_phase)
    }
}

impl Tuning for TuningLists {
    fn tune(&self, settings: &mut Settings) -> Result<()> {
        let design = self.design();
        settings.seed = design.seeds[0];
        settings.annealing = design.centre().annealing(settings.annealing.iterations);
        Ok(())
    }
}

/// Refuses a study that cannot run, before anything is written.
pub(super) fn check(design: &Design, jobs: &[Job], settings: &Settings, wants_headroom: bool) -> Result<()> {
    let refuse = |message: &str| Err(Error::Request(message.into()));
    match settings.method {
        Method::Anneal if wants_headroom => refuse("a study of the annealer has no headroom; ask for that by itself"),
        Method::Anneal => design.validate(jobs.len()),
        _ => refuse("several seeds or annealing parameters make a study of the annealer; add `--method anneal`"),
    }
}

pub(super) struct Request<'a> {
    pub system: &'a System,
    pub jobs: &'a [Job],
    pub design: &'a Design,
    pub settings: &'a Settings,
    pub shard: Option<Shard>,
}

pub(super) fn run(request: Request, mut inputs: Inputs, mut outputs: Outputs) -> Result<Exit> {
    let Request { system, jobs, design, settings, shard } = request;
    if shard.is_some() && design.has_two_phases && outputs.folder.is_none() {
        return Err(Error::Request(
            "shards of two phases must see each other's results; give `--output` a folder".into(),
        ));
    }
    let total = design.runs().saturating_mul(jobs.len());
    let (bar, reused) = (outputs.progress(total, "runs"), AtomicUsize::new(0));
    let shelf = Shelf { folder: outputs.folder.clone(), system, inputs: &inputs, shard, bar, reused };
    let studies = jobs.iter().map(|&job| Study::run(system, job, design, settings, &shelf));
    let studies = studies.collect::<Result<Vec<_>>>()?;
    let (done, reused) = (shelf.bar.position(), shelf.reused.into_inner());
    drop(shelf.bar);

    if reused > 0 {
        outputs.note(format!("Reusing {reused} of {} from the folder.", number::count(total, "run")));
    }
    let stopped = settings.control.is_stopped();
    if stopped {
        let advice = if outputs.folder.is_some() { "; the same command goes on from there" } else { "" };
        inputs.warn(format!("stopped with {done} of {} finished{advice}", number::count(total, "run")));
    } else if design.has_two_phases && studies.iter().any(|study| study.phases.len() == 1) {
        outputs
            .note("The second phase needs all of the first. Once every shard has ended, run the shards again.".into());
    }
    if stopped || shard.is_some() {
        // The folder's summary is always of a whole study.
        outputs.folder = None;
    }
    outputs.deliver(Report::of_summary(parameters::Report::new(system, &studies)), &inputs.warnings)?;
    Ok(if stopped { Exit::NoSchedule } else { Exit::Done })
}

/// The folder of results, if there is one, and the count of runs.
struct Shelf<'a> {
    folder: Option<PathBuf>,
    system: &'a System,
    inputs: &'a Inputs,
    shard: Option<Shard>,
    bar: ProgressBar,
    reused: AtomicUsize,
}

impl Keeper for Shelf<'_> {
    fn load(&self, job: &Job, settings: &Settings) -> Option<Case> {
        Folder::of_study(self.folder.as_ref()?, self.system, settings).ok()?.load(job)
    }

    fn save(&self, case: &Case, settings: &Settings) -> Result<()> {
        let Some(path) = &self.folder else { return Ok(()) };
        let folder = Folder::of_study(path, self.system, settings)?;
        self.inputs.protect(&folder.path(&case.job()))?;
        folder.save(case)
    }

    fn is_own(&self, position: usize) -> bool {
        self.shard.is_none_or(|shard| position % shard.of == shard.number - 1)
    }

    fn count(&self, is_reused: bool) {
        self.bar.inc(1);
        self.reused.fetch_add(is_reused.into(), Ordering::Relaxed);
    }
}
