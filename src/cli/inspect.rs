//! `overhaul inspect`.

use std::path::PathBuf;

use crate::error::Result;
use crate::input;
use crate::report::{Provenance, inspection, terminal};

use super::flags::{OutputFlags, SYSTEM_HELP};
use super::inputs::{self, Inputs};
use super::{Exit, streams};

const EXAMPLES: &str = "\
Examples:
  overhaul inspect my-fleet
  overhaul inspect my-fleet.xlsx --json
  overhaul inspect my-fleet --strict --quiet";

/// Show how a system's files are read: each column, what was left out or rounded, and the result
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES, mut_arg("verbose", |flag| flag.hide(true)))]
pub(super) struct Args {
    #[arg(help = SYSTEM_HELP)]
    system: PathBuf,
    #[command(flatten)]
    output: OutputFlags,
}

pub(super) fn run(Args { system, output }: Args) -> Result<Exit> {
    let loaded = input::load_system(&system)?;
    let (system, reading) = (&loaded.value, &loaded.reading);
    if output.json {
        if !output.quiet {
            streams::note(system.summary());
        }
        let (mut document, mut origin) = (inspection::json(system, reading), reading.origin.clone());
        inputs::sign(&mut origin);
        document["provenance"] = serde_json::json!(Provenance::new(&origin, None));
        streams::print_json(&document)?;
    } else {
        streams::print(&format!("{}\n", system.summary()))?;
        if !output.quiet {
            streams::print(&terminal::inspection(streams::screen(), system, reading))?;
        }
    }
    // The warnings come last, where a long reading does not scroll them away.
    let mut inputs = Inputs::new(output);
    loaded.warnings.iter().for_each(|warning| inputs.warn(warning));
    Ok(Exit::Done)
}
