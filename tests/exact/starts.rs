//! Starting schedules help where they can, and never change the answer.

use std::time::Duration;

use overhaul::{Error, Objective, Settings, solve};

use crate::judge::{honest, proven};
use crate::oracle::{Case, broken_rules, close, ensure, for_all, schedule};
use crate::routes::{by_annealing, exact_routes};
use crate::sample::{cases, one_objective};

fn starting(settings: &Settings, starts: &[usize]) -> Settings {
    let mut settings = settings.clone();
    settings.start = Some(schedule(starts));
    settings
}

fn with_a_choice(settings: &Settings) -> impl Iterator<Item = &'static Case> + use<> {
    cases(settings).filter(|case| case.feasible.len() > 1)
}

#[test]
fn the_optimum_is_proven_from_the_best_the_second_best_and_the_worst_schedule() {
    for settings in &exact_routes() {
        for_all(with_a_choice(settings), |case| {
            let objective = one_objective(case, settings);
            let mut chosen = case.ranking(objective).take(2).chain(case.ranking(objective).next_back());
            chosen.try_for_each(|(_, starts)| proven(case, objective, &starting(settings, starts)).map(drop))
        });
    }
}

#[test]
fn the_best_schedule_is_kept_when_there_is_no_time_to_search() {
    for mut settings in exact_routes().into_iter().chain([by_annealing(10)]) {
        settings.time_limit = Some(Duration::from_micros(1));
        for_all(with_a_choice(&settings), |case| {
            let objective = one_objective(case, &settings);
            let (optimum, starts) = case.ranking(objective).next().unwrap();
            let value = honest(case, objective, &starting(&settings, starts))?.value;
            ensure(value.is_some_and(|value| close(value, optimum, 1e-9)), || format!("{optimum} became {value:?}"))
        });
    }
}

#[test]
fn a_start_that_breaks_rules_gets_a_warning() {
    let all_at_once = |case: &Case| vec![if case.seed.is_multiple_of(2) { 1 } else { 99 }; case.fleet.jobs.len()];
    for settings in &exact_routes() {
        let cases = with_a_choice(settings);
        for_all(cases.filter(|case| !broken_rules(&case.fleet, &all_at_once(case)).is_empty()), |case| {
            let outcome = proven(case, one_objective(case, settings), &starting(settings, &all_at_once(case)))?;
            ensure(!outcome.warnings.is_empty(), || "there is no warning".into())
        });
    }
}

#[test]
fn a_start_of_another_system_is_refused() {
    let case = with_a_choice(&Settings::default()).next().unwrap();
    let result = solve(&case.system, Objective::Risk, &starting(&Settings::default(), &[1; 40]));
    assert!(matches!(result, Err(Error::Request(_))), "{result:?}");
}
