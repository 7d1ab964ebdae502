//! Workbooks in and out, and `init`.

use std::fs;

use calamine::{Data, DataType, Reader, Xlsx};

use crate::support::overhaul;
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
    assert_eq!(book.sheet_names(), ["Schedule", "Gantt", "Periods", "Summary", "Gantt chart"]);

    let gantt = book.worksheet_range("Gantt").unwrap();
    let bar = |row: &[Data]| row[2..].iter().map(|cell| if cell.is_empty() { '.' } else { '#' }).collect::<String>();
    assert_eq!(Vec::from_iter(gantt.rows().skip(1).map(bar)), [".##...", "...###"]);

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

/// The fixture is a result that version 0.1 wrote.
#[test]
fn a_result_has_every_table_cell_of_format_1_in_its_place() {
    let (folder, old) = (Folder::new(), fixture("format-1/plan.xlsx"));
    let new = folder.path("new.xlsx");
    overhaul(&["check", "tests/fixtures/every-rule", old.to_str().unwrap(), "-o", new.to_str().unwrap()]).exits(0);
    let [mut old, mut new]: [Xlsx<_>; 2] = [old, new].map(|path| calamine::open_workbook(path).unwrap());
    assert!(new.sheet_names().starts_with(&old.sheet_names()), "{:?}", new.sheet_names());
    let same =
        |a: &Data, b: &Data| a == b || a.as_f64().zip(b.as_f64()).is_some_and(|(a, b)| (a - b).abs() <= 1e-9 * a.abs());
    for name in ["Schedule", "Gantt", "Periods"] {
        let [old, new] = [&mut old, &mut new].map(|book| book.worksheet_range(name).unwrap());
        assert_eq!(old.height(), new.height(), "{name}");
        old.cells().for_each(|(row, at, cell)| assert!(same(cell, &new[(row, at)]), "{name}, row {row}, column {at}"));
    }
    let [old, new] = [&mut old, &mut new].map(|book| book.worksheet_range("Summary").unwrap());
    for name in ["system", "risk", "energy (MW·weeks)", "cost (currency)"] {
        let [old, new] = [&old, &new].map(|sheet| &sheet.rows().find(|row| row[0] == name).expect(name)[1]);
        assert!(same(old, new), "{name}: {old} and {new}");
    }
}

#[test]
fn the_gantt_chart_has_months_names_and_mw() {
    let folder = Folder::new();
    overhaul(&["solve", "tests/fixtures/register", "-o", folder.path("plan.xlsx").to_str().unwrap()]).exits(0);
    let mut book: Xlsx<_> = calamine::open_workbook(folder.path("plan.xlsx")).unwrap();
    let chart = book.worksheet_range("Gantt chart").unwrap();
    let filled = |row: usize| Vec::from_iter(chart[row].iter().filter(|cell| !cell.is_empty()).map(Data::to_string));
    assert_eq!(filled(1), ["Jan 2027", "Feb", "Mar"]);
    assert_eq!(filled(3)[..3], ["Ash 1#1", "Boiler", "200"]);
    let schedule = book.worksheet_range("Schedule").unwrap();
    assert_eq!([0, 1].map(|row| schedule[row].last().unwrap().to_string()), ["Work order", "WO-1"]);
}
