//! A coordinator's desk: decisions on requests, and the edits that add to them.

use std::fs;

use serde_json::{Value, json};

use crate::editing::by_hand;
use crate::server::{Answer, Server};

/// One unit may be out at a time. Boiler and Valves cannot both run, and Turbine must wait for whichever does.
const DESK: &str = "tests/fixtures/desk";
const BOILER: usize = 0;
const TURBINE: usize = 1;
const VALVES: usize = 2;
const SURVEY: usize = 3;

impl Server {
    fn ask(&self, decision: Value) -> Answer {
        self.post("systems/1/decide", decision)
    }

    /// Makes a decision, and returns the starts that follow from it.
    fn decide(&self, decision: Value) -> Value {
        self.ask(decision).is(202);
        self.finished(1)["starts"].clone()
    }

    fn requests(&self) -> String {
        self.get("systems/1/views/requests").is(200).text()
    }
}

#[test]
fn a_decision_is_held_and_the_rest_is_planned_again() {
    let server = Server::start(&[DESK]);
    let first = server.solve(json!({}))["starts"].clone();
    assert_eq!(first, json!([1, 8, null, 22, 26]));
    let view = server.requests();
    assert!(view.contains("5 requests: 3 granted as asked, 1 moved and 1 declined.") && view.contains("One at a time"));

    assert_eq!(server.decide(json!({ "accept": { "outage": VALVES } })), json!([null, 10, 5, 22, 26]));
    assert!(server.requests().contains("Ash (Boiler) is declined; Birch (Turbine) starts 2 days later"));
    assert_eq!(server.post("systems/1/undo", json!({})).is(200).json()["starts"], first);
    assert_eq!(server.state()["pins"], json!([]));

    assert_eq!(server.decide(json!({ "decline": { "outage": TURBINE } })), json!([1, null, null, 22, 26]));
    assert_eq!(
        server.decide(json!({ "move": { "outage": VALVES, "start": "2027-03-12" } })),
        json!([1, null, 12, 22, 26])
    );
    assert!(server.plan().contains("to start from day 5 (2027-03-05) to day 12"));
    // Around Valves, Turbine has no room.
    assert_eq!(server.decide(json!({ "release": { "outage": TURBINE } })), json!([1, null, 12, 22, 26]));
    assert_eq!(server.decide(json!({ "release": { "outage": VALVES } }))[VALVES], Value::Null);

    let before = server.state();
    server.ask(json!({ "decline": { "outage": SURVEY } })).refuses(422, "must run");
    server.ask(json!({ "move": { "outage": BOILER, "start": "28" } })).refuses(422, "outside its window");
    server.ask(json!({ "accept": { "outage": 9 } })).refuses(422, "no outage at position 9");
    assert_eq!(server.state(), before);
}

#[test]
fn requests_caps_and_holidays_give_the_system_that_the_same_rows_give() {
    let server = Server::start(&[DESK]);
    let form = json!({
        "name": "Pumps", "duration": "2", "preferred_start": "2027-03-02", "latest": "20", "priority": "4",
        "kind": "optional", "overrun_chance": "20%", "overrun": "15%",
    });
    server.edit(json!({ "add_outage": { "unit": "Birch", "form": form } })).is(200);
    let form = json!({ "duration": "1", "kind": "optional", "lost_mw": "5" });
    server.edit(json!({ "add_outage": { "unit": "Spur", "form": form } })).is(200);
    server.edit(json!({ "change_outage": { "outage": 2, "form": { "duration": "6" } } })).is(200);
    let cap =
        json!({ "name": "North", "of": "starts", "per": "week", "limit": "1", "units": ["Birch", "Ash"], "to": "21" });
    server.edit(json!({ "add_cap": cap })).is(200);
    server.edit(json!({ "add_holiday": { "units": [], "from": "2027-03-26", "to": "2027-03-27" } })).is(200);
    let expected = by_hand(DESK, |name, text| match name {
        "outages.csv" => {
            let rows = text.replace("Birch,7", "Birch,6") + "Pumps,Birch,2,2,1,20,4,yes,0.2,15%\n";
            rows.replace('\n', ",\n").replacen(",\n", ",lost_mw\n", 1) + ",Spur,1,,,,,yes,,,5\n"
        }
        "caps.csv" => text + "North,Ash Birch,1,21,starts,week,1\n",
        "blackouts.csv" => text + ",26,27,starts\n",
        _ => text,
    });
    assert_eq!(server.system(), expected);

    let cap = json!({ "name": "Late", "of": "mw", "per": "all", "limit": "-1" });
    server.edit(json!({ "add_cap": cap })).refuses(422, "limit");
    server.edit(json!({ "change_outage": { "outage": 0, "form": { "overrun": "2" } } })).refuses(422, "go together");
}

