//! Files as people save them: each gives the same system as a clean one, or an error that says where and why.

#[path = "../support/mod.rs"]
mod support;

mod errors;
mod layouts;
mod library;
mod limits;
mod mangled;
mod names;
mod schedules;
mod spellings;
mod workbooks;

use std::fs;
use std::path::{Path, PathBuf};

use overhaul::{Diagnostic, Error, System};
use tempfile::TempDir;

const SETTINGS: &str = "name = \"Three\"\nstart_date = 2027-01-04\nsafety_margin = 0.15\ncrew = 20\n";
const UNITS: &str = "\
unit,capacity_mw,earliest,latest,duration,crew,failure_rate,age
Süd 1,1250.5,1,4,3,10 8 4,0.08,30
Nord,1310,2,5,2,6,0.125,41
Reserve,1480,,,,,0.1,9
";
const DEMAND: &str = "period,demand_mw\n1,1980\n2,2010.5\n3,1940\n4,1870\n5,1820\n6,1790\n";

/// A clean system in a temporary folder, whose files a test then replaces.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        Self(TempDir::new().unwrap()).with("system.toml", SETTINGS).with("units.csv", UNITS).with("demand.csv", DEMAND)
    }

    fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::write(self.path(name), content).unwrap();
        self
    }

    fn without(self, name: &str) -> Self {
        fs::remove_file(self.path(name)).unwrap();
        self
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self) -> overhaul::Result<System> {
        overhaul::read(self.0.path())
    }

    #[track_caller]
    fn problems(&self) -> Vec<Diagnostic> {
        problems(self.read())
    }

    /// Runs `overhaul` in the folder.
    #[track_caller]
    fn run(&self, line: &str) -> support::Run {
        support::run(support::command(&line.split(' ').collect::<Vec<_>>()).current_dir(self.0.path()))
    }
}

fn clean() -> System {
    Folder::new().read().unwrap()
}

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)
}

#[track_caller]
fn problems<T: std::fmt::Debug>(result: overhaul::Result<T>) -> Vec<Diagnostic> {
    match result {
        Err(Error::Input(problems)) => problems,
        other => panic!("expected problems with the input, and got {other:?}"),
    }
}

/// Asserts that there is just one problem, at this place, and that its message has this cause.
#[track_caller]
fn assert_only(problems: &[Diagnostic], (file, row, column): (&str, usize, &str), cause: &str) {
    let [problem] = problems else { panic!("expected one problem, {cause:?}: {problems:#?}") };
    let is_there =
        problem.file.ends_with(file) && problem.row == Some(row) && problem.column.as_deref() == Some(column);
    assert!(is_there && problem.message.contains(cause), "expected {file} {row} {column} {cause:?}: {problem}");
}
