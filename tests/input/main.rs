//! Files as people save them: each gives the same system as a clean one, or an error that says where and why.

#[path = "../support/mod.rs"]
mod support;

mod areas;
mod clocks;
mod doubts;
mod errors;
mod formats;
mod hints;
mod importing;
mod layouts;
mod library;
mod limits;
mod logs;
mod mangled;
mod mappings;
mod names;
mod notices;
mod outage_lists;
mod overruns;
mod public_data;
mod readings;
mod registers;
mod requests;
mod resaved;
mod schedules;
mod series;
mod spellings;
mod stores;
mod workbooks;

use std::fs;
use std::path::{Path, PathBuf};

use overhaul::{Diagnostic, Error, System};
use serde_json::Value;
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

    /// A folder with nothing but these files.
    fn of(files: &[(&str, &str)]) -> Self {
        files.iter().fold(Self(TempDir::new().unwrap()), |folder, (name, text)| folder.with(name, text))
    }

    /// A copy of a fixture's folder.
    fn copy(name: &str) -> Self {
        let files = fs::read_dir(fixture(name)).unwrap().map(|file| file.unwrap());
        files.fold(Self::of(&[]), |folder, file| {
            folder.with(file.file_name().to_str().unwrap(), fs::read(file.path()).unwrap())
        })
    }

    /// Adds lines to the end of the settings.
    fn setting(self, lines: &str) -> Self {
        let known = fs::read_to_string(self.path("system.toml")).unwrap_or_default();
        self.with("system.toml", format!("{known}\n{lines}\n"))
    }

    /// Pastes the first cure that a message shows into the settings.
    #[track_caller]
    fn cured(self, message: &str) -> Self {
        let lines =
            message.lines().skip_while(|line| !line.starts_with("    ")).take_while(|line| line.starts_with("    "));
        let lines = Vec::from_iter(lines).join("\n");
        assert!(lines.contains('='), "no cure in: {message}");
        self.setting(&lines)
    }

    #[track_caller]
    fn inspect(&self) -> Value {
        self.run("inspect . --json").exits(0).json()
    }

    /// What `inspect` says as it stops.
    #[track_caller]
    fn refusal(&self) -> String {
        self.run("inspect .").exits(2).stderr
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

/// One field of each item of a list in the document of `inspect`, as figures.
#[track_caller]
fn figures(read: &Value, list: &str, field: &str) -> Vec<f64> {
    read[list].as_array().unwrap().iter().map(|item| item[field].as_f64().unwrap()).collect()
}

/// Each outage as "unit duration earliest..latest".
fn outages(read: &Value) -> Vec<String> {
    let shown =
        |o: &Value| format!("{} {} {}..{}", o["unit"].as_str().unwrap(), o["duration"], o["earliest"], o["latest"]);
    read["outages"].as_array().unwrap().iter().map(shown).collect()
}

/// The kind of each doubt.
fn doubts(read: &Value) -> Vec<&str> {
    read["doubts"].as_array().unwrap().iter().map(|doubt| doubt["kind"].as_str().unwrap()).collect()
}

/// Hourly rows from Monday 4 January 2027, each made of its date, its hour of the day and its load: lowest at 03:00 and
/// highest at 15:00, when it is 400 MW and one more for each day gone.
fn hourly(days: usize, row: impl Fn(&str, usize, usize) -> String) -> String {
    let load = |day: usize, hour: usize| 400 + day - 10 * ((hour + 9) % 24).min(24 - (hour + 9) % 24);
    (0..days * 24)
        .map(|at| row(&format!("2027-01-{:02}", 4 + at / 24), at % 24, load(at / 24, at % 24)) + "\n")
        .collect()
}

fn warnings(read: &Value) -> String {
    read["warnings"].as_array().unwrap().iter().map(|warning| format!("{}\n", warning.as_str().unwrap())).collect()
}

#[track_caller]
fn assert_says(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in:\n{text}");
    }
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
