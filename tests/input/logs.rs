//! Outage logs as they come, and a system's `[log]` section.

use serde_json::{Value, json};

use crate::{Folder, assert_only, problems};

/// Ten weeks, or 1680 hours.
const RATES: &str = "rates log.csv --from 2026-01-05 --to 2026-03-16";
/// Two failures, in 1680 − 168 − 30 hours of service.
const PLAIN: &str = "\
unit,start,end,kind
Nord,2026-01-12 00:00,2026-01-19 00:00,planned
Nord,2026-02-01 06:00,2026-02-01 12:00,forced
Nord,2026-02-20 00:00,2026-02-21 00:00,forced
";

#[track_caller]
fn rates(log: &str, settings: &str) -> Value {
    let folder = Folder::new().with("log.csv", log).with("log.toml", format!("[log]\n{settings}"));
    folder.run(&format!("{RATES} --settings log.toml --json")).exits(0).json()
}

#[track_caller]
fn faults(log: &str) -> Vec<overhaul::Diagnostic> {
    problems(overhaul::rates(Folder::new().with("log.csv", log).path("log.csv"), &Default::default()))
}

#[test]
fn every_way_to_write_the_same_events_gives_the_same_figures() {
    let plain = rates(PLAIN, "");
    let unit = &plain["units"][0];
    assert_eq!(
        json!([unit["failures"], unit["service_hours"], unit["age"], plain["warnings"]]),
        json!([2, 1482.0, 8.0, []])
    );
    let zoned = "Unit Name;Event Start;Event Stop;Type of Unavailability\n\
        Nord;12.01.2026 01:00 CET;2026-01-18T19:00-05:00;Planned maintenance\n\
        Nord;2026-02-01T06:00Z;2026-02-01 17:30+05:30;Unplanned maintenance\n\
        Nord;1771545600;2026-02-21 00:00 UTC;A54\n";
    let dated = PLAIN.replace("2026-01-12 00:00,2026-01-19 00:00", "2026-01-12,2026-01-18");
    let lasting = "unit,start,Duration (h),status\nNord,2026-01-12,168,PO\nNord,2026-02-01 06:00,6,U1\nNord,2026-02-20,1 day,U2\n";
    let own = "Block,Tag,Zeit,Zurück,Art\nNord,12/01/2026,00:00,19/01/2026 00:00,Revision\nNord,01/02/2026,06:00,01/02/2026 12:00,Störung\n\
        Nord,20/02/2026,00:00,21/02/2026 00:00,Störung\nNord,25/02/2026,00:00,26/02/2026 00:00,Reserve\n";
    let mapped = "columns = { start = ['Tag', 'Zeit'], end = 'Zurück', kind = 'Art' }\n\
        forced = ['Störung']\nplanned = 'Revision'\ndrop = { Art = 'Reserve' }";
    let split = PLAIN.replace(' ', ",").replace("start,end", "Start Date,Start Time,End Date,End Time");
    let remit = PLAIN
        .replace("Nord,", "Production unavailability,Nord,")
        .replace("unit,start,end,kind", "Event Type,Affected Unit,Event Start Time,Event End Time,Unavailability Type");
    let unmapped = [zoned, &dated, lasting, &split, &remit].map(|log| (log, ""));
    for (log, settings) in unmapped.into_iter().chain([(own, mapped), (PLAIN, "time_zone = 'Asia/Tokyo'")]) {
        assert_eq!(rates(log, settings)["units"], plain["units"], "{log}");
    }
}

