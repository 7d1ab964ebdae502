//! Stores in planning, against a linear program of the least peak and against figures worked by hand.

use microlp::{ComparisonOp, OptimizationDirection, Problem};
use overhaul::{
    AreaDemand, LoadSeries, Objective, OutageRequest, Period, PeriodLength, Report, Scenario, Schedule, Settings,
    Status, System, SystemBuilder, Unit, check, headroom, solve,
};
use rand::RngExt;

use crate::oracle::{Dice, dice};

#[derive(Debug, Clone, Copy)]
struct Store {
    power: f64,
    charge: f64,
    energy: f64,
    efficiency: f64,
    inflow: f64,
}

/// Each store has a discharge, a charge and a content in each slice of a day, and ends the day as it began.
fn least_peak(load: &[f64], stores: &[Store]) -> f64 {
    let (mut problem, hours) = (Problem::new(OptimizationDirection::Minimize), 24.0 / load.len() as f64);
    let peak = problem.add_var(1.0, (-1e5, 1e5));
    let mut served = vec![vec![(peak, 1.0)]; load.len()];
    for store in stores {
        let held: Vec<_> = load.iter().map(|_| problem.add_var(0.0, (0.0, store.energy))).collect();
        for (slice, served) in served.iter_mut().enumerate() {
            let (given, drawn) = (problem.add_var(0.0, (0.0, store.power)), problem.add_var(0.0, (0.0, store.charge)));
            served.extend([(given, 1.0), (drawn, -1.0)]);
            let mut balance = vec![(given, hours), (drawn, -hours * store.efficiency)];
            if load.len() > 1 {
                balance.extend([(held[(slice + 1) % load.len()], 1.0), (held[slice], -1.0)]);
            }
            problem.add_constraint(balance, ComparisonOp::Le, hours * store.inflow);
        }
    }
    served.into_iter().zip(load).for_each(|(served, &mw)| problem.add_constraint(served, ComparisonOp::Ge, mw));
    problem.solve().unwrap().solution().unwrap().objective()
}

/// One figure of each period, as `inspect` gives it.
fn inspected(system: &System, field: &str) -> Vec<f64> {
    let document = serde_json::to_value(Report::inspect(system)).unwrap();
    document["periods"].as_array().unwrap().iter().map(|period| period[field].as_f64().unwrap()).collect()
}

#[track_caller]
fn assert_near(found: &[f64], expected: &[f64]) {
    let is_near = found.len() == expected.len() && found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-5);
    assert!(is_near, "{found:?} is not {expected:?}");
}

#[test]
fn the_levelled_peak_is_the_least_that_stores_with_losses_and_inflows_can_reach() {
    for seed in 0..300 {
        let mut dice = dice(seed);
        // Round figures make ties, which fractions never do.
        let step = if seed % 2 == 0 { 10.0 } else { 0.01 };
        let draw = |dice: &mut Dice, most: f64| (dice.random_range(0.0..most) / step).round() * step;
        let store = |dice: &mut Dice| Store {
            power: draw(dice, 80.0),
            charge: if dice.random_bool(0.7) { draw(dice, 80.0) } else { 0.0 },
            energy: step + draw(dice, 30.0) * dice.random_range(0..20) as f64,
            efficiency: if dice.random_bool(0.7) { dice.random_range(0.3..1.0) } else { 1.0 },
            inflow: if dice.random_bool(0.4) { draw(dice, 40.0) } else { 0.0 },
        };
        let mut stores: Vec<_> = (0..dice.random_range(1..=4)).map(|_| store(&mut dice)).collect();
        stores.extend(dice.random_bool(0.2).then_some(stores[0]));
        // In the second period, the first store has another rating and another inflow.
        let mut later = stores.clone();
        (later[0].power, later[0].inflow) = (draw(&mut dice, 80.0), draw(&mut dice, 40.0));

        let mut builder = System::builder("", []).period(PeriodLength::Day).unit(Unit::new("Plant", 1000.0));
        for (s, own) in stores.iter().enumerate() {
            let unit = Unit::new(s.to_string(), own.power).energy_mwh(own.energy).charge_mw(own.charge);
            builder = builder.unit(unit.efficiency(own.efficiency).inflow_mw(own.inflow));
        }
        builder = builder.rating("0", 2, 2, later[0].power).inflow("0", 2, 2, later[0].inflow);
        let (slices, mut expected) = ([24, dice.random_range(1..=30)], [f64::MIN; 2]);
        for year in ["dry", "wet"] {
            let mut series = |most| slices.map(|count| Vec::from_iter((0..count).map(|_| draw(&mut dice, most))));
            let (load, sun) = (series(300.0), series(if seed % 5 == 0 { 600.0 } else { 50.0 }));
            for (p, stores) in [&stores, &later].into_iter().enumerate() {
                let net: Vec<_> = load[p].iter().zip(&sun[p]).map(|(load, sun)| load - sun).collect();
                expected[p] = expected[p].max(least_peak(&net, stores));
            }
            builder = builder.load_series(LoadSeries::new(load).renewable_mw(sun).weather_year(year));
        }
        let system = builder.build().unwrap();
        for (found, least) in inspected(&system, "levelled_peak_mw").into_iter().zip(expected) {
            assert!((least - 1e-7..least + 1e-4).contains(&found), "seed {seed}: {found} for {least}, with {stores:?}");
        }
        assert_eq!(check(&system, &Schedule::new([])).unwrap().violations, [], "seed {seed}");
    }
}

