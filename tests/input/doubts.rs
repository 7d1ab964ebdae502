//! A system that a planner would find absurd is doubted, and the doubt's own lines give the right reading.

use serde_json::{Value, json};

use crate::support::overhaul;
use crate::{Folder, assert_says, doubts, figures, hourly, outages, warnings};

const UNITS: &str = "unit,capacity_mw\nAsh,400\nBirch,300\nCedar,150\n";

fn system(units: &str) -> Folder {
    let demand = String::from_iter((1..=52).map(|week| format!("{week},400\n")));
    Folder::of(&[("system.toml", "start_date = 2027-01-04"), ("units.csv", units)])
        .with("demand.csv", format!("period,demand_mw\n{demand}"))
}

/// The reading once the one doubt, of this kind, has had its `settings` pasted. Confirming it must end it too.
#[track_caller]
fn mended(folder: Folder, kind: &str) -> Value {
    let (read, settings) = (folder.inspect(), std::fs::read_to_string(folder.path("system.toml")).unwrap());
    assert_eq!(doubts(&read), [kind], "{}", warnings(&read));
    let doubt = &read["doubts"][0];
    assert_says(&warnings(&read), &[doubt["message"].as_str().unwrap()]);
    let folder = folder.setting(&format!("[{}]\nconfirm.{kind} = true", doubt["table"].as_str().unwrap()));
    let confirmed = folder.inspect();
    assert_eq!((doubts(&confirmed), &confirmed["periods"]), (vec![], &read["periods"]));
    let mended = folder.with("system.toml", settings).setting(doubt["settings"].as_str().unwrap()).inspect();
    assert_eq!(doubts(&mended), [""; 0], "{}", warnings(&mended));
    mended
}

#[test]
fn no_built_in_system_and_no_operators_file_is_doubted() {
    let operators = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/outside/operators");
    let mut systems = Vec::from_iter(["unit21", "ieee-rts", "eskom", "aldermere", "windhaven"].map(String::from));
    systems.extend(
        ["starter", "logged", "rts-dispatch"].map(|name| format!("{}/data/{name}", env!("CARGO_MANIFEST_DIR"))),
    );
    match operators.exists() {
        true => systems
            .extend(["entsoe-load", "pjm-load", "rts-gmlc"].map(|name| operators.join(name).display().to_string())),
        false => eprintln!("skipped: {} is absent", operators.display()),
    }
    for system in systems {
        assert_eq!(overhaul(&["inspect", &system, "--json"]).exits(0).json()["doubts"], json!([]), "{system}");
    }
}

#[test]
fn a_station_is_found_by_its_place_above_or_below_its_units() {
    let above = "unit,code,capacity_mw\nHarlow,,500\nB1,h1,200\nB2,h2,300\nTern,,90\nG1,t1,40\nG2,t2,50\n";
    let below = "unit,code,capacity_mw\nB1,h1,200\nB2,h2,300\nHarlow,,500\nG1,t1,40\nG2,t2,50\nTern,,90\n";
    for units in [above, below] {
        assert_eq!(mended(system(units), "stations")["capacity_mw"], 590.0);
    }
    let by_chance = "unit,capacity_mw\nA,400\nB,200\nC,200\nD,100\nE,50\nF,50\n";
    assert_eq!(doubts(&system(by_chance).inspect()), [""; 0]);
}

#[test]
fn wind_sun_and_batteries_are_not_firm_unless_they_are_derated() {
    let units =
        "unit,capacity_mw,Technology\nAsh,500,Coal\nFell,200,Onshore wind\nCell,50,Battery\nLoch,70,Pumped storage\n";
    assert_eq!(system(units).inspect()["doubts"][0]["rows"], json!([3, 4, 5]));
    assert_eq!(mended(system(units), "firm")["capacity_mw"], 500.0);
    let derated = system(units).with("ratings.csv", "units,from,to,share\n\"Fell, Cell, Loch\",,,0.1\n");
    assert_eq!(doubts(&derated.inspect()), [""; 0]);
}

