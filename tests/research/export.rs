//! Exported models, solved by other solvers and read back.

use overhaul::{Formulation, Milp, Objective, Period, Relation};

use crate::common::*;
use crate::solvers;

/// Exports both formulations in both formats, and has every solver solve each. The file's optimum must be `optimum`,
/// and its solution must read back as a feasible schedule. Returns the scores of those schedules.
#[track_caller]
fn round_trips(system: &str, scenario: &str, model: &str, optimum: f64) -> Vec<serde_json::Value> {
    let (scratch, solvers, mut scores) = (Scratch::new(), solvers::all(), Vec::new());
    let (lp, mps, solution) = (scratch.path("model.lp"), scratch.path("model.mps"), scratch.path("model.sol"));
    for formulation in Formulation::ALL {
        let line = format!("export {scenario} {model} --formulation {formulation}");
        overhaul(&line, &[system, "--output", &lp, "--output", &mps]).exits(0);
        for (file, (name, solve)) in [&lp, &mps].into_iter().flat_map(|file| solvers.iter().map(move |s| (file, s))) {
            assert_close(solve(file, &solution).expect("a solution"), optimum, (&line, name, file));
            let checked = overhaul(&format!("check --json {scenario}"), &[system, &solution]).exits(0).json();
            scores.push(checked["scores"].clone());
        }
    }
    scores
}

#[track_caller]
fn reaches(system: &str, scenario: &str, objective: Objective, optimum: f64) {
    for scores in round_trips(system, scenario, &format!("--objective {objective}"), sign(objective) * optimum) {
        assert_close(number(&scores[objective.name()]), optimum, objective);
    }
}

#[test]
fn awkward_names_and_a_constant_reach_the_enumerated_optima() {
    reaches(SMALL, "", Objective::Risk, SMALL_RISK);
    reaches(SMALL, "", Objective::Energy, 14_050.506_797);
    reaches(SMALL, "", Objective::Reserve, 497_799.625);
    reaches(SMALL, "", Objective::Delivered, 10_012.714_324);
}

#[test]
fn every_rule_and_names_that_clean_alike_reach_the_enumerated_optima() {
    let scores = feasible_scores(&overhaul::read(EVERY_RULE).unwrap());
    assert!(scores.len() > 20, "only {} schedules", scores.len());
    for objective in [Objective::Risk, Objective::Reserve, Objective::Delivered, Objective::Cost] {
        reaches(EVERY_RULE, "", objective, best(&scores, objective).unwrap());
    }
}

#[test]
fn random_systems_reach_their_enumerated_optima() {
    let (scratch, solvers) = (Scratch::new(), solvers::all());
    for case in (0..60).map(random_case) {
        let linear = Vec::from_iter(case.objectives().filter(|by| !matches!(by, Objective::Lole | Objective::Eue)));
        let turn = case.seed as usize / 3;
        let (objective, formulation) = (linear[turn % linear.len()], Formulation::ALL[case.seed as usize % 2]);
        let milp = Milp::new(&case.system, objective, formulation).unwrap();
        for file in [scratch.write("model.lp", &milp.to_lp()), scratch.write("model.mps", &milp.to_mps())] {
            for (name, solve) in &solvers {
                let found = solve(&file, &scratch.path("model.sol")).map(|cost| sign(objective) * cost);
                let (optimum, what) = (case.optimum(objective), (case.seed, objective, name, &file));
                assert_eq!(found.is_some(), optimum.is_some(), "{what:?}");
                assert_close(found.unwrap_or(0.0), optimum.unwrap_or(0.0), what);
            }
        }
    }
}

#[test]
fn a_scenario_and_a_standing_plan_are_part_of_the_file() {
    let scratch = Scratch::new();
    let plan = scratch.write("plan.csv", "unit,start\nSüd 1,1\nSüd 2,1\nNord (GuD),9\n1A,9\ne1,12\nWasser,5\n");
    for (scenario, objective) in [
        ("--demand 97 --margin 2% --crew 18 --windows +2".into(), Objective::Risk),
        (format!("--plan {plan}"), Objective::Deviation),
    ] {
        let ours = overhaul(&format!("solve {SMALL} {scenario} --objective {objective} --json"), &[]).exits(0).json();
        assert!(number(&ours["value"]) > 0.0 && !is_close(number(&ours["value"]), SMALL_RISK));
        reaches(SMALL, &scenario, objective, number(&ours["value"]));
    }
}

