//! Prints a report, and saves the files that are asked for.

use std::path::PathBuf;

use crate::error::Result;
use crate::report::{Format, Report, json, save};

use super::flags::OutputFlags;
use super::streams;

pub(super) const ENDINGS: &[&str] = &["csv", "json", "xlsx", "html"];

/// Prints the report and saves it. Neither is lost to a failure of the other.
pub(super) fn deliver(report: &Report, files: &[PathBuf], output: OutputFlags) -> Result<()> {
    let printed = print(report, output);
    save_all(files, output, |path| report.file(Format::of(path, report.formats())?))?;
    printed
}

pub(super) fn print(report: &Report, output: OutputFlags) -> Result<()> {
    streams::print(&match output {
        OutputFlags { json: true, .. } => json::text(&report.json()?),
        OutputFlags { quiet: true, .. } => report.brief(streams::screen()),
        _ => report.text(streams::screen()),
    })
}

/// Writes what `render` gives for each file; `None` where that needs a schedule and there is none.
/// A file that fails does not keep the others from being written.
pub(super) fn save_all(
    files: &[PathBuf],
    output: OutputFlags,
    render: impl Fn(&PathBuf) -> Result<Option<Vec<u8>>>,
) -> Result<()> {
    let saved = files.iter().map(|path| {
        let Some(bytes) = render(path)? else {
            let old = if path.exists() { "; the file of that name is an earlier one" } else { "" };
            streams::warn(format_args!("there is no schedule to write to {}{old}", path.display()));
            return Ok(());
        };
        save::write(path, &bytes)?;
        if !output.quiet {
            streams::note(format_args!("Saved {}", path.display()));
        }
        Ok(())
    });
    saved.collect::<Vec<_>>().into_iter().collect()
}
