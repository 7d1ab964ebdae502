//! `overhaul fit`.

use std::path::PathBuf;

use crate::error::Result;
use crate::report::Report;
use crate::system::Scenario;

use super::flags::{OutputFlags, ReplanFlags, SYSTEM_HELP};
use super::inputs::Inputs;
use super::summary::Outputs;
use super::{Exit, values};

const EXAMPLES: &str = "\
Examples:
  overhaul fit ieee-rts
  overhaul fit unit21 --unit 5 --tolerance 0.1% --output fit.svg
  overhaul fit eskom --output fit.csv";

/// Fit straight pieces to each outage's energy curve, as --piecewise does
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[arg(help = SYSTEM_HELP)]
    system: PathBuf,
    /// Add segments until the sum of |residual| is below this share of the sum of the values
    #[arg(long, value_name = "SHARE", default_value = "0.5%", value_parser = values::share, allow_hyphen_values = true)]
    tolerance: f64,
    /// Fit only this unit, or NAME#2 for its second outage; may be repeated
    #[arg(long = "unit", value_name = "NAME")]
    units: Vec<String>,
    /// A .csv, .json, .svg or .html file, or a folder for the first three; may be repeated
    #[arg(long = "output", short = 'o', value_name = "FILE|DIR", help_heading = "Output")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    output: OutputFlags,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    let mut inputs = Inputs::new(args.output).beside(&args.paths);
    let system = inputs.system(&args.system, &Scenario::default(), &ReplanFlags::default())?;
    let report = Report::fit(&system, &system.find_outages(&args.units)?, args.tolerance)?;
    Outputs::prepare(&args.paths, args.output, &inputs)?.deliver(report, &inputs.warnings)?;
    Ok(Exit::Done)
}
