//! The breakpoint fit, against the published tables and against exhaustive search.

use overhaul::{Error, Objective, Settings, fit};
use rand::RngExt;

use crate::common::*;
use crate::oracle::dice;

#[test]
fn the_benchmark_systems_have_their_known_breakpoints_and_errors() {
    for system in ["unit21", "ieee-rts"] {
        let document = overhaul("fit --json", &[system]).exits(0).json();
        let (fits, expected) = (list(&document["fits"]), table(format!("data/{system}/expected/breakpoints.csv")));
        assert_eq!(fits.len(), expected.len());
        for (fit, row) in fits.iter().zip(expected) {
            let breakpoints: Vec<_> = list(&fit["breakpoints"]).iter().map(ToString::to_string).collect();
            assert_eq!(fit["unit"], row["unit"]);
            assert_eq!(breakpoints.join(" "), row["breakpoints"], "{system}, unit {}", row["unit"]);
            assert_eq!(format!("{:.6}", number(&fit["error"])), row["error"], "{system}, unit {}", row["unit"]);
        }
    }
}

#[test]
fn every_curve_of_eskom_is_fitted_within_the_tolerance() {
    let document = overhaul("fit eskom --json", &[]).exits(0).json();
    assert_eq!(list(&document["fits"]).len(), 131);
    assert!(list(&document["fits"]).iter().all(|fit| number(&fit["error"]) < 0.005));
}

/// The residuals of the least-squares line, from the normal equations.
fn residuals(samples: &[(f64, f64)]) -> Vec<f64> {
    let sum = |term: fn(f64, f64) -> f64| samples.iter().map(|&(x, y)| term(x, y)).sum::<f64>();
    let (n, x, y) = (samples.len() as f64, sum(|x, _| x), sum(|_, y| y));
    let slope = (n * sum(|x, y| x * y) - x * y) / (n * sum(|x, _| x * x) - x * x);
    samples.iter().map(|sample| sample.1 - (y - slope * x) / n - slope * sample.0).collect()
}

/// Every split into segments of three samples or more: the breakpoints, and all the residuals.
fn splits(samples: &[(f64, f64)]) -> Vec<(Vec<f64>, Vec<f64>)> {
    let mut all = vec![(Vec::new(), residuals(samples))];
    for (head, tail) in (3..=samples.len() - 3).map(|length| samples.split_at(length)) {
        let join = |(breakpoints, rest): (Vec<f64>, Vec<f64>)| {
            ([vec![head[head.len() - 1].0], breakpoints].concat(), [residuals(head), rest].concat())
        };
        all.extend(splits(tail).into_iter().map(join));
    }
    all
}

#[test]
fn short_random_curves_are_fitted_as_by_exhaustive_search() {
    let mut segments_seen = std::collections::BTreeSet::new();
    for seed in 0..400 {
        let (mut random, mut at) = (dice(seed), (0.0, 3.0));
        let (length, tolerance) = (random.random_range(3..=24), 10f64.powf(random.random_range(-2.5..-0.3)));
        let mut step = |_| {
            at = (at.0 + random.random_range(0.5..2.0), at.1 + random.random_range(-2.0..2.0));
            at
        };
        let samples: Vec<(f64, f64)> = (0..length).map(&mut step).collect();

        let (all, total) = (splits(&samples), samples.iter().map(|(_, y)| y.abs()).sum::<f64>());
        let squares = |residuals: &[f64]| residuals.iter().map(|r| r * r).sum::<f64>();
        let best_of_each_size = (0..length / 3).map(|size| {
            let same_size = all.iter().filter(|split| split.0.len() == size);
            let (breakpoints, residuals) = same_size.min_by(|a, b| squares(&a.1).total_cmp(&squares(&b.1))).unwrap();
            (breakpoints, residuals.iter().map(|r| r.abs()).sum::<f64>() / total)
        });
        let closest = best_of_each_size.clone().min_by(|a, b| a.1.total_cmp(&b.1));
        let (breakpoints, error) = best_of_each_size.clone().find(|split| split.1 < tolerance).or(closest).unwrap();

        let found = fit(&samples, tolerance).unwrap();
        assert_eq!(&found.breakpoints, breakpoints, "seed {seed}");
        assert_close(found.error, error, seed);
        segments_seen.insert(breakpoints.len() + 1);
    }
    assert!(segments_seen.len() >= 7, "{segments_seen:?}");
}

