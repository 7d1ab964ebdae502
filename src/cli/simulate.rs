//! `overhaul simulate`.

use std::path::PathBuf;

use crate::error::Result;
use crate::report::Report;
use crate::simulation::{self, SimulationSettings};
use crate::study::keys;

use super::flags::{OutputFlags, ReplanFlags, SYSTEM_HELP, ScenarioFlags};
use super::inputs::Inputs;
use super::keyed::{Flags, group};
use super::{Exit, outputs, process, progress};

const EXAMPLES: &str = "\
Examples:
  overhaul simulate ieee-rts
  overhaul simulate my-fleet plan.csv --output risk.html
  overhaul simulate my-fleet plan.csv --compare other.csv --years 20000";

const ENDINGS: &[&str] = &["csv", "json", "xlsx", "svg", "html"];

group!(SimulationKeys, SimulationSettings, keys::SIMULATION, "Simulation");

/// Play a plan hour by hour, many times over, and find the load that it loses
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[arg(help = SYSTEM_HELP)]
    system: PathBuf,
    /// The plan, in any form that `check` takes [default: only the fixed outages]
    schedule: Option<PathBuf>,
    /// A second plan, to play on the same draws
    #[arg(long, value_name = "SCHEDULE", help_heading = "Simulation")]
    compare: Option<PathBuf>,
    #[command(flatten)]
    keys: Flags<SimulationKeys>,
    /// Save the result as .csv, .json, .xlsx, .svg or .html; may be repeated
    #[arg(long = "output", short = 'o', value_name = "FILE", help_heading = "Output")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    scenario: ScenarioFlags,
    #[command(flatten)]
    replan: ReplanFlags,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    let mut inputs = Inputs::new(args.output).beside(args.files.iter().chain(&args.schedule).chain(&args.compare));
    let mut system = inputs.system(&args.system, &args.scenario.chosen()?, &args.replan)?;
    let mut read =
        |path: &Option<PathBuf>| path.as_ref().map(|path| inputs.partial_schedule(&mut system, path)).transpose();
    let (schedule, mut settings) = (read(&args.schedule)?, args.keys.chosen()?);
    settings.compare = read(&args.compare)?;
    inputs.allow_outputs(&args.files, ENDINGS)?;

    process::stop_on_interrupt(&settings.control);
    let simulate = || simulation::simulate(&system, schedule.as_ref(), &settings);
    let simulation = progress::watch_simulation(&settings.control, args.output, simulate)?;
    simulation.warnings.iter().for_each(|warning| inputs.warn(warning));

    let report = Report::simulate(&system, &simulation)?.with_warnings(&inputs.warnings);
    outputs::deliver(&report, &args.files, args.output).map(|()| Exit::Done)
}