#[test]
fn a_load_that_counts_twice_is_doubted() {
    let read = mended(Folder::copy("readings/load-zones-and-total"), "total");
    assert_eq!(figures(&read, "periods", "demand_mw")[0], 480.0);
    let rows = hourly(2, |day, hour, mw| format!("{day} {hour}:00,{mw},{}", mw - 5));
    let folder = Folder::copy("readings/load-zones-and-total").with("load.csv", format!("time,Outlook,Actual\n{rows}"));
    let folder = folder.with("system.toml", "period = \"day\"\n[load]\ncolumns.load_mw = [\"Outlook\", \"Actual\"]");
    assert_eq!(doubts(&folder.inspect()), ["total"]);
}

#[test]
fn an_unread_status_count_or_derate_is_doubted_whatever_is_ignored() {
    let ignoring = |units: &str| system(units).setting("[units]\nignore = \"*\"");
    let status = "unit,capacity_mw,Betrieb,Land\nAsh,500,operating,CN\nBirch,300,mothballed,CN\n";
    assert_eq!(mended(ignoring(status), "status")["capacity_mw"], 500.0);
    assert_eq!(
        mended(ignoring("unit,capacity_mw,No. of sets\nAsh,400,2\nBirch,100,1\n"), "count")["capacity_mw"],
        900.0
    );
    for (heading, mw) in [("MW available after outage", 300), ("Output reduction in kW", 100_000)] {
        let folder =
            system(UNITS).with("outages.csv", format!("unit,start,end,{heading},Nominal MW\nAsh,1,1,{mw},395\n"));
        let read = mended(folder.setting("[outages]\nignore = \"*\""), "derates");
        assert_eq!(figures(&read, "periods", "capacity_mw")[0], 750.0, "{heading}");
    }
}

#[test]
fn no_hint_ignores_a_doubted_column() {
    let folder = system("unit,capacity_mw,Zustand,p,q,r,s\nAsh,500,operating,x,x,x,x\nBirch,300,retired,x,x,x,x\n");
    let said = warnings(&folder.inspect());
    assert_says(&said, &["ignore = [\"p\", \"q\", \"r\", \"s\"]"]);
    assert!(!said.contains('*'), "{said}");
}

#[test]
fn revisions_of_a_notice_are_mended_by_the_last() {
    for notice in ["mRID", "Message ref ID"] {
        let list = format!("{notice},Revision,unit,start,end\nm1,10,Ash,4,5\nm1,9,Ash,1,2\nm2,1,Ash,9,9\n");
        assert_eq!(outages(&mended(system(UNITS).with("outages.csv", list), "versions")), ["Ash 2 4..4", "Ash 1 9..9"]);
    }
}

#[test]
fn a_fleet_that_is_a_thousand_times_off_gets_its_measure() {
    for units in ["unit,capacity_mw\nAsh,400000\nBirch,300000\n", "unit,capacity_mw\nAsh,0.4\nBirch,0.3\n"] {
        assert_eq!(mended(system(units), "size")["capacity_mw"], 700.0);
    }
    for (mw, expected) in [(350, 1), (370, 0), (1310, 0), (1330, 1)] {
        assert_eq!(doubts(&system(&format!("unit,capacity_mw\nAsh,{mw}\n")).inspect()).len(), expected, "{mw}");
    }
}

#[test]
fn hours_and_days_are_not_taken_for_periods() {
    let read = mended(Folder::copy("readings/duration-with-no-measure"), "durations");
    assert_eq!(figures(&read, "outages", "duration"), [7.0, 14.0, 7.0]);
    let lasting = |a: usize, b: usize| system(&format!("unit,capacity_mw,duration\nAsh,400,{a}\nBirch,300,{b}\n"));
    assert_eq!(figures(&mended(lasting(30, 20), "durations"), "outages", "duration"), [5.0, 3.0]);
    let too_long = lasting(336, 504);
    let refusal = too_long.refusal();
    assert_eq!(figures(&too_long.cured(&refusal).inspect(), "outages", "duration"), [2.0, 3.0]);
}

