//! The study of the annealer's parameters, held against single solves.

use serde_json::Value;

use crate::common::*;

/// With its crew, unit21 needs longer runs than a test has time for.
const SYSTEM: &str = "unit21 --crew 40";
const SEARCH: &str = "--method anneal --iterations 4000 --epoch 20";
const STUDY: &str = "sweep unit21 --crew 40 --method anneal --iterations 4000 --epoch 20 --seed 1:5";
const NAMES: [&str; 5] = ["severity", "acceptance", "cooling", "reheating", "epoch"];

fn parameters(of: &Value) -> [f64; 5] {
    NAMES.map(|name| number(&of[name]))
}

fn values(document: &Value) -> Vec<Option<f64>> {
    list(&document["results"]).iter().map(|run| run["value"].as_f64()).collect()
}

#[test]
fn each_run_is_a_solve_of_its_own_and_each_setting_has_the_quartiles_of_its_runs() {
    let document = overhaul(STUDY, &["--cooling", "0.5:0.9:0.4", "--json"]).exits(0).json();
    let (settings, runs) = (list(&document["settings"]), list(&document["results"]));
    assert_eq!((settings.len(), runs.len()), (2, 10));
    let optimum = number(&overhaul(&format!("solve {SYSTEM} --json"), &[]).exits(0).json()["value"]);
    assert_ne!(values(&document)[..5], values(&document)[5..], "the settings must differ");
    for (setting, runs) in settings.iter().zip(runs.chunks(5)) {
        let mut distances = Vec::new();
        for run in runs {
            let flags = format!("--cooling {} --seed {}", run["cooling"], run["seed"]);
            let solve = format!("solve {SYSTEM} {SEARCH} --threads 1 --json {flags}");
            let alone = overhaul(&solve, &[]).json();
            assert_eq!((&alone["value"], parameters(run)), (&run["value"], parameters(setting)));
            distances.extend(alone["value"].as_f64().map(|value| 100.0 * (value / optimum - 1.0)));
        }
        distances.sort_by(f64::total_cmp);
        assert_eq!((&setting["no_schedule"], &setting["proven"]), (&0.into(), &true.into()));
        assert!(distances[4] > distances[0], "the seeds must differ");
        for (part, expected) in ["min", "q1", "median", "q3", "max"].into_iter().zip(distances) {
            assert!(
                (number(&setting[format!("distance_percent_{part}")]) - expected).abs() < 1e-4,
                "{part}: {setting}"
            );
        }
    }
}

#[test]
fn the_second_phase_starts_from_the_best_of_the_first_however_the_study_is_shared() {
    let scratch = Scratch::new();
    let (line, folder) = (format!("{STUDY} --two-phase --severity 0.1,3 --acceptance 0.3,0.6"), scratch.path("study"));
    let line = format!("{line} --cooling 0.5,0.7,0.9 --reheating 0.75");
    let plain = overhaul(&line, &["--json"]).exits(0).json();
    let (first, second) = list(&plain["settings"]).split_at(4);
    let rank = |of: &&Value| (number(&of["no_schedule"]), number(&of["distance_percent_mean"]));
    let best = first.iter().min_by(|a, b| rank(a).partial_cmp(&rank(b)).unwrap()).unwrap();
    assert!(best["best"] == true && first.iter().all(|setting| setting["cooling"] == 0.7));
    let expected = [0.5, 0.7, 0.9].map(|cooling| [parameters(best)[0], parameters(best)[1], cooling, 0.75, 20.0]);
    assert_eq!(Vec::from_iter(second.iter().map(parameters)), expected);

    let shard = |part| overhaul(&line, &["--output", &folder, "--shard", part, "--threads", "1"]).exits(0).stderr;
    assert!(shard("1/2").contains("run the shards again"));
    assert_eq!((names_in(format!("{folder}/results")).len(), names_in(&folder).len()), (10, 1));
    ["2/2", "1/2"].into_iter().for_each(|part| drop(shard(part)));
    let last = overhaul(&line, &["--output", &folder, "--json"]).exits(0);
    assert!(last.stderr.contains("Reusing 35 of 35 runs"), "{}", last.stderr);
    assert_eq!(values(&last.json()), values(&plain));
    assert_eq!(table(format!("{folder}/summary.csv")).len(), 7);
    let chart = read(format!("{folder}/chart.svg"));
    roxmltree::Document::parse(&chart).unwrap();
    assert!(chart.contains("Phase 1, by severity") && chart.contains("cooling 0.5: median"), "{chart}");
}

#[test]
fn runs_that_find_no_schedule_are_counted() {
    let document = overhaul(STUDY, &["--demand", "107", "--json"]).exits(0).json();
    let setting = &document["settings"][0];
    assert_eq!((&setting["no_schedule"], &setting["distance_percent_median"]), (&5.into(), &Value::Null));
}

#[test]
fn a_study_that_cannot_run_is_refused_and_single_values_make_none() {
    for (flags, cause) in [
        ("--seed 1:3", "--method anneal"),
        ("--method anneal --cooling 0.9,1.5", "cooling is 1.5"),
        ("--method anneal --seed 3:1", "range"),
        ("--method anneal --two-phase --seed 1:1000", "52000 runs"),
    ] {
        let said = overhaul(&format!("sweep unit21 {flags}"), &[]).exits(2).stderr;
        assert!(said.contains(cause), "{flags}: {said}");
    }
    let plain = overhaul("sweep unit21 --seed 18446744073709551615 --cooling 0.8 --json", &[]).exits(0).json();
    assert_eq!(plain["results"][0]["status"], "optimal");
}
