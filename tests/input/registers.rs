//! Registers of units: counts, status, sisters, dates of service, seasons and groups.

use crate::{Folder, assert_says, figures, outages, warnings};

fn register(units: &str) -> Folder {
    Folder::new().with("units.csv", units).with("demand.csv", "period,demand_mw\n1,9\n2,9\n3,9\n4,9\n")
}

#[test]
fn a_counted_name_means_all_its_units_in_a_rule() {
    let folder = register("unit,count,capacity_mw,duration\nGT,3,50,1\nST,1,100,1\n");
    let folder = folder
        .with("exclusions.csv", "group,limit,units\nSite,1,\"GT, ST\"\n")
        .with("blackouts.csv", "units,from,to\nGT,1,1\n");
    let schedule = folder.run("solve . --json").exits(0).json();
    let mut starts = figures(&schedule, "schedule", "start");
    assert_eq!(starts.pop(), Some(1.0));
    starts.sort_by(f64::total_cmp);
    assert_eq!(starts, [2.0, 3.0, 4.0]);
}

#[test]
fn a_column_makes_exclusion_groups() {
    let folder = register("unit,station,capacity_mw,duration\nA,Moor,50,3\nB,Moor,50,2\nC,Hill,50,0\n");
    folder.run("solve .").exits(0);
    assert_says(&folder.setting("[groups]\nstation = 1").run("solve .").exits(3).stdout, &["Moor"]);
}

#[test]
fn rows_that_may_be_sister_units_stop_the_reading_with_both_cures() {
    for (heading, first, second) in [("DUID", "BW01", "BW02"), ("Unit No", "1", "2"), ("EIC code", "17W01", "17W02")] {
        let folder =
            register(&format!("Station,{heading},capacity_mw,duration\nBay,{first},660,1\nBay,{second},660,1\n"));
        let run = folder.run("inspect . --json");
        // A heading that itself names units needs no question.
        let read = if run.code == 0 { run.json() } else { folder.cured(&run.stderr).inspect() };
        assert_eq!(read["capacity_mw"], 1320.0, "{heading}");
    }
    assert_says(&register("unit,capacity_mw\nBay,660\nBay,660\n").refusal(), &["row 3", "sister units", "`count`"]);
    let further =
        register("unit,capacity_mw,earliest,latest,duration,work order\nBay,660,1,1,1,A17\nBay,660,3,4,1,A18\n");
    assert_eq!(outages(&further.inspect()), ["Bay 1 1..1", "Bay 1 3..4"]);
}

#[test]
fn a_status_leaves_a_row_out_or_is_warned_of() {
    let statuses = ["Operating", "(RE) Retired", "MOTHBALLED", "Permanently shut down", "Reserve list"];
    let rows =
        String::from_iter(statuses.iter().zip([100, 1, 2, 4, 8]).map(|(status, mw)| format!("U{mw},{mw},{status}\n")));
    let read = register(&format!("unit,capacity_mw,status\n{rows}")).inspect();
    assert_eq!(read["capacity_mw"], 108.0);
    assert_says(
        &warnings(&read),
        &["left out for the status \"MOTHBALLED\"", "\"Reserve list\": this status is not known"],
    );
}

#[test]
fn an_old_date_of_service_is_in_the_past_however_it_is_written() {
    for date in ["1985-03-17", "17.03.85", "31123", "19850317", "1985", "March 1985"] {
        let read = register(&format!("unit,capacity_mw,in_service_from,retires\nA,50,{date},2027-01-20\n")).inspect();
        assert_eq!(figures(&read, "periods", "capacity_mw"), [50.0, 50.0, 0.0, 0.0], "{date}");
    }
    let gone = register("unit,capacity_mw,retires\nA,50,\nB,70,2019-06-30\n").inspect();
    assert_says(&warnings(&gone), &["70 MW have no capacity in any period"]);
}

#[test]
fn a_period_takes_the_lowest_rating_of_its_days_and_the_last_row_wins() {
    let folder =
        register("unit,capacity_mw,Winter Capacity (MW)\nA,100,120\n").setting("[seasons]\nwinter = \"12-01..01-19\"");
    assert_eq!(figures(&folder.inspect(), "periods", "capacity_mw"), [120.0, 120.0, 100.0, 100.0]);
    let ratings = "units,from,to,capacity_mw,share\n,2,4,,50%\nA,2027-01-25,2027-01-31,90,\nTotal,,,90,0.5\n";
    assert_eq!(
        figures(&folder.with("ratings.csv", ratings).inspect(), "periods", "capacity_mw"),
        [120.0, 50.0, 50.0, 90.0]
    );
}

#[test]
fn a_remark_after_a_status_does_not_hide_it() {
    let units = "unit,capacity_mw,status\nA,100,In Service - Announced Withdrawal\nB,20,Withdrawn - Permanent\n\
        C,3,(SB) Standby/Backup: not normally used\nD,400,cancelled - inferred\n";
    let read = Folder::new().with("units.csv", units).inspect();
    assert_eq!(figures(&read, "units", "capacity_mw"), [100.0, 3.0]);
    assert!(!warnings(&read).contains("not known"));
}
