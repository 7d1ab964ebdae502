//! Saves the files that `solve` and `check` are asked for.

use std::path::PathBuf;

use crate::error::Result;
use crate::report::save;

use super::flags::OutputFlags;
use super::inputs::ending;
use super::streams;

pub(super) const ENDINGS: &[&str] = &["csv", "json", "xlsx", "html"];

/// Writes what `render` gives for each file's ending; `None` where that needs a schedule and there is none.
/// A file that fails does not keep the others from being written.
pub(super) fn save_all(
    files: &[PathBuf],
    output: OutputFlags,
    render: impl Fn(&str) -> Result<Option<Vec<u8>>>,
) -> Result<()> {
    let saved = files.iter().map(|path| {
        let Some(bytes) = render(&ending(path))? else {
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
