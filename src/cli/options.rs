//! `overhaul options`.

use std::path::PathBuf;
use std::time::Duration;

use crate::error::Result;
use crate::report::{Report, workbook};
use crate::study::options;

use super::flags::{OutputFlags, QuestionFlags, SYSTEM_HELP};
use super::inputs::Inputs;
use super::{Exit, outputs, progress, streams};

/// The most of the time limit that is kept back for writing workbooks, and the overrun that is worth a word.
const MOST_KEPT: f64 = 0.8;
const NOTABLE: Duration = Duration::from_secs(1);

const EXAMPLES: &str = "\
Examples:
  overhaul options ieee-rts --output starts.html
  overhaul options aldermere --objective cost --unit \"Saltmarsh 1\"
  overhaul options my-fleet --plan plan.csv --objective deviation --unit \"New request\"

The time limit holds for the whole command.";

/// Find what each start of each outage would cost the whole plan
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES, mut_arg("piecewise", |flag| flag.hide(true)))]
pub(super) struct Args {
    #[arg(help = SYSTEM_HELP)]
    system: PathBuf,
    /// Only this unit's outages, NAME#2 for its second, or an outage by its own name; may be repeated
    #[arg(long = "unit", value_name = "NAME")]
    units: Vec<String>,
    /// Save the result as .csv, .json, .xlsx or .html; may be repeated
    #[arg(long = "output", short = 'o', value_name = "FILE", help_heading = "Output")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    question: QuestionFlags,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    let mut inputs = Inputs::new(args.output).beside(args.files.iter().chain(&args.question.search.start));
    let (mut system, mut settings) = args.question.read(&mut inputs, &args.system)?;
    let outages = system.find_outages(&args.units)?;
    inputs.allow_outputs(&args.files, outputs::ENDINGS)?;
    let workbooks =
        args.files.iter().filter(|path| path.extension().is_some_and(|end| end.eq_ignore_ascii_case("xlsx")));
    let writing = workbook::writing_time(&system, &outages) * workbooks.count() as u32;
    if let Some(limit) = &mut settings.time_limit {
        let kept = writing.min(limit.mul_f64(MOST_KEPT));
        *limit -= kept;
        if writing - kept >= NOTABLE && !args.output.quiet {
            streams::note(format_args!(
                "A workbook of this size takes about {} s to write, and will pass the time limit. A .csv file is far quicker.",
                writing.as_secs()
            ));
        }
    }

    let (objective, bar) =
        (args.question.objective.of(&mut system, args.output)?, progress::bar(args.output, 0, "starts proven"));
    let options = options::survey(&system, objective, &outages, &settings, &|proven, all| {
        bar.set_length(all as u64);
        bar.set_position(proven as u64);
    })?;
    bar.finish_and_clear();
    options.outcome.warnings.iter().for_each(|warning| inputs.warn(warning));

    outputs::deliver(&Report::options(&system, &options)?.with_warnings(&inputs.warnings), &args.files, args.output)?;
    Ok(options.outcome.status.into())
}
