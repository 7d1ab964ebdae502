//! One document under two clients, with searches that end late: nothing accepted is lost, and no answer outlives its question.

use std::collections::BTreeMap;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Value, json};

use crate::server::{Answer, Server};

const SYSTEM: &str = "unit21";
const SMALL: &str = "tests/fixtures/small";

/// A search that ends only when it is stopped, and then has a schedule to offer.
pub fn endless() -> Value {
    json!({ "objective": "reserve", "method": "anneal", "time_limit": 3600, "iterations": 1u64 << 40 })
}

/// All that the user has made of a system.
fn draft(state: &Value) -> Value {
    ["edition", "scenario", "search", "starts", "pins"].iter().map(|&key| (key, state[key].clone())).collect()
}

/// What a run's verdict depends on.
fn question(state: &Value) -> Value {
    json!([state["edition"], state["scenario"], state["search"]["objective"]])
}

/// What the document must be, kept by the rules alone.
struct Model {
    draft: Value,
    earlier: Vec<Value>,
    later: Vec<Value>,
    /// The draft that the running search began from.
    asked: Option<Value>,
    /// By number, the question of each run, and its schedule where it gave the draft one.
    runs: BTreeMap<u64, (Value, Option<Value>)>,
}

struct Trial {
    server: Server,
    rng: Xoshiro256PlusPlus,
    model: Model,
    /// The state that each client last saw.
    seen: [Value; 2],
    counts: BTreeMap<&'static str, usize>,
}

impl Model {
    fn step(&mut self, draft: Value) {
        if draft != self.draft {
            self.earlier.push(std::mem::replace(&mut self.draft, draft));
            self.later.clear();
        }
    }

    /// The draft with these fields.
    fn with(&self, change: &Value) -> Value {
        let mut draft = self.draft.clone();
        change.as_object().unwrap().iter().for_each(|(key, value)| draft[key] = value.clone());
        draft
    }
}

impl Trial {
    fn count(&mut self, what: &'static str) {
        *self.counts.entry(what).or_default() += 1;
    }

    /// Sends a client's command against the revision that it saw. `None` where that is refused.
    fn send(&mut self, client: usize, method: &str, route: &str, body: &Value) -> Option<Value> {
        let (seen, present) = (self.seen[client]["revision"].clone(), self.server.state()["revision"].clone());
        let route = format!("systems/1{route}?revision={seen}");
        let answer: Answer = self.server.send(method, &route, "application/json", body.to_string().as_bytes());
        if seen != present {
            answer.refuses(409, "has changed meanwhile");
            self.count("stale");
            self.seen[client] = self.server.state();
            return None;
        }
        assert!(answer.status < 500, "{}", answer.text());
        let state = (answer.status < 300).then(|| answer.json())?;
        self.seen[client] = state.clone();
        Some(state)
    }

    fn change(&mut self, client: usize) {
        let seen = self.seen[client].clone();
        let outages = seen["starts"].as_array().unwrap().len();
        let (outage, mut changed) = (self.rng.random_range(0..outages), seen.clone());
        let key = ["starts", "pins", "scenario", "search"][self.rng.random_range(0..4)];
        match key {
            "starts" => changed["starts"][outage] = json!(self.rng.random_range(1..30)),
            "pins" => changed["pins"] = if self.rng.random() { json!([outage]) } else { json!([]) },
            "scenario" => changed["scenario"]["crew"] = json!(f64::from(self.rng.random_range(30..33))),
            _ => changed["search"] = json!({ "objective": (["risk", "energy"][outage % 2]) }),
        }
        let change = json!({ key: changed[key] });
        if self.send(client, "PATCH", "", &change).is_some() {
            self.model.step(self.model.with(&change));
        }
    }

    fn edit(&mut self, client: usize) {
        // It lies after the unit's window, so that no search can end by proving that there is no schedule.
        let week = self.rng.random_range(45..53).to_string();
        let edit = json!({ "edit": { "add_blackout": { "units": ["1"], "from": week, "to": week } } });
        if let Some(state) = self.send(client, "POST", "/edits", &edit) {
            assert_ne!(state["edition"], self.model.draft["edition"]);
            self.model.step(self.model.with(&json!({ "edition": state["edition"] })));
        }
    }

    fn undo(&mut self, client: usize, forward: bool) {
        if self.send(client, "POST", if forward { "/redo" } else { "/undo" }, &json!({})).is_some() {
            let Model { draft, earlier, later, .. } = &mut self.model;
            let (from, to) = if forward { (later, earlier) } else { (earlier, later) };
            to.push(std::mem::replace(draft, from.pop().expect("a step")));
            self.count("undone");
        }
    }

