//! Workbooks in and out, and `init`.

use std::fs;

use calamine::{Data, DataType, Reader, Xlsx};

use crate::{Folder, UNITS, fixture};

#[test]
fn init_writes_the_same_system_as_a_folder_and_as_a_workbook() {
    let desk = Folder::new();
    for (name, flag) in [("a", ""), ("b", " --from ieee-rts"), ("c", " --from aldermere"), ("d", " --from eskom")] {
        let [folder, book] = [name.to_owned(), format!("{name}.xlsx")].map(|path| {
            desk.run(&format!("init {path}{flag}")).exits(0);
            overhaul::read_with_warnings(desk.path(&path)).unwrap()
        });
        assert_eq!((&folder.1, &folder), (&vec![], &book), "{flag}");
    }
    assert_eq!(desk.run("solve a --json").exits(0).json()["status"], "optimal");
}

#[test]
fn init_overwrites_nothing() {
    let desk = Folder::new().with("mine.xlsx", "mine");
    for line in ["init .", "init mine.xlsx"] {
        assert!(desk.run(line).exits(2).stderr.contains("overwrites nothing"));
    }
    assert_eq!(["units.csv", "mine.xlsx"].map(|name| fs::read_to_string(desk.path(name)).unwrap()), [UNITS, "mine"]);
}

/// The fixture is `overhaul init --from aldermere`, loaded and saved by openpyxl.
#[test]
fn a_workbook_that_another_program_saved_is_the_same_system() {
    assert_eq!(overhaul::read(fixture("resaved.xlsx")).unwrap(), overhaul::read("aldermere").unwrap());
}

#[test]
fn a_result_has_the_schedule_a_gantt_chart_and_each_periods_figures() {
    let folder = Folder::new().with("plan.csv", "unit,start\nSüd 1,4\nNord,2\n");
    folder.run("check . plan.csv --output plan.xlsx").exits(0);
    let mut book: Xlsx<_> = calamine::open_workbook(folder.path("plan.xlsx")).unwrap();
    assert_eq!(book.sheet_names(), ["Schedule", "Gantt", "Summary", "Periods"]);

    let gantt = book.worksheet_range("Gantt").unwrap();
    let bar = |row: &[Data]| row[4..].iter().map(|cell| if cell.is_empty() { '.' } else { '#' }).collect::<String>();
    assert_eq!(Vec::from_iter(gantt.rows().skip(3).take(2).map(bar)), [".##...", "...###"]);

    let periods = book.worksheet_range("Periods").unwrap();
    let column = |name: &str| {
        let at = periods.headers().unwrap().iter().position(|heading| heading == name).unwrap();
        Vec::from_iter(periods.rows().skip(1).filter_map(|row| row[at].as_f64()))
    };
    assert_eq!(column("in_service_mw"), [4040.5, 2730.5, 2730.5, 2790.0, 2790.0, 2790.0]);
    assert_eq!(column("used_crew"), [0.0, 6.0, 6.0, 10.0, 8.0, 4.0]);
}

#[test]
fn the_workbook_of_an_infeasible_system_says_why() {
    let folder = Folder::new();
    folder.run("solve . --demand 150 --output why.xlsx").exits(3);
    let book: Xlsx<_> = calamine::open_workbook(folder.path("why.xlsx")).unwrap();
    assert_eq!(book.sheet_names(), ["Summary", "Conflict", "Repairs"]);
}