#[test]
fn only_the_last_revision_counts_and_every_row_is_accounted_for() {
    let log = "mrid,version,unit,start,end,type,status,nominal_mw,available_mw\n\
        a,10,Nord,2026-01-12 00:00,2026-01-19 00:00,Planned,Active,100,0\n\
        a,9,Nord,2026-01-12 00:00,2026-01-10 00:00,Planned,Active,100,0\n\
        b,1,Nord,2026-01-19 00:00,2026-01-20 00:00,Forced,Active,100,0\n\
        c,1,Nord,2026-01-25 00:00,2026-01-26 00:00,Forced,Active,100,0\n\
        c,2,Nord,,,Forced,Cancelled,,\n\
        d,1,Nord,2026-02-01 00:00,2026-02-01 05:00,Forced,Active,100,0\n\
        d,1,Nord,2026-02-01 05:00,2026-02-01 06:00,Forced,Active,100,75\n\
        e,1,Nord,2026-02-01 06:00,2026-02-01 10:00,Forced,Active,100,0\n\
        f,1,Nord,2026-02-10 00:00,2026-02-11 00:00,Forced,Active,100,50\n\
        g,1,Nord,2026-02-12 00:00,2026-02-13 00:00,Planned,Active,100,50\n\
        h,1,Nord,2025-02-12 00:00,2025-02-13 00:00,Forced,Active,100,0\n\
        i,1,Nord,2026-03-15 00:00,,Forced,Active,100,0\n";
    let document = rates(log, "");
    let events = json!({
        "failures": 2, "under_way": 0, "overruns": 1, "planned": 1, "idle": 0, "merged": 1, "derates": 2, "planned_derates": 1,
        "nothing_lost": 0, "outside": 1,
    });
    let left_out = json!([{ "reason": "as a later revision replaces them", "count": 2 }, { "reason": "as cancelled", "count": 1 }]);
    assert_eq!((&document["events"], &document["left_out"], &document["open_ends"]), (&events, &left_out, &json!(1)));
    let (unit, forced) = (&document["units"][0], 24.0 + 10.0 + 24.0);
    assert_eq!(
        json!([unit["service_hours"], unit["forced_outage_rate"]]),
        json!([1512.0 - forced, (forced + 12.0) / 1512.0])
    );
}

fn warns(document: &Value, cause: &str) -> bool {
    document["warnings"].to_string().contains(cause)
}

#[test]
fn without_revisions_the_times_tell_a_correction_from_a_step_and_from_a_cause() {
    let plain = rates(PLAIN, "");
    let with_events = |names: [&str; 4], more: &str| {
        String::from_iter(names.iter().zip(PLAIN.lines()).map(|(name, row)| format!("{name},{row}\n"))) + more
    };
    let causes = with_events(["Event", "Overhaul", "Tube leak", "Tube leak"], "");
    let document = rates(&causes, "");
    assert!(document["units"] == plain["units"] && warns(&document, "share its values"), "{document}");
    assert_eq!(rates(&causes, "columns = { event = 'Event' }")["units"][0]["failures"], 1);

    let hours = |more: &str| {
        let document = rates(&with_events(["event", "a", "b", "c"], more), "");
        (document["units"][0]["service_hours"].as_f64().unwrap(), warns(&document, "lie at other times"))
    };
    assert_eq!(hours("c,Nord,2026-02-20 00:00,2026-02-20 04:00,forced\n"), (1502.0, false), "a correction");
    assert_eq!(hours("c,Nord,2026-02-21 00:00,2026-02-21 04:00,forced\n"), (1478.0, false), "a further step");
    assert_eq!(hours("a,Nord,2026-03-01 00:00,2026-03-02 00:00,planned\n"), (1626.0, true), "a move");
    assert_eq!(hours("c,Nord,2026-02-21 00:00,2026-02-21 04:00,cancelled\n"), (1506.0, false), "a cancellation");
}

#[test]
fn units_with_one_number_at_two_stations_are_two() {
    let log = "Plant,Unit,Start of Event,End of Event,Event Type,Net Maximum Capacity,Net Available Capacity\n\
        Alder,1,2026-01-14 00:00,2026-01-15 00:00,U1,100,0\n\
        Birch,1,2026-01-20 00:00,2026-01-27 00:00,D1,100,75\n";
    let figures = |unit: &Value| json!([unit["unit"], unit["failures"], unit["forced_outage_rate"]]);
    let document = rates(log, "");
    let expected = [json!(["Alder 1", 1, 24.0 / 1680.0]), json!(["Birch 1", 0, 0.025])];
    assert_eq!([0, 1].map(|at| figures(&document["units"][at])), expected);
    assert!(warns(&document, "named by both"));
    assert_eq!(rates(&log.replace("Birch,1", "Birch,2"), "")["units"][1]["unit"], "2");
}

