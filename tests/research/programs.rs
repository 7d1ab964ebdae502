//! Solvers that run as programs of their own: real ones, and ones that misbehave.

use std::process::Stdio;

use overhaul::{Formulation, Milp, Objective, Relation, Solver, Status};
use serde_json::Value;

use crate::common::*;
use crate::support::{command, run};

/// The least risk of IEEE-RTS with its windows as given. With wider ones it is no more.
const RTS_RISK: f64 = 57.886081;
const CBC: &str = "cbc {model} seconds {seconds} solve solution {solution}";

/// GLPK, and SCIP where it is installed.
fn programs() -> Vec<Solver> {
    require("glpsol");
    if !Solver::Scip.is_available() {
        eprintln!("skipped for SCIP: there is no scip on the PATH");
    }
    [Solver::Glpk, Solver::Scip].into_iter().filter(|solver| solver.is_available()).collect()
}

/// Solves with a temporary folder of its own, and holds that no file and no process of the run is left.
#[track_caller]
fn solve(line: &str, more: &[&str]) -> Value {
    let scratch = Scratch::new();
    let arguments = [&["solve", "--json"], &Vec::from_iter(line.split(' '))[..], more].concat();
    let ran = run(command(&arguments).env("TMPDIR", scratch.path("")));
    assert!([0, 3].contains(&ran.code), "{ran:?}");
    assert_nothing_is_left(&scratch);
    ran.json()
}

#[track_caller]
fn assert_nothing_is_left(scratch: &Scratch) {
    assert_eq!(names_in(scratch.path("")), [""; 0]);
    // A process that was killed may take a moment to go. Its environment is empty once it has.
    let has_ours = |process: &String| {
        let environment = std::fs::read(format!("/proc/{process}/environ")).unwrap_or_default();
        String::from_utf8_lossy(&environment).contains(&scratch.path(""))
    };
    let is_gone = |_| {
        std::thread::sleep(std::time::Duration::from_millis(5));
        !names_in("/proc").iter().any(has_ours)
    };
    assert!((0..400).any(is_gone), "a process is left");
}

#[test]
fn each_program_agrees_with_enumeration() {
    use Objective::{Cost, Delivered, Energy, Reserve, Risk};
    let mut statuses = Vec::new();
    for (seed, solver) in (0..12).flat_map(|seed| programs().into_iter().map(move |solver| (seed, solver))) {
        let (system, mut settings) = (random_case(seed).system, quiet());
        let (scores, objective) =
            (feasible_scores(&system), [Risk, Energy, Reserve, Delivered, Cost][seed as usize % 5]);
        settings.solver = Some(solver);
        let outcome = overhaul::solve(&system, objective, &settings).unwrap();
        match best(&scores, objective) {
            Some(best) => assert_close(outcome.value.unwrap(), best, (seed, solver)),
            None => assert_eq!(outcome.value, None),
        }
        let is_of_the_system =
            |warning: &String| warning.starts_with("the plan keeps") || warning.contains("preferred start");
        assert!(outcome.warnings.iter().all(is_of_the_system), "{seed} {solver}: {outcome:?}");
        statuses.push(outcome.status);
    }
    assert!(statuses.iter().all(|status| matches!(status, Status::Optimal | Status::Infeasible)), "{statuses:?}");
}

#[test]
fn each_program_and_a_command_prove_the_optimum_or_that_there_is_none() {
    let named = programs().into_iter().map(|solver| ["--solver", solver.name()]);
    for flags in named.chain([CBC, "glpsol --lp {model} --output {solution}"].map(|line| ["--solver-command", line])) {
        for objective in ["risk", "energy"] {
            let line = format!("{SMALL} --objective {objective}");
            let (found, ours) = (solve(&line, &flags), solve(&line, &[]));
            assert_eq!((&found["status"], &found["warnings"]), (&ours["status"], &ours["warnings"]), "{flags:?}");
            assert_close(number(&found["value"]), number(&ours["value"]), flags);
        }
        assert_eq!(solve(&format!("{SMALL} --demand 108"), &flags)["status"], "infeasible", "{flags:?}");
    }
}

