//! Two plants and a reservoir that can fail and pump, over three days and two weather years. Every figure is a whole
//! number, so the chance of each state can be followed hour by hour.

use std::collections::BTreeMap;
use std::time::Duration;

use overhaul::{Error, LoadSeries, OutageRequest, PeriodLength, Simulation, SimulationStop, System, Unit, simulate};

use super::{assert_meets, play, schedule, settings};

/// MW, forced outage rate and repair hours. The last is the store.
const UNITS: [(i32, f64, f64); 3] = [(60, 0.1, 8.0), (40, 0.25, 3.0), (20, 0.2, 5.0)];
const ENERGY: i32 = 50;
/// It keeps half of what it draws, and all that is to spare is even.
const CHARGE: i32 = 10;
/// By day.
const INFLOW: [i32; 3] = [2, 0, 4];
/// The first plant loses 20 MW for a day, and runs a day late with this chance.
const LATE: f64 = 0.3;

fn load(weather: usize, hour: usize) -> i32 {
    let evening = (16..21).contains(&(hour % 24));
    30 + 20 * weather as i32 + 2 * (hour % 7) as i32 + if evening { 30 } else { 0 }
}

fn system() -> System {
    let [big, small, store] = UNITS.map(|(mw, rate, repair)| {
        Unit::new(mw.to_string(), f64::from(mw)).forced_outage_rate(rate).repair_hours(repair)
    });
    let store = store.energy_mwh(f64::from(ENERGY)).charge_mw(f64::from(CHARGE)).efficiency(0.5);
    let mut system = System::builder("", []).period(PeriodLength::Day).unit(big).unit(small).unit(store);
    for (day, inflow) in (1..).zip(INFLOW) {
        system = system.inflow("20", day, day, f64::from(inflow));
    }
    for weather in 0..2 {
        let day = |day: usize| (24 * day..24 * day + 24).map(|hour| f64::from(load(weather, hour))).collect();
        system = system.load_series(LoadSeries::new((0..3).map(day)).weather_year(weather.to_string()));
    }
    system.outage(OutageRequest::new("60", 1).lost_mw(20.0).overrun(LATE, 1e-6)).build().unwrap()
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct State {
    /// A bit for each unit.
    down: usize,
    held: i32,
    lost_last_hour: bool,
    lost_today: bool,
}

/// The chance of going from one set of units down to another in an hour; with `None`, of beginning there.
fn chance(from: Option<usize>, to: usize) -> f64 {
    let each = UNITS.iter().enumerate().map(|(u, &(_, rate, repair))| {
        let down = match from.map(|from| from >> u & 1 == 1) {
            None => rate,
            Some(true) => 1.0 - 1.0 / repair,
            Some(false) => rate / (1.0 - rate) / repair,
        };
        if to >> u & 1 == 1 { down } else { 1.0 - down }
    });
    each.product()
}

/// By day: LOLH, LOLD, EUE and events, in one weather and with the outage on these days.
fn follow(weather: usize, out: std::ops::Range<usize>) -> [[f64; 4]; 3] {
    let first = |down| (State { down, held: ENERGY, lost_last_hour: false, lost_today: false }, chance(None, down));
    let (mut states, mut sums) = (BTreeMap::from_iter((0..8).map(first)), [[0.0; 4]; 3]);
    for hour in 0..72 {
        let (day, mut next) = (hour / 24, BTreeMap::new());
        for (state, weight) in states {
            let mw = |u: usize| {
                (UNITS[u].0 - if u == 0 && out.contains(&day) { 20 } else { 0 }) * (1 - (state.down >> u & 1) as i32)
            };
            let (spare, held) = (mw(0) + mw(1) - load(weather, hour), ENERGY.min(state.held + INFLOW[day]));
            let given = (-spare).clamp(0, mw(2).min(held));
            let kept = if mw(2) > 0 { (spare.clamp(0, CHARGE) / 2).min(ENERGY - held) } else { 0 };
            let (lost, lost_today) = (-spare - given > 0, state.lost_today && hour % 24 > 0);
            if lost {
                let own = [1.0, f64::from(!lost_today), f64::from(-spare - given), f64::from(!state.lost_last_hour)];
                sums[day] = [0, 1, 2, 3].map(|i| sums[day][i] + weight * own[i]);
            }
            for down in 0..8 {
                let after =
                    State { down, held: held - given + kept, lost_last_hour: lost, lost_today: lost_today || lost };
                *next.entry(after).or_insert(0.0) += weight * chance(Some(state.down), down);
            }
        }
        states = next;
    }
    sums
}

/// The same over both weathers and the overrun, for an outage on the day at this index, or none.
fn exact(day: Option<usize>) -> [[f64; 4]; 3] {
    let mut sums = [[0.0; 4]; 3];
    for (weather, (length, weight)) in (0..2).flat_map(|weather| [(1, 1.0 - LATE), (2, LATE)].map(|own| (weather, own)))
    {
        let own = follow(weather, day.map_or(0..0, |day| day..day + length));
        sums.as_flattened_mut().iter_mut().zip(own.as_flattened()).for_each(|(sum, own)| *sum += weight * own / 2.0);
    }
    sums
}

fn total(days: [[f64; 4]; 3]) -> [f64; 4] {
    [0, 1, 2, 3].map(|i| days.iter().map(|day| day[i]).sum())
}

fn listed(lost: &overhaul::LostLoad) -> [overhaul::Estimate; 4] {
    [lost.lolh, lost.lold, lost.eue, lost.events]
}

#[test]
fn every_figure_meets_the_exact_markov_chain() {
    let mut settings = settings(100_001, 0);
    settings.compare = Some(schedule(&[3]));
    let found = play(&system(), &[1], &settings);
    let (compared, difference) = (found.compared.unwrap(), found.difference.unwrap());
    let (first, last) = (exact(Some(0)), exact(Some(2)));
    let mut pairs = vec![
        ("the plan", found.plan.total, total(first)),
        ("no maintenance", found.no_maintenance, total(exact(None))),
        ("the compared plan", compared.total, total(last)),
        ("the difference", difference.total, [0, 1, 2, 3].map(|i| total(last)[i] - total(first)[i])),
    ];
    pairs.extend(found.plan.periods.iter().zip(first).map(|(&lost, exact)| ("a day", lost, exact)));
    for (what, lost, exact) in pairs {
        listed(&lost).into_iter().zip(exact).for_each(|(found, exact)| assert_meets(found, exact, what));
    }
    assert!(found.plan.total.lolh.error < 0.003 * found.plan.total.lolh.value);
    assert!(difference.total.lolh.error < 0.6 * compared.total.lolh.error.hypot(found.plan.total.lolh.error));
    let by_hour: f64 = found.plan.hours.iter().map(|lolh| lolh.value).sum();
    assert!((by_hour - found.plan.total.lolh.value).abs() < 1e-9);
}

#[test]
fn the_95_per_cent_intervals_cover_the_exact_value_as_often() {
    const SEEDS: u64 = 600;
    let (system, exact) = (system(), total(exact(Some(0))));
    let mut covered = [0; 4];
    for seed in 0..SEEDS {
        let found = listed(&play(&system, &[1], &settings(300, seed)).plan.total);
        (0..4).for_each(|i| covered[i] += u64::from((found[i].value - exact[i]).abs() <= 1.96 * found[i].error));
    }
    assert!(covered.iter().all(|count| (92 * SEEDS..=98 * SEEDS).contains(&(100 * count))), "{covered:?} of {SEEDS}");
}

#[test]
fn a_seed_gives_the_same_figures_on_any_number_of_threads() {
    let with = |years: Option<u64>, seed: u64, threads: usize| {
        let mut settings = settings(0, seed);
        (settings.years, settings.threads, settings.compare) = (years, Some(threads), Some(schedule(&[2])));
        let mut found: Simulation = play(&system(), &[1], &settings);
        found.seconds = 0.0;
        found
    };
    for years in [Some(1234), None] {
        let one = with(years, 7, 1);
        assert!([2, 5].into_iter().all(|threads| with(years, 7, threads) == one));
        assert_ne!(with(years, 8, 1).plan.total, one.plan.total);
        let total = one.plan.total;
        match years {
            Some(years) => assert_eq!((one.years, one.stop), (years, SimulationStop::Years)),
            None => assert!([total.lolh, total.eue].iter().all(|figure| figure.error <= 0.01 * figure.value)),
        }
    }
}

#[test]
fn one_that_is_stopped_keeps_the_years_that_it_has() {
    let (system, mut endless) = (system(), settings(u64::MAX, 3));
    endless.threads = Some(2);
    let stopped = std::thread::scope(|scope| {
        let playing = scope.spawn(|| play(&system, &[1], &endless));
        while endless.control.progress().years < Some(200) {
            std::thread::yield_now();
        }
        endless.control.stop();
        playing.join().unwrap()
    });
    assert!(stopped.stop == SimulationStop::Interrupted && stopped.years >= 200);
    assert_eq!(stopped.plan, play(&system, &[1], &settings(stopped.years, 3)).plan);

    let mut hurried = settings(u64::MAX, 3);
    hurried.time_limit = Some(Duration::ZERO);
    let found = play(&system, &[1], &hurried);
    assert_eq!((found.stop, found.years), (SimulationStop::TimeLimit, 2));
}

#[test]
fn what_cannot_be_played_is_refused_with_its_cause() {
    let refusal = |system: &System, years| match simulate(system, None, &settings(years, 0)) {
        Err(Error::Request(cause)) => cause,
        other => panic!("{other:?}"),
    };
    let peaks = System::builder("", [10.0]).unit(Unit::new("A", 20.0));
    assert!(refusal(&peaks.clone().build().unwrap(), 10).contains("load table"));
    assert!(refusal(&peaks.load([vec![10.0]]).build().unwrap(), 10).contains("`forced_outage_rate`"));
    assert!(refusal(&system(), 1).contains("at least 2"));
    assert!(simulate(&system(), Some(&schedule(&[1, 2])), &settings(10, 0)).is_err());
}
