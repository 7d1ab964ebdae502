//! A second objective, against enumeration.

use overhaul::{Method, Objective, OutageRequest, Sense, Settings, Status, System, Unit, solve};

use crate::oracle::{CORPUS, Case, Scorer, Verdict, broken_rules, close, ensure, for_all, numbers};
use crate::routes::{by, by_annealing, milp_routes};
use crate::sample::{cases, lot, objectives};

/// Solves by one objective and then another, and returns whether the second made a difference and was proven.
fn honest(case: &Case, [first, second]: [Objective; 2], settings: &Settings) -> Verdict<(bool, bool)> {
    let mut settings = settings.clone();
    settings.then = Some(second);
    let outcome = solve(&case.system, first, &settings).map_err(|error| error.to_string())?;
    let (then, mut scorer) = (outcome.then.unwrap(), Scorer::new(&case.fleet));
    let Some(starts) = outcome.schedule.as_ref().map(numbers) else {
        return Ok((false, then.status == Status::Infeasible && case.feasible.is_empty()));
    };
    let (value, said) = (outcome.value.unwrap(), format!("{first} then {second}: {:?} and {then:?}", outcome.value));
    let scores = close(value, scorer.score(first, &starts), 1e-9)
        && close(then.value.unwrap(), scorer.score(second, &starts), 1e-9);
    ensure(scores && broken_rules(&case.fleet, &starts).is_empty(), || format!("{said} are not of {starts:?}"))?;
    let is_best = (value - case.optimum(first).unwrap()).abs() <= 2e-9 * value.abs() + 1e-12;
    ensure(outcome.status != Status::Optimal || is_best, || format!("{said}: the first is not at its best"))?;

    let cost = |objective: Objective, value: f64| if objective.sense() == Sense::Minimise { value } else { -value };
    let ties =
        case.ranking(first).take_while(|&(other, _)| cost(first, other) <= cost(first, value) + 1e-12 * value.abs());
    let costs: Vec<_> = ties.map(|(_, starts)| cost(second, scorer.score(second, starts))).collect();
    let least = costs.iter().copied().fold(f64::INFINITY, f64::min);
    let reaches = |figure: f64| cost(second, figure) <= least || close(cost(second, figure), least, 1e-6);
    ensure(then.bound.is_none_or(reaches), || format!("{said}: a tie costs {least}"))?;
    ensure(then.status != Status::Optimal || reaches(then.value.unwrap()), || format!("{said}: a tie costs {least}"))?;
    let matters = costs.iter().any(|&other| !close(other, least, 1e-6));
    Ok((matters, outcome.status == Status::Optimal && then.status == Status::Optimal))
}

/// Each objective of the case as the first, with one other.
fn pairs(case: &Case, settings: &Settings) -> Vec<[Objective; 2]> {
    let all = objectives(case, settings);
    (0..all.len()).map(|i| [all[i], all[(i + 1 + lot(case, all[i].name(), all.len() - 1)) % all.len()]]).collect()
}

#[test]
fn the_best_tie_is_proven_as_enumeration_has_it() {
    let (settings, mut mattered) = (by(Method::Auto), 0);
    for_all(&*CORPUS, |case| {
        pairs(case, &settings).into_iter().try_for_each(|pair| {
            let (matters, proven) = honest(case, pair, &settings)?;
            mattered += usize::from(matters);
            ensure(proven, || format!("{pair:?} is not proven"))
        })
    });
    assert!(mattered > CORPUS.len() / 2, "the second objective mattered only {mattered} times");
}

#[test]
fn other_methods_claim_nothing_false() {
    for settings in milp_routes().into_iter().take(1).chain([by(Method::Graph), by_annealing(200)]) {
        for_all(cases(&settings), |case| {
            let pairs = pairs(case, &settings);
            honest(case, pairs[lot(case, "pair", pairs.len())], &settings).map(drop)
        });
    }
}

/// Week 2 is dearer than weeks 3 and 4 by a ten-millionth, and far better by risk. No weighted sum tells that from a tie.
#[test]
fn a_near_tie_is_no_tie() {
    let system = System::builder("near", [0.0; 5])
        .price([2e6, 1e6 + 0.1, 1e6, 1e6, 2e6])
        .unit(Unit::new("A", 100.0).failure_rate(0.1).age(0.0).marginal_cost(0.0))
        .outage(OutageRequest::new("A", 1));
    let mut settings = by(Method::Auto);
    settings.then = Some(Objective::Risk);
    let outcome = solve(&system.build().unwrap(), Objective::Cost, &settings).unwrap();
    assert_eq!((numbers(&outcome.schedule.unwrap()), outcome.then.unwrap().status), (vec![3], Status::Optimal));
}
