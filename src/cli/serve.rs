//! `overhaul serve`.

use std::path::PathBuf;

use clap::ArgGroup;

use crate::error::Result;
use crate::system::Scenario;
use crate::web::{Server, Workspace};

use super::flags::{OutputFlags, ReplanFlags, SYSTEM_HELP, ScenarioFlags};
use super::inputs::Inputs;
use super::{Exit, process, streams};

const EXAMPLES: &str = "\
Examples:
  overhaul serve                 Choose an example, or drop files on the page
  overhaul serve eskom
  overhaul serve my-fleet --keep plans
  overhaul serve my-fleet --plan plan.csv --now 10 --port 8080";

/// The flags that change a system, and so need one.
fn changes() -> impl Iterator<Item = &'static str> {
    Scenario::names().chain(["plan", "now"])
}

/// Plan in the browser, on this computer only
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(group = ArgGroup::new("changes").args(changes()).multiple(true).requires("system"))]
pub(super) struct Args {
    #[arg(help = SYSTEM_HELP)]
    system: Option<PathBuf>,
    /// The port on 127.0.0.1; 0 takes any free one
    #[arg(long, value_name = "N", default_value_t)]
    port: u16,
    /// Save each change in this folder, and open what is there
    #[arg(long, value_name = "DIR")]
    keep: Option<PathBuf>,
    /// Exit with 2 after any warning about the system's files
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    scenario: ScenarioFlags,
    #[command(flatten)]
    replan: ReplanFlags,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    let open = |path: &PathBuf| -> Result<_> {
        // The scenario stays apart from the system, so that the page can take it back.
        let (mut inputs, scenario) =
            (Inputs::new(OutputFlags { strict: args.strict, ..OutputFlags::default() }), args.scenario.chosen()?);
        let system = inputs.system(path, &Scenario::default(), &args.replan)?;
        system.with_scenario(&scenario)?;
        Ok(Workspace::named(system, scenario, inputs.warnings))
    };
    let named = args.system.as_ref().map(open).transpose()?;
    let (server, warnings) = Server::bind(args.port, args.keep.as_deref())?;
    warnings.iter().for_each(streams::warn);
    if let Some((workspace, path)) = named.zip(args.system.as_ref()) {
        server.show(workspace, path, args.replan.plan.as_deref())?.iter().for_each(streams::note);
    }
    let (unsaved, to_rescue) = (server.unsaved(), server.unsaved());
    process::confirm_interrupt(move || {
        let names = Some(unsaved.names()).filter(|names| !names.is_empty())?.join(", ");
        Some(format!("the edits to {names} are not downloaded; press Ctrl-C again to end the server and lose them"))
    });
    process::before_termination(move || to_rescue.rescue().iter().for_each(streams::warn));
    streams::divert_solver_output();
    streams::print(&format!("{}\n", server.link()))?;
    streams::note(match &args.keep {
        Some(folder) => format!(
            "Open that link in a browser. Each change is saved in {}. Ctrl-C ends the server.",
            folder.display()
        ),
        None => "Open that link in a browser. Ctrl-C ends the server, and with it all that is not downloaded.".into(),
    });
    server.run().map(|()| Exit::Done)
}
