//! Runs `solve` and `check` as a user would.

#[path = "../support/mod.rs"]
mod support;

mod areas;
mod arguments;
mod builds;
mod documents;
mod files;
#[cfg(unix)]
mod manual;
#[cfg(unix)]
mod process;
mod requests;
mod rolling;
mod simulate;
mod text;

use std::fs;

use tempfile::TempDir;

use support::Run;

const SMALL: &str = "tests/fixtures/small";

/// A folder to work in, with a dated system in `fleet`. North fits only in weeks 2 to 4, and South fails more often.
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        let desk = Self(TempDir::new().unwrap());
        fs::create_dir(desk.0.path().join("fleet")).unwrap();
        desk.write("fleet/system.toml", "name = \"Two stations\"\nstart_date = 2027-01-04\n");
        desk.write("fleet/demand.csv", "period,demand_mw\n1,150\n2,90\n3,80\n4,95\n5,160\n");
        desk.units("North,100,1,4,2,0.1,30,0.1\nSouth,100,1,5,1,0.3,10,0.1\n");
        desk
    }

    fn units(&self, rows: &str) {
        let header = "unit,capacity_mw,earliest,latest,duration,failure_rate,age,forced_outage_rate";
        self.write("fleet/units.csv", &format!("{header}\n{rows}"));
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn command(&self, line: &str) -> std::process::Command {
        let mut command = support::command(&line.split(' ').collect::<Vec<_>>());
        command.current_dir(self.0.path());
        command
    }

    #[track_caller]
    fn run(&self, line: &str) -> Run {
        support::run(&mut self.command(line))
    }
}

/// Asserts that the text has each of these, taking any run of spaces as one.
#[track_caller]
fn shows(text: &str, expected: &[&str]) {
    let plain = text.split(' ').filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    for piece in expected {
        assert!(plain.contains(piece), "{piece:?} is not in:\n{text}");
    }
}
