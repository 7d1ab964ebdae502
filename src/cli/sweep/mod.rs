//! `overhaul sweep`.

mod lists;
mod parameters;

use std::path::{Path, PathBuf};

use crate::error::Result;
use crate::report::sweep::Folder;
use crate::report::{Report, number, save};
use crate::study::sweep::{self, Case, Headroom, Job, distinct};
use crate::study::{Settings, Stop};
use crate::system::{Scenario, System};

use super::Exit;
use super::flags::{ModelFlags, OutputFlags, ReplanFlags, SYSTEM_HELP, SearchFlags, usual_objective};
use super::inputs::Inputs;
use super::keyed::{self, Flags};
use super::summary::Outputs;
use lists::{ScenarioLists, Shard};
use parameters::TuningLists;

const EXAMPLES: &str = "\
Examples:
  overhaul sweep unit21 --objective risk,energy --demand 100,103,106.5 --windows given,relaxed
  overhaul sweep ieee-rts --demand 100:105:0.5 --crew 25,30 --output study
  overhaul sweep unit21 --headroom
  overhaul sweep unit21 --method anneal --iterations 50000 --cooling 0.8,0.9,0.95 --seed 1:30 --output boxes.svg

The time limit holds for each scenario. To share a sweep among processes, then write its summary:
  parallel overhaul sweep eskom --demand 95:101 --output study --threads 1 --shard {}/4 ::: 1 2 3 4
  overhaul sweep eskom --demand 95:101 --output study";

/// Solve over lists or ranges of demand, margin, crew, windows, confidence and objective, or of the annealer's parameters
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[arg(help = SYSTEM_HELP)]
    system: PathBuf,
    /// Also find the greatest demand, to 0.01%, at which a schedule exists, and what binds there
    #[arg(long)]
    headroom: bool,
    /// Solve only the Kth of N parts, and leave the summary and the headroom to a last run without this flag
    #[arg(long, value_name = "K/N", value_parser = Shard::parse)]
    shard: Option<Shard>,
    /// A folder that keeps each result and lets a rerun go on, or a .csv, .json, .svg or .html file; may be repeated
    #[arg(long = "output", short = 'o', value_name = "DIR|FILE", help_heading = "Output")]
    paths: Vec<PathBuf>,
    /// What to optimise; a list such as risk,energy [default: as for `solve`]
    #[arg(long = "objective", value_name = "OBJECTIVES", help_heading = "Model")]
    #[arg(value_delimiter = ',', value_parser = keyed::NameOrSum)]
    objectives: Vec<String>,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    lists: Flags<ScenarioLists>,
    #[command(flatten)]
    model: ModelFlags,
    #[command(flatten)]
    replan: ReplanFlags,
    #[command(flatten)]
    search: SearchFlags<TuningLists>,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    let mut inputs = Inputs::new(args.output).beside(args.paths.iter().chain(&args.search.start));
    let scenarios = args.lists.scenarios()?;
    let mut system = inputs.system(&args.system, &Scenario::default(), &args.replan)?;
    let settings = inputs.settings(&mut system, &args.search, &args.model)?;
    let objectives = if args.objectives.is_empty() {
        vec![usual_objective(&system, args.output)]
    } else {
        distinct(system.adopt_objectives(&args.objectives)?)
    };
    let jobs = sweep::jobs(&system, &objectives, &scenarios, &settings)?;
    let design = args.search.tuning.design();
    if design.is_study() {
        parameters::check(&design, &jobs, &settings, args.headroom)?;
        let outputs = Outputs::prepare(&args.paths, args.output, &inputs)?;
        let request = parameters::Request {
            system: &system,
            jobs: &jobs,
            design: &design,
            settings: &settings,
            shard: args.shard,
        };
        return parameters::run(request, inputs, outputs);
    }
    let mut outputs = Outputs::prepare(&args.paths, args.output, &inputs)?;
    let folder = outputs.folder.as_deref().map(|path| open(path, &system, &settings, &jobs, &inputs)).transpose()?;

    let own = args.shard.map_or(jobs.clone(), |shard| shard.select(&jobs));
    let stale = folder.iter().flat_map(|folder| own.iter().filter(|job| folder.is_stale(job))).count();
    if stale > 0 {
        outputs.note(format!(
            "The input files have changed, so {} will be solved again.",
            number::count(stale, "saved scenario")
        ));
    }
    let finished = folder.iter().flat_map(|folder| jobs.iter().filter_map(|job| folder.load(job))).collect();
    let cases = solve(&system, &own, finished, &settings, folder.as_ref(), &outputs)?;
    let wanted = if args.headroom && args.shard.is_none() { &scenarios[..] } else { &[] };
    let headrooms = headrooms(&system, wanted, &settings, &outputs)?;
    distinct(cases.iter().flat_map(|case| &case.outcome.warnings)).into_iter().for_each(|warning| inputs.warn(warning));

    let stopped = settings.control.is_stopped();
    if stopped {
        let done = cases.iter().filter(|case| case.outcome.stop != Stop::Interrupted).count();
        let advice = if folder.is_some() { "; the same command goes on from there" } else { "" };
        inputs.warn(format!("stopped with {done} of {} finished{advice}", number::count(own.len(), "scenario")));
    }
    if stopped || args.shard.is_some() {
        // The folder's summary is always of a whole sweep.
        outputs.folder = None;
    }
    outputs.deliver(Report::sweep(&system, &cases, &headrooms)?, &inputs.warnings)?;
    Ok(if stopped { Exit::NoSchedule } else { Exit::Done })
}

/// The folder of results, once it is clear that they can be saved there and would replace no input.
fn open<'a>(path: &Path, system: &'a System, settings: &Settings, jobs: &[Job], inputs: &Inputs) -> Result<Folder<'a>> {
    let folder = Folder::open(path, system, settings)?;
    jobs.iter().try_for_each(|job| inputs.protect(&folder.path(job)))?;
    jobs.iter().take(1).try_for_each(|job| save::probe(&folder.path(job)))?;
    Ok(folder)
}

fn solve(
    system: &System,
    jobs: &[Job],
    finished: Vec<Case>,
    settings: &Settings,
    folder: Option<&Folder>,
    outputs: &Outputs,
) -> Result<Vec<Case>> {
    let reused = finished.iter().filter(|case| jobs.contains(&case.job())).count();
    if reused > 0 {
        outputs.note(format!("Reusing {reused} of {} from the folder.", number::count(jobs.len(), "scenario")));
    }
    let bar = outputs.progress(jobs.len(), "scenarios").with_position(reused as u64);
    sweep::run(system, jobs, finished, settings, &|case| {
        bar.set_position((bar.position() + 1).min(jobs.len() as u64));
        folder.map_or(Ok(()), |folder| folder.save(case))
    })
}

/// The headroom under each setting of margin, crew and windows among these scenarios.
fn headrooms(
    system: &System,
    scenarios: &[Scenario],
    settings: &Settings,
    outputs: &Outputs,
) -> Result<Vec<(Scenario, Headroom)>> {
    let limits = distinct(scenarios.iter().map(|&scenario| Scenario { demand_percent: 100.0, ..scenario }));
    if limits.is_empty() {
        return Ok(Vec::new());
    }
    let bar = outputs.progress(limits.len(), "headroom searches");
    let open = bar.wrap_iter(limits.into_iter()).take_while(|_| !settings.control.is_stopped());
    open.map(|scenario| Ok((scenario, sweep::headroom(&system.with_scenario(&scenario)?, settings)?))).collect()
}