#[test]
fn a_derate_with_no_depth_is_no_outage() {
    let derates =
        "Nord,2026-03-01,2026-03-02,D1\nNord,2026-03-04,2026-03-05,Forced derate\nNord,2026-03-07,2026-03-08,PD\n";
    let document = rates(&format!("{PLAIN}{derates}"), "");
    assert_eq!(document["units"], rates(PLAIN, "")["units"]);
    assert_eq!(json!([document["events"]["derates"], document["events"]["planned_derates"]]), json!([2, 1]));
    assert!(warns(&document, "have no depth") && document["warnings"][1].is_null(), "{document}");
}

#[test]
fn a_new_unit_is_watched_from_its_first_day_or_else_is_pointed_out() {
    let failures = (1..=14).map(|day| format!("New,2026-03-{day:02} 12:00,2026-03-{day:02} 13:00,forced\n"));
    let folder = Folder::new()
        .with("log.csv", format!("{PLAIN}{}", String::from_iter(failures)))
        .with("system.toml", "start_date = 2026-03-16\n[log]\nfrom = 2026-01-05\nto = 2026-03-16");
    assert!(folder.run(RATES).exits(0).stdout.contains("1 unit had no event of any kind"));

    let units =
        |since: &str| format!("unit,capacity_mw,duration,in_service_from\nNord,9000,1,1980\nNew,9000,1,{since}\n");
    let folder = folder.with("units.csv", units(""));
    assert!(folder.run("inspect .").exits(0).stderr.contains("`in_service_from`: \"New\""));
    let folder = folder.with("units.csv", units("2026-02-23"));
    assert!(!folder.run("inspect .").exits(0).stderr.contains("is silent"));
    let system = folder.read().unwrap();
    let [old, new] = [0, 1].map(|at| &system.units()[at]);
    assert!((old.failure_rate.unwrap() - 2.0 * 168.0 / 1482.0).abs() < 1e-12);
    assert!((new.failure_rate.unwrap() - 14.0 * 168.0 / 490.0).abs() < 1e-12 && new.age == Some(3.0), "{new:?}");
}

#[test]
fn local_times_follow_the_changes_of_the_clocks() {
    let log =
        "unit,start,end,kind\nA,2026-03-29 01:00,2026-03-29 04:00,forced\nB,2026-10-25 02:40,2026-10-25 02:10,forced\n";
    let folder =
        Folder::new().with("log.csv", log).with("log.toml", "[log]\ntime_zone = 'Europe/Paris'\nfrom = 2026-01-01");
    let document = folder.run("rates log.csv --settings log.toml --json").exits(0).json();
    assert_eq!(document["from"], "2025-12-31T23:00:00Z");
    assert_eq!([0, 1].map(|at| document["units"][at]["forced_hours"].as_f64()), [Some(2.0), Some(0.5)]);
}

#[test]
fn a_wrong_row_is_an_error_at_its_cell() {
    for (from, to, place, cause) in [
        ("2026-02-01 12:00", "2026-02-01 05:00", (3, "end"), "ends before it begins"),
        ("2026-02-20 00:00,2026-02-21 00:00", "2026-02-20,2026-02-19", (4, "end"), "ends before it begins"),
        ("2026-02-01 06:00", "soon", (3, "start"), "expected a date"),
        ("planned", "standby", (2, "kind"), "expected forced or planned"),
        ("planned", "", (2, "kind"), "nothing is given"),
        ("kind\n", "kind,lost_mw\nNord,2026-01-06,2026-01-07,forced,40\n", (2, "lost_mw"), "capacity is not given"),
    ] {
        assert_only(&faults(&PLAIN.replace(from, to)), ("log.csv", place.0, place.1), cause);
    }
    let folder = Folder::new().with("log.csv", PLAIN);
    for (flags, cause) in [
        ("--from 2026-04-01", "is empty"),
        ("--to 01/02/2026", "may come first"),
        ("--unit Nort", "did you mean \"Nord\""),
        ("--output log.csv", "is an input"),
    ] {
        assert!(folder.run(&format!("rates log.csv {flags}")).exits(2).stderr.contains(cause), "{flags}");
    }
}

