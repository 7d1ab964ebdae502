//! Writes files so that a failure leaves the old one whole.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::error::{Error, Result};

/// Writes a file under another name, then renames it: a reader sees the old bytes or the new, never a part.
pub(crate) fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    replace(&target(path), bytes).map_err(Error::io(path))
}

/// Finds out whether [`write`] would be allowed, and leaves nothing behind.
pub(crate) fn probe(path: &Path) -> Result<()> {
    draft(&target(path)).map(drop).map_err(Error::io(path))
}

/// The one name of the file that a path leads to, whether it exists yet or not. A link is followed, not replaced.
pub(crate) fn target(path: &Path) -> PathBuf {
    let in_folder = || Some(folder(path).canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_folder).unwrap_or_else(|| path.into())
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut draft = draft(path)?;
    draft.as_file_mut().write_all(bytes)?;
    draft.as_file().sync_all()?;
    draft.persist(path)?;
    Ok(())
}

/// An empty file beside the target, with the permissions that the target has or would get.
fn draft(path: &Path) -> io::Result<NamedTempFile> {
    let old = fs::metadata(path).ok();
    match &old {
        Some(old) if !old.is_file() => return Err(io::Error::other("it exists, and is not an ordinary file")),
        Some(old) if old.permissions().readonly() => return Err(io::Error::other("the file is read-only")),
        None if !folder(path).is_dir() => return Err(io::Error::other("its folder does not exist")),
        _ => {}
    }
    let draft =
        tempfile::Builder::new().prefix(".overhaul-").make_in(folder(path), |name| fs::File::create_new(name))?;
    if let Some(old) = old {
        // Some network and FAT file systems have no permissions to set, and the bytes matter more.
        let _ = draft.as_file().set_permissions(old.permissions());
    }
    Ok(draft)
}
