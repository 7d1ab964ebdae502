//! The files that a system may read: those in and around its folder, or only those that came with it.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use crate::error::Result;
use crate::input::limits::Room;
use crate::input::source::{self, Grid};
use crate::system::Input;

pub(in crate::input) struct Files<'a> {
    /// What messages call the whole.
    pub place: String,
    /// The files that lie in the folder itself.
    pub names: Vec<String>,
    origin: Origin<'a>,
    /// Those on the disk that were opened.
    pub opened: Vec<PathBuf>,
    /// Each file that was opened, with its digest.
    pub inputs: Vec<Input>,
    /// What takes the place of some of the files' own tables and settings.
    pub changes: Changes<'a>,
    /// The tables that a program gave as cells, each under the name that its file would have.
    grids: Vec<(String, Grid)>,
    /// What messages call a file that the user has never seen.
    labels: Vec<(String, String)>,
}

#[derive(Default)]
pub(in crate::input) struct Changes<'a> {
    /// Each table's documented name, with the file that now holds it.
    pub tables: Vec<(String, String)>,
    /// As TOML.
    pub settings: &'a str,
    /// The tables and the settings that are taken away.
    pub removed: &'a [String],
}

impl Changes<'_> {
    /// Whether the files' own table of this name is no longer wanted.
    pub fn drops(&self, table: &str) -> bool {
        self.tables.iter().map(|(name, _)| name).chain(self.removed).any(|name| name == table)
    }
}

enum Origin<'a> {
    Folder(PathBuf),
    /// In the order of `names`.
    Memory(Vec<&'a [u8]>),
}

impl<'a> Files<'a> {
    pub fn in_folder(folder: &Path, names: Vec<String>) -> Self {
        Self::new(folder.display().to_string(), names, Origin::Folder(folder.into()))
    }

    /// A browser may send a file with the folders above it, so only the last part of each name counts.
    pub fn in_memory(place: &str, files: &'a [(impl AsRef<str>, impl AsRef<[u8]>)]) -> Self {
        let (names, bytes) =
            files.iter().map(|(path, bytes)| (base_name(path.as_ref()).into(), bytes.as_ref())).unzip();
        Self::new(place.into(), names, Origin::Memory(bytes))
    }

    /// Files in memory that keep their folders, as a system's settings give them.
    pub fn stored(place: &str, files: &'a [(String, Vec<u8>)]) -> Self {
        Self { names: files.iter().map(|(name, _)| name.clone()).collect(), ..Self::in_memory(place, files) }
    }

    fn new(place: String, names: Vec<String>, origin: Origin<'a>) -> Self {
        Self {
            place,
            names,
            origin,
            opened: Vec::new(),
            inputs: Vec::new(),
            changes: Changes::default(),
            grids: Vec::new(),
            labels: Vec::new(),
        }
    }

    /// Adds a file to those in memory, which messages call by its label.
    pub fn add_unnamed(&mut self, name: &str, label: &str, bytes: &'a [u8]) {
        if let Origin::Memory(files) = &mut self.origin {
            files.push(bytes);
            self.names.push(name.into());
            self.labels.push((name.into(), label.into()));
        }
    }

    /// Adds a table that is cells already.
    pub fn add_grid(&mut self, name: &str, grid: Grid) {
        self.add_unnamed(name, &grid.file, &[]);
        self.grids.push((name.into(), grid));
    }

    pub fn grid(&self, name: &str) -> Option<Grid> {
        self.grids.iter().find(|(known, _)| known == name).map(|(_, grid)| grid.clone())
    }

    /// The name under which a file that the settings give can be opened, if there is one.
    pub fn resolve(&self, stated: &str) -> Option<String> {
        let stated = stated.trim_start_matches("./");
        let listed = |name: &str| {
            let exact = self.names.iter().find(|known| *known == name);
            exact.or_else(|| self.names.iter().find(|known| known.eq_ignore_ascii_case(name))).cloned()
        };
        match &self.origin {
            Origin::Folder(folder) => listed(stated).or_else(|| {
                [stated.into(), stated.replace('\\', "/")].into_iter().find(|name| folder.join(name).is_file())
            }),
            Origin::Memory(_) => [stated, &stated.replace('\\', "/"), base_name(stated)].into_iter().find_map(listed),
        }
    }

    /// A file as messages name it.
    pub fn label(&self, name: &str) -> String {
        match &self.origin {
            Origin::Folder(folder) => folder.join(name).display().to_string(),
            Origin::Memory(_) => {
                self.labels.iter().find(|(known, _)| known == name).map_or(name, |found| &found.1).into()
            }
        }
    }

    pub fn open(&mut self, name: &str, room: Room) -> Result<Cow<'a, [u8]>> {
        let bytes = self.bytes(name, room)?;
        self.inputs.push(Input::new(name, &bytes));
        Ok(bytes)
    }

    fn bytes(&mut self, name: &str, room: Room) -> Result<Cow<'a, [u8]>> {
        match &self.origin {
            Origin::Folder(folder) => {
                self.opened.push(folder.join(name));
                source::bytes_within(room.bytes, &folder.join(name)).map(Cow::Owned)
            }
            Origin::Memory(files) => {
                let bytes = self.names.iter().position(|known| known == name).map_or(&[][..], |at| files[at]);
                source::check_size_within(room.bytes, name, bytes.len()).map(|()| bytes.into())
            }
        }
    }
}

pub(in crate::input) fn base_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}
