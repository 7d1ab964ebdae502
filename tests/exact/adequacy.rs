//! The loss-of-load indices against enumeration of the units' states.

use overhaul::{Adequacy, Indices, Objective, OutageRequest, Settings, Status, System, Unit, check, solve};
use rand::RngExt;

use crate::oracle::{CORPUS, Fleet, Job, Plant, Verdict, close, dice, ensure, for_all, losses, schedule};

/// Compares indices with the sum of the enumerated ones over these periods.
fn same(found: Indices, fleet: &Fleet, starts: &[usize], periods: impl IntoIterator<Item = usize>) -> Verdict {
    let each = periods.into_iter().map(|period| losses(fleet, starts, period));
    let expected = each.fold([0.0; 3], |[lole, lolh, eue], more| [lole + more.lole, lolh + more.lolh, eue + more.eue]);
    let agree = [found.lole, found.lolh, found.eue].into_iter().zip(expected).all(|(a, b)| close(a, b, 1e-9));
    ensure(agree, || format!("{starts:?} gives {expected:?}, not {found:?}"))
}

#[test]
fn in_each_period_in_total_and_with_no_maintenance() {
    let (mut partial, mut fractional) = (0, 0);
    for_all(CORPUS.iter().filter(|case| !case.feasible.is_empty()), |case| {
        let (fleet, starts, horizon) = (&case.fleet, &case.feasible[case.feasible.len() / 2], case.fleet.horizon());
        partial += usize::from(fleet.jobs.iter().any(|job| job.lost.is_some()));
        fractional += usize::from(fleet.plants.iter().any(|plant| plant.capacity.fract() != 0.0));
        let scores = check(&case.system, &schedule(starts)).unwrap().scores;
        let adequacy = scores.adequacy().unwrap();
        ensure(adequacy.exact && adequacy.demand_as_load == fleet.load.is_none(), || format!("{adequacy:?}"))?;
        (1..=horizon).try_for_each(|period| same(adequacy.periods[period - 1], fleet, starts, [period]))?;
        same(adequacy.total, fleet, starts, 1..=horizon)?;
        same(adequacy.no_maintenance, &Fleet { jobs: Vec::new(), ..fleet.clone() }, &[], 1..=horizon)
    });
    assert!(partial >= 20 && fractional >= 20, "{partial} with partial outages, {fractional} with fractions");
}

fn idle_fleet(plants: &[(f64, f64)], demand: f64) -> Fleet {
    let plants = plants.iter().map(|&(capacity, forced)| Plant { capacity, forced, ..Plant::default() }).collect();
    Fleet { daily: true, demand: vec![demand], price: vec![0.0], plants, ..Fleet::default() }
}

#[test]
fn a_load_that_equals_the_capacity_is_met() {
    let scores = check(&idle_fleet(&[(60.1, 0.1), (40.2, 0.2)], 60.1).system(), &schedule(&[])).unwrap().scores;
    let total = scores.adequacy().unwrap().total;
    // Load is lost only while the larger unit is down.
    assert!(close(total.lole, 0.1, 1e-12) && close(total.lolh, 2.4, 1e-12), "{total:?}");
    assert!(close(total.eue, 24.0 * 0.1 * (0.8 * 19.9 + 0.2 * 60.1), 1e-12), "{total:?}");
}

#[test]
fn capacities_on_no_grid_are_rounded_and_it_says_so() {
    let plants: Vec<_> = (2..12).map(|n| (100.0 * f64::from(n).sqrt(), 0.08)).collect();
    let fleet = idle_fleet(&plants, 2000.0);
    let scores = check(&fleet.system(), &schedule(&[])).unwrap().scores;
    let adequacy = scores.adequacy().unwrap();
    assert!(!adequacy.exact);
    // No state's capacity is off by more than half a step for each unit.
    let reach = adequacy.grid_mw * plants.len() as f64 / 2.0;
    let [low, high] = [-reach, reach].map(|shift| losses(&idle_fleet(&plants, 2000.0 + shift), &[], 1));
    assert!((low.lole - 1e-12..=high.lole + 1e-12).contains(&adequacy.total.lole), "{adequacy:?}");
    assert!((low.eue..=high.eue).contains(&adequacy.total.eue), "{adequacy:?}");
    assert!(close(adequacy.total.eue, losses(&fleet, &[], 1).eue, 0.01), "{adequacy:?}");
}

#[test]
fn a_rounded_grid_loses_no_load_where_there_is_none() {
    let unit = Unit::new("A", 175.0175).forced_outage_rate(0.1);
    let system = System::builder("", [0.0; 2]).unit(unit).outage(OutageRequest::new("A", 1)).build().unwrap();
    for objective in [Objective::Eue, Objective::Lole] {
        let outcome = solve(&system, objective, &Settings::default()).unwrap();
        assert_eq!((outcome.status, outcome.value, outcome.warnings), (Status::Optimal, Some(0.0), Vec::new()));
    }
}

#[test]
fn on_a_rounded_grid_no_outage_lowers_the_risk_and_no_more_than_the_load_is_lost() {
    for seed in 0..40 {
        let mut dice = dice(seed);
        let plants: Vec<_> = (0..4).map(|_| (10f64.powf(dice.random_range(-4.0..4.0)), 0.4)).collect();
        let mut fleet = idle_fleet(&plants, plants[0].0 * dice.random_range(0.0..2.0));
        let lost = Some(plants[1].0 * dice.random::<f64>());
        fleet.jobs = [(0, None), (1, lost)]
            .map(|(plant, lost)| Job { plant, lost, earliest: 1, latest: 1, duration: 1, ..Job::default() })
            .into();
        let scores = check(&fleet.system(), &schedule(&[1, 1])).unwrap().scores;
        let Adequacy { total, no_maintenance, exact, .. } = scores.adequacy().unwrap();
        let at_most = |low: f64, high: f64| low <= high || close(low, high, 1e-9);
        assert!(!exact && at_most(total.eue, 24.0 * fleet.demand[0]), "{fleet:?}: {total:?}");
        assert!(at_most(no_maintenance.eue, total.eue) && at_most(no_maintenance.lole, total.lole), "{fleet:?}");
    }
}

#[test]
fn a_slice_that_straddles_midnight_counts_in_both_days() {
    // Of two slices a week, the second is in days 4 to 7.
    let fleet = Fleet { daily: false, load: Some(vec![vec![0.0, 50.0]]), ..idle_fleet(&[(60.0, 0.1)], 50.0) };
    let total = check(&fleet.system(), &schedule(&[])).unwrap().scores.adequacy().unwrap().total;
    assert!(close(total.lole, 0.4, 1e-12) && close(total.lolh, 8.4, 1e-12), "{total:?}");
}
