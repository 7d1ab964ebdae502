//! A sweep over the annealer's parameters and seeds.

use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};

use indicatif::ProgressBar;

use crate::cli::Exit;
use crate::cli::flags::Tuning;
use crate::cli::inputs::Inputs;
use crate::cli::summary::Outputs;
use crate::cli::values;
use crate::error::{Error, Result};
use crate::report::sweep::{Folder, parameters};
use crate::report::{Report, number};
use crate::search::Annealing;
use crate::study::sweep::parameters::{Design, Keeper, Study};
use crate::study::sweep::{Case, Job, MAX_CASES};
use crate::study::{Method, Settings};
use crate::system::System;

use super::lists::{List, Parsed, Shard, figures, list, values_of};

#[derive(Debug, clap::Args)]
#[command(
    next_help_heading = "Annealer's parameters (with --method anneal, each may be a list or a range FROM:TO:STEP)"
)]
pub(super) struct TuningLists {
    /// Seeds every random choice; 1:30 runs each setting 30 times [default: 0]
    #[arg(long, value_name = "SEEDS", value_parser = seeds)]
    seed: Vec<List<u64>>,
    /// How hard broken limits are penalised [default: 1]
    #[arg(long, value_name = "GAMMAS", value_parser = amounts)]
    severity: Vec<List<f64>>,
    /// The share of worsening moves that is accepted at first [default: 0.6]
    #[arg(long, value_name = "CHIS", value_parser = shares)]
    acceptance: Vec<List<f64>>,
    /// Cooling multiplies the temperature by this [default: 0.9]
    #[arg(long, value_name = "ALPHAS", value_parser = factors)]
    cooling: Vec<List<f64>>,
    /// Reheating divides the temperature by this [default: 0.75]
    #[arg(long, value_name = "XIS", value_parser = factors)]
    reheating: Vec<List<f64>>,
    /// With n outages, an epoch ends after 12n/PSI accepted moves or 100n/PSI tries [default: 2]
    #[arg(long, value_name = "PSIS", value_parser = amounts)]
    epoch: Vec<List<f64>>,
    /// Vary severity and acceptance, and then the others at the best of those; by default over the published values
    #[arg(long)]
    two_phase: bool,
}

impl TuningLists {
    pub fn design(&self) -> Design {
        let lists = [&self.severity, &self.acceptance, &self.cooling, &self.reheating, &self.epoch];
        Design::new(lists.map(|lists| values_of(lists)), values_of(&self.seed), self.two_phase)
    }
}

impl Tuning for TuningLists {
    fn chosen(&self, iterations: Option<u64>) -> (u64, Annealing) {
        let design = self.design();
        (design.seeds[0], design.centre().annealing(iterations))
    }
}

fn amounts(text: &str) -> Parsed<List<f64>> {
    list(text, |item| figures(item, values::amount, values::amount, 1.0))
}

fn shares(text: &str) -> Parsed<List<f64>> {
    list(text, |item| figures(item, values::share, values::share, 0.1))
}

fn factors(text: &str) -> Parsed<List<f64>> {
    list(text, |item| figures(item, values::amount, values::amount, 0.05))
}

/// As whole numbers, since a float holds only 53 of a seed's 64 bits.
fn seeds(text: &str) -> Parsed<List<u64>> {
    list(text, |item| {
        let numbers: Option<Vec<u64>> = item.split(':').map(|number| number.trim().parse().ok()).collect();
        let (from, to, step) = match numbers.as_deref() {
            Some(&[one]) => (one, one, 1),
            Some(&[from, to]) if from <= to => (from, to, 1),
            Some(&[from, to, step]) if from <= to && step > 0 => (from, to, step),
            _ => return Err("expected a whole number, or a range of them such as 1:30".into()),
        };
        match (to - from) / step {
            steps if steps < MAX_CASES as u64 => Ok((0..=steps).map(|i| from + i * step).collect()),
            _ => Err(format!("the range has more than {MAX_CASES} values")),
        }
    })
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