#[test]
fn what_would_bend_the_rates_unseen_gets_a_warning() {
    let daily: String =
        (1..=28).map(|day| format!("Nord,2026-02-{day:02} 13:00,2026-02-{day:02} 14:00,forced\n")).collect();
    for (rows, cause) in [
        (format!("{daily}Old,2026-01-01,2099-12-31,planned\n"), "nearly all events begin between"),
        ("Nord,2026-01-20,,forced\n".into(), "has no end"),
        ("Nord,2026-03-01 00:00Z,2026-03-02 00:00Z,forced\n".into(), "taken as UTC"),
        ("NORD,2026-03-01,2026-03-02,forced\n".into(), "taken to be the unit \"Nord\""),
    ] {
        let said = Folder::new().with("log.csv", format!("{PLAIN}{rows}")).run("rates log.csv").exits(0).stderr;
        assert!(said.contains(cause), "{cause}: {said}");
    }
}

#[test]
fn a_name_stays_text_in_every_report() {
    let folder = Folder::new().with("log.csv", PLAIN.replace("Nord", "=<b>&"));
    folder.run(&format!("{RATES} -o r.csv -o r.html -o r.svg -o r.xlsx")).exits(0);
    let read = |name: &str| std::fs::read_to_string(folder.path(name)).unwrap();
    assert!(
        read("r.csv").contains("\n'=<b>&,") && !read("r.html").contains("=<b>") && read("r.html").contains("too few")
    );
    roxmltree::Document::parse(&read("r.svg")).unwrap();
}

#[test]
fn the_log_section_fills_only_the_blanks_and_says_so() {
    let units = "unit,capacity_mw,duration,failure_rate,age\nNord,1310,2,,\nOwn,1250,1,0.5,3\nQuiet,1480,,,\n";
    let log = PLAIN.replace("kind\n", "kind,lost_mw\n")
        + "Own,2026-02-02 00:00,2026-02-09 00:00,forced,125\nQuiet,2026-01-01,2026-01-02,forced,\nOwn,2026-03-20,2026-03-21,forced,\n";
    let folder =
        Folder::new().with("units.csv", units).with("log.csv", log).with("system.toml", "start_date = 2026-03-16\n");
    assert_eq!(folder.read().unwrap().units()[0].failure_rate, None, "a log is read only where the settings ask");

    let folder = folder.with("system.toml", "start_date = 2026-03-16\n[log]\nfrom = 2026-01-05");
    let system = folder.read().unwrap();
    let expected = [
        [2.0 * 168.0 / 1482.0, 30.0 / 1512.0, 8.0],
        [0.5, 0.01, 3.0],
        [2.0 * 168.0 / (1482.0 + 2.0 * 1680.0), 0.0, 10.0],
    ];
    for (unit, expected) in system.units().iter().zip(expected) {
        let found = [unit.failure_rate, unit.forced_outage_rate, unit.age];
        assert!(found.iter().zip(expected).all(|(found, right)| (found.unwrap() - right).abs() < 1e-12), "{unit:?}");
    }
    let run = folder.run("inspect . --json").exits(0);
    assert_eq!(run.json()["filled"][0]["units"], json!(["Nord", "Quiet"]));
    assert!(run.stderr.contains("if that is less: \"Quiet\""), "{}", run.stderr);
    assert_eq!(folder.run("solve . --json").json()["objective"], "risk");
    assert!(folder.with("system.toml", "[log]").read().unwrap().units()[0].failure_rate.is_some());
}

#[test]
fn a_weibull_shape_needs_its_scale() {
    let with = |figures: &str| {
        Folder::new()
            .with("units.csv", format!("unit,capacity_mw,age,Weibull shape,Weibull scale (days)\nA,9000,1,{figures}\n"))
    };
    let system = with("2.5,70").read().unwrap();
    assert_eq!((system.units()[0].weibull_shape, system.units()[0].weibull_scale), (Some(2.5), Some(10.0)));
    assert_only(&with("2.5,").problems(), ("units.csv", 2, "Weibull scale (days)"), "give both");
    assert_only(&with("0,70").problems(), ("units.csv", 2, "Weibull shape"), "above 0");
    assert!(with("500,7").run("solve . --objective failures").exits(2).stderr.contains("would fail more than"));
}
