//! Edits on the page, and the workbook that holds them.

use std::fs;

use overhaul::System;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Value, json};

use crate::server::{Answer, Server};
use crate::support::overhaul;

/// It has ratings, a derate, fixed outages, a unit that retires, load, and a column of its own.
const REGISTER: &str = "tests/fixtures/register";

impl Server {
    pub fn edit(&self, edit: Value) -> Answer {
        self.post("systems/1/edits", json!({ "edit": edit }))
    }

    /// The downloaded system, which must be whole.
    #[track_caller]
    pub fn system(&self) -> System {
        self.system_of(1)
    }

    #[track_caller]
    pub fn system_of(&self, id: usize) -> System {
        let (answer, folder) =
            (self.get(&format!("systems/{id}/files/system.xlsx")).is(200), tempfile::tempdir().unwrap());
        fs::write(folder.path().join("system.xlsx"), answer.body).unwrap();
        let system = overhaul::read(folder.path().join("system.xlsx")).unwrap();
        assert!(!answer.head.contains("does not read back"), "{:?}\n{:?}", system.warnings(), system.outages());
        system
    }
}

/// The system in a folder, with some of its files replaced.
pub fn by_hand(folder: &str, edit: impl Fn(&str, String) -> String) -> System {
    let copy = tempfile::tempdir().unwrap();
    for file in fs::read_dir(folder).unwrap().flatten() {
        let name = file.file_name().into_string().unwrap();
        fs::write(copy.path().join(&name), edit(&name, fs::read_to_string(file.path()).unwrap())).unwrap();
    }
    overhaul::read(copy.path()).unwrap()
}

#[test]
fn a_downloaded_system_is_the_one_that_was_opened() {
    for path in ["unit21", "ieee-rts", "eskom", "aldermere", "tests/fixtures/every-rule", REGISTER] {
        let system = Server::start(&[path]).system();
        assert_eq!(system, overhaul::read(path).unwrap(), "{path}");
        assert_eq!(system.warnings(), [], "{path}");
    }
}

#[test]
fn edits_give_the_system_that_the_same_edits_of_the_files_give() {
    let server = Server::start(&[REGISTER]);
    let form = json!({ "duration": "3", "earliest": "2027-01-12", "latest": "8" });
    server.edit(json!({ "change_outage": { "outage": 2, "form": form } })).is(200);
    server.edit(json!({ "remove_outage": { "outage": 0 } })).is(200);
    let form = json!({ "duration": "1", "latest": "1", "name": "=Valves", "lost_mw": "20", "needs": { "crew": "2" } });
    server.edit(json!({ "add_outage": { "unit": "Weir; upper", "form": form } })).is(200);
    server.edit(json!({ "add_blackout": { "units": ["Weir; upper", "Ash 1"], "from": "11", "to": "99" } })).is(200);
    let expected = by_hand(REGISTER, |name, text| match name {
        "outages.csv" => text
            .replace("Ash 1,Boiler,2027-01-04,2027-01-13,,,,,,WO-1\n", "")
            .replace("Ash 2,Major,,,2,2,9,6 4,,", "Ash 2,Major,,,3,2027-01-12,8,6 4 4,,")
            .replace("\"Weir; upper\",Gates", "\"Weir; upper\",=Valves,,,1,1,1,2,20,\n\"Weir; upper\",Gates"),
        "blackouts.csv" => text + "\"Weir; upper\nAsh 1\",11,12\n",
        _ => text,
    });
    assert_eq!(server.system(), expected);
}

