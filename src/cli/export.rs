//! `overhaul export`.

use std::path::PathBuf;

use serde_json::{Value, json};

use crate::error::Result;
use crate::milp::Milp;
use crate::objective::Sense;
use crate::report::{Provenance, json, number};

use super::flags::{ModelFlags, ObjectiveFlag, OutputFlags, ReplanFlags, SYSTEM_HELP, ScenarioFlags};
use super::inputs::Inputs;
use super::{Exit, streams};

const EXAMPLES: &str = "\
Examples:
  overhaul export unit21 --output model.lp
  overhaul export ieee-rts --objective energy --piecewise --formulation xy --output model.mps

Solve the file, and read the solution back:
  cbc model.lp solve solution model.sol
  overhaul check unit21 model.sol --output plan.csv";

/// Write the MILP as an LP or MPS file for another solver
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[arg(help = SYSTEM_HELP)]
    system: PathBuf,
    /// Write the model as .lp (CPLEX LP) or .mps (free MPS); may be repeated
    #[arg(long = "output", short = 'o', value_name = "FILE", required = true, help_heading = "Output")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    scenario: ScenarioFlags,
    #[command(flatten)]
    objective: ObjectiveFlag,
    #[command(flatten)]
    model: ModelFlags,
    #[command(flatten)]
    replan: ReplanFlags,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    let mut inputs = Inputs::new(args.output);
    let mut system = inputs.system(&args.system, &args.scenario.chosen()?, &args.replan)?;
    inputs.allow_outputs(&args.files, &["lp", "mps"])?;

    let (objective, model) = (args.objective.of(&mut system, args.output)?, args.model.chosen()?);
    let formulation = model.formulation.unwrap_or_default();
    let milp = Milp::build(&system, objective, formulation, model.piecewise)?;
    for path in &args.files {
        milp.save(path)?;
    }

    let files: Vec<_> = args.files.iter().map(|path| path.display().to_string()).collect();
    if args.output.json {
        streams::print_json(&document(&milp, &files, &inputs.warnings))?;
    } else {
        let screen = streams::screen();
        streams::print(&String::from_iter(sentences(&milp, &files).iter().map(|line| screen.paragraph("", line))))?;
    }
    Ok(Exit::Done)
}

/// What was written, and all that is needed to read a solver's figure rightly.
fn sentences(milp: &Milp, files: &[String]) -> Vec<String> {
    let (objective, model) = (milp.objective.label(&milp.system), &milp.model);
    let written = format!(
        "Wrote {}: the {} model of {objective}, with {} ({} binary) and {}.",
        files.join(" and "),
        milp.formulation,
        number::count(model.columns.len(), "variable"),
        number::amount(binaries(milp) as f64),
        number::count(model.rows.len(), "row"),
    );
    [written].into_iter().chain(milp.caveats()).collect()
}

fn document(milp: &Milp, files: &[String], warnings: &[String]) -> Value {
    json!({
        "format": json::FORMAT,
        "system": milp.system.name(),
        "objective": milp.objective.label(&milp.system),
        "formulation": milp.formulation,
        "files": files,
        "negated": milp.objective.sense() == Sense::Maximise,
        "approximate": milp.piecewise.is_some() || milp.approximation.is_some(),
        "variables": milp.model.columns.len(),
        "binaries": binaries(milp),
        "rows": milp.model.rows.len(),
        "notes": milp.caveats(),
        "warnings": warnings,
        "provenance": Provenance::new(milp.system.origin(), None),
    })
}

fn binaries(milp: &Milp) -> usize {
    milp.model.columns.iter().filter(|column| column.integer).count()
}
