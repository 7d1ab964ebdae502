//! The risk in each area, against every state of its units, and `area_lole` against every schedule.

use overhaul::{
    Error, LoadSeries, Method, Objective, OutageRequest, Period, PeriodLength, Schedule, Settings, Status, System,
    Unit, check, solve,
};
use rand::RngExt;

use crate::oracle::dice;

const AREAS: [&str; 3] = ["A", "B", "C"];
const DAYS: usize = 4;
/// The units, of which the first few have an outage of a day, as has the first tie.
const UNITS: usize = 8;
const MAINTAINED: usize = 3;

struct Grid {
    /// Area, MW and forced outage rate.
    units: Vec<(usize, f64, f64)>,
    /// From, to, and the limits there and back.
    ties: Vec<(usize, usize, f64, f64)>,
    /// By area, day and half of the day.
    load: Vec<Vec<Vec<f64>>>,
}

impl Grid {
    fn random(seed: u64) -> Self {
        let mut dice = dice(seed);
        let mut whole = |range: std::ops::Range<i32>| f64::from(dice.random_range(range));
        Self {
            units: (0..UNITS).map(|unit| (unit % 3, 10.0 * whole(3..9), whole(1..20) / 100.0)).collect(),
            ties: [(0, 1), (1, 2), (0, 1)].map(|(from, to)| (from, to, whole(0..40), whole(0..40))).into(),
            load: AREAS.map(|_| (0..DAYS).map(|_| vec![whole(20..130), whole(20..130)]).collect()).into(),
        }
    }

    fn system(&self) -> System {
        let mut system = System::builder("", []).period(PeriodLength::Day).without_demand_rule();
        for (u, &(area, mw, rate)) in self.units.iter().enumerate() {
            system = system.unit(Unit::new(u.to_string(), mw).forced_outage_rate(rate).area(AREAS[area]));
        }
        for (t, &(from, to, there, back)) in self.ties.iter().enumerate() {
            system = system.named_tie(format!("tie {t}"), AREAS[from], AREAS[to], there, Some(back));
        }
        for (area, load) in AREAS.into_iter().zip(&self.load) {
            system = system.load_series(LoadSeries::new(load.clone()).area(area));
        }
        let names = (0..MAINTAINED).map(|unit| unit.to_string()).chain(["tie 0".into()]);
        names.fold(system, |system, name| system.outage(OutageRequest::new(name, 1))).build().unwrap()
    }

    /// LOLE, LOLH and EUE of an area, when each outage has its day.
    fn indices(&self, area: usize, days: &[usize]) -> [f64; 3] {
        let mut sums = [0.0; 3];
        for (day, state) in (0..DAYS).flat_map(|day| (0..1 << UNITS).map(move |state| (day, state))) {
            let (mut chance, mut supply) = (1.0, 0.0);
            for (u, &(own, mw, rate)) in self.units.iter().enumerate() {
                let (is_up, is_out) = (state >> u & 1 == 1, u < MAINTAINED && days[u] == day);
                chance *= if is_up { 1.0 - rate } else { rate };
                supply += if is_up && !is_out && own == area { mw } else { 0.0 };
            }
            for &(from, to, there, back) in &self.ties[usize::from(days[MAINTAINED] == day)..] {
                supply += f64::from(to == area) * there + f64::from(from == area) * back;
            }
            let lacks = || self.load[area][day].iter().map(|mw| mw - supply).filter(|&lack| lack > 0.0);
            let own = [f64::from(lacks().count() > 0), 12.0 * lacks().count() as f64, 12.0 * lacks().sum::<f64>()];
            sums = [0, 1, 2].map(|i| sums[i] + chance * own[i]);
        }
        sums
    }
}

fn schedule(days: &[usize]) -> Schedule {
    Schedule::new(days.iter().map(|day| Period::new(day + 1).unwrap()))
}

#[test]
fn each_area_has_the_risk_of_its_own_units_with_its_ties_full() {
    for seed in 0..30 {
        let (grid, days) = (Grid::random(seed), [0, 1, 2, 3].map(|outage| (seed as usize >> outage) % DAYS));
        let scores = check(&grid.system(), &schedule(&days)).unwrap().scores;
        let adequacy = scores.adequacy().unwrap();
        assert_eq!(Vec::from_iter(adequacy.areas.iter().map(|own| &own.area)), AREAS);
        let mut sum = adequacy.total.lole;
        for (area, own) in adequacy.areas.iter().enumerate() {
            let (found, expected) = ([own.indices.lole, own.indices.lolh, own.indices.eue], grid.indices(area, &days));
            assert!((0..3).all(|i| (found[i] - expected[i]).abs() < 1e-8), "seed {seed}: {found:?}, not {expected:?}");
            sum += expected[0];
        }
        assert!((scores.get(Objective::AreaLole).unwrap() - sum).abs() < 1e-9, "seed {seed}");
    }
}

#[test]
fn the_least_area_lole_is_found_and_proven() {
    for seed in 0..8 {
        let system = Grid::random(seed).system();
        let every = (0..DAYS.pow(4)).map(|code| schedule(&[0, 1, 2, 3].map(|outage| code / DAYS.pow(outage) % DAYS)));
        let value = |schedule: Schedule| check(&system, &schedule).unwrap().scores.get(Objective::AreaLole).unwrap();
        let least = every.map(value).fold(f64::INFINITY, f64::min);
        for method in [Method::Auto, Method::Graph, Method::Anneal] {
            let mut settings = Settings::default();
            (settings.method, settings.threads, settings.annealing.iterations) = (method, Some(1), Some(5000));
            let outcome = solve(&system, Objective::AreaLole, &settings).unwrap();
            assert!(outcome.bound.is_none_or(|bound| bound <= least + 1e-9), "seed {seed}, {method}: {outcome:?}");
            let slack = if method == Method::Anneal { 0.05 * least } else { 1e-7 };
            assert!(
                (least - 1e-9..=least + slack).contains(&outcome.value.unwrap()),
                "seed {seed}, {method}: {outcome:?}, not {least}"
            );
            assert!(outcome.status == Status::Optimal || method == Method::Anneal, "seed {seed}, {method}");
        }
    }
}

#[test]
fn a_system_that_is_one_has_no_area_lole() {
    let system = System::builder("", [10.0]).unit(Unit::new("A", 20.0).forced_outage_rate(0.1)).build().unwrap();
    let refusal = solve(&system, Objective::AreaLole, &Settings::default()).unwrap_err();
    assert!(matches!(refusal, Error::MissingData { column: "area", .. }), "{refusal}");
}
