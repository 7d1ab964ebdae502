//! What each start costs, against enumeration.

use std::time::Duration;

use overhaul::{Method, Objective, Options, Sense, Settings, StartOption, Status, options};

use crate::oracle::{CORPUS, Case, Scorer, Verdict, broken_rules, close, ensure, for_all, numbers};
use crate::routes::{by, by_annealing, milp_routes};
use crate::sample::{cases, lot, one_objective};

/// Holds each cell against enumeration, and returns how many are not proven.
fn honest(case: &Case, objective: Objective, outages: &[usize], settings: &Settings) -> Verdict<usize> {
    let found = options(&case.system, objective, outages, settings).map_err(|error| error.to_string())?;
    let asked = if outages.is_empty() { (0..case.fleet.jobs.len()).collect() } else { outages.to_vec() };
    ensure(found.outages.iter().map(|row| row.outage).eq(asked), || "other outages are listed".into())?;
    let mut open = 0;
    for row in &found.outages {
        let mut possible = case.feasible.iter().map(|starts| starts[row.outage]);
        let is_listed = |start| row.starts.iter().any(|cell| cell.start.number() == start);
        ensure(possible.all(is_listed), || format!("a start of outage {} is not listed", row.outage))?;
        for cell in &row.starts {
            true_cell(case, &found, row.outage, cell)
                .map_err(|complaint| format!("{objective}, outage {}: {complaint} in {cell:?}", row.outage))?;
            open += usize::from(!matches!(cell.status, Status::Optimal | Status::Infeasible));
        }
    }
    let plan = found.outcome.value.filter(|_| found.outcome.status == Status::Optimal);
    ensure(plan.is_none_or(|value| close(value, case.optimum(objective).unwrap(), 1e-6)), || "not the optimum".into())?;
    Ok(open)
}

fn true_cell(case: &Case, found: &Options, outage: usize, cell: &StartOption) -> Verdict {
    let (objective, start) = (found.outcome.objective, cell.start.number());
    let best = case.ranking(objective).find(|(_, starts)| starts[outage] == start).map(|(value, _)| value);
    let schedule = found.schedule(cell).map(|schedule| numbers(&schedule));
    let has_one = matches!(cell.status, Status::Optimal | Status::Feasible);
    ensure(schedule.is_some() == has_one && cell.value.is_some() == has_one, || "wrong status".into())?;
    if let Some((starts, value)) = schedule.zip(cell.value) {
        ensure(starts[outage] == start && broken_rules(&case.fleet, &starts).is_empty(), || {
            format!("{starts:?} is no plan")
        })?;
        ensure(close(value, Scorer::new(&case.fleet).score(objective, &starts), 1e-9), || "wrong value".into())?;
    }
    if let Some(rule) = cell.reason {
        // With every other outage past the horizon, only this one can break a limit.
        let mut alone = vec![10 * case.fleet.horizon(); case.fleet.jobs.len()];
        alone[outage] = start;
        ensure(broken_rules(&case.fleet, &alone).iter().any(|&(broken, _)| broken == rule), || "wrong reason".into())?;
        ensure(cell.status == Status::Infeasible, || "a possible start has a reason".into())?;
    }
    let Some(best) = best else { return Ok(()) };
    let holds = |bound: f64| close(bound, best, 1e-6) || (bound < best) == (objective.sense() == Sense::Minimise);
    ensure(cell.status != Status::Infeasible && cell.bound.is_none_or(holds), || format!("a plan has {best}"))?;
    ensure(cell.status != Status::Optimal || close(cell.value.unwrap(), best, 1e-6), || format!("the best is {best}"))
}

fn proven(case: &Case, objective: Objective, outages: &[usize], settings: &Settings) -> Verdict {
    let open = honest(case, objective, outages, settings)?;
    ensure(open == 0, || format!("{objective}: {open} starts are not proven"))
}

#[test]
fn every_start_is_proven_as_enumeration_has_it() {
    let mut settings = by(Method::Auto);
    for_all(&*CORPUS, |case| {
        settings.threads = Some(1 + lot(case, "threads", 2));
        proven(case, one_objective(case, &settings), &[], &settings)
    });
}

#[test]
fn one_outage_by_each_other_exact_method() {
    for settings in milp_routes().into_iter().take(2).chain([by(Method::Graph)]) {
        let outage = |case: &Case| lot(case, "outage", case.fleet.jobs.len());
        for_all(cases(&settings), |case| proven(case, one_objective(case, &settings), &[outage(case)], &settings));
    }
}

#[test]
fn a_search_that_proves_little_claims_nothing_false() {
    let mut hurried = by(Method::Auto);
    hurried.time_limit = Some(Duration::from_micros(300));
    for settings in [by_annealing(30), hurried] {
        let mut open = 0;
        for_all(cases(&settings), |case| {
            honest(case, one_objective(case, &settings), &[], &settings).map(|n| open += n)
        });
        assert!(open > 0, "every start was proven, so nothing was tested");
    }
}
