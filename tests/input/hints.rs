//! Following a hint gives the right reading, and not merely one that passes.

use std::fs;

use serde_json::{Value, json};

use crate::{Folder, assert_says, doubts, figures, outages, warnings};

fn cured(case: &str) -> Value {
    let folder = Folder::copy(case);
    let refusal = folder.refusal();
    folder.cured(&refusal).inspect()
}

/// The drafted settings, and the folder's copy with them.
fn imported(case: &str) -> (String, Folder) {
    let folder = Folder::copy(case);
    let files = fs::read_dir(folder.path("")).unwrap().map(|file| file.unwrap().file_name().into_string().unwrap());
    folder.run(&format!("import {} -o new", Vec::from_iter(files).join(" "))).exits(0);
    let settings = fs::read_to_string(folder.path("new/system.toml")).unwrap();
    (settings.clone(), folder.with("system.toml", settings))
}

#[test]
fn a_refused_register_is_right_once_its_cure_is_pasted() {
    for (case, right) in [
        ("station-rows-over-units", &[330.0, 330.0, 350.0, 120.0, 125.0][..]),
        ("register-with-history", &[400.0, 300.0, 200.0]),
        ("total-slightly-off", &[4400.0, 4300.0, 3202.0]),
    ] {
        assert_eq!(figures(&cured(&format!("readings/{case}")), "units", "capacity_mw"), right, "{case}");
    }
    assert_eq!(figures(&cured("readings/rating-of-unknown-station"), "periods", "capacity_mw")[3..5], [880.0, 900.0]);
}

#[test]
fn no_date_or_figure_is_offered_as_part_of_a_name() {
    let units = "unit,capacity_mw,Built,Efficiency\nAsh,400,2001-05-01,0.4\nAsh,420,2012-07-01,0.5\n";
    let refusal = Folder::new().with("units.csv", units).refusal();
    assert!(refusal.contains("a name of its own") && !refusal.contains("columns ="), "{refusal}");
}

#[test]
fn a_second_cure_keeps_what_the_first_dropped() {
    let folder = Folder::new().with("outages.csv", "unit,start,end\nOst,1,1\nReserve,6,6\nWeststadt,2,2\n");
    let refusal = folder.refusal();
    let folder = folder.cured(&refusal);
    let refusal = folder.refusal();
    assert!(outages(&folder.cured(&refusal).inspect()).contains(&"Reserve 1 6..6".into()));
}

#[test]
fn a_date_without_its_hour_is_cured_by_the_whole_time() {
    let folder = Folder::copy("shapes/load-date-hour-and-stamps");
    let folder = folder.setting("period = \"day\"\n[load]\nfile = \"balance.csv\"\ncolumns.time = \"Data Date\"");
    let refusal = folder.refusal();
    assert!(!refusal.contains("keep"), "{refusal}");
    assert_eq!(figures(&folder.cured(&refusal).inspect(), "periods", "demand_mw")[..4], [480.0, 420.0, 450.0, 430.0]);
}

#[test]
fn import_takes_the_local_clock() {
    for (case, time) in [
        ("load-gmt-and-local", "[\"OPR_DT\", \"OPR_HR\"]"),
        ("load-date-hour-and-stamps", "\"Local Time at End of Hour\""),
    ] {
        let (settings, folder) = imported(&format!("shapes/{case}"));
        assert_says(&settings, &[&format!("\ncolumns.time = {time}"), "\nstart_date = 2027-01-04"]);
        let read = folder.setting("period = \"day\"").inspect();
        assert_eq!(figures(&read, "periods", "demand_mw")[..4], [480.0, 420.0, 450.0, 430.0], "{case}");
        assert_eq!(doubts(&read), [""; 0]);
    }
}

#[test]
fn import_takes_the_full_list_and_drafts_an_outage_for_each_kind() {
    let (settings, folder) = imported("shapes/import-takes-the-summary");
    let read = folder.with("system.toml", settings.replace("# defaults.duration", "defaults.duration")).inspect();
    assert_eq!(outages(&read), ["Ash 4 1..5", "Birch 4 1..5", "Cedar 2 1..7"], "{settings}");
}

#[test]
fn import_names_units_by_station_and_set_in_both_tables() {
    let (settings, _) = imported("shapes/import-area-as-unit");
    assert_eq!(settings.matches("\ncolumns.unit = [\"発電所名\", \"ユニット名\"]").count(), 2, "{settings}");
}

#[test]
fn import_sums_zones_without_their_total() {
    let folder = Folder::copy("readings/load-zones-and-total");
    folder.run("import load.csv units.csv -o new").exits(0);
    let settings = fs::read_to_string(folder.path("new/system.toml")).unwrap();
    assert_says(&settings, &["# columns.load_mw = [\"Uplands\", \"Harbour\", \"Vale\"]\n"]);
}

#[test]
fn warnings_of_one_kind_fold_and_two_notices_are_no_revisions() {
    let read = Folder::copy("shapes/duration-of-zeros").inspect();
    assert_eq!(read["warnings"].as_array().unwrap().len(), 1, "{}", warnings(&read));
    assert_says(&warnings(&read), &["row 2", "rows 3, 4 (3 in all)"]);
    assert_eq!(Folder::copy("shapes/notices-not-revisions").inspect()["warnings"], json!([]));
}

/// Files in the shapes that operators and open databases publish, with invented names and figures.
#[test]
fn the_first_choices_of_an_import_give_the_right_reading() {
    let chosen = |case: &str, keys: &[&str], more: &str| {
        let (mut settings, folder) = imported(&format!("shapes/{case}"));
        for key in keys {
            assert_says(&settings, &[&format!("\n# {key}")]);
            settings = settings.replacen(&format!("\n# {key}"), &format!("\n{key}"), 1);
        }
        folder.with("system.toml", format!("{more}\n{settings}"))
    };
    let load = |case: &str| chosen(case, &["columns.load_mw"], "period = \"day\"");
    for case in ["settlement-periods", "intervals-that-end", "local-and-gmt-newest-first"] {
        assert_eq!(figures(&load(case).inspect(), "periods", "demand_mw"), [400.0, 410.0], "{case}");
    }
    assert_eq!(figures(&load("report-with-a-preamble").inspect(), "periods", "demand_mw"), [470.0, 480.0]);
    for (case, area) in [("subsystems-in-rows", "id_subsistema"), ("zones-with-their-clock", "Name")] {
        let folder = if area == "Name" { load(case) } else { chosen(case, &[], "period = \"day\"") };
        assert_says(&folder.refusal(), &["of several areas", &format!("area = {area:?}")]);
    }
    let start = "start_date = 2027-01-04";
    for (case, keys, right) in [
        ("stations-with-their-turbines", &["drop.Fuel"][..], [722.0; 3]),
        ("matched-plants", &[], [630.0; 3]),
        ("owners-and-decimal-commas", &["columns.capacity_mw", "drop."], [570.5; 3]),
        ("curtailments", &["columns.start", "columns.end", "columns.lost_mw"], [900.0, 500.0, 880.0]),
    ] {
        let read = chosen(case, keys, start).inspect();
        assert_eq!(figures(&read, "periods", "capacity_mw")[..3], right, "{case}");
        assert_eq!(outages(&read).len(), usize::from(case == "curtailments"), "{case}");
    }
}