#[test]
fn a_mistyped_year_is_blamed_on_its_row() {
    let list = "unit,start,end\nAsh,2027-02-01,2027-02-07\nBirch,2027-03-01,2072-03-07\nCedar,2027-04-05,2027-04-11\n";
    let read = system(UNITS).with("outages.csv", list).inspect();
    assert_eq!((doubts(&read), &read["doubts"][0]["rows"]), (vec!["dates"], &json!([3])));
    let load = hourly(7, |day, hour, mw| format!("{day} {hour:02}:00,{mw}")).replace("2027-01-05 07", "2017-01-05 07");
    let folder = system(UNITS).without("demand.csv").with("load.csv", format!("time,load_mw\n{load}"));
    let refusal = folder.refusal();
    assert_says(&refusal, &["row 33", "correct its year"]);
    assert_eq!(figures(&folder.cured(&refusal).inspect(), "periods", "demand_mw"), [406.0]);
}

#[test]
fn a_mistyped_year_in_the_demand_is_blamed_on_its_row_alone() {
    let days = Vec::from_iter((0..12).map(|week| jiff::civil::date(2027, 1, 4) + jiff::Span::new().weeks(week)));
    for (at, year) in [(0, "2028"), (0, "2026"), (5, "2026"), (5, "2072"), (11, "2028")] {
        let typed = |(nth, day): (usize, &jiff::civil::Date)| {
            format!("{day},400\n").replace("2027", if nth == at { year } else { "2027" })
        };
        let demand = format!("date,demand_mw\n{}", String::from_iter(days.iter().enumerate().map(typed)));
        let folder = system(UNITS).without("system.toml").with("demand.csv", demand);
        crate::assert_only(&folder.problems(), ("demand.csv", at + 2, "date"), "correct its year");
    }
}

#[test]
fn a_price_is_no_load_and_a_stores_hours_are_no_outage() {
    let folder = system(UNITS)
        .with("demand.csv", "period,Spot price\n1,400\n")
        .setting("[demand]\ncolumns.demand_mw = \"Spot price\"");
    assert_eq!(doubts(&folder.inspect()), ["size"]);
    let units = "unit,capacity_mw,Duration,Reservoir size in MWh\nLoch,300,6,1800\nAsh,300,,\n";
    let folder = system(units);
    let settings = folder.inspect()["doubts"][0]["settings"].as_str().unwrap().to_owned();
    let read = folder.setting(&settings).inspect();
    assert_eq!((outages(&read), doubts(&read)), (vec![], vec![]));
}

#[test]
fn a_week_may_be_a_calendar_week_unless_the_plan_begins_in_week_1() {
    let folder = system("unit,capacity_mw,duration,earliest,latest\nAsh,500,2,Week 10,Week 13\n");
    assert_eq!(doubts(&folder.inspect()), [""; 0]);
    assert_eq!(outages(&mended(folder.with("system.toml", "start_date = 2027-03-01"), "weeks")), ["Ash 2 2..5"]);
}

#[test]
fn a_doubt_stands_in_every_result_and_an_unknown_one_cannot_be_confirmed() {
    let folder = system("unit,capacity_mw,duration,Fuel\nAsh,500,0,Coal\nFell,200,1,Wind\n");
    assert_says(&folder.run("solve . --json").exits(0).json()["warnings"].to_string(), &["count as firm"]);
    assert_says(&folder.run("inspect .").exits(0).stdout, &["Doubts", "count as firm"]);
    folder.run("solve . --strict").exits(2);
    assert_says(&folder.setting("[units]\nconfirm.frim = true").refusal(), &["no such doubt", "firm"]);
}
