//! Outages apart from their units, with dates.

use crate::{Folder, assert_says, figures, outages, warnings};

/// Six weeks from Monday 4 January 2027.
fn listed(outages: &str) -> Folder {
    let demand = "period,demand_mw\n1,9\n2,9\n3,9\n4,9\n5,9\n6,9\n";
    Folder::new()
        .with("units.csv", "unit,capacity_mw\nA,100\nB,50\n")
        .with("demand.csv", demand)
        .with("outages.csv", outages)
}

#[test]
fn a_fixed_outage_covers_every_period_that_it_touches() {
    for (start, end, right) in [
        ("2027-01-10", "2027-01-11", "A 2 1..1"),
        ("2027-01-10 22:00", "2027-01-11 00:00", "A 1 1..1"),
        ("2027-01-10T22:00+01:00", "2027-01-11T00:01+01:00", "A 2 1..1"),
        ("46397.9166666667", "46398.25", "A 2 1..1"),
        ("2026-11-30", "2027-01-04", "A 1 1..1"),
        ("2027-02-07", "2028-01-01", "A 2 5..5"),
        ("2", "3", "A 2 2..2"),
    ] {
        assert_eq!(
            outages(&listed(&format!("unit,start,end\nA,{start},{end}\n")).inspect()),
            [right],
            "{start} to {end}"
        );
    }
}

#[test]
fn what_is_outside_or_open_ended_is_said() {
    let read = listed("unit,start,end\nA,2026-01-01,2027-01-03\nB,2027-02-01,\nTotal,,\n").inspect();
    assert_eq!(outages(&read), ["B 2 5..5"]);
    assert_says(
        &warnings(&read),
        &["1 row is left out as the outage lies outside the horizon", "runs to the end of the horizon"],
    );
    assert_says(&listed("unit,start,end\nA,3,2\n").refusal(), &["row 2, column end", "ends before it begins"]);
    assert_says(&listed("unit,start,end\nAA,2,3\n").refusal(), &["row 2, column unit", "did you mean \"A\""]);
}

#[test]
fn overlapping_outages_count_once_and_the_deepest_derate_wins() {
    let read = listed("unit,start,end,available_mw\nA,1,4,80\nA,2,2,30\nA,4,5,\nA,5,6,0\n").inspect();
    assert_eq!(outages(&read), ["A 3 4..4"]);
    assert_eq!(figures(&read, "periods", "capacity_mw"), [130.0, 80.0, 130.0, 50.0, 50.0, 50.0]);
}

#[test]
fn no_scenario_moves_a_fixed_outage_but_one_may_open_a_window_of_one_day() {
    let folder = listed("unit,start,earliest,latest,duration\nA,2,,,1\nB,,2027-01-11,2027-01-11,1\n");
    folder.run("solve .").exits(3);
    let schedule = folder.run("solve . --windows relaxed --json").exits(0).json();
    let starts = figures(&schedule, "schedule", "start");
    assert!(starts[0] == 2.0 && starts[1] != 2.0, "{starts:?}");
}

#[test]
fn a_window_is_rounded_inwards_unless_the_settings_keep_the_holding_period() {
    let list = "unit,earliest,latest_end,duration\nA,2027-01-06,2027-02-09,2\nB,2027-01-05,2027-01-13,1\n";
    let read = listed(list).inspect();
    assert_eq!(outages(&read), ["A 2 2..4", "B 1 1..1"]);
    assert_says(&warnings(&read), &["begins 1 day before `earliest`"]);
    assert_eq!(outages(&listed(list).setting("date_rounding = \"holding\"").inspect()), ["A 2 1..5", "B 1 1..2"]);
}

#[test]
fn requests_are_the_standing_plan_and_the_lower_priority_gives_way() {
    for (priorities, starts, value) in [((5, 2), [1.0, 3.0], 4.0), ((1, 2), [2.0, 1.0], 1.0)] {
        let (a, b) = priorities;
        let list = format!("unit,name,duration,preferred_start,priority\nA,Boiler,2,2027-01-04,{a}\nB,Rotor,1,1,{b}\n");
        let result = listed(&list).run("solve . --objective deviation --json").exits(0).json();
        assert_eq!((figures(&result, "schedule", "start"), result["value"].as_f64()), (starts.to_vec(), Some(value)));
        assert_eq!(result["schedule"][0]["name"], "Boiler");
    }
}

#[test]
fn a_rule_may_name_an_outage() {
    let folder = listed("unit,name,duration\nA,Boiler,2\nB,Rotor,3\n")
        .with("precedence.csv", "before,after,min_gap\nRotor,Boiler,1\n");
    assert_eq!(figures(&folder.run("solve . --json").exits(0).json(), "schedule", "start"), [5.0, 1.0]);
}

#[test]
fn a_schedule_that_was_saved_as_outages_csv_fixes_nothing() {
    let folder = Folder::new();
    let before = folder.read().unwrap();
    folder.run("solve . --output outages.csv").exits(0);
    assert_eq!(folder.read().unwrap(), before);
    assert_says(&warnings(&folder.inspect()), &["it is a schedule"]);
}

#[test]
fn one_cell_may_give_both_the_start_and_the_end() {
    let folder = listed("unit,start\nA,12.01.2027 06:00 - 25.01.2027 00:00 (CET/CEST)\n");
    let refusal = folder.refusal();
    assert_says(&refusal, &["row 2, column start", "gives the end too"]);
    let stated = folder.setting("[outages]\ncolumns = { start = \"start\", end = \"start\" }");
    assert_eq!(outages(&stated.inspect()), ["A 2 2..2"]);
}

#[test]
fn the_revisions_of_a_notice_are_not_counted_in_silence() {
    let list = |second: &str| format!("mRID,Revision,unit,start,end\nm1,1,A,1,5\n{second},2,A,1,2\n");
    let read = |list: &str| warnings(&listed(list).setting("[outages]\nignore = \"*\"").inspect());
    assert_says(&read(&list("m1")), &["several revisions", "every row counts"]);
    assert!(!read(&list("m2")).contains("revisions"));
}
