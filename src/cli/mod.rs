//! The command line.

mod check;
mod export;
mod fit;
mod init;
mod serve;
mod solve;
mod sweep;
mod tradeoff;

use clap::Parser;

/// The exit codes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Exit {
    Done = 0,
    Fault = 1,
    BadInput = 2,
    Infeasible = 3,
    NoSchedule = 4,
}

#[derive(Debug, Parser)]
enum Command {
    Solve(solve::Args),
    Check(check::Args),
    Export(export::Args),
    Fit(fit::Args),
    Sweep(sweep::Args),
    Tradeoff(tradeoff::Args),
    Init(init::Args),
    Serve(serve::Args),
}

/// Runs the command line and ends the process.
pub fn main() -> ! {
    let result = match Command::parse() {
        Command::Solve(args) => solve::run(args),
        Command::Check(args) => check::run(args),
        Command::Export(args) => export::run(args),
        Command::Fit(args) => fit::run(args),
        Command::Sweep(args) => sweep::run(args),
        Command::Tradeoff(args) => tradeoff::run(args),
        Command::Init(args) => init::run(args),
        Command::Serve(args) => serve::run(args),
    };
    let exit = result.unwrap_or_else(|error| {
        eprintln!("error: {error}");
        Exit::BadInput
    });
    std::process::exit(exit as i32)
}
