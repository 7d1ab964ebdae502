//! The loss-of-load indices against enumeration of the units' states.

use overhaul::{Indices, check};

use crate::oracle::{CORPUS, Fleet, Plant, Verdict, close, ensure, for_all, losses, schedule};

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
