//! Times in UTC, and the clock by which days are cut.

use crate::{Folder, assert_says, doubts, figures, hourly, outages, warnings};

fn daily(load: String) -> Folder {
    Folder::of(&[("system.toml", "start_date = 2027-01-05\nperiod = \"day\"\nhorizon = 7"), ("load.csv", &load)])
        .with("units.csv", "unit,capacity_mw\nAsh,400\nBirch,300\n")
}

/// The load of a place eight hours behind UTC, in rows that are given their local and their UTC time.
fn pacific(header: &str, row: impl Fn(String, String, usize) -> String) -> Folder {
    let rows = hourly(10, |day, hour, mw| {
        let local: jiff::civil::DateTime = format!("{day}T{hour:02}:00").parse().unwrap();
        row(local.to_string(), (local + jiff::SignedDuration::from_hours(8)).to_string(), mw)
    });
    daily(format!("{header}\n{rows}"))
}

const PEAKS: [f64; 7] = [401.0, 402.0, 403.0, 404.0, 405.0, 406.0, 407.0];

/// Each day's peak comes at 23:00 UTC, so only a day's low shows which clock cut it.
fn is_local(folder: &Folder) -> bool {
    let local = pacific("time,load_mw", |local, _, mw| format!("{local},{mw}")).setting("name = \"A\"");
    assert_eq!(figures(&local.inspect(), "periods", "demand_mw"), PEAKS);
    let mut settings = std::fs::read_to_string(folder.path("system.toml")).unwrap();
    settings.insert_str(0, "name = \"A\"\n");
    std::fs::write(folder.path("system.toml"), settings).unwrap();
    folder.read().unwrap() == local.read().unwrap()
}

#[test]
fn a_load_in_utc_is_doubted_until_it_is_moved_to_the_systems_clock() {
    for (header, mark, more) in [
        ("time,load_mw", "Z", ""),
        ("Time (UTC),load_mw", "", ""),
        ("time,load_mw", "", "[load]\nmeasures.time = \"UTC\""),
    ] {
        let folder = pacific(header, |_, utc, mw| format!("{utc}{mark},{mw}"));
        let read = folder.inspect();
        assert_eq!(doubts(&read), ["clock"], "{header}");
        assert_says(&warnings(&read), &["lowest at about 11:00"]);
        let folder = folder.setting(&format!("time_zone = \"America/Los_Angeles\"\n{more}"));
        assert!(is_local(&folder) && doubts(&folder.inspect()).is_empty(), "{header}");
    }
}

#[test]
fn a_zone_is_never_guessed() {
    let folder = pacific("time,load_mw", |_, utc, mw| format!("{utc}Z,{mw}"));
    let said = warnings(&folder.inspect());
    assert_says(&folder.cured(&said).refusal(), &["time_zone", "expected a time zone"]);
}

#[test]
fn a_second_clock_that_is_local_is_offered() {
    let folder = pacific("utc_timestamp,Ortszeit,load_mw", |local, utc, mw| format!("{utc},{local},{mw}"));
    let settings = folder.inspect()["doubts"][0]["settings"].as_str().unwrap().to_owned();
    assert!(is_local(&folder.setting(&settings)));
}

#[test]
fn a_year_in_utc_has_whole_days_through_both_changes_of_clocks() {
    let first: jiff::Timestamp = "2026-12-31T23:00Z".parse().unwrap();
    let zone = |hour: i64| if (2067..7274).contains(&hour) { 2 } else { 1 };
    // The load is the number of the local day.
    let row = |hour: i64| {
        format!("{},{}\n", first + jiff::SignedDuration::from_hours(hour), 300 + (hour + zone(hour) - 1) / 24)
    };
    let folder = daily(format!("time,load_mw\n{}", String::from_iter((0..8760).map(row))));
    let read =
        folder.with("system.toml", "start_date = 2027-01-01\nperiod = \"day\"\ntime_zone = \"Europe/Paris\"").inspect();
    assert_eq!(figures(&read, "periods", "demand_mw"), Vec::from_iter((300..665).map(f64::from)));
    assert_eq!(warnings(&read), "");
}

#[test]
fn outages_in_utc_are_doubted_where_nothing_gives_the_clock() {
    for list in [
        "unit,start,end\nAsh,2027-01-05T23:00Z,2027-01-07T23:00Z\n",
        "unit,Start (UTC),End UTC\nAsh,2027-01-05 23:00,2027-01-07 23:00\n",
    ] {
        let folder = pacific("time,load_mw", |local, _, mw| format!("{local},{mw}")).with("outages.csv", list);
        assert_eq!(doubts(&folder.inspect()), ["clock"]);
        let read = folder.setting("time_zone = \"Europe/Paris\"").inspect();
        assert_eq!((outages(&read), doubts(&read)), (vec!["Ash 2 2..2".into()], vec![]));
    }
}

#[test]
fn a_calendar_week_may_lie_in_the_next_year_and_may_bring_its_own() {
    let demand = String::from_iter((1..=20).map(|week| format!("{week},300\n")));
    let units = "unit,capacity_mw,duration,earliest,latest\nAsh,400,1,KW 51,CW2\nBirch,300,1,KW 53/2026,2027-W03\n";
    let folder = Folder::of(&[("system.toml", "start_date = 2026-12-07"), ("units.csv", units)]);
    let read = folder.with("demand.csv", format!("period,demand_mw\n{demand}")).inspect();
    assert_eq!(outages(&read), ["Ash 1 2..6", "Birch 1 4..7"]);
}