#[test]
fn the_piecewise_model_reaches_our_approximate_optimum() {
    let model = "--objective energy --piecewise=0.2%";
    for system in [SMALL, EVERY_RULE] {
        let ours = overhaul(&format!("solve {system} {model} --json"), &[]).exits(0).json();
        let (approximate, exact) = (number(&ours["approximate_value"]), number(&ours["value"]));
        assert!(ours["status"] == "optimal" && !is_close(approximate, exact), "{ours}");
        for scores in round_trips(system, "", model, -approximate) {
            assert!((number(&scores["energy"]) / approximate - 1.0).abs() < 0.01);
        }
    }
}

#[test]
fn an_infeasible_model_is_infeasible_to_every_solver_and_reads_back_as_no_schedule() {
    let scratch = Scratch::new();
    let solution = scratch.path("model.sol");
    // No outage of `models/system` reaches week 8, so at 150% its demand row fails and has no terms.
    for (system, scenario) in [("models/system", "--demand 150"), (EVERY_RULE, "--crew 0")] {
        for file in ["model.lp", "model.mps"].map(|name| scratch.path(name)) {
            overhaul(&format!("export {system} {scenario}"), &["--output", &file]).exits(0);
            for (name, solve) in solvers::all() {
                assert_eq!(solve(&file, &solution), None, "{name} on {file}");
                let refusal = overhaul("check", &[system, &solution]).exits(2).stderr;
                assert!(refusal.contains("wrote no schedule"), "{name}: {refusal}");
            }
        }
    }
}

#[test]
fn a_row_of_the_users_is_written_under_its_name() {
    let (system, scratch) = (overhaul::read(EVERY_RULE).unwrap(), Scratch::new());
    let (outage, week) = (system.find_outage("Sud_1", 1).unwrap(), Period::new(6).unwrap());
    let mut milp = Milp::new(&system, Objective::Risk, Formulation::Compact).unwrap();
    milp.add_row("my: rule", [(milp.start(outage, week).unwrap(), 1.0)], Relation::Equal, 1.0).unwrap();
    assert!(milp.to_lp().contains("user_my_rule: x_Sud_1.1.6 = 1"), "{}", milp.to_lp());

    let kept = all_schedules(&system).into_iter().filter(|schedule| schedule.starts()[outage] == week);
    let assessed = kept.map(|schedule| overhaul::check(&system, &schedule).unwrap());
    let scores: Vec<_> = assessed.filter(|found| found.is_feasible()).map(|found| found.scores).collect();
    let file = scratch.write("model.mps", &milp.to_mps());
    for (name, solve) in solvers::all() {
        assert_close(solve(&file, &scratch.path("model.sol")).unwrap(), best(&scores, Objective::Risk).unwrap(), name);
    }
}

#[test]
fn the_command_says_what_is_negated_or_approximate() {
    let scratch = Scratch::new();
    let export = |line: &str| {
        let said = overhaul(&format!("export {line}"), &["--output", &scratch.path("model.lp")]).exits(0).stdout;
        let comments = read(scratch.path("model.lp")).replace("\n\\", "");
        ["negated", "approximate"].map(|word| (said.contains(word), comments.contains(word)))
    };
    let (yes, no) = ((true, true), (false, false));
    assert_eq!(export("unit21"), [no, no]);
    assert_eq!(export("unit21 --objective energy"), [yes, no]);
    assert_eq!(export("unit21 --objective energy --piecewise"), [yes, yes]);
    assert_eq!(export("eskom --objective reserve"), [no, yes]);
}

#[test]
fn what_cannot_be_exported_is_refused_and_leaves_no_file() {
    let scratch = Scratch::new();
    for (line, name, cause) in [
        ("ieee-rts --objective lole", "model.lp", "graph"),
        ("unit21 --piecewise", "model.lp", "energy"),
        ("unit21 --objective cost", "model.lp", "needs"),
        ("unit21", "model.txt", ".lp, .mps"),
    ] {
        let refusal = overhaul(&format!("export {line}"), &["--output", &scratch.path(name)]).exits(2).stderr;
        assert!(refusal.contains(cause), "{line}: {refusal}");
    }
    assert_eq!(names_in(scratch.path("")), [""; 0]);
}
