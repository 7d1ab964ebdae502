//! Explanations with no time, and of systems too large to search.

use std::time::Duration;

use overhaul::{OutageRequest, Rule, System, Unit};

use crate::{explain, explain_with, patient};

/// Many units that may go out at any time, and two that need the whole crew in week 30.
fn crowd(units: usize) -> System {
    let mut builder = System::builder("crowd", [100.0; 52]).crew([10.0]);
    for name in (0..units).map(|u| format!("U{u}")) {
        builder = builder.unit(Unit::new(&name, 100.0)).outage(OutageRequest::new(name, 1));
    }
    for name in ["A", "B"] {
        builder = builder.unit(Unit::new(name, 1.0)).outage(OutageRequest::new(name, 2).window(29, 30).crew([10.0]));
    }
    builder.build().unwrap()
}

#[test]
fn two_outages_are_singled_out_among_hundreds() {
    let explanation = explain(&crowd(300));
    let parts: Vec<_> = explanation.conflict.iter().map(|part| (part.rule, part.units.join(" "))).collect();
    assert_eq!(parts, [(Rule::Window, "A".into()), (Rule::Window, "B".into()), (Rule::Crew, "A B".into())]);
    let repairs: Vec<_> = explanation.repairs.iter().map(|repair| (repair.rule, repair.amount)).collect();
    assert_eq!(repairs, [(Rule::Window, 1.0), (Rule::Crew, 10.0)]);
}

#[test]
fn with_no_time_an_evident_cause_is_still_given_and_nothing_more_is_claimed() {
    let mut settings = patient();
    settings.time_limit = Some(Duration::ZERO);
    let explanation = explain_with(&crowd(3), &settings);
    assert!(explanation.summary.starts_with("Units A and B must both be out in week 30"), "{explanation:#?}");
    assert!(!explanation.minimal && !explanation.complete && explanation.repairs.is_empty());
}
