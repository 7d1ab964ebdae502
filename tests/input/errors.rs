//! Bad input names its file, row, column and cause.

use crate::{DEMAND, Folder, UNITS, assert_only};

#[test]
fn each_fault_of_the_units_is_placed() {
    for (from, to, row, column, cause) in [
        (",2,5,2,", ",4,3,2,", 3, "latest", "ends before it begins"),
        (",2,5,2,", ",6,6,2,", 3, "earliest", "cannot hold the outage"),
        ("10 8 4", "10 8", 2, "crew", "has 2 figures"),
        ("1310", "-1310", 3, "capacity_mw", "negative"),
        ("1310", "NaN", 3, "capacity_mw", "finite"),
        ("0.125", "inf", 3, "failure_rate", "finite"),
        ("1310", "lots", 3, "capacity_mw", "expected a number"),
        ("1310", "", 3, "capacity_mw", "nothing is given"),
        (",2,6,", ",-2,6,", 3, "duration", "negative"),
        ("Reserve,1480,,,,,0.1,9", "Nord,1300,5,6,1,,,", 4, "capacity_mw", "row 3 gives 1310"),
    ] {
        let problems = Folder::new().with("units.csv", UNITS.replace(from, to)).problems();
        assert_only(&problems, ("units.csv", row, column), cause);
    }
}

#[test]
fn periods_are_neither_missing_nor_repeated() {
    let missing = Folder::new().with("demand.csv", format!("{DEMAND}9,1700\n"));
    assert_only(&missing.problems(), ("demand.csv", 8, "period"), "periods 7 to 8 are missing");
    let repeated = Folder::new().with("demand.csv", format!("{DEMAND}2,1700\n"));
    assert_only(&repeated.problems(), ("demand.csv", 8, "period"), "repeated from row 3");
}

#[test]
fn an_unknown_unit_gets_the_nearest_name() {
    for (file, text, column) in [
        ("exclusions.csv", "group,limit,units\ng,1,\"Nort, Reserve\"\n", "units"),
        ("precedence.csv", "before,after\nSüd 1,Nort\n", "after"),
        ("blackouts.csv", "units,from,to\nNort,1,2\n", "units"),
    ] {
        assert_only(&Folder::new().with(file, text).problems(), (file, 2, column), "did you mean \"Nord\"?");
    }
}

#[test]
fn one_run_reports_every_problem_with_its_text() {
    let folder = Folder::new()
        .with("units.csv", UNITS.replace("1250.5", "big").replace(",2,5,2,", ",4,3,2,"))
        .with("demand.csv", DEMAND.replace("1870", "-5"));
    let stderr = folder.run("solve .").exits(2).stderr;
    for line in ["units.csv, row 2, column capacity_mw: \"big\"", "row 3, column latest: \"3\"", "demand.csv, row 5"] {
        assert!(stderr.contains(line), "{line} is not in:\n{stderr}");
    }
}

#[test]
fn a_misspelt_column_is_named() {
    let folder = Folder::new().with("units.csv", UNITS.replace("duration", "duraton"));
    assert!(folder.problems()[0].message.contains("if \"duraton\" is that column"), "{:?}", folder.problems());
    let stderr = Folder::new()
        .with("units.csv", UNITS.replace("failure_rate", "falure_rate"))
        .run("solve . --objective risk")
        .exits(2)
        .stderr;
    assert!(
        stderr.contains("if it is `failure_rate`, rename it") && stderr.contains("risk objective needs"),
        "{stderr}"
    );
}

#[test]
fn a_comma_that_shifts_the_cells_is_caught() {
    let folder = Folder::new().with("demand.csv", DEMAND.replace("2010.5", "2010,5"));
    assert_only(&folder.problems(), ("demand.csv", 3, "C"), "more cells than the header");
}

#[test]
fn an_empty_table_is_one_problem_and_not_one_in_each_table_that_refers_to_it() {
    let needs = "unit,capacity_mw,earliest,latest,duration,need_crane\nNord,1310,2,5,2,1\n";
    let folder = Folder::new().with("units.csv", needs).with("demand.csv", "");
    assert_eq!(folder.problems().len(), 1, "{:#?}", folder.problems());
    let folder = Folder::new().with("units.csv", UNITS.lines().next().unwrap());
    let folder = folder.with("blackouts.csv", "units,from,to\nNord,1,2\n");
    assert!(matches!(&folder.problems()[..], [only] if only.file.ends_with("units.csv")), "{:#?}", folder.problems());
}

#[test]
fn a_missing_file_is_named() {
    assert!(Folder::new().without("demand.csv").problems()[0].message.contains("no file named demand.csv"));
    assert!(overhaul::read("ieee_rts").unwrap_err().to_string().contains("did you mean ieee-rts?"));
}
