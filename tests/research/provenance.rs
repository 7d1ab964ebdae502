//! Every result says which version, arguments and files gave it.

use std::process::Command;

use serde_json::{Value, json};

use crate::common::*;
use crate::support::run;

fn sha256(path: &str) -> String {
    run(Command::new("sha256sum").arg(path)).exits(0).stdout[..64].into()
}

#[test]
fn every_document_lists_its_files_and_no_folder() {
    let scratch = Scratch::new();
    let (system, model) = (scratch.edited(SMALL, "Wasser", "Wasser"), scratch.path("model.lp"));
    let plan = scratch.path("plan.csv");
    overhaul("solve", &[&system, "--output", &plan]).exits(0);
    let units = json!({ "file": "units.csv", "sha256": sha256(&format!("{system}/units.csv")) });
    for (line, more, has_search) in [
        ("solve --seed 7 --threads 2", &["--plan", &plan][..], true),
        ("options --unit Wasser --seed 7 --threads 2", &["--start", &plan], true),
        ("sweep --demand 100,101,102 --seed 7 --threads 2", &[], true),
        ("tradeoff --objectives risk,energy --points 2 --seed 7 --threads 2", &[], true),
        ("check", &[&plan], false),
        ("export", &["--output", &model], false),
        ("inspect", &[], false),
        ("fit", &[], false),
    ] {
        let found = overhaul(line, &[&[&system, "--json"], more].concat()).exits(0).json()["provenance"].take();
        assert_eq!(found["version"], env!("CARGO_PKG_VERSION"), "{line}");
        let words = line.split(' ').chain(["system", "--json"]);
        assert!(list(&found["arguments"]).starts_with(&Vec::from_iter(words.map(Value::from))), "{found}");
        assert!(list(&found["inputs"]).contains(&units), "{line}: {found}");
        let has_plan = list(&found["inputs"]).contains(&json!({ "file": "plan.csv", "sha256": sha256(&plan) }));
        assert_eq!(has_plan, more.contains(&plan.as_str()), "{line}: {found}");
        assert_eq!(
            json!([found["seed"], found["threads"]]),
            if has_search { json!([7, 2]) } else { json!([null, null]) }
        );
        assert!(!found.to_string().contains('/'), "{line}: {found}");
    }
    let log = "data/logged/log.csv";
    let found = overhaul("rates --json", &[log]).exits(0).json()["provenance"].take();
    assert_eq!(
        (&found["inputs"], &found["arguments"][0]),
        (&json!([{ "file": log, "sha256": sha256(log) }]), &json!("rates"))
    );
}

#[test]
fn workbooks_and_reports_have_it_too_with_the_solver_and_its_version() {
    use calamine::Reader;
    let scratch = Scratch::new();
    let [book, page, sweep] = ["plan.xlsx", "<b>plan.html", "sweep.html"].map(|name| scratch.path(name));
    let found = overhaul("solve --json --solver glpk", &[SMALL, "-o", &book, "-o", &page]).exits(0).json();
    overhaul("sweep --solver glpk", &[SMALL, "-o", &sweep]).exits(0);
    let version = overhaul::Solver::Glpk.version().unwrap();
    assert_eq!(found["provenance"]["solver"], json!({ "name": "glpk", "version": version }));
    let summary = calamine::open_workbook_auto(&book).unwrap().worksheet_range("Summary").unwrap();
    let cells = String::from_iter(summary.cells().map(|(_, _, cell)| cell.to_string()));
    for text in [cells, read(&page), read(&sweep)] {
        assert!(text.contains(&sha256(&format!("{SMALL}/units.csv"))) && text.contains(&format!("glpk {version}")));
    }
    assert!(!read(&page).contains("<b>plan"));
}

#[test]
fn a_sweep_does_not_go_on_from_other_files() {
    let scratch = Scratch::new();
    let sweep = |system: &str| {
        overhaul("sweep --demand 100,101", &[system, "--output", &scratch.path("study")]).exits(0).stderr
    };
    sweep(SMALL);
    let said = sweep(&scratch.edited(SMALL, "crew = 16", "crew = 16 # as agreed"));
    assert!(said.contains("have changed, so 2 saved scenarios") && !said.contains("Reusing"), "{said}");
}
