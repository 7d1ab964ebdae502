//! Damaged files give an error or a system, never a panic or an internal fault.

use std::fs;

use overhaul::{Error, Objective, Settings};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use crate::{Folder, fixture};

const FILES: [&str; 6] =
    ["system.toml", "units.csv", "demand.csv", "exclusions.csv", "precedence.csv", "blackouts.csv"];
const SCRAPS: [&str; 24] = [
    ",",
    ";",
    "\n",
    "\"",
    "\t",
    "-",
    ".",
    "0",
    "9999999999999",
    "1e999",
    "NaN",
    "%",
    "#2",
    "é",
    "\0",
    "=",
    " ",
    "(GW)",
    "(days)",
    "2027-02-30",
    "9999-12-31",
    "0000-01-01",
    "Total",
    "\u{feff}",
];

/// A place in a file, the bytes to cut there, and those to put in.
type Damage = Vec<(Index, usize, Vec<u8>)>;

fn damage() -> impl Strategy<Value = Damage> {
    let scrap =
        prop_oneof![4 => select(&SCRAPS[..]).prop_map(Vec::from), 1 => prop::collection::vec(any::<u8>(), 0..4)];
    prop::collection::vec((any::<Index>(), prop_oneof![4 => 0..4usize, 1 => 0..200usize], scrap), 1..4)
}

fn damaged(mut bytes: Vec<u8>, damage: Damage) -> Vec<u8> {
    for (place, cut, scrap) in damage {
        let at = place.index(bytes.len() + 1);
        bytes.splice(at..bytes.len().min(at + cut), scrap);
    }
    bytes
}

#[track_caller]
fn users_fault_at_worst<T>(result: overhaul::Result<T>) -> Option<T> {
    assert!(!matches!(&result, Err(Error::Internal(_))), "{:?}", result.err());
    result.ok()
}

proptest! {
    #![proptest_config(Config { cases: 400, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn systems(file in select(&FILES[..]), damage in damage()) {
        let original = |name: &str| fs::read(fixture("../../data/aldermere").join(name)).unwrap();
        let folder = FILES.iter().fold(Folder::new(), |folder, name| folder.with(name, original(name)));
        if let Some(system) = users_fault_at_worst(folder.with(file, damaged(original(file), damage)).read()) {
            let mut settings = Settings::default();
            (settings.method, settings.annealing.iterations) = (overhaul::Method::Anneal, Some(100));
            (settings.threads, settings.explain) = (Some(1), false);
            users_fault_at_worst(overhaul::solve(&system, Objective::Risk, &settings));
        }
    }

    #[test]
    fn schedules(file in select(&["cbc.sol", "cplex.sol", "highs.sol", "../small-plan.csv"][..]), damage in damage()) {
        let system = overhaul::read(fixture("small")).unwrap();
        let folder = Folder::new().with("plan", damaged(fs::read(fixture("solutions").join(file)).unwrap(), damage));
        users_fault_at_worst(overhaul::read_plan(&system, folder.path("plan")));
        if let Some(schedule) = users_fault_at_worst(overhaul::read_schedule(&system, folder.path("plan"))) {
            overhaul::check(&system, &schedule).unwrap();
        }
    }

    #[test]
    fn workbooks(damage in damage()) {
        let folder = Folder::new().with("book.xlsx", damaged(fs::read(fixture("resaved.xlsx")).unwrap(), damage));
        users_fault_at_worst(overhaul::read(folder.path("book.xlsx")));
    }
}
