//! Writes files so that a failure leaves the old one whole.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::error::{Error, Result};

/// As many links as Linux follows before it takes them for a loop.
const MOST_LINKS: usize = 40;

/// Writes a file under another name, then renames it: a reader sees the old bytes or the new, never a part.
pub(crate) fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    stream(path, |file| file.write_all(bytes))
}

/// As [`write`], for a file that is too large to hold in memory.
pub(crate) fn stream(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let target = target(path);
    filled(&target, fill).and_then(|draft| Ok(draft.persist(&target).map(drop)?)).map_err(Error::io(path))
}

/// Writes new files into a folder, which is made if need be. A failure leaves none of them, and no new folder.
pub(crate) fn write_new(folder: &Path, files: &[(impl AsRef<Path>, impl AsRef<[u8]>)]) -> Result<()> {
    let is_new = |folder: &&Path| !folder.as_os_str().is_empty() && folder.symlink_metadata().is_err();
    let (new_folders, mut placed) = (Vec::from_iter(folder.ancestors().take_while(is_new)), Vec::new());
    let mut attempt = || {
        fs::create_dir_all(folder).map_err(Error::io(folder))?;
        let mut drafts = Vec::new();
        for (name, bytes) in files {
            let path = folder.join(name);
            let draft = filled(&path, |file| file.write_all(bytes.as_ref())).map_err(Error::io(&path))?;
            drafts.push((draft.into_temp_path(), path));
        }
        for (draft, path) in drafts {
            draft.persist(&path).map_err(|failure| Error::io(&path)(failure.error))?;
            placed.push(path);
        }
        Ok(())
    };
    attempt().inspect_err(|_| {
        placed.iter().for_each(|path| _ = fs::remove_file(path));
        new_folders.iter().for_each(|folder| _ = fs::remove_dir(folder));
    })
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

/// The whole of a file, on the disk under another name.
fn filled(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<NamedTempFile> {
    let draft = draft(path)?;
    let mut buffer = BufWriter::with_capacity(1 << 16, draft.as_file());
    fill(&mut buffer)?;
    buffer.into_inner()?.sync_all()?;
    Ok(draft)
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
