//! `overhaul simulate`, and the risk in each area.

use crate::{Desk, shows};

const PLANS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/data/highmere/schedules");

fn desk() -> Desk {
    let desk = Desk::new();
    for name in ["reserve.csv", "area_lole.csv"] {
        desk.write(name, &std::fs::read_to_string(format!("{PLANS}/{name}")).unwrap());
    }
    desk
}

#[test]
fn it_says_where_the_risk_lies_and_saves_every_format() {
    let desk = desk();
    let files = ["risk.csv", "risk.json", "risk.xlsx", "risk.svg", "risk.html"].map(|file| format!("--output {file}"));
    let line = format!("simulate highmere reserve.csv --compare area_lole.csv --years 400 {}", files.join(" "));
    let text = desk.run(&line).exits(0).stdout;
    shows(
        &text,
        &[
            "400 years with seed 0",
            "of the risk lies in these weeks",
            "Area Town loses most",
            "hours less",
            "Riskiest weeks",
        ],
    );
    shows(&desk.read("risk.html"), &["By week", "By hour of the day", "compared plan", "Area Town loses most"]);

    let found: serde_json::Value = serde_json::from_str(&desk.read("risk.json")).unwrap();
    let sum = |list: &str, figure: &str| -> f64 {
        found[list].as_array().unwrap().iter().map(|own| own[figure]["value"].as_f64().unwrap()).sum()
    };
    for (list, figure) in
        [("periods", "lolh"), ("periods", "lold"), ("periods", "events"), ("areas", "eue"), ("hours", "lolh")]
    {
        assert!(
            (sum(list, figure) - found["total"][figure]["value"].as_f64().unwrap()).abs() < 1e-6,
            "{list} {figure}"
        );
    }
    let quantiles = ["50", "90", "95", "99"].map(|years| found["eue_quantiles"][years].as_f64().unwrap());
    assert!(quantiles.is_sorted() && quantiles[3] > found["total"]["eue"]["value"].as_f64().unwrap(), "{quantiles:?}");
    let lolh = &found["total"]["lolh"];
    shows(
        &desk.read("risk.csv"),
        &["plan,area,period,lolh,lolh_error", &format!("\nplan,,,{},{},", lolh["value"], lolh["error"])],
    );
}

#[test]
fn with_no_schedule_only_the_fixed_outages_are_out() {
    let desk = Desk::new();
    desk.write("fleet/load.csv", "period,load_mw\n1,150\n2,150\n3,150\n4,150\n5,150\n");
    desk.write("fleet/units.csv", "unit,capacity_mw,forced_outage_rate,duration,start\nA,100,0,1,3\nB,100,0,2,\n");
    let found = desk.run("simulate fleet --json").exits(0).json();
    assert_eq!(
        (&found["total"]["eue"]["value"], &found["no_maintenance"]["eue"]["value"]),
        (&8400.0.into(), &0.0.into())
    );
    assert_eq!((&found["stop"], &found["periods"][2]["lold"]["value"]), (&"precision".into(), &7.0.into()));

    desk.write("part.csv", "unit,start\nA,3\n");
    shows(&desk.run("simulate fleet part.csv --years 2").exits(0).stderr, &["no start to the outage of unit B"]);
    shows(
        &desk.run("simulate fleet --demand 50 --years 3000").exits(0).stdout,
        &["No load was lost", "one year in 1000"],
    );
}

#[test]
fn what_cannot_be_played_exits_2_with_its_cause() {
    for (line, cause) in [
        ("simulate fleet", "load table"),
        ("simulate highmere --years 10 --precision 1%", "one or the other"),
        ("simulate highmere --precision 0", "above 0%"),
        ("simulate highmere --years 1", "at least 2"),
        ("simulate highmere --threads 0", "threads"),
        ("simulate highmere --compare nowhere.csv", "nowhere.csv"),
        ("simulate highmere --output risk.pdf", ".html"),
    ] {
        shows(&Desk::new().run(line).exits(2).stderr, &[cause]);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_keeps_the_years_so_far() {
    use std::process::{Command, Stdio};

    let mut command =
        crate::support::command(&["simulate", "highmere", "--years", "1000000000000", "--threads", "4", "--json"]);
    let child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    // Its threads start after the handler is set.
    while std::fs::read_dir(format!("/proc/{}/task", child.id())).unwrap().count() < 5 {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    let output = child.wait_with_output().unwrap();
    let found: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!((output.status.code(), found["stop"].as_str()), (Some(0), Some("interrupted")));
    assert!(found["years"].as_u64() >= Some(2) && found["total"]["lolh"]["value"].is_f64());
}

#[test]
fn each_areas_risk_is_in_every_report_of_a_plan() {
    let desk = desk();
    let text =
        desk.run("check highmere reserve.csv --output plan.json --output plan.html --output plan.xlsx").exits(0).stdout;
    let found: serde_json::Value = serde_json::from_str(&desk.read("plan.json")).unwrap();
    let town = &found["adequacy"]["areas"][1];
    assert_eq!(town["area"], "Town");
    assert!(town["lole"].as_f64() > found["adequacy"]["total"]["lole"].as_f64(), "{}", found["adequacy"]["total"]);
    shows(&text, &["LOLE days", "area_lole", "with the ties into it full"]);
    shows(&desk.read("plan.html"), &["LOLE days", "with the ties into it full", "less renewables and stores"]);
    let mut book: calamine::Xlsx<_> = calamine::open_workbook(desk.0.path().join("plan.xlsx")).unwrap();
    let sheet = calamine::Reader::worksheet_range(&mut book, "Areas").unwrap();
    assert!(sheet.cells().any(|(.., cell)| *cell == calamine::Data::Float(town["lole"].as_f64().unwrap())));
}
