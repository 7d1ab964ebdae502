//! What a planner reads, on systems small enough to work out by hand.

use overhaul::{OutageRequest, Period, Plan, Scenario, System, SystemBuilder, Unit};

use crate::explain;

/// 1000 MW, of which A has 300 and B 200.
fn stations(demand: &[f64]) -> SystemBuilder {
    let units = [("A", 300.0), ("B", 200.0), ("Rest", 500.0)].map(|(name, mw)| Unit::new(name, mw).age(2.0));
    units.into_iter().fold(System::builder("test", demand.to_vec()), SystemBuilder::unit)
}

fn outage(unit: &str, duration: usize, earliest: usize, latest: usize) -> OutageRequest {
    OutageRequest::new(unit, duration).window(earliest, latest)
}

/// Asserts the summary, and that the conflict or the repairs have each of the other sentences.
#[track_caller]
fn says(system: &System, summary: &str, sentences: &[&str]) {
    let explanation = explain(system);
    assert_eq!(explanation.summary, summary);
    let conflict = explanation.conflict.iter().map(|part| part.message.as_str());
    let said: Vec<_> = conflict.chain(explanation.repairs.iter().map(|repair| repair.message.as_str())).collect();
    for sentence in sentences {
        assert!(said.contains(sentence), "{sentence:?} is not among {said:#?}");
    }
}

#[test]
fn the_21_unit_system_at_107_per_cent_has_no_room_for_a_640_mw_unit() {
    let mut scenario = Scenario::default();
    scenario.demand_percent = 107.0;
    let explanation = explain(&overhaul::read("unit21").unwrap().with_scenario(&scenario).unwrap());
    assert!(explanation.summary.contains("(640 MW) fits nowhere") && explanation.summary.contains("22.73 MW"));
    let [repair] = &explanation.repairs[..] else { panic!("{explanation:#?}") };
    // (5688 − 640) / 4739 is 106.5204%.
    assert_eq!((repair.amount, repair.flags.join(" ")), (22.73, "--demand 106.52%".into()));
}

#[test]
fn a_period_is_short_with_every_unit_in_service() {
    says(
        &stations(&[900.0, 1000.0, 950.0]).safety_margin(0.1).build().unwrap(),
        "Week 2 is 100 MW short with every unit in service: demand with its margin is 1100 MW, and the fleet has 1000 MW. \
         So is week 3.",
        &["Find up to 100 MW more in weeks 2 and 3, or lower the margin to 0%."],
    );
}

#[test]
fn two_units_must_be_out_in_one_week() {
    let system = stations(&[480.0; 5]).safety_margin(0.25).outage(outage("A", 3, 1, 1)).outage(outage("B", 1, 2, 2));
    says(
        &system.build().unwrap(),
        "Units A and B must both be out in week 2, which leaves 100 MW too little.",
        &[
            "Unit A (300 MW) must be out for 3 weeks, starting in week 1.",
            "Demand with its margin leaves room for 400 MW out in week 2.",
            "Find 100 MW more in week 2, or lower the margin to 4.16%.",
        ],
    );
}

#[test]
fn a_span_holds_too_much_crew_work() {
    let outages = ["A", "B", "Rest"].map(|unit| outage(unit, 2, 1, 4).crew([10.0]));
    says(
        &outages.into_iter().fold(stations(&[0.0; 5]).crew([10.0]), SystemBuilder::outage).build().unwrap(),
        "Units A, B and Rest must be out within weeks 1 to 5. That takes 60 crew-weeks, and the crew limit allows 50.",
        &["The crew limit is 10 in weeks 2 and 4."],
    );
}

#[test]
fn a_blackout_and_the_time_in_service_leave_no_start() {
    says(
        &stations(&[0.0; 8]).outage(outage("A", 2, 1, 5).min_spacing(5)).blackout(["A"], 5, 8).build().unwrap(),
        "Unit A (300 MW) fits nowhere in its window, given a blackout and the least time in service.",
        &[
            "A blackout keeps unit A in service in weeks 5 to 8.",
            "Unit A needs 5 weeks in service before its outage; its age is 2.",
            "Shorten the blackout of weeks 5 to 8 to weeks 6 to 8.",
            "Cut the time in service before the outage of unit A from 5 to 4 weeks.",
        ],
    );
}

#[test]
fn precedences_run_in_a_circle() {
    let system = stations(&[0.0; 6]).outage(outage("A", 1, 1, 6)).outage(outage("B", 1, 1, 6));
    says(
        &system.precedence("A", "B", 2, None).precedence("B", "A", 0, Some(1)).build().unwrap(),
        "Units A and B cannot both be placed, given 2 precedences.",
        &["Unit B must start at least 2 weeks after unit A ends.", "Unit A must start 0 to 1 week after unit B ends."],
    );
}

#[test]
fn a_window_has_closed_before_now() {
    let system = stations(&[0.0; 8]).outage(outage("A", 2, 1, 3)).build().unwrap();
    says(
        &system.with_plan(Plan::new([None]), Period::new(5)).unwrap(),
        "Unit A (300 MW) has not begun, and its window closed in week 3.",
        &["Let unit A start 2 weeks later, in week 5."],
    );
}

#[test]
fn a_running_outage_reaches_into_a_peak() {
    let system = stations(&[0.0, 0.0, 0.0, 750.0]).outage(outage("A", 4, 1, 1)).build().unwrap();
    says(
        &system.with_plan(Plan::new([Period::new(1)]), Period::new(2)).unwrap(),
        "Unit A (300 MW) is already out, and before it returns that leaves 50 MW too little.",
        &["Unit A (300 MW) began its outage of 4 weeks in week 1."],
    );
}

#[test]
fn one_limit_that_rules_out_an_outage_is_named_alone() {
    let mut scenario = Scenario::default();
    scenario.crew = Some(35.0);
    let system = overhaul::read("aldermere").unwrap().with_scenario(&scenario).unwrap();
    // It needs 40 people. That the crane is away in June rules out some starts too, and is beside the point.
    says(&system, "Unit Saltmarsh 1 (480 MW) fits nowhere in its window, given the crew limit.", &[]);
}
