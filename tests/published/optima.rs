//! The 22 scenarios with proven optima.

use overhaul::{Objective, Scenario, Settings, Status, System, check, solve};

use crate::data::{Row, assert_prints_as, optimal_schedule, proven, system, table};

/// Each row of a system's optima.csv, with its scenario and a name for it.
fn scenarios(name: &str, count: usize) -> Vec<(System, Objective, Row, String)> {
    let (base, rows) = (system(name), table(name, "expected/optima.csv"));
    assert_eq!(rows.len(), count);
    let scenario = |row: Row| {
        let mut scenario = Scenario::default();
        scenario.demand_percent = row["demand_percent"].parse().unwrap();
        scenario.windows = row["windows"].parse().unwrap();
        let title = format!("{} of {name} at {}%, {}", row["objective"], row["demand_percent"], row["windows"]);
        (base.with_scenario(&scenario).unwrap(), row["objective"].parse().unwrap(), row, title)
    };
    rows.into_iter().map(scenario).collect()
}

fn default_settings_prove(name: &str, count: usize) {
    for (system, objective, row, title) in scenarios(name, count) {
        let value = proven(&system, objective, &Settings::default()).value.unwrap();
        let optimum: f64 = row["optimum"].parse().unwrap();
        assert!((value - optimum).abs() <= 1e-7 * optimum, "{title} is {value}, not {optimum}");
    }
}

#[test]
fn unit21() {
    default_settings_prove("unit21", 13);
}

#[test]
fn ieee_rts() {
    default_settings_prove("ieee-rts", 9);
}

#[test]
fn the_listed_schedules_keep_the_rules_and_score_the_optima() {
    for (system, objective, row, title) in scenarios("unit21", 13).into_iter().chain(scenarios("ieee-rts", 9)) {
        let assessment = check(&system, &optimal_schedule(&row)).unwrap();
        assert_eq!(assessment.violations, [], "{title}");
        assert_prints_as(assessment.scores.get(objective), &row["optimum"], &title);
    }
}

/// A 640 MW unit must be out at some time, which leaves 5 048 MW: 106.520% of the demand.
#[test]
fn unit21_has_a_schedule_up_to_its_headroom_and_none_past_it() {
    for (demand_percent, status) in [(106.52, Status::Optimal), (106.53, Status::Infeasible)] {
        let mut scenario = Scenario::default();
        scenario.demand_percent = demand_percent;
        let system = system("unit21").with_scenario(&scenario).unwrap();
        assert_eq!(solve(&system, Objective::Risk, &Settings::default()).unwrap().status, status);
    }
}
