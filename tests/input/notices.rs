//! Logs and notices in the shapes that markets and GADS publish.

use std::io::Write;

use serde_json::{Value, json};

use crate::{Folder, assert_says, figures, outages};

fn rates(folder: &Folder, log: &str) -> Value {
    let settings = if folder.path("settings.toml").exists() { " --settings settings.toml" } else { "" };
    folder.run(&format!("rates {log} --from 2026-01-01 --to 2027-01-01 --json{settings}")).exits(0).json()
}

/// Each unit with its failures and its hours fully out.
fn failures(rates: &Value) -> Value {
    rates["units"].as_array().unwrap().iter().map(|u| json!([u["unit"], u["failures"], u["forced_hours"]])).collect()
}

#[test]
fn each_log_gives_its_right_failures() {
    for (case, log, right) in [
        ("log-derates-unread", "log.csv", json!([["H1", 1, 48.0]])),
        ("log-one-name-two-stations", "log.csv", json!([["HARLOW UNIT1", 1, 96.0], ["TERN UNIT1", 2, 48.0]])),
        ("log-gads-events", "log.csv", json!([["Ash", 2, 96.0]])),
        ("log-entsoe-r3", "log.csv", json!([["Ash", 2, 72.0]])),
        ("notices-in-a-zip", "notices.zip", json!([["Ash", 1, 48.0]])),
    ] {
        assert_eq!(failures(&rates(&Folder::copy(&format!("shapes/{case}")), log)), right, "{case}");
    }
}

#[test]
fn only_active_rows_count() {
    let folder = Folder::copy("shapes/log-superseded-open-ends");
    let read = rates(&folder, "log.csv");
    let only_active = std::fs::read_to_string(folder.path("settings.toml")).unwrap() + "keep.Statut = \"Active\"";
    assert_eq!(read["units"], rates(&folder.with("settings.toml", only_active), "log.csv")["units"]);
    assert!(read["warnings"].as_array().unwrap().len() < 5, "{}", read["warnings"]);
}

#[test]
fn time_in_reserve_is_neither_service_nor_forced() {
    let read = rates(&Folder::copy("shapes/log-gads-events"), "log.csv");
    assert_eq!(read["units"][0]["service_hours"], f64::from(24 * (365 - 94 - 33 - 2 - 4)));
    // A peaking unit may fail to start again and again, with no service in between.
    let starts = (1..6).map(|day| format!("GT,SF,2026-03-0{day} 06:00,2026-03-0{day} 08:00\n"));
    let log = format!("unit,kind,start,end\nGT,RS,2026-01-01,2026-06-30\n{}", String::from_iter(starts));
    let unit = &rates(&Folder::of(&[("log.csv", &log)]), "log.csv")["units"][0];
    assert!(unit["failures"] == 5 && unit["forced_hours"] == 10.0 && unit["handbook"].is_number(), "{unit}");
}

#[test]
fn no_line_that_is_offered_calls_an_unknown_kind_forced() {
    let folder = Folder::of(&[("log.csv", "unit,kind,start,end\nAsh,XQ,2026-02-01,2026-02-02\n")]);
    let refusal = folder.run("rates log.csv").exits(2).stderr;
    assert!(refusal.contains("KIND = [\"XQ\"]") && !refusal.contains("forced = "), "{refusal}");
}

fn document(
    id: &str,
    revision: u32,
    status: &str,
    unit: &str,
    (start, end): (&str, &str),
    points: &[(u32, u32)],
) -> String {
    let points =
        points.iter().map(|(at, mw)| format!("<Point><position>{at}</position><quantity>{mw}</quantity></Point>"));
    let name = "production_RegisteredResource.pSRType.powerSystemResources.name";
    format!(
        "<?xml version=\"1.0\"?>\n<Unavailability_MarketDocument xmlns=\"urn:iec62325.351:tc57wg16:451-6:outagedocument:3:0\">\
         <mRID>{id}</mRID><revisionNumber>{revision}</revisionNumber><type>A80</type><docStatus><value>{status}</value></docStatus>\
         <TimeSeries><mRID>1</mRID><businessType>A53</businessType><{name}>{unit}</{name}><Available_Period>\
         <timeInterval><start>{start}T23:00Z</start><end>{end}T23:00Z</end></timeInterval><resolution>PT60M</resolution>{}\
         </Available_Period></TimeSeries></Unavailability_MarketDocument>",
        String::from_iter(points)
    )
}

fn zipped(files: &[(&str, String)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, text) in files {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn documents_are_a_list_of_outages_by_their_last_revisions_and_their_steps() {
    let stepped = document("a", 2, "A05", "Ash", ("2027-01-10", "2027-01-24"), &[(1, 0), (169, 250)]);
    let archive = zipped(&[
        ("2.xml", stepped.clone()),
        ("1.xml", document("a", 1, "A05", "Ash", ("2027-01-03", "2027-02-07"), &[(1, 0)])),
        ("3.xml", document("b", 1, "A09", "Birch", ("2027-01-03", "2027-02-07"), &[(1, 0)])),
    ]);
    for (name, bytes) in [("outages.zip", archive), ("outages.xml", stepped.into())] {
        let folder = Folder::new().with("units.csv", "unit,capacity_mw\nAsh,400\nBirch,3000\n").with(name, bytes);
        let read = folder.setting("time_zone = \"Europe/Berlin\"").inspect();
        assert_eq!(outages(&read), ["Ash 1 2..2"]);
        assert_eq!(figures(&read, "periods", "capacity_mw")[..4], [3400.0, 3000.0, 3250.0, 3400.0]);
    }
}

#[test]
fn what_is_no_such_document_is_named() {
    let whole = document("a", 1, "A05", "Ash", ("2027-01-03", "2027-01-04"), &[(1, 0)]);
    for (name, text, cause) in [
        ("log.csv", "unit\n".into(), "unpack it"),
        ("cut.xml", whole[..300].into(), "cut.xml"),
        ("line.xml", whole.replace("A80", "A78"), "expected A80"),
        ("late.xml", whole.replace("<position>1", "<position>99"), "outside its period"),
    ] {
        let folder = Folder::of(&[]).with("all.zip", zipped(&[(name, text)]));
        assert_says(&folder.run("rates all.zip").exits(2).stderr, &[cause]);
    }
}
