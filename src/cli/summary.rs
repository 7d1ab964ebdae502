//! Where the summary of a sweep, a trade-off or a fit goes: standard output, files, and a folder.

use std::fs;
use std::path::{Path, PathBuf, is_separator};

use indicatif::ProgressBar;

use crate::error::{Error, Result};
use crate::report::Report;

use super::flags::OutputFlags;
use super::inputs::{Inputs, ending};
use super::{outputs, progress, streams};

const ENDINGS: &[&str] = &["csv", "json", "svg", "html"];
const IN_FOLDER: [&str; 3] = ["summary.csv", "summary.json", "chart.svg"];

pub(super) struct Outputs {
    flags: OutputFlags,
    pub folder: Option<PathBuf>,
    files: Vec<PathBuf>,
}

impl Outputs {
    /// Sorts the paths of `--output` into files and a folder, makes the folder, and refuses what cannot be written.
    pub fn prepare(paths: &[PathBuf], flags: OutputFlags, inputs: &Inputs) -> Result<Self> {
        let (mut folders, files): (Vec<_>, Vec<_>) = paths.iter().cloned().partition(|path| is_folder(path));
        if let [first, second, ..] = &folders[..] {
            let (first, second) = (first.display(), second.display());
            return Err(Error::Request(format!("{first} and {second} are both folders; expected at most one")));
        }
        let outputs = Self { flags, folder: folders.pop(), files };
        if let Some(folder) = &outputs.folder {
            fs::create_dir_all(folder).map_err(Error::io(folder))?;
        }
        inputs.allow_outputs(&outputs.paths(), ENDINGS)?;
        Ok(outputs)
    }

    fn paths(&self) -> Vec<PathBuf> {
        let in_folder = self.folder.iter().flat_map(|folder| IN_FOLDER.map(|name| folder.join(name)));
        in_folder.chain(self.files.iter().cloned()).collect()
    }

    /// Prints the summary and saves it. Neither is lost to a failure of the other.
    pub fn deliver(&self, report: Report, warnings: &[String]) -> Result<()> {
        let report = report.with_warnings(warnings);
        let printed = outputs::print(&report, self.flags);
        self.paths().iter().try_for_each(|path| report.save(path))?;
        self.folder.iter().chain(&self.files).for_each(|path| self.note(format!("Saved {}", path.display())));
        printed
    }

    /// Says something on standard error, unless the command is to be quiet.
    pub fn note(&self, message: String) {
        if !self.flags.quiet {
            streams::note(message);
        }
    }

    /// A bar on standard error that counts up to `total` of these things. It shows only on a terminal.
    pub fn progress(&self, total: usize, things: &'static str) -> ProgressBar {
        progress::bar(self.flags, total, things)
    }
}

/// A path names a folder unless it ends as files do, in a point and a few letters: `out/103.5` is a folder.
fn is_folder(path: &Path) -> bool {
    let ending = ending(path);
    let like_a_file = (2..=4).contains(&ending.len()) && ending.chars().all(|c| c.is_ascii_alphabetic());
    !like_a_file || path.is_dir() || path.to_string_lossy().ends_with(is_separator)
}
