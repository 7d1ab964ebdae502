//! Sweeps in the library: what one scenario tells another must never change an answer.

use overhaul::{Error, Method, Objective, Scenario, Status, Windows, sweep};

use crate::common::*;

/// Scenarios that are tighter and looser than each other in every way, and than the system's own limits.
fn grid() -> Vec<Scenario> {
    let mut scenarios = Vec::new();
    for windows in [Windows::Widened(1), Windows::Given] {
        for (crew, margin) in [(None, None), (Some(13.0), None), (Some(9.0), Some(0.0)), (None, Some(0.2))] {
            for mut scenario in [100.0, 108.0, 75.0].map(at_demand) {
                (scenario.windows, scenario.crew, scenario.safety_margin) = (windows, crew, margin);
                scenarios.push(scenario);
            }
        }
    }
    scenarios
}

#[test]
fn every_case_has_its_enumerated_optimum() {
    let mut statuses = Vec::new();
    for base in (0..18).map(random_case) {
        let (objectives, mut settings) = (Vec::from_iter(base.objectives()), quiet());
        settings.threads = Some(1 + base.seed as usize % 2);
        let cases = sweep(&base.system, &objectives, &grid(), &settings).unwrap();
        assert_eq!(cases.len(), objectives.len() * grid().len());
        for (position, scenario) in grid().iter().enumerate() {
            let enumerated = under(&base, scenario);
            for (&objective, case) in objectives.iter().zip(cases.iter().skip(position).step_by(grid().len())) {
                assert_eq!((case.scenario, case.outcome.objective), (*scenario, objective));
                let (optimum, what) = (enumerated.optimum(objective), (base.seed, objective, scenario));
                let status = if optimum.is_some() { Status::Optimal } else { Status::Infeasible };
                assert_eq!(case.outcome.status, status, "{what:?}");
                assert_close(case.outcome.value.unwrap_or(0.0), optimum.unwrap_or(0.0), what);
                statuses.push(status);
            }
        }
    }
    let infeasible = statuses.iter().filter(|&&status| status == Status::Infeasible).count() * 100 / statuses.len();
    assert!((15..=70).contains(&infeasible), "{infeasible}% are infeasible");
}

#[test]
fn a_looser_scenario_never_shows_a_worse_value_even_from_a_weak_search() {
    let (system, mut settings) = (overhaul::read("unit21").unwrap(), quiet());
    (settings.method, settings.annealing.iterations) = (Method::Anneal, Some(3_000));
    let scenarios = [60.0, 70.0, 75.0, 80.0, 85.0, 90.0].map(|percent| {
        let mut scenario = at_demand(percent);
        scenario.crew = Some(30.0);
        scenario
    });
    let cases = sweep(&system, &[Objective::Risk], &scenarios, &settings).unwrap();
    let values: Vec<_> = cases.iter().map(|case| case.outcome.value.unwrap()).collect();
    assert!(values.is_sorted(), "{values:?}");
    for case in cases {
        let assessment =
            overhaul::check(&system.with_scenario(&case.scenario).unwrap(), &case.outcome.schedule.unwrap());
        assert!(assessment.unwrap().is_feasible());
    }
}

#[test]
fn a_stopped_sweep_begins_no_case() {
    let settings = quiet();
    settings.control.stop();
    assert_eq!(sweep(&random_case(0).system, &[Objective::Risk], &grid(), &settings).unwrap(), []);
}

#[test]
fn a_sweep_that_cannot_run_is_refused() {
    let system = random_case(0).system;
    let refusal = |objective, scenarios: &[Scenario]| sweep(&system, &[objective], scenarios, &quiet()).unwrap_err();
    assert!(matches!(refusal(Objective::Risk, &[at_demand(f64::NAN)]), Error::Request(_)));
    assert!(matches!(refusal(Objective::Risk, &vec![Scenario::default(); 10_001]), Error::TooLarge(_)));
    assert!(refusal(Objective::Deviation, &grid()).to_string().contains("plan"));
}
