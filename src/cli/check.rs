//! `overhaul check`.

use std::path::PathBuf;

use crate::error::Result;
use crate::report::{csv, html, json, terminal, verdict, workbook};
use crate::study;

use super::flags::{OutputFlags, ReplanFlags, SYSTEM_HELP, ScenarioFlags};
use super::inputs::Inputs;
use super::{Exit, outputs, streams};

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
    output: OutputFlags,
    #[command(flatten)]
    scenario: ScenarioFlags,
    #[command(flatten)]
    replan: ReplanFlags,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    let mut inputs = Inputs::new(args.output);
    let system = inputs.system(&args.system, &args.scenario.scenario(), &args.replan)?;
    let schedule = inputs.schedule(&system, &args.schedule)?;
    inputs.allow_outputs(&args.files, outputs::ENDINGS)?;

    let assessment = study::check(&system, &schedule)?;
    let mut document = json::check(&system, &assessment);
    json::add_schedule(&mut document, &system, &schedule);
    document["warnings"] = inputs.warnings.clone().into();

    let printed = streams::print(&match args.output {
        OutputFlags { json: true, .. } => json::text(&document),
        OutputFlags { quiet: true, .. } => streams::screen().headline(&verdict::assessment(&assessment)),
        _ => terminal::check(streams::screen(), &system, &schedule, &assessment),
    });
    outputs::save_all(&args.files, args.output, |ending| {
        Ok(Some(match ending {
            "csv" => csv::schedule(&system, &schedule),
            "xlsx" => workbook::check(&system, &schedule, &assessment, &inputs.warnings)?,
            "html" => html::check(&system, &schedule, &assessment, &inputs.warnings)?.into(),
            _ => json::text(&document).into(),
        }))
    })?;
    printed?;
    Ok(if assessment.is_feasible() { Exit::Done } else { Exit::Infeasible })
}
