//! `overhaul solvers`.

use serde_json::{Value, json};

use crate::error::Result;
use crate::report::json::FORMAT;
use crate::solver::Solver;

use super::{Exit, streams};

const EXAMPLES: &str = "\
Examples:
  overhaul solvers
  overhaul solve unit21 --solver scip
  overhaul solve unit21 --solver-command 'cbc {model} seconds {seconds} solve solution {solution}'";

/// List the MILP solvers, whether each was found, and its version
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Print one JSON document, and nothing else, on standard output
    #[arg(long)]
    json: bool,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    let solvers = Solver::ALL.iter().copied();
    if args.json {
        streams::print_json(&json!({ "format": FORMAT, "solvers": Value::from_iter(solvers.map(entry)) }))?;
    } else {
        streams::print(&String::from_iter(solvers.map(line)))?;
    }
    Ok(Exit::Done)
}

fn entry(solver: Solver) -> Value {
    json!({
        "solver": solver,
        "found": solver.is_available(),
        "built_in": solver.is_built_in(),
        "program": solver.executable(),
        "version": solver.version(),
    })
}

fn line(solver: Solver) -> String {
    let (version, place) = match solver.executable() {
        None => (solver.version(), "built in".into()),
        Some(program) if solver.is_available() => (solver.version(), format!("the program {program}")),
        Some(program) => (Some("not found".into()), format!("there is no {program} on the PATH")),
    };
    format!("{solver:9}{:11}{place}\n", version.unwrap_or_else(|| "unknown".into()))
}
