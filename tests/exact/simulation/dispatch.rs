//! Random grids in which nothing fails, against a naive play of each slice that tries every set of areas.

use overhaul::{LoadSeries, OutageRequest, PeriodLength, System, Unit};
use rand::RngExt;

use super::{assert_meets, play, settings};
use crate::oracle::dice;

const DAYS: usize = 4;

struct Store {
    area: usize,
    power: f64,
    charge: f64,
    energy: f64,
    efficiency: f64,
    inflow: f64,
}

struct Grid {
    /// By area.
    plant: Vec<f64>,
    stores: Vec<Store>,
    /// From, to, and the limits there and back.
    ties: Vec<(usize, usize, f64, f64)>,
    /// By area, day and slice.
    load: Vec<Vec<Vec<f64>>>,
}

/// The days, from 1, on which the first plant has lost 30 MW, the first store is out, and the first tie is.
const OUT: [usize; 3] = [2, 3, 4];

impl Grid {
    fn random(seed: u64) -> Self {
        let mut dice = dice(seed);
        let areas = [1, 2, 3, 5, 7][seed as usize % 5];
        let slices = [24, dice.random_range(1..60), 24, dice.random_range(1..60)];
        let ties = (1..areas).chain(1..areas).map(|to| (dice.random_range(0..to), to, dice.random(), dice.random()));
        let ties =
            ties.map(|(from, to, there, back): (_, _, f64, f64)| (from, to, 15.0 * there, 15.0 * back)).collect();
        let store = |_| Store {
            area: dice.random_range(0..areas),
            power: dice.random_range(5.0..30.0),
            charge: dice.random_range(-5.0..20.0f64).max(0.0),
            energy: dice.random_range(10.0..150.0),
            efficiency: dice.random_range(0.5..1.0),
            inflow: dice.random_range(-5.0..3.0f64).max(0.0),
        };
        let stores = (0..4).map(store).collect();
        // The third day is calm, so that stores refill in blocks that are safe.
        let mut day = |(day, count)| {
            Vec::from_iter((0..count).map(|_| dice.random_range(40.0..[140.0, 130.0, 90.0, 140.0][day])))
        };
        let load = (0..areas).map(|_| slices.into_iter().enumerate().map(&mut day).collect()).collect();
        Self { plant: vec![100.0; areas], stores, ties, load }
    }

    fn system(&self) -> System {
        let mut system = System::builder("", []).period(PeriodLength::Day);
        for (area, (&mw, load)) in self.plant.iter().zip(&self.load).enumerate() {
            system = system.unit(Unit::new(format!("plant {area}"), mw).forced_outage_rate(0.0).area(area.to_string()));
            system = system.load_series(LoadSeries::new(load.clone()).area(area.to_string()));
        }
        for (s, own) in self.stores.iter().enumerate() {
            let unit = Unit::new(format!("store {s}"), own.power).energy_mwh(own.energy).area(own.area.to_string());
            system = system.unit(unit.charge_mw(own.charge).efficiency(own.efficiency).inflow_mw(own.inflow));
        }
        for (t, &(from, to, there, back)) in self.ties.iter().enumerate() {
            system = system.named_tie(format!("tie {t}"), from.to_string(), to.to_string(), there, Some(back));
        }
        system = system.outage(OutageRequest::new("plant 0", 1).lost_mw(30.0)).outage(OutageRequest::new("store 0", 1));
        if self.ties.is_empty() { system } else { system.outage(OutageRequest::new("tie 0", 1)) }.build().unwrap()
    }

    /// The MW that are not served: the most that any set of areas lacks with its ties full.
    fn unserved(&self, day: usize, lack: &[f64], sets: impl Fn(usize) -> bool) -> f64 {
        let lacks = (0..1 << lack.len()).filter(|&set| sets(set)).map(|set: usize| {
            let has = |area: usize| set >> area & 1 == 1;
            let ties = self.ties.iter().skip(usize::from(day + 1 == OUT[2]));
            let brought = ties.map(|&(from, to, there, back)| {
                f64::from(has(to) && !has(from)) * there + f64::from(has(from) && !has(to)) * back
            });
            (0..lack.len()).filter(|&area| has(area)).map(|area| lack[area]).sum::<f64>() - brought.sum::<f64>()
        });
        lacks.fold(f64::MIN, f64::max)
    }

