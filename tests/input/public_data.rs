//! What public registers need to become a plan: defaults by kind, rates and cycles of maintenance, and last versions.

use crate::{Folder, assert_says, figures, outages, warnings};

fn system(weeks: usize, units: &str) -> Folder {
    let demand = String::from_iter((1..=weeks).map(|week| format!("{week},300\n")));
    Folder::of(&[("system.toml", "start_date = 2027-01-04"), ("units.csv", units)])
        .with("demand.csv", format!("period,demand_mw\n{demand}"))
}

#[test]
fn defaults_go_by_a_column_and_a_kind_without_one_is_named() {
    let units = "unit,capacity_mw,Technology,duration\nA,100,Coal,\nB,100,GAS,\nC,100,Coal,1\nD,100,Oil,\n";
    let by = |more: &str| {
        let line = format!("[units]\ndefaults.duration = {{ by = \"Technology\", Coal = 4, Gas = \"14 days\"{more} }}");
        system(10, units).setting(&line).inspect()
    };
    assert_eq!(figures(&by(""), "outages", "duration"), [4.0, 2.0, 1.0]);
    assert_says(&warnings(&by("")), &["no default for [\"Oil\"]"]);
    let all = by(", \"*\" = 3");
    assert_eq!((figures(&all, "outages", "duration"), warnings(&all)), (vec![4.0, 2.0, 1.0, 3.0], String::new()));
    assert_says(&system(10, units).setting("[units]\ndefaults.duration = { Coal = 4 }").refusal(), &["by = "]);
    let sheet = "key,value\nunits.defaults.duration.by,Technology\nunits.defaults.duration.Oil,5\n";
    let read = system(10, units).without("system.toml").with("system.csv", sheet).inspect();
    assert_eq!(figures(&read, "outages", "duration"), [1.0, 5.0]);
}

#[test]
fn a_maintenance_rate_gives_the_number_of_outages_or_their_length() {
    let units = "unit,capacity_mw,maintenance_rate,duration\nA,100,12%,2\nB,100,0.1,\nC,100,0.077,\nD,100,0,3\n";
    let read = system(50, units).inspect();
    let lengths = Vec::from_iter(outages(&read).iter().map(|outage| outage[..3].to_owned()));
    assert_eq!(lengths, ["A 2", "A 2", "A 2", "B 5", "C 4"]);
    assert_says(&warnings(&read), &["C (3.85 weeks to 1 × 4)"]);
    let in_per_cent = system(50, "unit,capacity_mw,maintenance_rate\nA,500,8\n");
    let refusal = in_per_cent.refusal();
    assert_eq!(figures(&in_per_cent.cured(&refusal).inspect(), "outages", "duration"), [4.0]);
}

#[test]
fn an_outage_recurs_with_its_window_and_its_wish_while_it_fits() {
    let listed = |list: &str| system(120, "unit,capacity_mw\nA,400\nB,400\n").with("outages.csv", list);
    let read = listed(
        "unit,name,duration,earliest,latest,preferred_start,every\nA,Minor,2,10,14,12,1 year\nA,Check,1,30,31,30,52\n",
    );
    let read = read.inspect();
    assert_eq!(outages(&read), ["A 2 10..14", "A 1 30..31", "A 2 62..66", "A 1 82..83", "A 2 114..118"]);
    assert_eq!(figures(&read, "outages", "preferred_start"), [12.0, 30.0, 64.0, 82.0, 116.0]);
    assert_eq!((read["outages"][2]["name"].as_str(), warnings(&read)), (Some("Minor (2)"), String::new()));
    assert_eq!(outages(&listed("unit,duration,every\nB,4,59\n").inspect()), ["B 4 1..56", "B 4 60..115"]);
    let fixed = listed("unit,start,end,every\nB,2026-12-07,2026-12-13,52 weeks\n");
    assert_eq!(outages(&fixed.inspect()), ["B 1 49..49", "B 1 101..101"]);
    assert_says(&listed("unit,duration,every\nB,4,3\n").refusal(), &["column every", "before it has ended"]);
}

#[test]
fn the_last_version_counts_even_where_it_takes_the_unit_away() {
    let units = "unit,capacity_mw,State,From\nA,400,In,13/02/2019\nA,300,In,02/03/2012\nB,90,In,01/01/2001\nB,90,Out,01/01/2020\n";
    let read = system(4, units).setting("[units]\nlatest_by = \"From\"\nkeep.State = \"In\"").inspect();
    assert_eq!(figures(&read, "units", "capacity_mw"), [400.0]);
    assert_says(&system(4, units).setting("[units]\nlatest_by = \"Form\"").refusal(), &["no heading \"Form\""]);
}

#[test]
fn sets_in_one_cell_share_their_seasonal_rating_and_must_agree_with_a_count() {
    let units = "unit,capacity_mw,Winter capacity\nA,2 × 100 MW + 200,440\nB,330 x 1,\n";
    let read = system(4, units).setting("[seasons]\nwinter = \"01-01..01-10\"").inspect();
    assert_eq!(figures(&read, "units", "capacity_mw"), [100.0, 100.0, 200.0, 330.0]);
    assert_eq!(figures(&read, "periods", "capacity_mw")[..2], [770.0, 730.0]);
    assert_says(&system(4, "unit,capacity_mw,count\nA,2 x 200,3\n").refusal(), &["lists 2 sets"]);
}

#[test]
fn units_is_a_count_only_beside_names_that_do_not_repeat() {
    let read = |rows: &str| system(4, &format!("Station,Units,capacity_mw\n{rows}")).inspect();
    assert_eq!(read("Moor,3,100\nHill,2,50\n")["capacity_mw"], 400.0);
    assert_eq!(read("Moor,1,200\nMoor,2,200\nHill,1,50\n")["capacity_mw"], 450.0);
}