#[test]
fn knots_lie_on_each_segments_line() {
    let samples = [(1.0, 1.0), (2.0, 2.0), (3.0, 3.0), (4.0, 9.0), (5.0, 8.0), (6.0, 7.0)];
    assert_eq!(fit(&samples, 0.01).unwrap().knots, [(1.0, 1.0), (3.0, 3.0), (6.0, 7.0)]);
    assert_eq!(fit(&samples[..2], 0.01).unwrap().knots, samples[..2]);
    assert_eq!(fit(&samples[..1], 0.01).unwrap().knots, samples[..1]);
    assert_eq!(fit(&samples.map(|(x, _)| (x, 0.0)), 0.01).unwrap().error, 0.0);
}

#[test]
fn unsound_samples_and_tolerances_are_refused() {
    let sound = [(1.0, 1.0), (2.0, 4.0)];
    let samples: [&[_]; 4] = [&[], &[(1.0, f64::NAN)], &[(f64::INFINITY, 1.0)], &[(1.0, 1.0), (1.0, 2.0)]];
    let results = [samples.map(|samples| fit(samples, 0.01)), [0.0, -1.0, 2.0, f64::NAN].map(|t| fit(&sound, t))];
    assert!(results.iter().flatten().all(|result| matches!(result, Err(Error::Request(_)))), "{results:?}");
}

#[test]
fn a_piecewise_solve_gives_the_best_schedule_through_the_printed_knots() {
    let (system, mut settings) = (overhaul::read("models/system").unwrap(), Settings::default());
    let document = overhaul("fit models/system --tolerance 1% --json", &[]).exits(0).json();
    let through_knots = |(fit, start): (&serde_json::Value, &overhaul::Period)| {
        let knots: Vec<_> = list(&fit["knots"]).iter().map(|knot| (number(&knot[0]), number(&knot[1]))).collect();
        let k = start.number() as f64;
        let [(x0, y0), (x1, y1)] = knots.windows(2).find(|pair| k <= pair[1].0).unwrap()[..] else { unreachable!() };
        y0 + (y1 - y0) * (k - x0) / (x1 - x0)
    };
    let mut schedules = all_schedules(&system);
    schedules.retain(|schedule| overhaul::check(&system, schedule).unwrap().is_feasible());
    let values = schedules.iter().map(|s| list(&document["fits"]).iter().zip(s.starts()).map(through_knots).sum());

    settings.piecewise = Some(0.01);
    let outcome = overhaul::solve(&system, Objective::Energy, &settings).unwrap();
    assert_close(outcome.approximate_value.unwrap(), values.reduce(f64::max).unwrap(), "the approximation");
    assert_eq!(
        outcome.value,
        overhaul::check(&system, &outcome.schedule.unwrap()).unwrap().scores.get(Objective::Energy)
    );
}

#[test]
fn units_and_outages_are_chosen_by_name() {
    let chosen = |name: &str| {
        let document = overhaul("fit --json", &[EVERY_RULE, "--unit", name]).exits(0).json();
        Vec::from_iter(list(&document["fits"]).iter().map(|fit| number(&fit["outage"])))
    };
    assert_eq!(chosen("Süd 1"), [1.0, 2.0]);
    assert_eq!(chosen("Süd 1#2"), [2.0]);
    assert_eq!(chosen("Sud-1#1"), [1.0]);
    for (name, cause) in [("Idle", "has no outage"), ("Idel", "did you mean \"Idle\""), ("Süd 1#3", "no unit")] {
        let refusal = overhaul("fit", &[EVERY_RULE, "--unit", name]).exits(2).stderr;
        assert!(refusal.contains(cause), "{refusal}");
    }
}

#[test]
fn a_name_stays_one_cell_of_text_in_the_table() {
    let scratch = Scratch::new();
    let (system, file) = (scratch.edited(SMALL, "Wasser", "\"=SUM(1,2)\""), scratch.path("fit.csv"));
    overhaul("fit", &[&system, "--output", &file]).exits(0);
    let row = &table(&file)[5];
    assert_eq!((row["unit"].as_str(), row["outage"].as_str()), ("'=SUM(1,2)", "1"));
}
