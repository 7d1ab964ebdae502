//! Small files in the shapes that planners publish, each against its right reading in `expected.json`.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::support::overhaul;
use crate::{Folder, assert_says, fixture, warnings};

fn is_same(got: &Value, right: &Value) -> bool {
    match (got, right) {
        (Value::Array(got), Value::Array(right)) => {
            got.len() == right.len() && got.iter().zip(right).all(|(a, b)| is_same(a, b))
        }
        (Value::Number(got), Value::Number(right)) => (got.as_f64().unwrap() - right.as_f64().unwrap()).abs() < 1e-4,
        _ => got == right,
    }
}

fn check(case: &Path) {
    let mut expected: Value = serde_json::from_slice(&fs::read(case.join("expected.json")).unwrap()).unwrap();
    let system = Some(case.join("system.xlsx")).filter(|book| book.exists()).unwrap_or(case.into());
    let run = overhaul(&["inspect", system.to_str().unwrap(), "--json"]);
    // A refusal with these words will do too; `hints` follows its cure.
    let or_refused = expected.as_object_mut().unwrap().remove("or_refused").filter(|_| run.code != 0);
    let expected = or_refused.map_or(expected, |words| json!({ "refused": words }));
    for (name, right) in expected.as_object().unwrap() {
        let words = || Vec::from_iter(right.as_array().unwrap().iter().map(|word| word.as_str().unwrap()));
        if name == "refused" {
            return assert_says(&run.exits(2).stderr, &words());
        }
        let read = run.json();
        let list = |name: &str| read[name].as_array().unwrap().iter();
        let got = match name.as_str() {
            "unread" => {
                assert_says(&read["unread"].to_string(), &words());
                continue;
            }
            "warns" => {
                assert_says(&warnings(&read), &words());
                continue;
            }
            "units" | "periods" => json!(list(name).count()),
            "capacity_mw" => read[name].clone(),
            "forced_outage_rate" | "age" => list("units").map(|unit| unit[name].clone()).collect(),
            "outages" => {
                let mut all =
                    Vec::from_iter(list(name).map(|o| json!([o["unit"], o["duration"], o["earliest"], o["latest"]])));
                all.sort_by_key(|o| (o[0].to_string(), o[1].as_u64(), o[2].as_u64()));
                all.into()
            }
            _ => {
                list("periods").take(right.as_array().unwrap().len()).map(|p| p[format!("{name}_mw")].clone()).collect()
            }
        };
        assert!(is_same(&got, right), "{}: {name} is {got}, and not {right}", case.display());
    }
}

#[test]
fn each_case_has_its_right_reading() {
    let cases = Vec::from_iter(fs::read_dir(fixture("readings")).unwrap().map(|case| case.unwrap().path()));
    assert!(cases.len() >= 49);
    cases.iter().for_each(|case| check(case));
}

#[test]
fn every_command_opens_with_what_it_read() {
    let folder = Folder::new();
    let summary = "3 units, 4 040.5 MW; 2 outages; 6 weeks from 4 Jan 2027; peak 2 010.5 MW\n";
    for line in ["solve . -o plan.csv", "check . plan.csv", "export . -o model.lp", "fit . --json", "inspect . --json"]
    {
        assert!(folder.run(line).exits(0).stderr.starts_with(summary), "{line}");
    }
    assert!(folder.run("inspect .").exits(0).stdout.starts_with(summary));
}

#[test]
fn strict_stops_at_whatever_is_not_read_until_it_is_ignored() {
    let folder = Folder::new().with("embargoes.csv", "from,to\n1,2\n");
    let folder = folder.with("demand.csv", crate::DEMAND.replace('\n', ",cold\n"));
    assert_says(&folder.run("solve .").exits(0).stderr, &["embargoes.csv", "\"cold\""]);
    let run = folder.run("solve . --strict --quiet --output plan.json").exits(2);
    assert_says(&run.stderr, &["embargoes.csv", "2 warnings, and --strict allows none"]);
    assert!(run.stdout.is_empty() && !folder.path("plan.json").exists());

    let folder = folder.setting("ignore = [\"embargoes.csv\"]\n[demand]\nignore = [\"cold\"]");
    folder.run("solve . --strict").exits(0);
    let unread = json!([{ "file": "./embargoes.csv" }, { "file": "./demand.csv", "column": "cold" }]);
    assert_eq!(folder.inspect()["unread"], unread);
}

#[test]
fn a_schedule_that_the_command_names_is_no_unread_file() {
    let folder = Folder::new();
    for line in ["solve . -o plan.csv", "solve . -o plan.csv", "check . plan.csv", "solve . --plan plan.csv"] {
        folder.run(&format!("{line} --strict")).exits(0);
    }
    assert_says(&folder.run("solve . --strict").exits(2).stderr, &["plan.csv"]);
}

#[test]
fn an_empty_load_is_no_demand_of_zero() {
    for load in ["", "period,load_mw\n", "time,load_mw\n"] {
        assert_says(&Folder::new().without("demand.csv").with("load.csv", load).refusal(), &["load.csv"]);
    }
    assert_says(&warnings(&Folder::new().with("outages.csv", "").inspect()), &["outages.csv: the file is empty"]);
}