    /// Starts a search, or ends the one that runs.
    fn search(&mut self, client: usize) {
        let Some(asked) = self.model.asked.take() else {
            if self.send(client, "POST", "/solve", &endless()).is_some() {
                self.model.draft["search"] = endless();
                self.model.asked = Some(self.model.draft.clone());
            }
            return;
        };
        let state = self.server.stop();
        let number = self.model.runs.len() as u64 + 1;
        let is_late = asked != self.model.draft;
        if !is_late {
            self.model.step(self.model.with(&json!({ "starts": state["starts"] })));
        }
        self.count(if is_late { "late" } else { "in time" });
        let shown = (state["run"] == number).then(|| state["starts"].clone());
        self.model.runs.insert(number, (question(&asked), shown));
    }

    fn check(&mut self) {
        let state = self.server.state();
        assert_eq!(draft(&state), self.model.draft);
        assert_eq!(state["can_undo"], !self.model.earlier.is_empty());
        if let Some(number) = state["run"].as_u64() {
            let (asked, starts) = &self.model.runs[&number];
            assert_eq!(*asked, question(&state), "run {number} is shown for another question");
            assert!(starts.as_ref().is_none_or(|starts| *starts == state["starts"]));
            self.count("shown");
        }
        if self.rng.random_ratio(1, 6) {
            let plan = self.server.plan();
            assert_eq!(plan.contains(" data-run=\""), !state["run"].is_null());
            assert!(!state["run"].is_null() || !plan.contains("not proven optimal.</p>"));
        }
    }
}

#[test]
fn no_accepted_change_is_lost_and_no_run_is_shown_for_another_question() {
    let mut counts = BTreeMap::new();
    for seed in 0..3 {
        let folder = tempfile::tempdir().unwrap();
        let args = [SYSTEM, "--crew", "30", "--keep", folder.path().to_str().unwrap()];
        let server = Server::start(&args);
        let system = overhaul::read(SYSTEM).unwrap();
        let earliest = Vec::from_iter(system.outages().iter().map(|outage| outage.earliest));
        let before = draft(&server.state());
        let state = server.change(json!({ "starts": earliest })).is(200).json();
        let model = Model {
            draft: draft(&state),
            earlier: vec![before],
            later: Vec::new(),
            asked: None,
            runs: BTreeMap::new(),
        };
        let rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut trial = Trial { server, rng, model, seen: [state.clone(), state], counts };
        for _ in 0..120 {
            let client = usize::from(trial.rng.random_ratio(1, 4));
            match trial.rng.random_range(0..11) {
                0..3 => trial.change(client),
                3 => trial.edit(client),
                // The first step gave the schedule that the others change.
                4..6 if trial.model.earlier.len() > 1 => trial.undo(client, false),
                6 => trial.undo(client, true),
                _ => trial.search(client),
            }
            trial.check();
        }
        let edits = |plan: String| plan.matches("Added a blackout").count();
        let (last, count) = (trial.server.state(), edits(trial.server.plan()));
        counts = trial.counts;
        drop(trial.server);
        let again = Server::start(&args[3..]);
        for key in ["revision", "scenario", "search", "starts", "pins"] {
            assert_eq!(again.state()[key], last[key], "{key}");
        }
        assert_eq!(edits(again.plan()), count);
    }
    for what in ["stale", "undone", "late", "in time", "shown"] {
        assert!(counts.get(what).is_some_and(|&count| count >= 5), "too little was tried: {counts:?}");
    }
}

#[test]
fn a_late_run_lends_its_schedule_around_an_edit_and_a_pin() {
    let server = Server::start(&[SYSTEM, "--crew", "40"]);
    server.post("systems/1/solve", endless()).is(202);
    while !server.state()["job"]["figures"][0][1].as_str().unwrap().contains(|c: char| c.is_ascii_digit()) {}
    server.edit(json!({ "remove_outage": { "outage": 0 } })).is(200);
    let mut starts = vec![Value::Null; 20];
    starts[1] = json!(7);
    server.change(json!({ "starts": starts, "pins": [1] })).is(200);
    assert_eq!(server.stop()["starts"], json!(starts));
    assert!(server.plan().contains("Run 1 is out of date"));

    let lent = server.change(json!({ "schedule_of": 1 })).is(200).json()["starts"].clone();
    let mut found = server.change(json!({ "run": 1 })).is(200).json()["starts"].as_array().unwrap()[1..].to_vec();
    found[1] = json!(7);
    assert_eq!(lent, json!(found));
}