#[test]
fn a_program_that_runs_out_of_time_claims_no_more_than_is_true() {
    for solver in programs() {
        let found = solve("ieee-rts --windows relaxed --time-limit 2 --solver", &[solver.name()]);
        assert_eq!((&found["status"], &found["stop"]), (&"feasible".into(), &"time_limit".into()), "{found}");
        assert!(found["bound"].as_f64().is_none_or(|bound| bound < number(&found["value"]).min(RTS_RISK)), "{found}");
    }
}

#[test]
fn a_gap_of_the_users_own_proves_nothing() {
    let options =
        [("glpk", "mipgap=0.5"), ("scip", "limits/gap=0.5"), ("highs", "mip_rel_gap=0.5"), ("cbc", "ratio=0.5")];
    for (solver, option) in options.into_iter().filter(|(solver, _)| solver.parse::<Solver>().unwrap().is_available()) {
        let found = solve("ieee-rts --time-limit 60 --solver", &[solver, "--solver-option", option]);
        assert!(found["status"] == "feasible" && found["stop"] == "converged", "{solver}: {found}");
    }
}

#[test]
fn a_program_that_misbehaves_is_named_and_the_schedule_in_hand_is_kept() {
    let writes = |text: &str| format!("sh -c 'printf \"{text}\" > $0' {{solution}}");
    let claims = |value: &str| {
        format!("sh -c 'cbc $0 solve solution $1; sed -i \"1s/value .*/value {value}/\" $1' {{model}} {{solution}}")
    };
    for (line, said) in [
        ("true".into(), "true wrote no solution"),
        ("false".into(), "exit status: 1"),
        ("sh -c 'echo no licence; kill -KILL $$'".into(), "SIGKILL"),
        ("sh -c 'echo Error: no licence; echo Goodbye'".into(), "said: Error: no licence"),
        ("sleep 30".into(), "sleep was ended at the time limit"),
        ("sh -c 'trap \"\" INT; sleep 30 & sleep 30'".into(), "sh was ended at the time limit"),
        (writes("rubbish"), "no format of solution"),
        (writes("Optimal - objective value 0"), "breaks a `window` row"),
        (writes("x_Wasser.1.5 0.5"), "x_Wasser.1.5 cannot be 0.5"),
        (writes("x_Wasser.1.5 NaN"), "is no number"),
        (writes("Infeasible - objective value 0"), "a checked schedule beats"),
        (claims("1e9"), "where its own values give"),
        ("sh -c 'cbc $0 solve solution $1 > /dev/null; awk \"NR > 1 {print \\$2, \\$3}\" $1 > $1~; mv $1~ $1' {model} {solution}".into(), "gave no proof"),
    ] {
        let limit = if line.contains("sleep") { "3" } else { "30" };
        let found = solve(SMALL, &["--time-limit", limit, "--solver-command", &line]);
        assert_eq!(found["status"], "feasible", "{line}: {found}");
        assert!(found["warnings"].to_string().contains(said), "{line}: {}", found["warnings"]);
    }
}

/// The added row refuses the schedule of local search, so none is in hand to refute the claim.
#[test]
fn a_programs_word_that_there_is_no_schedule_is_not_enough() {
    let system = overhaul::read(SMALL).unwrap();
    // The row allows only a schedule that is poor by risk, so that local search has none in hand to refute the program.
    let late = overhaul::solve(&system, Objective::Energy, &quiet()).unwrap().schedule.unwrap();
    let mut milp = Milp::new(&system, Objective::Risk, Formulation::Compact).unwrap();
    let own = late.starts().iter().enumerate().map(|(outage, &start)| (milp.start(outage, start).unwrap(), 1.0));
    milp.add_row("late", Vec::from_iter(own), Relation::AtLeast, late.starts().len() as f64).unwrap();
    let mut settings = quiet();
    settings.solver_command = Some("sh -c 'printf \"Infeasible - objective value 0\" > $0' {solution}".into());
    let (doubted, plain) = (milp.solve(&settings).unwrap(), milp.solve(&quiet()).unwrap());
    assert_eq!((doubted.status, doubted.value), (Status::Optimal, plain.value));
}

