//! What every build must do, whichever solvers it has. `scripts/test-pure.sh` runs this on the one with only microlp.

use crate::{Desk, support};

const SOLVERS: [(&str, bool); 3] =
    [("highs", cfg!(feature = "highs")), ("cbc", cfg!(feature = "cbc")), ("microlp", true)];

fn value(desk: &Desk, flags: &str) -> (String, f64) {
    let document = desk.run(&format!("solve fleet --json {flags}")).exits(0).json();
    (document["status"].as_str().unwrap().into(), document["value"].as_f64().unwrap())
}

#[test]
fn every_method_and_built_solver_agrees_with_the_graph_search_and_a_missing_solver_is_named() {
    let desk = Desk::new();
    for objective in ["risk", "delivered", "reserve", "failures"] {
        let (_, optimum) = value(&desk, &format!("--objective {objective} --method graph"));
        let built = SOLVERS.iter().filter(|(_, is_built)| *is_built).map(|(name, _)| format!("--solver {name}"));
        for flags in built.chain(["--method auto".into(), "--method milp".into()]) {
            let (status, found) = value(&desk, &format!("--objective {objective} {flags}"));
            assert!(status == "optimal" && (found - optimum).abs() <= 1e-6 * optimum.abs(), "{objective} {flags}");
        }
    }
    for (name, _) in SOLVERS.iter().filter(|(_, is_built)| !is_built) {
        let said = support::run(desk.command(&format!("solve fleet --solver {name}")).env("PATH", "")).exits(2).stderr;
        assert!(said.contains(&format!("this build has no {name}")), "{said}");
    }
}

#[test]
fn cbc_serves_whether_it_is_built_in_or_a_program() {
    let desk = Desk::new();
    assert_eq!(value(&desk, "--solver cbc"), value(&desk, "--method graph"));
}

#[test]
fn a_published_optimum_is_proven_and_a_lack_of_schedules_explained() {
    let desk = Desk::new();
    let document = desk.run("solve unit21 --json").exits(0).json();
    assert!(document["status"] == "optimal" && (document["value"].as_f64().unwrap() - 43.529425).abs() < 1e-6);
    let said = desk.run("solve fleet --demand 120").exits(3).stdout;
    assert!(said.contains("North"), "{said}");
}
