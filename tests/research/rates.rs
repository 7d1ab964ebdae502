//! Rates from a log, held against published figures, an independent evaluator and simulation.

use std::fmt::Write;
use std::path::Path;

use jiff::{SignedDuration, Timestamp};
use overhaul::{RateSettings, Trend, UnitRates};
use rand::RngExt;

use crate::common::*;
use crate::oracle::{Dice, dice};

/// So many hours into 2020.
fn at(hours: f64) -> String {
    let first: Timestamp = "2020-01-01T00:00Z".parse().unwrap();
    (first + SignedDuration::from_secs((hours * 3600.0).round() as i64)).to_string()
}

/// The rates from hour 0 to `end`, of rows under the header `unit,start,end,kind,capacity_mw,available_mw`.
fn estimate(rows: &str, end: f64) -> Vec<UnitRates> {
    let scratch = Scratch::new();
    let log = scratch.write("log.csv", &format!("unit,start,end,kind,capacity_mw,available_mw\n{rows}"));
    let mut settings = RateSettings::default();
    (settings.from, settings.to) = (Some(at(0.0)), Some(at(end)));
    overhaul::rates(log, &settings).unwrap().units
}

#[test]
fn the_repair_time_is_that_of_failures_alone() {
    let events = [
        ("A", -20.0, 30.0, "forced"),
        ("A", 100.0, 110.0, "forced"),
        ("A", 200.0, 300.0, "planned"),
        ("A", 300.0, 500.0, "forced"),
        ("A", 600.0, 620.0, "forced"),
        ("A", 615.0, 650.0, "forced"),
        ("A", 970.0, 2000.0, "forced"),
        ("B", 200.0, 300.0, "planned"),
    ];
    let rows = events.map(|(unit, start, end, kind)| format!("{unit},{},{},{kind},,\n", at(start), at(end)));
    // One was under way and one is an overrun. The failures last 10 and 50 hours, and 30 within the span.
    let found: Vec<_> = estimate(&rows.concat(), 1000.0).iter().map(|unit| unit.repair_hours).collect();
    assert_eq!(found, [Some(30.0), None]);
}

#[test]
fn the_repairable_system_of_the_nist_handbook_has_its_published_figures() {
    let times = [5.0, 40.0, 43.0, 175.0, 389.0, 712.0, 747.0, 795.0, 1299.0, 1478.0];
    // Each repair takes ten hours, for which the service clock stands still.
    let repairs = (0..).zip(times).map(|(before, time)| time + 10.0 * f64::from(before));
    let rows: String = repairs.map(|start| format!("A,{},{},forced,,\n", at(start), at(start + 10.0))).collect();
    let unit = &estimate(&rows, 1600.0)[0];
    assert_eq!(
        (unit.failures, unit.service_hours, unit.reversals, unit.trend),
        (10, 1500.0, Some(33), Some(Trend::None))
    );
    for (found, published) in [
        (unit.laplace, -1.3269),
        (unit.lewis_robinson, -1.2011),
        (unit.handbook, 37.228),
        (unit.power_law_shape, 0.53723),
        // From tables: χ² at 2.5% with 20 degrees of freedom, and at 97.5% with 22; and the normal tail beyond 1.3269.
        (unit.low, 9.5908 * 168.0 / 3000.0),
        (unit.high, 36.781 * 168.0 / 3000.0),
        (unit.laplace_p, 0.18454),
    ] {
        assert!((found.unwrap() / published - 1.0).abs() < 1e-4, "{found:?}, expected {published}");
    }
}

#[test]
fn the_french_log_gives_the_figures_of_an_independent_evaluator() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/outside/entsoe-france");
    if !folder.is_dir() {
        return eprintln!("skipped: {} is not there", folder.display());
    }
    let (scratch, log) = (Scratch::new(), folder.join("log.csv"));
    let saved = scratch.path("rates.csv");
    overhaul("rates --from 2024-06-01 --to 2026-06-01 --output", &[&saved, log.to_str().unwrap()]).exits(0);
    let (found, expected) = (table(saved), table(folder.join("expected.csv")));
    assert_eq!(found.len(), expected.len());
    for (found, expected) in found.iter().zip(&expected) {
        for (name, theirs) in expected {
            let ours = &found[if name == "failures_a_week" { "failure_rate" } else { name }];
            let are_close = |(ours, theirs): (f64, f64)| (ours - theirs).abs() <= 1e-6 * theirs.abs();
            let agree = ours == theirs || ours.parse().ok().zip(theirs.parse().ok()).is_some_and(are_close);
            assert!(agree, "{} {name}: {ours}, expected {theirs}", found["unit"]);
        }
    }
}

const UNITS: usize = 1500;
const HOURS: f64 = 60_000.0;

/// Units that are overhauled each year, and work for `lifetime` hours between repairs.
fn simulate(mut lifetime: impl FnMut(&mut Dice, f64) -> f64) -> Vec<UnitRates> {
    let (mut rows, mut dice) = (String::new(), dice(17));
    for unit in 0..UNITS {
        let (mut now, mut served, mut overhaul) = (0.0, 0.0, dice.random_range(0.0..8760.0));
        let mut left = lifetime(&mut dice, served);
        while now < HOURS {
            let is_failure = now + left < overhaul;
            let works = if is_failure { left } else { (overhaul - now).max(0.0) };
            let (kind, length) =
                if is_failure { ("forced", dice.random_range(2.0..100.0)) } else { ("planned", 500.0) };
            writeln!(rows, "{unit},{},{},{kind},,", at(now + works), at(now + works + length)).unwrap();
            (now, served) = (now + works + length, served + works);
            (left, overhaul) =
                if is_failure { (lifetime(&mut dice, served), overhaul) } else { (left - works, overhaul + 8760.0) };
        }
    }
    estimate(&rows, HOURS)
}

