//! A model as a file for another solver.

use std::path::Path;

use crate::error::{Error, Result};
use crate::milp::Milp;

use super::save;

impl Milp {
    /// Writes the model as [`to_lp`](Self::to_lp) or [`to_mps`](Self::to_mps) gives it, by the file's ending.
    ///
    /// # Errors
    /// [`Error::Io`], and [`Error::Request`] where the name ends in neither `.lp` nor `.mps`, or is that of an input.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        save::spare(&self.system.remarks.files, path)?;
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("lp") => save::stream(path, |out| self.listing().write_lp(out)),
            Some("mps") => save::stream(path, |out| self.listing().write_mps(out)),
            _ => Err(Error::Request(format!(
                "cannot tell what to write to {}; expected a name that ends in .lp, .mps",
                path.display()
            ))),
        }
    }
}
