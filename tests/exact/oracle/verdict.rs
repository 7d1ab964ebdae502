//! Holds an outcome against the truth, and reports the smallest fleet on which they differ.

use std::panic::{AssertUnwindSafe, catch_unwind};

use overhaul::{Objective, Outcome, Settings, Status, Stop, solve};

use crate::routes::route_name;

use super::case::sign;
use super::{Case, Scorer, broken_rules};

pub type Verdict<T = ()> = Result<T, String>;

/// The relative gap within which the library may say `optimal`.
const PROOF: f64 = 1e-6;

pub fn close(a: f64, b: f64, relative: f64) -> bool {
    (a - b).abs() <= relative * a.abs().max(b.abs()) + 1e-9
}

pub fn ensure(holds: bool, complaint: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(complaint()) }
}

/// Runs the test on every case, even after one has failed.
#[track_caller]
pub fn for_all<'a>(cases: impl IntoIterator<Item = &'a Case>, mut test: impl FnMut(&Case) -> Verdict) {
    let (mut count, mut failures) = (0, Vec::new());
    for case in cases {
        count += 1;
        let verdict = catch_unwind(AssertUnwindSafe(|| test(case))).unwrap_or(Err("it panicked".into()));
        failures.extend(verdict.err().map(|complaint| (case, complaint)));
    }
    assert!(count > 0, "there was no case to test");
    if let Some((case, complaint)) = failures.iter().min_by_key(|(case, _)| (case.fleet.jobs.len(), case.feasible.len())) {
        let seeds: Vec<_> = failures.iter().map(|(case, _)| case.seed).collect();
        panic!("of {count} cases, these fail: {seeds:?}\nthe smallest is {}: {complaint}\n{:?}", case.seed, case.fleet);
    }
}

/// Solves, and requires every claim of the outcome to be true. It need not claim much.
pub fn honest(case: &Case, objective: Objective, settings: &Settings) -> Verdict<Outcome> {
    let route = route_name(settings);
    let outcome = solve(&case.system, objective, settings).map_err(|error| format!("{objective}, {route}: {error}"))?;
    match claims(case, objective, &outcome) {
        Ok(()) => Ok(outcome),
        Err(complaint) => {
            let Outcome { status, stop, value, bound, schedule, .. } = outcome;
            let best = case.ranking(objective).next();
            Err(format!(
                "{objective}, {route}: {complaint}; got {status}, {stop}, value {value:?}, bound {bound:?}, {schedule:?}; the best is {best:?}"
            ))
        }
    }
}

/// Solves, and requires a true proof of the optimum or of infeasibility.
pub fn proven(case: &Case, objective: Objective, settings: &Settings) -> Verdict<Outcome> {
    let outcome = honest(case, objective, settings)?;
    let Outcome { status, stop, value, bound, .. } = outcome;
    ensure(matches!(status, Status::Optimal | Status::Infeasible) && stop == Stop::Proven, || {
        format!("{objective}, {}: no proof; got {status}, {stop}, {value:?}, bound {bound:?}", route_name(settings))
    })?;
    Ok(outcome)
}

fn claims(case: &Case, objective: Objective, outcome: &Outcome) -> Verdict {
    let require = |holds: bool, complaint: &str| ensure(holds, || complaint.into());
    let optimum = case.optimum(objective);
    if let (Some(bound), Some(optimum)) = (outcome.bound, optimum) {
        let valid = sign(objective) * (optimum - bound) >= 0.0 || close(bound, optimum, PROOF);
        require(valid, "the bound cuts off the optimum")?;
    }
    require(outcome.status != Status::Infeasible || optimum.is_none(), "a schedule exists")?;
    let found = matches!(outcome.status, Status::Optimal | Status::Feasible);
    require(outcome.schedule.is_some() == found && outcome.value.is_some() == found, "the status does not fit")?;
    let (Some(schedule), Some(value)) = (&outcome.schedule, outcome.value) else { return Ok(()) };

    let starts: Vec<_> = schedule.starts().iter().map(|start| start.number()).collect();
    require(broken_rules(&case.fleet, &starts).is_empty(), "the schedule breaks a rule")?;
    require(close(value, Scorer::new(&case.fleet).score(objective, &starts), 1e-9), "the value is not the schedule's")?;
    if let Some(bound) = outcome.bound.filter(|_| value.abs() > 1e-6) {
        let gap = (value - bound).abs() / value.abs();
        require(outcome.gap.is_some_and(|given| close(given, gap, 1e-9)), "the gap does not fit value and bound")?;
    }
    if outcome.status == Status::Optimal {
        require(optimum.is_some_and(|optimum| close(value, optimum, PROOF)), "a better schedule exists")?;
        require(outcome.bound.is_some_and(|bound| close(value, bound, PROOF)), "the bound does not prove it")?;
    }
    Ok(())
}
