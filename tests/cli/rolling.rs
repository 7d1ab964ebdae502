//! A year with no edges: plans that are older than the horizon, outages that cross its ends, and a today in mid-week.

use std::collections::BTreeMap;

use jiff::ToSpan;
use jiff::civil::{Date, date};
use serde_json::Value;

use crate::{Desk, shows};

/// Three units of which one may be out, with a demand for every day from December 2026 to April 2028.
fn station(settings: &str, outages: &str) -> Desk {
    let desk = Desk::new();
    let days = date(2026, 12, 7).series(1.day()).take(511);
    desk.write(
        "fleet/demand.csv",
        &format!("date,demand_mw\n{}", String::from_iter(days.map(|day| format!("{day},150\n")))),
    );
    desk.write("fleet/units.csv", "unit,capacity_mw\nAsh,100\nBirch,100\nCedar,100\n");
    desk.write("fleet/system.toml", &format!("objective = \"deviation\"\n{settings}"));
    desk.write("fleet/outages.csv", outages);
    desk
}

/// Each row of a list as "unit first-day last-day".
fn days(list: &Value) -> Vec<String> {
    let shown = |row: &Value| ["unit", "start_date", "end_date"].map(|key| row[key].as_str().unwrap()).join(" ");
    list.as_array().unwrap().iter().map(shown).collect()
}

const FEBRUARY: &str = "period = \"day\"\nstart_date = 2027-02-01\nhorizon = 28\n";

#[test]
fn a_plan_is_carried_forward_for_a_year_and_what_has_begun_never_moves() {
    let mut list = String::from("name,unit,duration,preferred_start,earliest,latest,optional,crew\n");
    let (desk, mut begun, mut compulsory) = (station("", ""), BTreeMap::new(), Vec::new());
    let (mut replan, mut crossings, mut declined) = (String::new(), 0, 0);
    for month in 1..=12_i8 {
        let first = date(2027, month, 1);
        // A long outage that tends to cross the month's end, and two short requests, of which one often clashes with it.
        for (nth, duration, wish, slack, optional) in
            [(0, 13, 24, 9, "no"), (1, 3, 12 + month % 2 * 18, 0, "yes"), (2, 4, 31, 1, "yes")]
        {
            let (unit, wish) =
                (["Ash", "Birch", "Cedar"][(month + nth) as usize % 3], first + (wish + month % 4).days());
            let (name, earliest, latest) = (format!("R{month}-{nth}"), wish - slack.days(), wish + slack.days());
            let crew = Vec::from_iter((1..=duration).map(|people| people.to_string())).join(" ");
            list += &format!("{name},{unit},{duration},{wish},{earliest},{latest},{optional},{crew}\n");
            compulsory.extend((optional == "no" && month < 12).then_some(name));
        }
        desk.write("fleet/outages.csv", &list);
        let settings = "objective = \"deviation\"\nperiod = \"day\"\nhorizon = 42\nopen_end = true\ncrew = 13";
        desk.write("fleet/system.toml", &format!("{settings}\nstart_date = {first}\n"));
        let file = format!("{month}.{}", ["csv", "json", "xlsx"][month as usize % 3]);
        let result = desk.run(&format!("solve fleet --json -o {file}{replan}")).exits(0).json();
        desk.run(&format!("check fleet {file}{replan}")).exits(0);

        let rows = ["schedule", "history"].iter().filter_map(|key| result[key].as_array()).flatten();
        let day = |row: &Value, key: &str| row[key].as_str().unwrap().parse::<Date>().unwrap();
        let plan =
            rows.map(|row| (row["name"].as_str().unwrap().to_owned(), (day(row, "start_date"), day(row, "end_date"))));
        let plan = BTreeMap::from_iter(plan);
        for (name, dates) in &begun {
            assert_eq!(plan.get(name), Some(dates), "{name} in month {month}");
        }
        let is_new_in_the_past = |(name, dates): (&String, &(Date, Date))| {
            month > 1 && dates.0 < first + 4.days() && !begun.contains_key(name)
        };
        assert!(!plan.iter().any(is_new_in_the_past), "{plan:?}");
        crossings += plan.values().filter(|(start, end)| *start < first && first <= *end).count();
        declined += result["declined"].as_array().unwrap().len();
        let today = first + 1.month() + 4.days();
        begun.extend(plan.into_iter().filter(|(_, (start, _))| *start < today));
        replan = format!(" --plan {file} --now {today}");
    }
    let mut spans = Vec::from_iter(begun.values());
    spans.sort();
    assert!(spans.windows(2).all(|pair| pair[0].1 < pair[1].0), "{spans:?}");
    assert!(compulsory.iter().all(|name| begun.contains_key(name)));
    assert!(crossings >= 4 && declined > 0, "{crossings} crossings, {declined} declined");
}

#[test]
fn history_limits_the_starts_and_the_spacing_of_what_follows_it() {
    let list = "unit,duration,preferred_start,latest,min_spacing,start,name\n\
        Ash,5,2027-01-11,,,,\nAsh,2,2027-02-02,,20,,\nBirch,2,2027-02-01,,,,\nCedar,3,,,,2027-01-27,Survey\nCedar,1,2027-02-01,,,,\n\
        Birch,4,2027-01-05,2027-01-10,,,\n";
    let desk = station(FEBRUARY, list);
    desk.write("fleet/precedence.csv", "before,after,min_gap\nBirch#1,Cedar#1,30\nSurvey,Birch#2,12\n");
    desk.write("plan.csv", "unit,start_date\nAsh,2027-01-18\nBirch,2027-01-05\nOak,2026-06-01\nCedar,2027-01-27\n");
    let run = desk.run("solve fleet --plan plan.csv --json").exits(0);
    let result = run.json();
    // Ash ended on 22 January and must serve 20 days, the survey on the 29th, and Birch on the 8th.
    let starts = Vec::from_iter(result["schedule"].as_array().unwrap().iter().map(|row| &row["start_date"]));
    assert_eq!(starts, ["2027-02-13", "2027-02-11", "2027-02-08"]);
    let history = ["Ash 2027-01-18 2027-01-22", "Birch 2027-01-05 2027-01-08", "Cedar 2027-01-27 2027-01-29"];
    assert_eq!(days(&result["history"]), history);
    assert!(!result["warnings"].to_string().contains("cannot start") && !run.stderr.contains("Oak"), "{}", run.stderr);
    shows(&desk.run("inspect fleet").exits(0).stderr, &["1 request cannot start inside the horizon", "Birch#1"]);
}

