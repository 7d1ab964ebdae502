//! `overhaul check`.

use std::path::PathBuf;

use crate::error::Result;
use crate::report::Report;
use crate::study;

use super::availability::AvailabilityFlag;
use super::flags::{OutputFlags, ReplanFlags, SYSTEM_HELP, ScenarioFlags};
use super::inputs::Inputs;
use super::{Exit, outputs};

const EXAMPLES: &str = "\
Examples:
  overhaul check my-fleet plan.csv
  overhaul check my-fleet plan.csv --demand 103 --output report.html
  overhaul check unit21 model.sol --output plan.csv";

/// Score any schedule, and list every rule that it breaks
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[arg(help = SYSTEM_HELP)]
    system: PathBuf,
    /// A table with `unit` and `start`, a result of `solve`, or a solver's solution file
    schedule: PathBuf,
    /// Save the schedule or the findings as .csv, .json, .xlsx or .html; may be repeated
    #[arg(long = "output", short = 'o', value_name = "FILE", help_heading = "Output")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    availability: AvailabilityFlag,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    scenario: ScenarioFlags,
    #[command(flatten)]
    replan: ReplanFlags,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    let mut inputs =
        Inputs::new(args.output).beside(args.files.iter().chain(&args.availability.file).chain([&args.schedule]));
    let mut system = inputs.system(&args.system, &args.scenario.chosen()?, &args.replan)?;
    let schedule = inputs.partial_schedule(&mut system, &args.schedule)?;
    inputs.allow_outputs(&args.files, outputs::ENDINGS)?;
    args.availability.allow(&inputs, &args.files)?;

    let is_feasible = study::check(&system, &schedule)?.is_feasible();
    let report = Report::check(&system, &schedule)?.with_warnings(&inputs.warnings);
    let delivered = outputs::deliver(&report, &args.files, args.output);
    delivered.and(args.availability.save(&system, Some(&schedule), args.output))?;
    Ok(if is_feasible { Exit::Done } else { Exit::Infeasible })
}
