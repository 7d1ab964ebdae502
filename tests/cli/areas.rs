//! What the reports say of areas and of the cost of production, on a grid small enough to work out by hand.

use calamine::{Data, Reader, Xlsx};
use serde_json::json;

use crate::{Desk, shows};

/// Town needs 120, 90 and 60 MW, and the tie brings 50. Hill needs 20 MW, and has all the cheap plant.
fn desk() -> Desk {
    let desk = Desk::new();
    std::fs::remove_file(desk.0.path().join("fleet/demand.csv")).unwrap();
    let units = "Works,Town,60,1,50,0\nDam,Hill,100,1,10,0\nMill,Town,45,,80,0\nWeir,Hill,100,,20,0\n";
    desk.write("fleet/units.csv", &format!("unit,area,capacity_mw,duration,marginal_cost,forced_outage_rate\n{units}"));
    let load = "1,Town,120,0\n2,Town,90,0\n3,Town,60,0\n1,Hill,20,0\n2,Hill,20,60\n3,Hill,20,0\n";
    desk.write("fleet/load.csv", &format!("period,area,load_mw,renewable_mw\n{load}"));
    desk.write("fleet/ties.csv", "from,to,capacity_mw\nHill,Town,50\n");
    desk
}

/// Works goes in week 3, where Mill makes its 10 MW for 30 more. Dam goes in week 2, when wind leaves it only 10 MW.
#[test]
fn the_document_has_each_areas_margin_and_each_outages_own_cost() {
    let result = desk().run("solve fleet --objective production --json").exits(0).json();
    let row = |at: usize| ["unit", "area", "start", "own_cost"].map(|key| result["schedule"][at][key].clone());
    assert_eq!(json!([row(0), row(1)]), json!([["Works", "Town", 3, 50_400.0], ["Dam", "Hill", 2, 16_800.0]]));
    let no_outage = 168.0 * ((700.0 + 3000.0 + 800.0) + (100.0 + 2000.0) + (700.0 + 500.0));
    let figures = ["value", "extra_cost", "extra_gap"].map(|key| result[key].as_f64().unwrap());
    assert_eq!(figures, [no_outage + 67_200.0, 67_200.0, 0.0]);

    let area = |name: &str| result["areas"].as_array().unwrap().iter().find(|area| area["area"] == name).unwrap();
    assert_eq!(area("Town")["spare_mw"], json!([35.0, 65.0, 35.0]));
    assert_eq!(area("Hill")["spare_mw"], json!([165.0, 155.0, 165.0]));
    assert_eq!(result["least_margin"], json!({"period": 1, "spare_mw": 35.0, "above_demand": null, "areas": ["Town"]}));
}

#[test]
fn the_terminal_groups_outages_by_area_and_says_which_objectives_ignore_the_ties() {
    let text = desk().run("solve fleet --objective production").exits(0).stdout;
    shows(&text, &["extra cost of 67 200", "Own cost", "Town\n Works 60 3 3", "Hill\n Dam 100 2 2", "Town 105 1 35"]);
    assert!(!text.contains("The objective"), "{text}");
    shows(&desk().run("solve fleet --objective reserve").exits(0).stdout, &["reserve sees the system as one"]);
}

#[test]
fn a_short_area_is_the_least_margin_though_the_system_has_plenty() {
    let desk = desk();
    desk.write("plan.csv", "unit,start\nWorks,1\nDam,2\n");
    let text = desk.run("check fleet plan.csv --output plan.html").exits(3).stdout.replace('\n', " ");
    shows(&text, &["25 MW short of what is required in area Town", "from Hill to Town (50 MW) is full"]);
    let page = desk.read("plan.html");
    let panel = |area: &str| page.split(&format!("<h3>Margin of {area} (MW)")).nth(1).unwrap().split("</svg>").next();
    assert_eq!(["Town", "Hill"].map(|area| panel(area).unwrap().contains("class=\"excess\"")), [true, false]);
    shows(&page, &[">Town</h3>", ">Hill</h3>", "Adds 16 800 to the cost of production"]);
}

#[test]
fn the_workbook_has_the_same_figures_and_reads_back() {
    let desk = desk();
    desk.run("solve fleet --objective production --output plan.xlsx").exits(0);
    let mut book: Xlsx<_> = calamine::open_workbook(desk.0.path().join("plan.xlsx")).unwrap();
    let mut column = |sheet: &str, heading: &str| {
        let range = book.worksheet_range(sheet).unwrap();
        let at = range.rows().next().unwrap().iter().position(|cell| cell == heading).unwrap();
        let mut cells = Vec::from_iter(range.rows().skip(1).map(|row| &row[at]).map(Data::to_string));
        cells.sort();
        cells
    };
    assert_eq!(column("Schedule", "own_cost"), ["16800", "50400"]);
    assert_eq!(column("Periods", "spare_mw_Town"), ["35", "35", "65"]);
    assert_eq!(column("Areas", "least_spare_mw"), ["155", "35"]);
    let checked = desk.run("check fleet plan.xlsx --json").exits(0).json();
    assert_eq!((&checked["extra_cost"], &checked["warnings"]), (&json!(67_200.0), &json!([])));
}

#[test]
fn production_needs_a_marginal_cost_of_every_unit_and_none_below_zero() {
    let desk = desk();
    let units = desk.read("fleet/units.csv");
    for (cost, words) in [("", ["marginal_cost", "\"Mill\""]), ("-5", ["marginal_cost", "negative"])] {
        desk.write("fleet/units.csv", &units.replace(",80,", &format!(",{cost},")));
        shows(&desk.run("solve fleet --objective production").exits(2).stderr.replace('\n', " "), &words);
    }
}
