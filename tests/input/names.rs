//! A unit's name stays text in every output, and what was written reads back.

use std::fs;

use calamine::{Data, Reader, Xlsx};

use crate::Folder;

const NAMES: [&str; 8] = ["=1+1", "@x", "<b>", "say \"hi\", twice", "-5", "'quoted", "007", "+ 1; 2"];

fn awkward() -> Folder {
    let rows = NAMES.map(|name| format!("\"{}\",600,1,6,1,0.1,5\n", name.replace('"', "\"\"")));
    Folder::new()
        .with("units.csv", format!("unit,capacity_mw,earliest,latest,duration,failure_rate,age\n{}", rows.concat()))
}

#[test]
fn every_output_reads_back() {
    let folder = awkward();
    let solved = folder.run("solve . --json -o plan.csv -o plan.xlsx -o plan.json").exits(0).json();
    let units = solved["schedule"].as_array().unwrap().iter().map(|row| row["unit"].as_str().unwrap());
    assert_eq!(Vec::from_iter(units), NAMES);
    for file in ["plan.csv", "plan.xlsx", "plan.json"] {
        assert_eq!(
            folder.run(&format!("check . {file} --json")).exits(0).json()["schedule"],
            solved["schedule"],
            "{file}"
        );
    }
}

#[test]
fn no_cell_of_a_csv_file_is_a_formula() {
    let folder = awkward();
    folder.run("solve . -o plan.csv").exits(0);
    folder.run("fit . -o fit.csv").exits(0);
    for file in ["plan.csv", "fit.csv"] {
        for record in csv::Reader::from_path(folder.path(file)).unwrap().records().map(Result::unwrap) {
            assert!(!record[0].starts_with(['=', '@', '+', '-']), "{file}: {record:?}");
        }
    }
}

#[test]
fn a_workbook_holds_names_as_strings() {
    let folder = awkward();
    folder.run("solve . -o plan.xlsx").exits(0);
    let mut book: Xlsx<_> = calamine::open_workbook(folder.path("plan.xlsx")).unwrap();
    let schedule = book.worksheet_range("Schedule").unwrap();
    assert_eq!(
        Vec::from_iter(schedule.rows().skip(1).map(|row| row[0].clone())),
        NAMES.map(|name| Data::String(name.into()))
    );
    for sheet in book.sheet_names() {
        assert!(book.worksheet_formula(&sheet).unwrap().is_empty(), "{sheet} has a formula");
    }
}

#[test]
fn pages_and_charts_escape_names() {
    let folder = awkward();
    folder.run("solve . -o plan.html").exits(0);
    folder.run("fit . -o fit.svg").exits(0);
    for file in ["plan.html", "fit.svg"] {
        let text = fs::read_to_string(folder.path(file)).unwrap();
        assert!(text.contains("&lt;b&gt;") && !text.replace("<b>unit</b>", "").contains("<b>"), "{file}");
    }
}
