//! `overhaul rates`.

use std::path::PathBuf;

use crate::error::Result;
use crate::input::RateSettings;
use crate::report::Report;
use crate::system::PeriodLength;

use super::flags::OutputFlags;
use super::inputs::Inputs;
use super::values::one_of;
use super::{Exit, outputs};

const EXAMPLES: &str = "\
A row of the log is an event, with its unit, start, end and kind (forced or planned).

Examples:
  overhaul rates log.csv --from 2022-01-01 --to 2027-01-01 --output rates.html
  overhaul rates log.csv --unit \"Coal 1\"
  overhaul rates export.xlsx --settings log.toml --output rates.csv";

/// Estimate failure rates, forced outage rates and ages from a log of outages
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A CSV file or a workbook; several are read end to end
    #[arg(value_name = "LOG", required = true)]
    logs: Vec<PathBuf>,
    /// The instant from which the log is complete [default: its first time]
    #[arg(long, value_name = "DATE")]
    from: Option<String>,
    /// The instant up to which it is complete [default: its last time]
    #[arg(long, value_name = "DATE")]
    to: Option<String>,
    /// What rates and ages are counted in [default: week]
    #[arg(long, ignore_case = true, value_parser = one_of(PeriodLength::ALL, PeriodLength::name))]
    period: Option<PeriodLength>,
    /// Report only this unit; may be repeated. A single unit is shown with its tests
    #[arg(long = "unit", value_name = "NAME")]
    units: Vec<String>,
    /// A TOML file with a `[log]` section, for other headings, words or a time zone
    #[arg(long, value_name = "FILE")]
    settings: Option<PathBuf>,
    /// A .csv, .json, .xlsx, .svg or .html file; may be repeated
    #[arg(long = "output", short = 'o', value_name = "FILE", help_heading = "Output")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    output: OutputFlags,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    let Args { logs, from, to, period, units, settings, paths, output } = args;
    let mut inputs = Inputs::new(output);
    let rates = inputs.rates(&logs, &RateSettings { from, to, period, units, settings_file: settings })?;
    let report = Report::rates(&rates);
    inputs.allow_outputs(&paths, &Vec::from_iter(report.formats().iter().map(|format| format.name())))?;
    outputs::deliver(&report, &paths, output)?;
    Ok(Exit::Done)
}