/// Days of four slices that peak at 100, 130 and 90 MW. The battery of 120 MWh takes 20 MW off each peak.
fn town(demand: &[f64], plant_mw: f64) -> SystemBuilder {
    let load = [100.0, 130.0, 90.0].map(|peak| vec![10.0, 40.0, peak, 50.0]);
    let system = System::builder("", demand.to_vec()).period(PeriodLength::Day).load(load);
    let plant = Unit::new("Plant", plant_mw).forced_outage_rate(0.1).marginal_cost(10.0);
    system.unit(plant).unit(Unit::new("Battery", 50.0).energy_mwh(120.0))
}

fn starts(numbers: &[usize]) -> Schedule {
    Schedule::new(numbers.iter().map(|&number| Period::new(number).unwrap()))
}

#[test]
fn a_store_lowers_what_is_required_and_adds_no_capacity() {
    let system = town(&[], 120.0).safety_margin(0.1).build().unwrap();
    assert_near(&inspected(&system, "levelled_peak_mw"), &[80.0, 110.0, 70.0]);
    assert_near(&inspected(&system, "required_mw"), &[90.0, 123.0, 79.0]);
    assert_near(&inspected(&system, "capacity_mw"), &[120.0; 3]);
    // A demand of its own falls by the same.
    let system = town(&[200.0, 210.0, 220.0], 120.0).safety_margin(0.1).build().unwrap();
    assert_near(&inspected(&system, "required_mw"), &[200.0, 211.0, 222.0]);
}

#[test]
fn each_area_is_levelled_by_its_own_stores() {
    let peaking = |area: &str, slice: usize| {
        LoadSeries::new([Vec::from_iter((0..4).map(|at| if at == slice { 100.0 } else { 0.0 }))]).area(area)
    };
    let system =
        System::builder("", []).period(PeriodLength::Day).load_series(peaking("A", 1)).load_series(peaking("B", 3));
    let system =
        system.unit(Unit::new("One", 70.0).area("A")).unit(Unit::new("Two", 90.0).area("B")).tie("A", "B", 10.0, None);
    let with_battery_in = |system: &SystemBuilder, area: &str| {
        let system = system.clone().unit(Unit::new("Battery", 20.0).energy_mwh(120.0).area(area)).build().unwrap();
        check(&system, &Schedule::new([])).unwrap().is_feasible()
    };
    assert_eq!([with_battery_in(&system, "A"), with_battery_in(&system, "B")], [true, false]);
    let by_peaks =
        system.area_demand(AreaDemand::new("A").demand_mw([100.0])).area_demand(AreaDemand::new("B").demand_mw([80.0]));
    assert_eq!([with_battery_in(&by_peaks, "A"), with_battery_in(&by_peaks, "B")], [true, false]);
}

