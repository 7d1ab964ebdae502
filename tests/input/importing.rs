//! `overhaul import`.

use std::fs;

use crate::{Folder, assert_says, figures, fixture, outages};

const REGISTER: &str = "\
Asset code;Site;Technology;Reg Cap (MW);Min Gen (MW);Overhaul weeks
MOOR-1;Moor;Coal;500,5;200;1
MOOR-2;Moor;Coal;500,5;200;1
HILL-1;Hill;Gas;300;50;0
FELL-1;Fell;Onshore wind;90;0;1
";
const LIST: &str = "Ref,Affected,Out from,Back by,Reason\n17,HILL-1,2027-01-12,2027-01-15,Blades\n18,HILL-1,2027-01-19,2027-01-20,Valve\n";

/// Hourly load of two zones for the week from this day of January 2027.
fn week(first: usize) -> String {
    let rows =
        (0..168).map(|hour| format!("2027-01-{:02} {:02}:00,{},{first}\n", first + hour / 24, hour % 24, 300 + hour));
    format!("Zeitpunkt,East,West\n{}", String::from_iter(rows))
}

fn desk() -> Folder {
    Folder::of(&[
        ("a.csv", &week(11)),
        ("b.csv", LIST),
        ("c.csv", REGISTER),
        ("d.csv", &week(4)),
        ("e.csv", &week(18)),
        ("f.txt", "Call Kim\n"),
    ])
}

/// Deletes the `#` of the first line of the drafted settings that begins with each of these.
fn choose(desk: &Folder, choices: &[&str]) {
    let mut text = fs::read_to_string(desk.path("fleet/system.toml")).unwrap();
    for choice in choices {
        assert_says(&text, &[&format!("\n# {choice}")]);
        text = text.replacen(&format!("\n# {choice}"), &format!("\n{choice}"), 1);
    }
    fs::write(desk.path("fleet/system.toml"), text).unwrap();
}

#[test]
fn files_are_told_apart_by_their_contents_and_each_open_choice_is_one_line() {
    let desk = desk();
    let said = desk.run("import a.csv b.csv c.csv d.csv e.csv f.txt --output fleet").exits(0).stdout;
    assert_says(
        &said,
        &[
            "c.csv: the units table",
            "b.csv: the outages table",
            "d.csv, a.csv, e.csv: the load table",
            "f.txt: not used",
        ],
    );
    assert_eq!(fs::read_to_string(desk.path("fleet/c.csv")).unwrap(), REGISTER);
    let drafted = fs::read_to_string(desk.path("fleet/system.toml")).unwrap();
    assert!(!drafted.contains("= \"Min Gen"), "{drafted}");
    desk.run("inspect fleet").exits(2);

    choose(
        &desk,
        &[
            "columns.capacity_mw",
            "columns.duration",
            "drop.Technology",
            "columns.start",
            "columns.end",
            "columns.load_mw",
        ],
    );
    let read = desk.run("inspect fleet --json").exits(0).json();
    assert_eq!(figures(&read, "units", "capacity_mw"), [500.5, 500.5, 300.0]);
    assert_eq!(outages(&read), ["MOOR-1 1 1..3", "MOOR-2 1 1..3", "HILL-1 1 2..2", "HILL-1 1 3..3"]);
    assert_eq!(figures(&read, "periods", "demand_mw"), [471.0, 478.0, 485.0]);
}

#[test]
fn our_own_files_need_no_choice() {
    let desk = Folder::of(&[]);
    desk.run("init book.xlsx --from aldermere").exits(0);
    desk.run("import book.xlsx --output fleet").exits(0);
    assert!(overhaul::read(desk.path("fleet")).unwrap() == overhaul::read("aldermere").unwrap());
}

#[test]
fn a_units_first_and_last_day_are_not_drafted_as_an_outage() {
    let register = "Unit,Capacity,Start date,End date\nA,500,1985-03-17,2035-01-01\nB,400,1991-01-01,2040-01-01\n";
    let desk = Folder::of(&[("r.csv", register), ("l.csv", &week(4))]);
    desk.run("import r.csv l.csv -o fleet").exits(0);
    choose(&desk, &["columns.load_mw", "columns.in_service_from", "columns.retires"]);
    let read = desk.run("inspect fleet --json").exits(0).json();
    assert_eq!((outages(&read).len(), figures(&read, "periods", "capacity_mw")), (0, vec![900.0]));
}

#[test]
fn nothing_is_overwritten() {
    let desk = desk().with("system.toml", "mine");
    assert_says(&desk.run("import c.csv --output .").exits(2).stderr, &["system.toml exists"]);
    fs::create_dir(desk.path("fleet")).unwrap();
    let desk = desk.with("fleet/d.csv", "mine");
    assert_says(&desk.run("import c.csv d.csv --output fleet").exits(2).stderr, &["d.csv exists"]);
    assert_eq!(["system.toml", "fleet/d.csv"].map(|name| fs::read_to_string(desk.path(name)).unwrap()), ["mine"; 2]);
    assert!(!desk.path("fleet/c.csv").exists());
}

#[test]
fn a_series_of_prices_is_not_taken_for_the_load() {
    let series = |heading: &str| week(4).replace("East,West", heading).replace(",4\n", "\n");
    let desk = Folder::of(&[("r.csv", REGISTER), ("p.csv", &series("Price")), ("l.csv", &series("Total load MW"))]);
    assert_says(
        &desk.run("import r.csv p.csv l.csv -o a").exits(0).stdout,
        &["l.csv: the load table", "p.csv: not used"],
    );
    assert_says(&desk.run("import r.csv p.csv -o b").exits(0).stdout, &["to choose: the column for `load_mw`"]);
}

/// The steps of docs/own-fleet.md.
#[test]
fn the_guide_leads_from_a_register_and_a_load_export_to_a_plan() {
    let example = |name: &str| fs::read_to_string(fixture("../../examples/operator-files").join(name)).unwrap();
    let desk = Folder::of(&[("register.csv", &example("register.csv")), ("load-2027.csv", &example("load-2027.csv"))]);
    desk.run("import register.csv load-2027.csv --output fleet").exits(0);
    choose(&desk, &["safety_margin", "columns.capacity_mw", "columns.duration", "drop.Technology"]);
    let guide = fs::read_to_string(fixture("../../docs/own-fleet.md")).unwrap();
    let settings = fs::read_to_string(desk.path("fleet/system.toml")).unwrap();
    assert_says(&guide, &Vec::from_iter(settings.lines().filter(|line| !line.starts_with('#'))));
    assert_says(
        &guide,
        &Vec::from_iter(
            desk.run("inspect fleet").exits(0).stdout.lines().take(14).filter(|line| !line.contains("fleet/")),
        ),
    );
    assert_says(&guide, &[desk.run("solve fleet --objective lole --quiet").exits(0).stdout.trim()]);
}

/// A limit on the size of files stands in for a full disk.
#[cfg(unix)]
#[test]
fn a_failed_init_or_import_leaves_nothing() {
    let desk = desk();
    for line in ["init new/fleet --from ieee-rts", "init new/fleet.xlsx", "import c.csv a.csv --output new/fleet"] {
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &format!("trap '' XFSZ; ulimit -f 4; exec \"$0\" {line}"), env!("CARGO_BIN_EXE_overhaul")]);
        let failed = shell.current_dir(desk.path("")).output().unwrap();
        assert_says(&String::from_utf8_lossy(&failed.stderr), &["new/fleet", "too large"]);
        assert!(!failed.status.success() && !desk.path("new").exists(), "{line}");
    }
}
