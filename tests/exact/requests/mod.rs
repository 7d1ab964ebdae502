//! A coordinator's rules against enumeration: each alone, each with the old ones, and all mixed.

mod answers;
mod each_rule;

use std::collections::BTreeSet;
use std::sync::LazyLock;

use overhaul::{Method, Objective, Rule, Settings, Status, check};
use rand::RngExt;

use crate::judge::{honest, proven};
use crate::oracle::{
    Case, Feature, GONE, Rules, Scorer, Size, broken_rules, choices, close, dice, ensure, for_all, numbers,
    random_fleet, schedule,
};
use crate::routes::{by, by_annealing, milp_routes};
use crate::sample::{lot, objectives, one_objective};

const SIZE: Size = Size { jobs: 3..=6, horizon: 8..=12, schedules: 300.0 };

/// Rules that are drawn at random often leave no choice, so most cases are drawn again until they have one.
static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| {
    let case = |seed: u64| {
        let draw =
            |turn: u64| Case::new(seed, random_fleet(seed + 10_000 * turn, &SIZE, &Feature::coordinators_mix(seed)));
        (1..8).map(draw).find(|case| case.feasible.len() > 1 || seed.is_multiple_of(5)).unwrap_or_else(|| draw(0))
    };
    (0..std::env::var("OVERHAUL_TEST_SYSTEMS").map_or(216, |count| count.parse().unwrap())).map(case).collect()
});

#[test]
fn the_cases_are_varied() {
    let share = |test: &dyn Fn(&Case) -> bool| 100 * CASES.iter().filter(|case| test(case)).count() / CASES.len();
    let best = |case: &Case| case.best(Objective::Reserve).map(|(_, starts)| starts.to_vec());
    let declining = share(&|case| best(case).is_some_and(|starts| case.fleet.declines(&starts)[0] > 0));
    let tolerating =
        share(&|case| best(case).is_some_and(|starts| !Rules::new(&case.fleet).breaches(&starts).is_empty()));
    let choosing = share(&|case| case.feasible.len() > 1);
    assert!(
        choosing >= 45 && declining >= 7 && tolerating >= 3,
        "{choosing}% choose, {declining}% decline, {tolerating}% tolerate"
    );
}

#[test]
fn auto_proves_every_objective() {
    let settings = by(Method::Auto);
    for_all(&*CASES, |case| case.objectives().try_for_each(|objective| proven(case, objective, &settings).map(drop)));
}

#[test]
fn every_other_exact_method_proves_or_refuses() {
    let (milps, mut proofs) = (milp_routes(), 0);
    let others = Method::ALL.iter().filter(|method| ![Method::Auto, Method::Milp, Method::Anneal].contains(method));
    let others: Vec<_> = others.map(|&method| by(method)).collect();
    for_all(&*CASES, |case| {
        for settings in others.iter().chain([&milps[lot(case, "solver", milps.len())]]) {
            let objective = one_objective(case, settings);
            let may_refuse = settings.method != Method::Milp;
            match proven(case, objective, settings) {
                Err(complaint) if may_refuse && complaint.contains("`auto`") => {}
                outcome => proofs += outcome.map(|_| 1)?,
            }
        }
        Ok(())
    });
    assert!(proofs > CASES.len(), "only {proofs} proofs");
}

#[test]
fn annealing_claims_nothing_false_and_mostly_finds_a_schedule() {
    let (settings, mut found) = (by_annealing(2000), 0);
    for_all(&*CASES, |case| {
        honest(case, one_objective(case, &settings), &settings)
            .map(|outcome| found += usize::from(outcome.schedule.is_some()))
    });
    let solvable = CASES.iter().filter(|case| !case.feasible.is_empty()).count();
    assert!(100 * found >= 85 * solvable, "a schedule for {found} of {solvable}");
}