#[test]
fn last_years_row_is_not_taken_for_this_years_request() {
    let desk = station(FEBRUARY, "unit,name,duration,earliest,preferred_start\nAsh,Survey,3,2027-02-10,2027-02-12\n");
    desk.write(
        "plan.csv",
        "unit,outage,name,start,end,start_date,end_date\nAsh,1,Survey,12,14,2026-02-12,2026-02-14\n",
    );
    let result = desk.run("solve fleet --plan plan.csv --json").exits(0).json();
    assert_eq!(days(&result["schedule"]), ["Ash 2027-02-12 2027-02-14"]);
}

#[test]
fn an_outage_under_way_is_cut_to_the_horizon_with_its_needs() {
    let list = "unit,duration,earliest,latest,crew,standing_start,preferred_start\n\
        Ash,4,2027-01-20,2027-01-30,1 1 9 2,2027-01-30,\nBirch,1,,,2,,1\n";
    let desk = station(&format!("{FEBRUARY}crew = 10\nsafety_margin = \"none\"\n"), list);
    let result = desk.run("solve fleet --json -o plan.csv").exits(0).json();
    assert_eq!(days(&result["schedule"]), ["Ash 2027-01-30 2027-02-02", "Birch 2027-02-02 2027-02-02"]);
    shows(&desk.read("plan.csv"), &["Ash,1,1,2,2027-01-30,2027-02-02"]);
    desk.write("fleet/outages.csv", &list.replace("2,2027-01-30,", "2,,"));
    shows(&desk.run("check fleet plan.csv").exits(2).stderr, &["row 2", "give this file as the plan too"]);
}

#[test]
fn only_an_open_end_lets_an_outage_cross_the_last_period() {
    let list = "unit,duration,preferred_start,earliest,latest\nAsh,10,2027-02-25,2027-02-22,2027-03-05\nBirch,2,,2027-04-01,\n";
    let open = station(&format!("{FEBRUARY}open_end = true\n"), list);
    let run = open.run("solve fleet --json -o plan.xlsx -o plan.html --availability in.csv").exits(0);
    assert_eq!(days(&run.json()["schedule"]), ["Ash 2027-02-25 2027-03-06"]);
    shows(&run.stderr, &["1 request cannot start inside the horizon"]);
    open.run("check fleet plan.xlsx").exits(0);
    shows(
        &station(FEBRUARY, list).run("inspect fleet").exits(0).stderr,
        &["2 requests cannot start inside the horizon"],
    );
}

#[test]
fn a_today_in_mid_week_keeps_what_began_in_that_week_and_lets_nothing_else_start() {
    let list = "unit,duration,preferred_start,optional\nAsh,1,4,\nBirch,1,2,yes\n";
    let desk = station("period = \"week\"\nstart_date = 2027-01-04\nhorizon = 4\nsafety_margin = \"none\"\n", list);
    desk.write("plan.csv", "unit,start\nAsh,2\n");
    let starts = |now: &str| {
        let line = format!("solve fleet --plan plan.csv --now {now} --json -o out.xlsx -o out.html");
        let result = desk.run(&line).exits(0).json();
        Vec::from_iter(result["schedule"].as_array().unwrap().iter().map(|row| row["start"].as_u64().unwrap()))
    };
    assert_eq!([starts("2027-01-11"), starts("2027-01-13"), starts("2027-01-27")], [&[2, 2][..], &[2, 3], &[2]]);
    desk.run("solve fleet --plan plan.csv --now 2027-01-27").exits(0);
    desk.run("solve fleet --plan plan.csv --now 2027-02-01").exits(2);
}

#[test]
fn old_rows_find_their_outages_when_requests_are_deleted_and_the_weeks_begin_on_another_day() {
    let plan = |desk: &Desk, rows: &str| {
        desk.write("plan.csv", &format!("unit,outage,start_date,end_date\n{rows}"));
        desk.run("solve fleet --plan plan.csv --json").exits(0).json()
    };
    // The first of two requests is done and deleted, and a new one has taken the number of the second.
    let desk =
        station(FEBRUARY, "unit,duration,earliest,preferred_start\nAsh,2,2027-01-20,2027-02-05\nAsh,2,,2027-02-20\n");
    let result = plan(&desk, "Ash,1,2027-01-11,2027-01-12\nAsh,2,2027-02-06,2027-02-07\n");
    assert_eq!(days(&result["schedule"]), ["Ash 2027-02-06 2027-02-07", "Ash 2027-02-20 2027-02-21"]);

    let weeks = "period = \"week\"\nstart_date = 2027-03-05\nhorizon = 8\n";
    let desk = station(weeks, "unit,duration,start,preferred_start\nAsh,3,2027-02-08,\nAsh,1,,2027-03-06\n");
    let result = plan(&desk, "Ash,1,2027-02-03,2027-03-02\nAsh,2,2027-03-03,2027-03-09\n");
    assert_eq!(days(&result["schedule"]), ["Ash 2027-03-03 2027-03-11"]);
}
