//! `overhaul tradeoff`.

use std::fs;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::objective::respelt;
use crate::report::{Report, csv, save};
use crate::study::tradeoff::{self, Tradeoff};
use crate::system::System;

use super::Exit;
use super::flags::{ModelFlags, OutputFlags, ReplanFlags, SYSTEM_HELP, ScenarioFlags, SearchFlags};
use super::inputs::Inputs;
use super::summary::Outputs;

const EXAMPLES: &str = "\
Examples:
  overhaul tradeoff ieee-rts --objectives risk,energy
  overhaul tradeoff ieee-rts --objectives risk,lole --points 20 --output front
  overhaul tradeoff my-fleet --objectives deviation,cost --plan plan.csv --now 10 --output front.html

The time limit holds for each search, and there is about one a point.";

/// Find the schedules that trade one objective against another
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES, mut_arg("piecewise", |flag| flag.hide(true)))]
pub(super) struct Args {
    #[arg(help = SYSTEM_HELP)]
    system: PathBuf,
    /// Two of the objectives of `solve`, such as risk,energy
    #[arg(long, value_name = "FIRST,SECOND", value_parser = two_objectives)]
    objectives: [String; 2],
    /// The most schedules to find, the two ends among them
    #[arg(long, value_name = "N", default_value_t = 10)]
    points: usize,
    /// A folder for the summary, the chart and each schedule, or a .csv, .json, .svg or .html file; may be repeated
    #[arg(long = "output", short = 'o', value_name = "DIR|FILE", help_heading = "Output")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    scenario: ScenarioFlags,
    #[command(flatten)]
    model: ModelFlags,
    #[command(flatten)]
    replan: ReplanFlags,
    #[command(flatten)]
    search: SearchFlags,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    let mut inputs = Inputs::new(args.output).beside(args.paths.iter().chain(&args.search.start));
    let mut system = inputs.system(&args.system, &args.scenario.chosen()?, &args.replan)?;
    let settings = inputs.settings(&mut system, &args.search, &args.model)?;
    let objectives = system.adopt_objectives(&args.objectives)?;
    let objectives = [objectives[0], objectives[1]];
    tradeoff::validate(&system, objectives, args.points, &settings)?;
    let outputs = Outputs::prepare(&args.paths, args.output, &inputs)?;
    if let Some(folder) = &outputs.folder {
        let old = (1..).map(|number| schedule_path(folder, number)).take_while(|path| path.exists()).count();
        (1..=args.points.max(old)).try_for_each(|number| inputs.protect(&schedule_path(folder, number)))?;
    }

    let bar = outputs.progress(args.points, "points");
    let on_points = |points: usize| bar.set_position(points.min(args.points) as u64);
    let tradeoff = tradeoff::trace(&system, objectives, args.points, &settings, &on_points)?;
    bar.finish_and_clear();
    tradeoff.points.iter().flat_map(|point| &point.warnings).for_each(|warning| inputs.warn(warning));
    if settings.control.is_stopped() {
        inputs.warn("stopped early: the last point may not be the best by the second objective");
    }

    outputs.deliver(Report::tradeoff(&system, &tradeoff)?, &inputs.warnings)?;
    outputs.folder.iter().try_for_each(|folder| save_schedules(folder, &system, &tradeoff))?;
    Ok(tradeoff.points[0].status.into())
}

fn two_objectives(text: &str) -> Result<[String; 2]> {
    let objectives: Vec<_> = text.split(',').map(respelt).collect::<Result<_>>()?;
    objectives.try_into().map_err(|_| Error::Request("expected two objectives, such as risk,energy".into()))
}

fn schedule_path(folder: &Path, number: usize) -> PathBuf {
    folder.join(format!("point-{number}.csv"))
}

/// Saves each point's schedule. The further points of an earlier run would pass for this one's, so they go.
fn save_schedules(folder: &Path, system: &System, tradeoff: &Tradeoff) -> Result<()> {
    let mut paths = (1..).map(|number| schedule_path(folder, number));
    let schedules = tradeoff.points.iter().filter_map(|point| point.schedule.as_ref());
    for (schedule, path) in schedules.zip(paths.by_ref()) {
        save::write(&path, &csv::schedule(system, schedule))?;
    }
    paths.take_while(|path| path.is_file()).try_for_each(|path| fs::remove_file(&path).map_err(Error::io(path)))
}
