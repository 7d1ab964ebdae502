//! The edits that would be lost with the server: their names for a warning, and a workbook of each as it ends.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::error::{Error, Result};
use crate::report::workbook;

use super::app::App;
use super::draft::Draft;

#[derive(Clone)]
pub(crate) struct Unsaved(pub(super) Arc<App>);

impl Unsaved {
    /// The names of the systems that have such edits now.
    pub fn names(&self) -> Vec<String> {
        self.0.unsaved().iter().map(|document| document.draft.system().name().into()).collect()
    }

    /// Saves each such system in the working folder, or failing that among the temporary files, and says where.
    pub fn rescue(&self) -> Vec<String> {
        let sentence = |draft: &Draft| match rescue(draft) {
            Ok(path) => format!("the edits to {} are saved in {}", draft.system().name(), path.display()),
            Err(error) => format!("the edits to {} could not be saved: {error}", draft.system().name()),
        };
        self.0.unsaved().iter().map(|document| sentence(&document.draft)).collect()
    }
}

fn rescue(draft: &Draft) -> Result<PathBuf> {
    let bytes = workbook::system(draft.system(), draft.schedule.as_ref())?;
    let write = |folder: &Path| {
        let mut file = tempfile::Builder::new().prefix("overhaul-edits-").suffix(".xlsx").tempfile_in(folder)?;
        file.write_all(&bytes)?;
        file.as_file().sync_all()?;
        Ok(file.keep()?.1)
    };
    let spare = std::env::temp_dir();
    std::env::current_dir().and_then(|folder| write(&folder)).or_else(|_| write(&spare)).map_err(Error::io(&spare))
}