fn exponential(dice: &mut Dice) -> f64 {
    -(1.0 - dice.random::<f64>()).ln()
}

fn share(units: &[UnitRates], holds: impl Fn(&UnitRates) -> bool) -> f64 {
    units.iter().filter(|unit| holds(unit)).count() as f64 / units.len() as f64
}

#[test]
fn at_a_constant_rate_the_interval_covers_it_and_each_test_errs_as_often_as_it_says() {
    let (units, rate) = (simulate(|dice, _| 2000.0 * exponential(dice)), 168.0 / 2000.0);
    // Three standard errors of such a share are 0.017. An exact interval of a count covers a little more than it says.
    let covered = share(&units, |unit| unit.low <= Some(rate) && Some(rate) <= unit.high);
    assert!((0.94..0.975).contains(&covered), "{covered}");
    let rejects = |p: fn(&UnitRates) -> Option<f64>| share(&units, |unit| p(unit).unwrap() < 0.05);
    let shares = [
        share(&units, |unit| unit.trend != Some(Trend::None)),
        rejects(|unit| unit.lewis_robinson_p),
        rejects(|unit| unit.handbook_p),
        rejects(|unit| unit.reversals_p),
        rejects(|unit| unit.weibull_p),
    ];
    println!("covered {covered}, rejected {shares:?}");
    assert!(shares.iter().all(|share| (0.033..0.07).contains(share)), "{shares:?}");
}

#[test]
fn a_rising_rate_and_regular_gaps_are_found_with_their_shapes() {
    let mean = |units: &[UnitRates], of: fn(&UnitRates) -> Option<f64>| {
        units.iter().filter_map(of).sum::<f64>() / UNITS as f64
    };
    // Failures add up as (t / 10 000)².
    let rising = simulate(|dice, served| (served * served + 1e8 * exponential(dice)).sqrt() - served);
    assert!(share(&rising, |unit| unit.trend == Some(Trend::Worsening)) > 0.85);
    assert!((mean(&rising, |unit| unit.power_law_shape) - 2.0).abs() < 0.15);

    let regular = simulate(|dice, _| 1680.0 * exponential(dice).powf(1.0 / 3.0));
    assert!((mean(&regular, |unit| unit.weibull_shape) - 3.0).abs() < 0.2);
    assert!((mean(&regular, |unit| unit.weibull_scale) - 10.0).abs() < 0.1);
}

/// An event in whole hours: its start, its end, whether it is planned, and the MW of 100 that it leaves.
type Event = (usize, usize, bool, usize);

/// The failures, the service hours and the forced outage rate, by looking at each hour from 10 to 110.
fn hour_by_hour(events: &[Event]) -> (usize, f64, Option<f64>) {
    let during = |hour: usize| events.iter().filter(move |event| (event.0..event.1).contains(&hour));
    let is_filed = |hour: usize, planned: bool| during(hour).any(|event| event.2 == planned && event.3 == 0);
    let is_out =
        |hour: usize, planned| is_filed(hour, planned) || is_filed(hour - 1, planned) && is_filed(hour + 1, planned);
    let begins = |&hour: &usize| is_out(hour, false) && !is_out(hour - 1, false);
    let failures = (11..110).filter(begins).filter(|&hour| !is_out(hour, true) && !is_out(hour - 1, true)).count();
    let (mut service, mut lost, mut wanted) = (0.0, 0.0, 0.0);
    for hour in (10..110).filter(|&hour| !is_out(hour, true)) {
        let left = during(hour).filter(|event| !event.2).map(|event| event.3).min().unwrap_or(100);
        wanted += 1.0;
        service += f64::from(!is_out(hour, false));
        lost += if is_out(hour, false) { 1.0 } else { 1.0 - left as f64 / 100.0 };
    }
    (failures, service, (service > 0.0).then(|| lost / wanted))
}

#[test]
fn tangled_events_count_as_they_do_hour_by_hour() {
    let (mut rows, mut dice) = (String::new(), dice(3));
    let mut event = || -> Event {
        let start = dice.random_range(0..120);
        (
            start,
            start + dice.random_range(1..14),
            dice.random_bool(0.3),
            [0, 0, 0, 30, 80, 100][dice.random_range(0..6)],
        )
    };
    let units: Vec<Vec<_>> = (0..400).map(|unit| (0..=unit % 25).map(|_| event()).collect()).collect();
    for (unit, events) in units.iter().enumerate() {
        for &(start, end, planned, left) in events {
            let ([start, end], kind) =
                ([start, end].map(|hour| at(hour as f64 - 10.0)), if planned { "planned" } else { "forced" });
            writeln!(rows, "U{unit:03},{start},{end},{kind},100,{left}").unwrap();
        }
    }
    let found = estimate(&rows, 100.0);
    assert_eq!(found.len(), units.len());
    for (found, events) in found.iter().zip(&units) {
        let (failures, service, share) = hour_by_hour(events);
        assert_eq!((found.failures, found.service_hours), (failures, service), "{events:?}");
        assert_close(found.forced_outage_rate.unwrap_or(-1.0), share.unwrap_or(-1.0), events);
    }
}