#[test]
fn its_outage_takes_out_the_most_that_it_gives() {
    let system = town(&[], 110.0).outage(OutageRequest::new("Battery", 1)).build().unwrap();
    let short = |start| check(&system, &starts(&[start])).unwrap().violations.iter().map(|found| found.amount).sum();
    assert_near(&[1, 2, 3].map(short), &[0.0, 20.0, 0.0]);
    // Where the battery is out, its 20 MW are added to the levelled load. Only 130 MW are then more than the plant has.
    let lole = |start| check(&system, &starts(&[start])).unwrap().scores.get(Objective::Lole).unwrap();
    assert_near(&[1, 2, 3].map(lole), &[0.3, 1.2, 0.3]);
    for objective in [Objective::Reserve, Objective::Lole, Objective::Eue, Objective::Production] {
        let outcome = solve(&system, objective, &Settings::default()).unwrap();
        let best = [1, 3].map(|start| check(&system, &starts(&[start])).unwrap().scores.get(objective).unwrap());
        assert_eq!(outcome.status, Status::Optimal, "{objective}");
        assert_near(&[outcome.value.unwrap()], &[best[0].min(best[1])]);
    }
    let stuck = town(&[], 110.0).outage(OutageRequest::new("Battery", 2)).build().unwrap();
    let outcome = solve(&stuck, Objective::Reserve, &Settings::default()).unwrap();
    assert!(outcome.explanation.is_some_and(|why| why.summary.contains("Battery") && !why.repairs.is_empty()));
}

#[test]
fn production_pays_for_the_losses_and_not_for_the_inflow() {
    let cost = |store: Unit| {
        let system = System::builder("", []).period(PeriodLength::Day).load([vec![0.0, 90.0]]);
        let system = system.unit(Unit::new("Plant", 100.0).marginal_cost(1.0)).unit(store.energy_mwh(1000.0));
        check(&system.build().unwrap(), &Schedule::new([])).unwrap().scores.get(Objective::Production).unwrap()
    };
    // It draws 60 MW and gives 30; and the reservoir gives a day's inflow in the second half.
    assert_near(&[cost(Unit::new("Pumps", 100.0).efficiency(0.5))], &[60.0 * 24.0]);
    assert_near(&[cost(Unit::new("Dam", 100.0).inflow_mw(20.0))], &[50.0 * 12.0]);
}

#[test]
fn another_demand_is_levelled_afresh() {
    // At 100% the store's power is the limit, and at 300% its energy is, as the second slice comes above 60 MW.
    let system = System::builder("", []).period(PeriodLength::Day).load([vec![0.0, 0.0, 0.0, 0.0, 25.0, 40.0]]);
    let system =
        system.unit(Unit::new("Plant", 60.0)).unit(Unit::new("Battery", 70.0).energy_mwh(300.0)).build().unwrap();
    let mut scenario = Scenario::default();
    scenario.demand_percent = 300.0;
    assert_near(&inspected(&system, "levelled_peak_mw"), &[65.0 / 6.0]);
    assert_near(&inspected(&system.with_scenario(&scenario).unwrap(), "levelled_peak_mw"), &[60.0]);
    let found = headroom(&system, &Settings::default()).unwrap();
    assert_eq!((found.status, found.percent), (Status::Optimal, Some(300.0)));
}

#[test]
fn with_no_load_a_store_counts_at_what_it_can_give_for_four_hours() {
    let stores = [Unit::new("Short", 100.0).energy_mwh(200.0), Unit::new("Long", 30.0).energy_mwh(900.0)];
    let system =
        stores.into_iter().fold(System::builder("", [10.0; 2]), SystemBuilder::unit).rating("Short", 2, 2, 20.0);
    assert_near(&inspected(&system.build().unwrap(), "capacity_mw"), &[80.0, 50.0]);
}