#[test]
fn any_run_of_edits_reads_back_and_is_undone_step_by_step() {
    for seed in 0..4 {
        let (server, mut rng) = (Server::start(&[REGISTER]), Xoshiro256PlusPlus::seed_from_u64(seed));
        server.solve(json!({}));
        let mut systems = vec![server.system()];
        for _ in 0..25 {
            let system = &systems[systems.len() - 1];
            let unit = system.units()[rng.random_range(0..system.units().len())].name.clone();
            let outage = rng.random_range(0..system.outages().len().max(1));
            let [length, from, to] = [1..4, 1..9, 5..14].map(|range| rng.random_range::<u32, _>(range).to_string());
            let form = json!({ "duration": length, "earliest": from, "latest": to });
            let answer = server.edit(match rng.random_range(0..9) {
                0..3 => json!({ "change_outage": { "outage": outage, "form": form } }),
                3..5 => json!({ "add_outage": { "unit": unit, "form": form } }),
                5 => json!({ "remove_outage": { "outage": outage } }),
                6 => json!({ "add_blackout": { "units": [unit], "from": to, "to": to } }),
                7 => json!({ "set_today": { "today": length } }),
                _ => json!({ "adopt_plan": {} }),
            });
            server.change(json!({ "selected": 0 }));
            server.get("systems/1/views/plan").is(200);
            match answer.status {
                200 => systems.push(server.system()),
                _ => assert_eq!((answer.is(422).status, &server.system()), (422, system)),
            }
        }
        assert!(systems.len() > 10, "few edits were taken");
        for earlier in systems.iter().rev().skip(1) {
            server.post("systems/1/undo", json!({})).is(200);
            assert_eq!(server.system(), *earlier);
        }
        server.post("systems/1/redo", json!({})).is(200);
        assert_eq!(server.system(), systems[1]);
    }
}

#[test]
fn an_edit_that_makes_no_sense_is_refused_with_its_field() {
    let server = Server::start(&[REGISTER]);
    let change = |outage: usize, form: Value| json!({ "change_outage": { "outage": outage, "form": form } });
    let before = server.finished(1);
    for (edit, words) in [
        (change(2, json!({ "duration": "0" })), "duration: expected from 1 to 12"),
        (change(2, json!({ "duration": "two" })), "whole number of weeks"),
        (change(2, json!({ "earliest": "9", "latest": "3" })), "the window ends before it begins"),
        (change(2, json!({ "needs": { "crew": "1 2 3" } })), "crew: the profile has 3 figures"),
        (change(2, json!({ "needs": { "crew": "NaN" } })), "crew: expected a finite number"),
        (change(2, json!({ "lost_mw": "999" })), "at most the unit's capacity"),
        (change(2, json!({})), "nothing is changed"),
        (change(9, json!({})), "no outage at position 9"),
        (json!({ "add_outage": { "unit": "Old Mil", "form": {} } }), "did you mean \"Old Mill\""),
        (json!({ "add_outage": { "unit": "Old Mill", "form": { "earliest": "11" } } }), "Old Mill is in service from"),
        (json!({ "add_blackout": { "units": [], "from": "5", "to": "4" } }), "ends before it begins"),
        (json!({ "set_today": { "today": "3" } }), "solve or load a schedule first"),
    ] {
        server.edit(edit).refuses(422, words);
    }
    let stale = json!({ "edition": 7, "edit": { "remove_outage": { "outage": 0 } } });
    server.post("systems/1/edits", stale).refuses(409, "has changed");
    assert_eq!(server.finished(1), before);
}

#[test]
fn the_workbook_keeps_today_the_standing_plan_and_the_users_own_columns() {
    let (server, folder) = (Server::start(&[REGISTER]), tempfile::tempdir().unwrap());
    let planned = server.solve(json!({}))["starts"].clone();
    assert_eq!(server.edit(json!({ "set_today": { "today": "2027-01-27" } })).is(200).json()["unsaved"], true);
    let path = folder.path().join("fleet.xlsx").to_str().unwrap().to_owned();
    fs::write(&path, server.get("systems/1/files/system.xlsx").is(200).body).unwrap();
    assert_eq!(server.finished(1)["unsaved"], false);

    let solve = |flags: &[&str]| overhaul(&[&["solve", &path, "--objective", "deviation", "--json"], flags].concat());
    let again = solve(&["--strict"]).exits(0).json();
    let starts: Value = again["schedule"].as_array().unwrap().iter().map(|row| row["start"].clone()).collect();
    assert_eq!((&again["moves"]["now"], starts), (&json!(5), planned));
    assert_eq!(solve(&["--now", "6"]).exits(0).json()["moves"]["now"], 6);
    let unread = overhaul(&["inspect", &path, "--json"]).json()["unread"].to_string();
    assert!(unread.contains("Work order"), "{unread}");
}
