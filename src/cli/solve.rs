//! `overhaul solve`.

use std::path::PathBuf;

use crate::error::Result;
use crate::report::Report;
use crate::study;

use super::availability::AvailabilityFlag;
use super::flags::{OutputFlags, QuestionFlags, SYSTEM_HELP};
use super::inputs::Inputs;
use super::{Exit, outputs, progress};

const EXAMPLES: &str = "\
Examples:
  overhaul solve ieee-rts
  overhaul solve my-fleet --objective lole --output plan.xlsx --output report.html
  overhaul solve aldermere --objective cost --then lole
  overhaul solve unit21 --demand 103 --windows +2 --json
  overhaul solve unit21 --formulation xy --solver highs --time-limit 10m
  overhaul solve my-fleet --plan plan.csv --now 10 --objective deviation";

/// Find the best schedule and prove it, or explain why there is none
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[arg(help = SYSTEM_HELP)]
    system: PathBuf,
    /// Save the result as .csv, .json, .xlsx or .html; may be repeated
    #[arg(long = "output", short = 'o', value_name = "FILE", help_heading = "Output")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    availability: AvailabilityFlag,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    question: QuestionFlags,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    let mut inputs = Inputs::new(args.output)
        .beside(args.files.iter().chain(&args.availability.file).chain(&args.question.search.start));
    let (mut system, settings) = args.question.read(&mut inputs, &args.system)?;
    inputs.allow_outputs(&args.files, outputs::ENDINGS)?;
    args.availability.allow(&inputs, &args.files)?;

    let objective = args.question.objective.of(&mut system, args.output)?;
    let outcome = progress::watch(&settings, args.output, || study::solve(&system, objective, &settings))?;
    outcome.warnings.iter().for_each(|warning| inputs.warn(warning));

    let report = Report::solve(&system, &outcome)?.with_warnings(&inputs.warnings);
    let delivered = outputs::deliver(&report, &args.files, args.output);
    delivered.and(args.availability.save(&system, outcome.schedule.as_ref(), args.output))?;
    Ok(outcome.status.into())
}
