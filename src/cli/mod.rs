//! The command line.

mod availability;
mod check;
mod export;
mod fit;
mod import;
mod init;
mod inspect;
mod options;
mod rates;
mod serve;
mod simulate;
mod solve;
mod solvers;
mod sweep;
mod tradeoff;

mod flags;
mod hints;
mod inputs;
mod keyed;
mod outputs;
mod process;
mod progress;
mod streams;
mod summary;
mod values;

use std::ffi::OsString;

use clap::{CommandFactory, Parser};

use crate::error::{Error, Result};
use crate::study::Status;

const EXAMPLES: &str = "\
Examples:
  overhaul solve ieee-rts                     Prove the best schedule of a built-in system
  overhaul init my-fleet                      Write starter files to edit
  overhaul import *.csv --output my-fleet     Or start from your own register and load
  overhaul inspect my-fleet                   See what is read from them, and what is not
  overhaul solve my-fleet --output plan.xlsx  Plan your own fleet
  overhaul check my-fleet plan.csv            Score a plan and list what it breaks
  overhaul simulate my-fleet plan.csv         Play a plan hour by hour, and find its risk
  overhaul serve my-fleet                     Plan in the browser

Exit codes:
  0  a schedule, or no violation      3  proven infeasible, or violations found
  1  an internal fault                4  no schedule within the limit
  2  bad arguments or input";

/// The exit codes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Exit {
    Done = 0,
    Fault = 1,
    BadInput = 2,
    Infeasible = 3,
    NoSchedule = 4,
}

impl From<Status> for Exit {
    fn from(status: Status) -> Self {
        match status {
            Status::Optimal | Status::Feasible => Self::Done,
            Status::Infeasible => Self::Infeasible,
            Status::Unknown => Self::NoSchedule,
        }
    }
}

/// Generator maintenance scheduling: proven optimal outage plans
#[derive(Debug, Parser)]
#[command(name = "overhaul", version, after_help = EXAMPLES, max_term_width = 110)]
enum Command {
    Solve(solve::Args),
    Check(check::Args),
    Simulate(simulate::Args),
    Options(options::Args),
    Export(export::Args),
    Fit(fit::Args),
    Rates(rates::Args),
    Sweep(sweep::Args),
    Tradeoff(tradeoff::Args),
    Inspect(inspect::Args),
    Import(import::Args),
    Init(init::Args),
    Serve(serve::Args),
    Solvers(solvers::Args),
    /// Print a script that lets a shell complete commands and flags
    #[command(after_help = "Example:\n  source <(overhaul completions bash)")]
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
}

/// Runs the command line and ends the process.
pub fn main() -> ! {
    main_with(std::env::args_os())
}

/// As [`main`], with these arguments, of which the first is the program's name.
pub fn main_with(arguments: impl IntoIterator<Item = OsString>) -> ! {
    let arguments = Vec::from_iter(arguments);
    inputs::ARGUMENTS.get_or_init(|| arguments.iter().skip(1).map(|word| word.to_string_lossy().into()).collect());
    process::outlive_aborting_solvers();
    let exit = match std::panic::catch_unwind(|| run(Command::parse_from(arguments)).and_then(inputs::held_to_strict)) {
        Ok(Ok(exit)) => exit,
        Ok(Err(error)) => {
            streams::complain(hints::with_flags(&error));
            if matches!(error, Error::Internal(_)) { Exit::Fault } else { Exit::BadInput }
        }
        Err(_) => {
            streams::complain("internal fault: please report the lines above, with the command and its files");
            Exit::Fault
        }
    };
    process::leave(exit as i32)
}

fn run(command: Command) -> Result<Exit> {
    match command {
        Command::Solve(args) => solve::run(args),
        Command::Check(args) => check::run(args),
        Command::Simulate(args) => simulate::run(args),
        Command::Options(args) => options::run(args),
        Command::Export(args) => export::run(args),
        Command::Fit(args) => fit::run(args),
        Command::Rates(args) => rates::run(args),
        Command::Sweep(args) => sweep::run(args),
        Command::Tradeoff(args) => tradeoff::run(args),
        Command::Inspect(args) => inspect::run(args),
        Command::Import(args) => import::run(args),
        Command::Init(args) => init::run(args),
        Command::Serve(args) => serve::run(args),
        Command::Solvers(args) => solvers::run(args),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::command(), "overhaul", &mut script);
            streams::print(&String::from_utf8_lossy(&script)).map(|()| Exit::Done)
        }
    }
}