#[test]
fn ctrl_c_ends_the_program_and_its_children() {
    let (scratch, marks) = (Scratch::new(), Scratch::new());
    let line = format!("sh -c 'sleep 300 & touch {}; wait'", marks.path("running"));
    let mut overhaul = command(&["solve", SMALL, "--json", "--time-limit", "none", "--solver-command", &line]);
    let mut child = overhaul.env("TMPDIR", scratch.path("")).stdout(Stdio::piped()).spawn().unwrap();
    while names_in(marks.path("")).is_empty() && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    run(std::process::Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())])).exits(0);
    let found: Value = serde_json::from_slice(&child.wait_with_output().unwrap().stdout).unwrap();
    assert!(found["status"] == "feasible" && found["stop"] == "interrupted", "{found}");
    assert_nothing_is_left(&scratch);
}

#[test]
fn sweeps_and_tradeoffs_take_a_program() {
    for line in ["sweep --objective risk,reserve --demand 100,108", "tradeoff --objectives risk,energy --points 3"] {
        let results =
            |more: &[&str]| overhaul(&format!("{line} {SMALL} --json"), more).exits(0).json()["results"].take();
        let (theirs, ours) = (results(&["--solver", "glpk"]), results(&[]));
        assert_eq!(list(&theirs).len(), list(&ours).len(), "{line}");
        for (theirs, ours) in list(&theirs).iter().zip(list(&ours)) {
            assert_eq!(theirs["status"], ours["status"], "{line}");
            assert_close(theirs["value"].as_f64().unwrap_or(0.0), ours["value"].as_f64().unwrap_or(0.0), line);
        }
    }
}

#[test]
fn what_cannot_run_is_refused_before_the_search() {
    for (flags, cause) in [
        (&["--solver", "scip"][..], "no program `scip` on the PATH"),
        (&["--solver-command", "no-such-solver {model}"], "no such program"),
        (&["--solver-command", "'open"], "quote"),
        (&["--solver-command", "/bin/true", "--solver", "microlp"], "expected one solver"),
        (&["--solver-command", "/bin/true", "--method", "graph"], "milp method"),
        (&["--solver-option", "presolve"], "KEY=VALUE"),
        (&["--solver", "microlp", "--solver-option", "presolve=off"], "it takes none"),
        (&["--solver", "highs", "--solver-option", "speed=11"], "speed=11"),
        (&["--solver", "highs", "--solver-option", "objective_bound=3"], "proofs would not hold"),
    ] {
        let said = run(command(&[&["solve", SMALL], flags].concat()).env("PATH", "")).exits(2).stderr;
        assert!(said.contains(cause), "{flags:?}: {said}");
    }
}

#[test]
fn the_list_of_solvers_says_which_were_found() {
    let listed = |path: &str| run(command(&["solvers", "--json"]).env("PATH", path)).exits(0).json()["solvers"].take();
    let entry =
        |path: &str, name: &str| list(&listed(path)).iter().find(|entry| entry["solver"] == name).unwrap().clone();
    let (found, missing) = (entry(&std::env::var("PATH").unwrap(), "glpk"), entry("", "glpk"));
    let said = run(std::process::Command::new("glpsol").arg("--version")).stdout;
    assert!(found["found"] == true && said.lines().next().unwrap().ends_with(found["version"].as_str().unwrap()));
    assert!(missing["found"] == false && missing["version"].is_null(), "{missing}");
    assert!(read("Cargo.toml").contains(&format!("\nmicrolp = {}", entry("", "microlp")["version"])));
}
