//! A coordinator's tables: requests, start days, caps, overruns and the outages of ties.

use jiff::civil::Weekday::{Friday, Monday, Saturday, Tuesday};
use overhaul::{AreaDemand, CapOf, CapPer, CapRequest, OutageRequest, PeriodLength, System, Unit};

use super::{Folder, assert_only, assert_says, outages, warnings};

const SETTINGS: &str = "name = \"Desk\"\nperiod = \"day\"\nstart_date = 2027-01-04\ncrew = 9\n";

fn desk(outages: &str) -> Folder {
    let demand = String::from_iter((1..=21).map(|day| format!("{day},North,50\n{day},South,60\n")));
    Folder::of(&[
        ("system.toml", SETTINGS),
        ("units.csv", "unit,capacity_mw,area\nAsh,200,North\nBirch,100,South\n"),
        ("demand.csv", &format!("period,area,demand_mw\n{demand}")),
        ("ties.csv", "name,from,to,capacity_mw\nLink,North,South,80\n"),
        ("outages.csv", outages),
    ])
}

#[test]
fn every_new_column_table_and_setting_gives_what_the_builder_gives() {
    let list = "unit,duration,start,lost_mw,Optional,minor,Start days,overrun_chance,overrun\n\
        Ash,4,,,Yes,,Fri-Sat,30%,15%\nBirch,2,,,no,x,,0.2,36 h\nLink,3,2027-01-06,30,,,,,\n";
    let caps = "cap,units,from,to,of,per,limit\nTwo,,,,starts,week,2\n,Ash Link,2026-12-01,2027-01-10,MW,day,250\n\
        Old,,2026-06-01,2026-08-31,mw,all,9\n";
    let folder = desk(list)
        .setting("start_days = [\"Mon\", \"Tue\"]\nturnaround_crew = 2\nconfidence = \"90%\"\ntolerate = true")
        .setting("open_end = true\nsafety_margin = \"none\"")
        .with("caps.csv", caps)
        .with("blackouts.csv", "units,from,to,applies_to\n,8,9,starts\nLink,20,21,\n");
    let built = System::builder("Desk", [])
        .period(PeriodLength::Day)
        .start_date("2027-01-04".parse().unwrap())
        .crew([9.0])
        .area_demand(AreaDemand::new("North").demand_mw([50.0; 21]))
        .area_demand(AreaDemand::new("South").demand_mw([60.0; 21]))
        .named_tie("Link", "North", "South", 80.0, None)
        .unit(Unit::new("Ash", 200.0).area("North"))
        .unit(Unit::new("Birch", 100.0).area("South"))
        .outage(OutageRequest::new("Ash", 4).optional().start_days([Friday, Saturday]).overrun_share(0.3, 0.15))
        .outage(OutageRequest::new("Birch", 2).minor().overrun(0.2, 1.5))
        .outage(OutageRequest::new("Link", 3).fixed(3).lost_mw(30.0))
        .cap(CapRequest::new("Two", CapOf::Starts, 2.0).per(CapPer::Week))
        .cap(CapRequest::new("row 3", CapOf::Mw, 250.0).units(["Ash", "Link"]).between(1, 7))
        .blackout_of_starts([""; 0], 8, 9)
        .blackout(["Link"], 20, 21)
        .start_days([Monday, Tuesday])
        .turnaround("crew", 2)
        .confidence(0.9)
        .tolerate()
        .open_end()
        .without_demand_rule();
    let read = folder.read().unwrap();
    assert_eq!(read, built.build().unwrap());
    assert_says(&read.warnings()[0].to_string(), &["caps.csv", "row 4", "outside the horizon"]);
    assert_eq!(folder.setting("objective = \"Reserve\"").read().unwrap().usual_objective().name(), "reserve");
}

#[test]
fn bad_cells_are_named() {
    let list = |row: &str| {
        desk(&format!("unit,duration,optional,start_days,overrun_chance,overrun\nAsh,1,no,Mon,0.1,1\n{row}\n"))
    };
    for (row, column, cause) in [
        ("Birch,1,perhaps,,,", "optional", "yes or no"),
        ("Birch,1,,Mon Funday,,", "start_days", "days of the week"),
        ("Birch,1,,,30,1", "overrun_chance", "from 0 to 1"),
        ("Birch,1,,,0.3,", "overrun_chance", "needs an `overrun`"),
        ("Birch,1,,,0.3,5 MW", "overrun", "cannot be used"),
        ("Lnk,1,,,,", "unit", "did you mean \"Link\""),
    ] {
        assert_only(&list(row).problems(), ("outages.csv", 3, column), cause);
    }
    for (row, column, cause) in [
        ("C,,,,crews,,1", "of", "`mw`, `units` or `starts`"),
        ("C,,,,mw,year,1", "per", "`month` or `all`"),
        ("C,,,,mw,,-1", "limit", "negative"),
        ("C,,9,3,mw,,1", "to", "ends before it begins"),
        ("C,Oak,,,mw,,1", "units", "no unit named"),
    ] {
        let folder = list("").with("caps.csv", format!("cap,units,from,to,of,per,limit\n{row}\n"));
        assert_only(&folder.problems(), ("caps.csv", 2, column), cause);
    }
    for (line, key, cause) in [
        ("confidence = 90", "confidence", "100%"),
        ("turnaround_crane = 1", "turnaround_crane", "limit_crane"),
        ("objective = \"deviaton\"", "objective", "\"deviation\""),
        ("tolerate = \"some\"", "tolerate", "yes or no"),
    ] {
        assert_only(&list("").setting(line).problems(), ("system.toml", 6, key), cause);
    }
}

#[test]
fn columns_and_files_of_the_same_names_that_hold_something_else_stay_the_users_own() {
    let folder = desk("unit,duration,optional,minor,overrun,start_days\nAsh,2,scaffold,seals,3,5\n")
        .setting("objective = \"Keep the lights on in winter\"")
        .with("caps.csv", "year,cap,limit\n2027,price,9000\n")
        .with("blackouts.csv", "units,from,to,Applies to\nBirch,1,2,contractors\n");
    let read = folder.inspect();
    assert_eq!(outages(&read), ["Ash 2 5..5"]);
    let unread = ["`optional`", "`minor`", "`overrun_chance`", "`applies_to`", "this table is not read", "is ignored"];
    assert_says(&warnings(&read), &unread);
}

#[test]
fn a_fixed_request_that_may_be_declined_is_neither_merged_nor_made_a_rating() {
    let list = "unit,start,end,lost_mw,optional,min_spacing\nAsh,2,5,,,\nAsh,4,6,,yes,3\nBirch,1,2,40,yes,\n";
    let read = desk(list).with("ties.csv", "name,from,to,capacity_mw\nAsh,North,South,80\n").inspect();
    assert_eq!(outages(&read), ["Ash 4 2..2", "Ash 3 4..4", "Birch 2 1..1"]);
    assert_says(&warnings(&read), &["an optional outage does not renew", "a unit has this name too"]);
}
