//! Writes files so that a failure leaves the old one whole.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::error::{Error, Result};

/// As many links as Linux follows before it takes them for a loop.
const MOST_LINKS: usize = 40;

/// Writes a file under another name, then renames it: a reader sees the old bytes or the new, never a part.
pub(crate) fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    replace(&target(path), bytes).map_err(Error::io(path))
}

/// Refuses a path that leads to one of these inputs.
pub(crate) fn spare(inputs: &[PathBuf], path: &Path) -> Result<()> {
    let output = target(path);
    match inputs.iter().any(|input| target(input) == output) {
        true => Err(Error::Request(format!("{} is an input; choose another name for the output", path.display()))),
        false => Ok(()),
    }
}

/// Finds out whether [`write`] would be allowed, and leaves nothing behind.
pub(crate) fn probe(path: &Path) -> Result<()> {
    draft(&target(path)).map(drop).map_err(Error::io(path))
}

/// The one name of the file that a path leads to, whether it exists yet or not. A link is followed, not replaced.
pub(crate) fn target(path: &Path) -> PathBuf {
    if let Ok(existing) = path.canonicalize() {
        return existing;
    }
    let follow = |link: &PathBuf| Some(folder(link).join(fs::read_link(link).ok()?));
    let end = std::iter::successors(Some(path.to_owned()), follow).take(MOST_LINKS + 1).last().unwrap_or_default();
    let in_folder = || Some(folder(&end).canonicalize().ok()?.join(end.file_name()?));
    in_folder().unwrap_or(end)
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

/// An empty file beside the target, with the owner, group and permissions that the target has or would get.
fn draft(path: &Path) -> io::Result<NamedTempFile> {
    let old = fs::metadata(path).ok();
    match &old {
        Some(old) if !old.is_file() => return Err(io::Error::other("it exists, and is not an ordinary file")),
        Some(old) if old.permissions().readonly() => return Err(io::Error::other("the file is read-only")),
        None if path.is_symlink() => return Err(io::Error::other("it is a link that leads round in a circle")),
        None if !folder(path).is_dir() => return Err(io::Error::other("its folder does not exist")),
        _ => {}
    }
    let draft =
        tempfile::Builder::new().prefix(".overhaul-").make_in(folder(path), |name| fs::File::create_new(name))?;
    if let Some(old) = old {
        // First, since a change of owner clears some of the permissions.
        keep_owner(draft.as_file(), &old);
        // Some network and FAT file systems have no permissions to set, and the bytes matter more.
        let _ = draft.as_file().set_permissions(old.permissions());
    }
    Ok(draft)
}

/// Only root may give a file away, but anyone may give it to a group of their own.
#[cfg(unix)]
fn keep_owner(draft: &fs::File, old: &fs::Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    _ = fchown(draft, Some(old.uid()), Some(old.gid())).or_else(|_| fchown(draft, None, Some(old.gid())));
}

#[cfg(not(unix))]
fn keep_owner(_: &fs::File, _: &fs::Metadata) {}
