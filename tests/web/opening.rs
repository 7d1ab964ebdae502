//! Files that are dropped on the page: broken ones, those with settings, and the page's own workbook.

use std::fmt::Write;
use std::fs;

use serde_json::json;

use crate::server::Server;

const DEMAND: &[u8] = b"period,demand_mw\n1,150\n2,70\n3,60\n";

#[test]
fn the_pages_workbook_opens_with_its_schedule() {
    let (server, folder) = (Server::start(&["tests/fixtures/small"]), tempfile::tempdir().unwrap());
    let starts = server.solve(json!({}))["starts"].clone();
    let book = server.get("systems/1/files/system.xlsx").is(200).body;
    server.upload(&[("system.xlsx", &book)]).is(201);
    assert_eq!(server.finished(2)["starts"], starts);
    let path = folder.path().join("system.xlsx");
    fs::write(&path, book).unwrap();
    assert_eq!(Server::start(&[path.to_str().unwrap()]).state()["starts"], starts);
}

#[test]
fn a_broken_file_is_named_and_no_table_is_said_to_be_missing() {
    let server = Server::start(&[]);
    for (name, bytes) in [
        ("fleet.xlsx", &b"PK\x03\x04 cut short"[..]),
        ("fleet.csv", b"%PDF-1.7\n\0\0\x01\x02"),
        ("units.csv", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x01\x02"),
    ] {
        let refusal = server.upload(&[(name, bytes), ("demand.csv", DEMAND)]).is(422).json();
        assert_eq!((&refusal["problems"][0]["file"], &refusal["wants_matching"]), (&json!(name), &json!(false)));
        assert!(!refusal.to_string().contains("there is no file"), "{refusal}");
    }
}

#[test]
fn choices_that_start_from_the_settings_give_the_same_system() {
    for folder in ["tests/fixtures/register", "tests/fixtures/every-rule", "data/aldermere", "data/windhaven"] {
        let server = Server::start(&[]);
        let entries = fs::read_dir(folder).unwrap().flatten().filter(|entry| entry.path().is_file());
        let files = Vec::from_iter(
            entries.map(|entry| (entry.file_name().into_string().unwrap(), fs::read(entry.path()).unwrap())),
        );
        server.upload(&Vec::from_iter(files.iter().map(|(name, bytes)| (&**name, &bytes[..])))).is(201);
        server.post("uploads/1/system", json!({})).is(201);
        assert_eq!(server.system_of(2), server.system(), "{folder}");
    }
}

#[test]
fn a_long_load_goes_into_the_workbook_and_comes_back() {
    let server = Server::start(&[]);
    let mut load = String::from("period,weather_year,load_mw\n");
    for row in 0..2 * 52 * 168 {
        writeln!(
            load,
            "{},{},{}",
            row / 168 % 52 + 1,
            ["<dry> & hot", "2019"][row / (52 * 168)],
            50.25 + (row % 97) as f64
        )
        .unwrap();
    }
    server
        .upload(&[("units.csv", b"unit,capacity_mw,duration\nA,200,1\nB,200,2\n"), ("load.csv", load.as_bytes())])
        .is(201);
    let answer = server.get("systems/1/files/system.xlsx").is(200);
    assert!(!answer.head.contains("overhaul-warning") && answer.body.len() < load.len());
    server.upload(&[("system.xlsx", &answer.body)]).is(201);
}

#[test]
fn a_mistyped_year_is_blamed_and_a_price_as_the_load_is_doubted() {
    let (server, units) = (Server::start(&[]), b"unit,capacity_mw,duration\nA,900,1\nB,900,2\n");
    let weeks = (0..12).map(|week| jiff::civil::date(2027, 1, 4) + jiff::Span::new().weeks(week));
    let demand = String::from_iter(weeks.map(|day| format!("{day},600,41.5\n")));
    let mistyped = format!("date,demand_mw,price\n{}", demand.replace("2027-02-08", "2026-02-08"));
    let refusal = server.upload(&[("units.csv", units), ("demand.csv", mistyped.as_bytes())]).is(422).json();
    assert_eq!(refusal["problems"][0]["row"], 7, "{refusal}");

    let swapped = format!("date,note,demand_mw\n{demand}");
    server.upload(&[("units.csv", units), ("demand.csv", swapped.as_bytes())]).is(201);
    assert!(server.get("systems/1/views/requests").is(200).text().contains("the files may be misread"));
}
