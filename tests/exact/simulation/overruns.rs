//! The rules that overruns break, against the checker and against their chances.

use std::collections::BTreeSet;

use overhaul::{CapOf, CapPer, CapRequest, LoadSeries, OutageRequest, PeriodLength, Rule, System, Unit, check};
use rand::RngExt;

use super::{assert_meets, play, schedule, settings};
use crate::oracle::dice;

const DAYS: usize = 24;

/// A system in which some outages are surely one day late, which is also their buffer, and a schedule of it.
fn random(seed: u64) -> (System, Vec<usize>) {
    let mut dice = dice(seed);
    let mut system = System::builder("", []).period(PeriodLength::Day).start_date("2027-01-06".parse().unwrap());
    for area in ["A", "B"] {
        let load = (0..DAYS).map(|_| vec![f64::from(dice.random_range(100..190))]);
        system = system.load_series(LoadSeries::new(load).area(area));
    }
    let names = ["0", "1", "2", "3", "4", "5"];
    for (u, name) in names.into_iter().enumerate() {
        system = system.unit(Unit::new(name, 80.0).forced_outage_rate(0.0).age(9.0).area(["A", "B"][u % 2]));
    }
    let mut starts = Vec::new();
    for (o, unit) in ["0", "0", "1", "2", "3", "link"].into_iter().enumerate() {
        let duration = dice.random_range(1..=2);
        let mut outage = OutageRequest::new(unit, duration).crew([3.0, 2.0][..duration].to_vec()).need("crane", [1.0]);
        outage = outage.min_spacing(if o == 1 { dice.random_range(0..3) } else { 0 });
        system = system.outage(if o == 0 || dice.random_bool(0.6) { outage.overrun(1.0, 1e-3) } else { outage });
        starts.push(
            dice.random_range([1..10, 8..DAYS - 1][usize::from(o == 1 || o == 4)].clone()) + if o == 5 { 9 } else { 0 },
        );
    }
    let closed = dice.random_range(1..=DAYS);
    let system =
        (system.named_tie("link", "A", "B", 40.0, None).crew([5.0]).resource("crane", [2.0]).turnaround("crane", 1))
            .exclusion("pair", 1, ["0", "2"])
            .precedence("1", "3", 1, None)
            .blackout(["0", "1"], closed, closed)
            .cap(CapRequest::new("week", CapOf::Mw, 480.0).per(CapPer::Week).between(2, 20))
            .cap(CapRequest::new("day", CapOf::Units, 1.0).units(["3", "link"]));
    (system.confidence(0.5).build().unwrap(), starts)
}

#[test]
fn the_rules_that_sure_overruns_break_are_those_that_their_buffers_break() {
    let mut through_overruns = BTreeSet::new();
    for seed in 0..600 {
        let (system, starts) = random(seed);
        let rules = |system: &System| -> BTreeSet<_> {
            check(system, &schedule(&starts)).unwrap().violations.iter().map(|found| found.rule).collect()
        };
        let mut unbuffered = overhaul::Scenario::default();
        unbuffered.confidence = Some(0.0);
        let always = rules(&system.with_scenario(&unbuffered).unwrap());
        let mut expected = rules(&system);
        // The checker names only the overlap of two outages that also lack their spacing.
        let found = play(&system, &starts, &settings(2, seed)).plan.broken;
        let mut found: BTreeSet<_> =
            found.into_iter().filter(|(_, years)| years.value > 0.0).map(|(rule, _)| rule).collect();
        if expected.contains(&Rule::Overlap) {
            found.remove(&Rule::Spacing);
            expected.remove(&Rule::Spacing);
        }
        assert_eq!(found, expected, "seed {seed}");
        through_overruns.extend(&expected - &always);
    }
    assert_eq!(through_overruns.len(), 9, "{through_overruns:?}");
}

#[test]
fn a_rule_is_broken_as_often_as_the_overruns_that_it_takes() {
    let unit = |name: &str| Unit::new(name, 50.0).forced_outage_rate(0.0);
    let load = [0.0, 0.0, 0.0, 70.0, 0.0, 0.0].map(|mw| vec![mw]);
    let system =
        System::builder("", []).period(PeriodLength::Day).load(load).unit(unit("A")).unit(unit("B")).unit(unit("C"));
    let system = system
        .outage(OutageRequest::new("A", 1).overrun(0.8, 2.0))
        .outage(OutageRequest::new("B", 2).overrun_share(0.5, 0.5));
    let system = system.blackout(["B"], 5, 5).together("both", ["A", "B"]).build().unwrap();
    let found = play(&system, &[2, 1], &settings(40_000, 0)).plan;

    let late = |chance: f64, scale: f64, days: f64| chance * (-(days - 1.0) / scale).exp();
    // Load is lost only if both are two days late. A must end no later than B, as it begins later.
    let both = late(0.8, 2.0, 2.0) * late(0.5, 1.0, 2.0);
    let b_exactly = |days: f64| if days == 0.0 { 0.5 } else { late(0.5, 1.0, days) - late(0.5, 1.0, days + 1.0) };
    let outlasts: f64 = (0..60).map(f64::from).map(|days| b_exactly(days) * late(0.8, 2.0, days + 1.0)).sum();
    let expected = [(Rule::Demand, both), (Rule::Blackout, late(0.5, 1.0, 3.0)), (Rule::Together, outlasts)];
    assert_eq!(found.broken.len(), expected.len());
    for (rule, exact) in expected {
        assert_meets(found.broken.iter().find(|own| own.0 == rule).unwrap().1, exact, rule.name());
    }
    assert_meets(found.total.eue, both * 20.0 * 24.0, "EUE");
}
