//! Files under their owner's names and headings, matched on the page.

use std::fs;

use serde_json::{Value, json};

use crate::server::{Answer, Server};

const PLANT: &str = "Set,Rated,Stop,Crew\nNorth,100,14,5\n<b>South</b>,80,7,3\n";
const PEAKS: &str = "Wk,Top\n1,150\n2,70\n3,60\n4,75\n5,160\n";

fn uploaded() -> Server {
    let server = Server::start(&[]);
    let refusal = server.upload(&[("our plant.csv", PLANT.as_bytes()), ("peaks.txt", PEAKS.as_bytes())]).is(422);
    assert_eq!(refusal.json()["upload"], 1);
    server
}

fn choose(server: &Server, choice: Value) -> Answer {
    server.send("PATCH", "uploads/1", "application/json", choice.to_string().as_bytes())
}

fn column(table: &str, heading: usize, column: &str) -> Value {
    json!({ "column": { "table": table, "heading": heading, "column": column } })
}

fn key(section: &str, key: &str, value: &str) -> Value {
    json!({ "key": { "section": section, "key": key, "value": value } })
}

#[test]
fn the_offered_settings_read_the_files_as_the_page_does() {
    let (server, folder) = (uploaded(), tempfile::tempdir().unwrap());
    assert!(server.get("uploads/1").is(200).text().contains("To choose"));
    server.post("uploads/1/system", json!({})).is(422);
    let name = "Ours\"\n[load]";
    for choice in [
        column("units", 0, "unit"),
        column("units", 1, "capacity_mw"),
        column("units", 2, "duration"),
        column("units", 3, ""),
        key("units", "measures.duration", "days"),
        key("", "name", name),
        key("", "crew", "0"),
        json!({ "role": { "source": { "file": "peaks.txt", "sheet": null }, "table": "demand" } }),
        column("demand", 0, "period"),
        column("demand", 1, "demand_mw"),
    ] {
        assert!(!choose(&server, choice).is(200).text().contains("<b>South"));
    }
    assert_eq!(server.post("uploads/1/system", json!({})).is(201).json()["id"], 1);
    // With a crew of 0, there is a schedule only if the column that the user turned down is not read.
    assert!(server.solve(json!({}))["starts"].is_array());

    let settings = server.get("systems/1/files/system.toml").is(200).text();
    for (file, text) in [("our plant.csv", PLANT), ("peaks.txt", PEAKS), ("system.toml", &settings)] {
        fs::write(folder.path().join(file), text).unwrap();
    }
    let system = overhaul::read(folder.path()).unwrap();
    let durations: Vec<_> = system.outages().iter().map(|outage| outage.duration).collect();
    assert_eq!((system.name(), system.capacity(), durations), (name, 180.0, vec![2, 1]));
    assert!(server.get("systems/1/views/data").text().contains("our plant.csv: Crew"));
}

#[test]
fn a_choice_that_names_nothing_is_refused() {
    let server = uploaded();
    choose(&server, column("units", 9, "unit")).refuses(422, "no heading");
    choose(&server, column("units", 0, "colour")).refuses(422, "no column");
    choose(&server, column("ratings", 0, "from")).refuses(422, "no file is the ratings table");
    choose(&server, key("units", "file", "other.csv")).refuses(422, "cannot be set");
    server.get("uploads/2").refuses(404, "no longer kept");
}

#[test]
fn a_sum_is_said_a_measure_goes_with_its_heading_and_rows_are_left_out() {
    let server = Server::start(&[]);
    let plant = b"Set;Summer;Winter;Stop;Fate\nA;100,5;110;2;in\nB;80;90;1;sold\nC;70;75;1;in\n";
    let drop_files =
        || server.upload(&[("plant.csv", plant), ("demand.csv", b"period,demand_mw\n1,9\n2,9\n3,9\n")]).is(422);
    drop_files();
    for choice in [column("units", 0, "unit"), column("units", 3, "duration"), column("units", 1, "capacity_mw")] {
        choose(&server, choice).is(200);
    }
    assert!(choose(&server, key("units", "measures.capacity_mw", "GW")).is(200).text().contains("250 500 MW"));
    assert!(choose(&server, column("units", 2, "capacity_mw")).is(200).text().contains("summed with Winter"));
    assert!(choose(&server, column("units", 1, "")).is(200).text().contains("3 units, 275 MW"));
    choose(&server, key("", "decimal_mark", "comma")).is(200);
    choose(&server, key("", "date_order", "day-first")).is(200);
    let leave_out = json!({ "leave_out": { "table": "units", "heading": 4, "values": "sold; scrapped" } });
    assert!(choose(&server, leave_out).is(200).text().contains("2 units, 185 MW"));

    // The same files again, as after mending one, have the same choices.
    assert_eq!(drop_files().json()["upload"], 2);
    assert!(server.get("uploads/2").is(200).text().contains("2 units, 185 MW"));
}
