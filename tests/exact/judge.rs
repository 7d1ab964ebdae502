//! Holds each claim of an outcome against enumeration.

use overhaul::{Method, Objective, Outcome, Sense, Settings, Status, Stop, solve};

use crate::oracle::{Case, Scorer, Verdict, broken_rules, close, ensure, for_all, numbers};
use crate::routes::{by, by_annealing, milp_routes, route_name};
use crate::sample::{lot, objectives};

/// Solves the case, and requires that nothing in the outcome is false.
pub fn honest(case: &Case, objective: Objective, settings: &Settings) -> Verdict<Outcome> {
    judge(case, objective, settings, |_| Ok(()))
}

/// As [`honest`], and it must prove the optimum, or that there is none.
pub fn proven(case: &Case, objective: Objective, settings: &Settings) -> Verdict<Outcome> {
    judge(case, objective, settings, |outcome| ensure(outcome.stop == Stop::Proven, || "there is no proof".into()))
}

fn judge(case: &Case, objective: Objective, settings: &Settings, more: fn(&Outcome) -> Verdict) -> Verdict<Outcome> {
    let title = format!("{objective} by {}", route_name(settings));
    let outcome = solve(&case.system, objective, settings).map_err(|error| format!("{title}: {error}"))?;
    let Outcome { status, stop, value, bound, gap, .. } = outcome;
    true_schedule(case, &outcome).and(true_claims(case, &outcome)).and(more(&outcome)).map_err(|complaint| {
        let said = format!("{status}, {stop}, value {value:?}, bound {bound:?}, gap {gap:?}");
        format!("{title}: {complaint}. It says {said}; the best is {:?}", case.best(objective))
    })?;
    Ok(outcome)
}

fn true_schedule(case: &Case, outcome: &Outcome) -> Verdict {
    let has_one = matches!(outcome.status, Status::Optimal | Status::Feasible);
    ensure(outcome.schedule.is_some() == has_one && outcome.value.is_some() == has_one, || "wrong status".into())?;
    let Some((starts, value)) = outcome.schedule.as_ref().map(numbers).zip(outcome.value) else { return Ok(()) };
    let broken = broken_rules(&case.fleet_for(outcome.objective), &starts);
    ensure(broken.is_empty(), || format!("{starts:?} breaks {broken:?}"))?;
    let least = case.best(outcome.objective).map(|(_, best)| case.fleet.declines(best));
    let declines_least = Some(case.fleet.declines(&starts)) == least;
    ensure(declines_least || outcome.bound.is_none(), || format!("{starts:?} declines more than {least:?}"))?;
    let score = Scorer::new(&case.fleet).score(outcome.objective, &starts);
    ensure(close(value, score, 1e-9), || format!("{starts:?} scores {score}"))
}

fn true_claims(case: &Case, outcome: &Outcome) -> Verdict {
    let &Outcome { objective, status, stop, value, bound, gap, .. } = outcome;
    let says_proven = matches!(status, Status::Optimal | Status::Infeasible);
    ensure(says_proven == (stop == Stop::Proven), || "the status and the reason to stop differ".into())?;
    let Some((optimum, _)) = case.best(objective) else { return Ok(()) };
    ensure(status != Status::Infeasible, || "there is a schedule".into())?;
    if let Some(bound) = bound {
        let is_beyond = if objective.sense() == Sense::Minimise { bound <= optimum } else { bound >= optimum };
        ensure(is_beyond || close(bound, optimum, 1e-6), || "the bound cuts off the optimum".into())?;
    }
    if let Some((value, bound)) = value.zip(bound).filter(|&(value, _)| value.abs() > 1e-6) {
        let expected = ((value - bound) / value).abs();
        ensure(gap.is_some_and(|gap| close(gap, expected, 1e-6)), || format!("the gap is {expected}"))?;
    }
    let reached = value.is_some_and(|value| close(value, optimum, 1e-6)) && gap.is_some_and(|gap| gap <= 1e-6);
    ensure(status != Status::Optimal || reached, || "that is not the optimum".into())
}

/// Every objective of every case, by `auto`, by the graph search and by one of the MILP's routes.
pub fn exact_methods_prove(cases: &[Case]) {
    let milps = milp_routes();
    for_all(cases, |case| {
        for settings in [&by(Method::Auto), &by(Method::Graph), &milps[lot(case, "solver", milps.len())]] {
            objectives(case, settings)
                .into_iter()
                .try_for_each(|objective| proven(case, objective, settings).map(drop))?;
        }
        Ok(())
    });
}

/// With so many moves, annealing claims nothing false, and finds nine optima in ten.
pub fn annealing_mostly_finds(cases: &[Case], moves: u64) {
    let (mut solvable, mut best) = (0, 0);
    for_all(cases, |case| {
        for objective in case.objectives() {
            let value = honest(case, objective, &by_annealing(moves))?.value;
            solvable += usize::from(!case.feasible.is_empty());
            best += usize::from(value.zip(case.optimum(objective)).is_some_and(|(a, b)| close(a, b, 1e-6)));
        }
        Ok(())
    });
    assert!(solvable > 300 && 100 * best >= 90 * solvable, "the optimum in {best} of {solvable} runs");
}