#[test]
fn the_checker_finds_the_same_breaches_and_scores() {
    let mut seen = BTreeSet::new();
    for_all(&*CASES, |case| {
        let (fleet, mut dice, mut scorer) = (&case.fleet, dice(case.seed), Scorer::new(&case.fleet));
        let mut draw = |job| Some(choices(fleet, job)).map(|all| all[dice.random_range(0..all.len())]).unwrap();
        let drawn: Vec<Vec<_>> = (0..20).map(|_| (0..fleet.jobs.len()).map(&mut draw).collect()).collect();
        for starts in drawn.iter().chain(case.feasible.iter().step_by(case.feasible.len() / 5 + 1)) {
            let assessment = check(&case.system, &schedule(starts)).unwrap();
            let by_period = |rule| matches!(rule, Rule::Demand | Rule::Crew | Rule::Resource | Rule::Exclusion);
            let found =
                assessment.violations.iter().map(|v| (v.rule, by_period(v.rule).then(|| v.periods[0].number())));
            let (found, expected) = (BTreeSet::from_iter(found), broken_rules(fleet, starts));
            seen.extend(expected.iter().map(|&(rule, _)| rule));
            ensure(found == expected, || format!("{starts:?} breaks {expected:?}, not {found:?}"))?;
            let has_tolerated = Rules::new(fleet).breaches(starts).len() > Rules::new(fleet).broken(starts).len();
            ensure(!expected.is_empty() || assessment.tolerated.is_empty() != has_tolerated, || {
                format!("{starts:?} tolerates {:?}", assessment.tolerated)
            })?;
            for objective in case.objectives().filter(|_| fleet.keeps_jobs_apart(starts)) {
                let (found, expected) = (assessment.scores.get(objective).unwrap(), scorer.score(objective, starts));
                ensure(close(found, expected, 1e-9), || {
                    format!("{objective} of {starts:?} is {expected}, not {found}")
                })?;
            }
        }
        Ok(())
    });
    assert!(seen.is_superset(&[Rule::StartDay, Rule::Cap, Rule::Overlap, Rule::Together].into()), "{seen:?}");
}

#[test]
fn each_start_is_priced_as_a_solve_with_it_forced() {
    let (settings, mut dearer) = (by(Method::Auto), 0);
    for_all(CASES.iter().filter(|case| lot(case, "options", 2) == 0 && !case.feasible.is_empty()), |case| {
        let (objective, job) = (one_objective(case, &settings), lot(case, "job", case.fleet.jobs.len()));
        let options = overhaul::options(&case.system, objective, &[job], &settings).unwrap();
        for cell in &options.outages[0].starts {
            let best = case.plans(objective).into_iter().find(|(_, starts)| starts[job] == cell.start.number());
            let is_right = match best {
                Some((value, _)) => cell.status == Status::Optimal && close(cell.value.unwrap(), value, 1e-6),
                None => cell.status == Status::Infeasible,
            };
            ensure(is_right, || format!("{objective}: the best with job {job} there is {best:?}, not {cell:?}"))?;
            dearer += usize::from(cell.declined_priority.is_some());
        }
        Ok(())
    });
    assert!(dearer > 0, "no start cost a request");
}

#[test]
fn ties_are_broken_among_the_plans_that_decline_least() {
    let mut settings = by(Method::Auto);
    settings.then = Some(Objective::Reserve);
    let has_choice = |case: &&Case| {
        case.feasible.len() > 1 && objectives(case, &Settings::default()).contains(&Objective::Deviation)
    };
    for_all(CASES.iter().filter(has_choice), |case| {
        let (outcome, mut scorer) = (proven(case, Objective::Deviation, &settings)?, Scorer::new(&case.fleet));
        let (plans, declines) = (case.plans(Objective::Deviation), |starts| case.fleet.declines(starts));
        let ties = plans.iter().filter(|&&(value, starts)| {
            declines(starts) == declines(plans[0].1) && close(value, outcome.value.unwrap(), 1e-9)
        });
        let least = ties.map(|(_, starts)| scorer.score(Objective::Reserve, starts)).fold(f64::INFINITY, f64::min);
        let found = scorer.score(Objective::Reserve, &numbers(outcome.schedule.as_ref().unwrap()));
        ensure(close(found, least, 1e-6), || format!("the best tie has {least}, not {found}"))
    });
}

#[test]
fn every_point_of_a_trade_off_declines_the_least() {
    let declines = |case: &&Case| case.best(Objective::Risk).is_some_and(|(_, starts)| starts.contains(&GONE));
    for_all(CASES.iter().filter(declines), |case| {
        let least = case.fleet.declines(case.best(Objective::Risk).unwrap().1);
        let front =
            overhaul::tradeoff(&case.system, [Objective::Reserve, Objective::Risk], 4, &by(Method::Auto)).unwrap();
        let risk = front.points.last().unwrap().scores.get(Objective::Risk).unwrap();
        let all_least =
            front.points.iter().all(|point| case.fleet.declines(&numbers(point.schedule.as_ref().unwrap())) == least);
        ensure(all_least && close(risk, case.best(Objective::Risk).unwrap().0, 1e-6), || format!("{front:?}"))
    });
}