#[test]
fn a_confidence_draws_buffers_and_the_report_gives_each_answer() {
    let server = Server::start(&[DESK]);
    server.solve(json!({}));
    let plan = server.plan();
    // Turbine ends on day 14, and Survey begins on day 22.
    assert!(
        plan.contains("span slack\" style=\"--at:14;--len:7\"")
            && !plan.contains("span buffer")
            && plan.contains("bar tie")
    );
    server.change(json!({ "scenario": { "confidence": 0.9 } })).is(200);
    // 0.3 × exp(−k / 2) is below 0.1 from k = 3.
    assert!(server.plan().contains("span buffer\" style=\"--at:14;--len:3\""));
    let report = server.get("systems/1/files/report.html").is(200).text();
    let brief = report.split_once("id=\"brief\"").unwrap().1.split_once("class=\"card timeline").unwrap().0;
    assert!(
        ["Valves", "Turbine", "One at a time"].iter().all(|words| brief.contains(words)) && !brief.contains("Survey")
    );
    assert!(report.contains("room for more (MW)"));
}

/// A server on a system of one unit with these rows, and another that keeps the demand met.
fn with_outages(rows: &str) -> (Server, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let demand = String::from_iter((1..=12).map(|week| format!("{week},{}\n", if week < 3 { 10 } else { 50 })));
    for (name, text) in [
        ("units.csv", "unit,capacity_mw\nA,100\nB,100\n".into()),
        ("outages.csv", format!("unit,duration,earliest,latest,latest_end,min_spacing\n{rows}")),
        ("demand.csv", format!("period,demand_mw\n{demand}")),
        ("system.toml", "start_date = 2027-01-04".into()),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    (Server::start(&[folder.path().to_str().unwrap()]), folder)
}

fn change(server: &Server, outage: usize, form: Value) -> Answer {
    server.edit(json!({ "change_outage": { "outage": outage, "form": form } }))
}

#[test]
fn an_outage_that_gets_longer_keeps_its_latest_end() {
    let (server, _folder) = with_outages("A,2,3,,2027-03-03,\n");
    let last_end = || server.system().outages().iter().map(|outage| outage.end(outage.latest).number()).max();
    for duration in ["4", "1", "6"] {
        change(&server, 0, json!({ "duration": duration })).is(200);
        assert_eq!(last_end(), Some(8));
    }
    change(&server, 0, json!({ "duration": "7" })).refuses(422, "must end by week 8");
    server.upload(&[("system.xlsx", &server.get("systems/1/files/system.xlsx").is(200).body)]).is(201);
    let longer = json!({ "edit": { "change_outage": { "outage": 0, "form": { "duration": "7" } } } });
    server.post("systems/2/edits", longer).refuses(422, "must end by week 8");
    change(&server, 0, json!({ "duration": "7", "latest_end": "" })).is(200);
}

#[test]
fn a_spacing_outlives_a_change_of_window_and_its_loss_is_said() {
    let (server, _folder) = with_outages("A,1,3,4,,\nA,1,6,9,,2\n");
    change(&server, 1, json!({ "earliest": "1", "latest": "2" })).is(200);
    change(&server, 1, json!({ "latest": "9" })).is(200);
    assert_eq!(server.system().outages()[1].min_spacing, 2);
    server.edit(json!({ "remove_outage": { "outage": 0 } })).is(200);
    assert!(server.plan().contains("and the least spacing that counted from it"));
}

#[test]
fn a_new_outage_may_fall_on_either_side_of_its_units_other() {
    let (server, _folder) = with_outages("A,1,5,6,,\n");
    server.edit(json!({ "add_outage": { "unit": "A", "form": { "duration": "2" } } })).is(200);
    assert_eq!(server.solve(json!({}))["starts"][1], 1);
    server.change(json!({ "starts": [5, 10] })).is(200);
    assert!(server.plan().contains(">Feasible<"));
}

#[test]
fn an_outage_that_began_on_monday_stays_on_wednesday() {
    let (server, _folder) = with_outages("A,2,1,9,,\n");
    server.change(json!({ "starts": [4] })).is(200);
    server.edit(json!({ "set_today": { "today": "2027-01-27" } })).is(200);
    server.edit(json!({ "add_blackout": { "units": [], "from": "4", "to": "4" } })).is(200);
    assert_eq!(server.solve(json!({ "objective": "reserve" }))["starts"], json!([4]));
}
