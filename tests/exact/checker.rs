//! `check` against the oracle, on schedules good and bad.

use std::collections::BTreeSet;

use overhaul::{Rule, Violation, check};
use rand::RngExt;

use crate::oracle::{CORPUS, Case, Dice, Scorer, Verdict, broken_rules, close, dice, ensure, for_all, schedule};

/// Starts that are mostly in their windows, and always end inside the horizon.
fn random_starts(case: &Case, dice: &mut Dice) -> Vec<usize> {
    let jobs = case.fleet.jobs.iter();
    jobs.map(|job| {
        let last = case.fleet.horizon() + 1 - job.duration;
        let range = if dice.random_bool(0.9) { job.earliest..=job.latest.min(last) } else { 1..=last };
        dice.random_range(range)
    })
    .collect()
}

fn schedules(case: &Case) -> Vec<Vec<usize>> {
    let mut dice = dice(case.seed);
    let feasible = case.feasible.iter().step_by(case.feasible.len() / 5 + 1).cloned();
    (0..25).map(|_| random_starts(case, &mut dice)).chain(feasible).collect()
}

fn rule_and_period(violation: &Violation) -> (Rule, Option<usize>) {
    let is_limit = matches!(violation.rule, Rule::Demand | Rule::Crew | Rule::Resource | Rule::Exclusion);
    (violation.rule, is_limit.then(|| violation.periods[0].number()))
}

#[test]
fn it_finds_the_same_broken_rules() {
    let mut seen = BTreeSet::new();
    for_all(&*CORPUS, |case| {
        schedules(case).iter().try_for_each(|starts| {
            let assessment = check(&case.system, &schedule(starts)).unwrap();
            let found: BTreeSet<_> = assessment.violations.iter().map(rule_and_period).collect();
            let expected = broken_rules(&case.fleet, starts);
            seen.extend(expected.iter().map(|&(rule, _)| rule));
            ensure(found == expected, || format!("{starts:?} breaks {expected:?}, not {found:?}"))
        })
    });
    // Only repairs and answers name the first four, and the cases of `requests` break the others.
    seen.extend([Rule::Tie, Rule::Optional, Rule::Tolerate, Rule::Objective, Rule::StartDay, Rule::Cap]);
    assert_eq!(
        seen,
        Rule::ALL.iter().copied().filter(|&rule| rule != Rule::Missing).collect(),
        "every rule must have been broken at some time"
    );
}

fn same_scores(case: &Case, scorer: &mut Scorer, starts: &[usize]) -> Verdict {
    let scores = check(&case.system, &schedule(starts)).unwrap().scores;
    case.objectives().try_for_each(|objective| {
        let (found, expected) = (scores.get(objective), scorer.score(objective, starts));
        ensure(found.is_some_and(|found| close(found, expected, 1e-9)), || {
            format!("{objective} of {starts:?} is {expected}, not {found:?}")
        })
    })
}

#[test]
fn it_gives_the_same_scores() {
    for_all(&*CORPUS, |case| {
        let mut scorer = Scorer::new(&case.fleet);
        let apart = |starts: &&Vec<usize>| case.fleet.keeps_jobs_apart(starts);
        schedules(case).iter().filter(apart).try_for_each(|starts| same_scores(case, &mut scorer, starts))
    });
}

#[test]
fn an_outage_that_runs_past_the_horizon_breaks_its_window() {
    for_all(CORPUS.iter().filter(|case| !case.fleet.jobs.is_empty() && case.fleet.now() == 1), |case| {
        let mut starts = random_starts(case, &mut dice(case.seed));
        starts[0] = case.fleet.horizon() + 2 - case.fleet.jobs[0].duration;
        let violations = check(&case.system, &schedule(&starts)).unwrap().violations;
        ensure(violations.iter().any(|v| v.rule == Rule::Window && v.units == ["P0"]), || format!("{violations:?}"))
    });
}