    /// LOLH, EUE, and the LOLH of each area.
    fn play(&self) -> (f64, f64, Vec<f64>) {
        let areas = 0..self.plant.len();
        let (mut lolh, mut eue, mut by_area) = (0.0, 0.0, vec![0.0; areas.len()]);
        let mut held: Vec<_> = self.stores.iter().map(|store| store.energy).collect();
        for (day, slice) in (0..DAYS).flat_map(|day| (0..self.load[0][day].len()).map(move |slice| (day, slice))) {
            let hours = 24.0 / self.load[0][day].len() as f64;
            let mut lack: Vec<_> = areas.clone().map(|area| self.load[area][day][slice] - self.plant[area]).collect();
            lack[0] += if day + 1 == OUT[0] { 30.0 } else { 0.0 };
            held.iter_mut()
                .zip(&self.stores)
                .for_each(|(held, own)| *held = own.energy.min(*held + own.inflow * hours));
            let mut order: Vec<_> = (usize::from(day + 1 == OUT[1])..held.len()).collect();
            let time_left = |s: usize| if held[s] > 1e-6 { held[s] / self.stores[s].power } else { 0.0 };
            order.sort_by(|&a, &b| time_left(b).total_cmp(&time_left(a)).then(b.cmp(&a)));
            let all = |lack: &[f64]| self.unserved(day, lack, |_| true);
            let of_use = |lack: &[f64], area: usize| all(lack) - self.unserved(day, lack, |set| set >> area & 1 == 0);
            for &s in &order {
                let own = &self.stores[s];
                let given = of_use(&lack, own.area).min(own.power).min(held[s] / hours);
                (held[s], lack[own.area]) = (held[s] - given * hours, lack[own.area] - given);
            }
            let lost = all(&lack);
            for &s in order.iter().rev() {
                let own = &self.stores[s];
                let spare = lost - self.unserved(day, &lack, |set| set >> own.area & 1 == 1);
                let drawn = spare.min(own.charge).min((own.energy - held[s]) / own.efficiency / hours);
                (held[s], lack[own.area]) = (held[s] + drawn * own.efficiency * hours, lack[own.area] + drawn);
            }
            (lolh, eue) = (lolh + hours * f64::from(lost > 1e-6), eue + hours * lost);
            areas.clone().for_each(|area| by_area[area] += hours * f64::from(of_use(&lack, area) > 1e-6));
        }
        (lolh, eue, by_area)
    }
}

#[test]
fn ties_and_stores_serve_what_the_minimum_cut_allows() {
    for seed in 0..60 {
        let grid = Grid::random(seed);
        let (system, (lolh, eue, by_area)) = (grid.system(), grid.play());
        let found = play(&system, &OUT[..system.outages().len()], &settings(2, 0)).plan;
        assert!((found.total.eue.value - eue).abs() < 1e-4, "seed {seed}: {:?}, not {eue}", found.total);
        assert_meets(found.total.lolh, lolh, &format!("LOLH of seed {seed}"));
        if by_area.len() > 1 {
            found
                .areas
                .iter()
                .zip(by_area)
                .for_each(|((name, lost), lolh)| assert_meets(lost.lolh, lolh, &format!("{name}, seed {seed}")));
            assert!(
                (found.areas.iter().map(|(_, lost)| lost.eue.value).sum::<f64>() - eue).abs() < 1e-4,
                "seed {seed}"
            );
        }
    }
}

#[test]
fn areas_that_are_alike_share_the_loss_alike() {
    let area = |name: &str, mw: f64| LoadSeries::new([vec![mw; 168]]).area(name);
    let system = System::builder("", []).load_series(area("A", 50.0)).load_series(area("B", 50.0));
    let system = system.unit(Unit::new("Hub", 50.0).forced_outage_rate(0.0).area("C"));
    let system = system.tie("C", "A", 100.0, None).tie("C", "B", 100.0, None).build().unwrap();
    let found = play(&system, &[], &settings(6, 0)).plan;
    let eue: Vec<_> = found.areas.iter().map(|(_, lost)| lost.eue.value).collect();
    assert_eq!(eue, [25.0 * 168.0, 25.0 * 168.0, 0.0]);
}

#[test]
fn slices_of_any_length_meet_the_convolution() {
    for (slices, repair_hours) in [(1, 48.0), (10, 0.5), (14, 300.0), (336, 2.0)] {
        let load =
            [0, 1].map(|week| Vec::from_iter((0..slices).map(|slice| f64::from(60 + (slice * 37 + week * 11) % 80))));
        let units = [(70.0, 0.1), (50.0, 0.7), (30.0, 0.2), (5.0, 1.0)]
            .map(|(mw, rate)| Unit::new(mw.to_string(), mw).forced_outage_rate(rate).repair_hours(repair_hours));
        let system = units.into_iter().fold(System::builder("", []).load(load), |system, unit| system.unit(unit));
        let system = system.rating("70", 2, 2, 90.0).outage(OutageRequest::new("30", 1)).build().unwrap();
        let exact = overhaul::check(&system, &super::schedule(&[2])).unwrap().scores.adequacy().unwrap().total;
        let found = play(&system, &[2], &settings(3000, 0)).plan.total;
        assert_meets(found.lolh, exact.lolh, &format!("LOLH in {slices} slices"));
        assert_meets(found.eue, exact.eue, &format!("EUE in {slices} slices"));
    }
}