#[test]
fn a_price_and_a_verdict_are_of_the_objective_that_is_shown() {
    let server = Server::start(&[SMALL]);
    server.solve(json!({}));
    server.change(json!({ "selected": 1 })).is(200);
    server.post("systems/1/prices", json!({})).is(200);
    assert!(server.plan().contains("best plan by failure risk"));
    server.change(json!({ "search": { "objective": "reserve" } })).is(200);
    let plan = server.plan();
    assert!(plan.contains("data-unpriced") && plan.contains("Run 1 is out of date: the objective has changed"));
    server.post("systems/1/prices", json!({})).is(200);
    assert!(server.plan().contains("best plan by uneven reserve"));
}

#[test]
fn a_worse_plan_does_not_replace_a_better_one() {
    let server = Server::start(&[SYSTEM, "--crew", "40"]);
    let best = server.solve(json!({ "objective": "risk" }));
    for iterations in [1, 300] {
        let state = server.solve(json!({ "objective": "risk", "method": "anneal", "iterations": iterations }));
        assert_eq!((&state["starts"], &state["run"]), (&best["starts"], &json!(1)));
        let plan = server.plan();
        assert!(plan.contains(">Optimal<") && plan.contains("found nothing better"));
    }
}

#[test]
fn pins_are_not_blamed_for_a_scenario_that_has_no_schedule() {
    let server = Server::start(&[SMALL]);
    server.solve(json!({}));
    server.change(json!({ "pins": [0], "scenario": { "demand_percent": 300 } })).is(200);
    server.solve(json!({}));
    let plan = server.plan();
    assert!(
        plan.contains(">Infeasible<") && plan.contains("The pins are not the cause") && !plan.contains("data-pins")
    );
    assert!(plan.contains("data-flags"));
}

#[test]
fn a_repair_changes_only_what_it_names() {
    let server = Server::start(&[SMALL, "--crew", "33", "--windows", "+1"]);
    let mut expected = server.state()["scenario"].clone();
    expected["safety_margin"] = json!(0.114);
    assert_eq!(server.change(json!({ "flags": "--margin 11.4%" })).is(200).json()["scenario"], expected);
}

#[test]
fn a_sweep_says_when_it_is_incomplete_or_out_of_date() {
    let server = Server::start(&[SYSTEM, "--crew", "40"]);
    let sweep = |route: &str| server.get(&format!("systems/1/{route}")).is(200).text();
    server.post("systems/1/sweep", json!({ "search": endless(), "demand": [99, 100], "windows": ["given"] })).is(202);
    server.stop();
    assert!(sweep("views/sweep").contains("Incomplete: the sweep was stopped after 0 of 2 scenarios"));

    server.post("systems/1/sweep", json!({ "demand": [100], "windows": ["given"] })).is(202);
    server.finished(1);
    server.change(json!({ "flags": "--demand 101" })).is(200);
    assert!(!sweep("views/sweep").contains("caveat"));
    server.change(json!({ "flags": "--crew 41" })).is(200);
    for route in ["views/sweep", "files/sweep.html"] {
        assert!(sweep(route).contains("Out of date: the scenario has changed"));
    }
}

#[test]
fn downloads_say_what_is_proven_and_what_was_edited_and_have_no_prompts() {
    let server = Server::start(&[SMALL]);
    server.edit(json!({ "add_blackout": { "units": [], "from": "12", "to": "12" } })).is(200);
    let mut starts = server.solve(json!({}))["starts"].clone();
    let book = server.get("systems/1/files/schedule.xlsx").is(200).body;
    let mut book = zip::ZipArchive::new(std::io::Cursor::new(book)).unwrap();
    assert!(std::io::read_to_string(book.by_name("xl/sharedStrings.xml").unwrap()).unwrap().contains("Optimal: risk"));

    server.change(json!({ "flags": "--windows +1" })).is(200);
    assert!(server.plan().contains("Solve to see"));
    for _ in 0..2 {
        let report = server.get("systems/1/files/report.html").is(200).text();
        let body = report.split_once("<body>").unwrap().1.split_once("<script").unwrap().0;
        assert!(body.contains("Added a blackout"));
        for prompt in ["Solve", "Run 1", "run 1", "out of date"] {
            assert!(!body.contains(prompt), "{prompt}");
        }
        starts[0] = json!(12);
        server.change(json!({ "starts": starts })).is(200);
    }
}
