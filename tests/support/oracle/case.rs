//! A fleet with all its schedules, and the corpus of such cases.
//!
//! `OVERHAUL_TEST_SYSTEMS=5000` draws more than the usual few hundred. `OVERHAUL_TEST_SEED=17` tries that one alone.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{LazyLock, OnceLock};

use overhaul::{Objective, Sense, System};

use super::{Feature, Fleet, Scorer, Size, feasible_schedules, random_fleet};

pub static CORPUS: LazyLock<Vec<Case>> = LazyLock::new(|| {
    let count = setting("OVERHAUL_TEST_SYSTEMS").unwrap_or(400).max(only_seed().map_or(0, |seed| seed + 1));
    (0..count).map(|seed| Case::new(seed, random_fleet(seed, &Size::SMALL, &Feature::mix(seed)))).collect()
});

fn setting(name: &str) -> Option<u64> {
    std::env::var(name).ok().map(|text| text.parse().unwrap_or_else(|_| panic!("{name} is not a whole number")))
}

fn only_seed() -> Option<u64> {
    setting("OVERHAUL_TEST_SEED")
}

pub struct Case {
    pub seed: u64,
    pub fleet: Fleet,
    pub system: System,
    /// Every schedule that keeps the rules.
    pub feasible: Vec<Vec<usize>>,
    /// For each objective, the values with their positions in `feasible`, the best first.
    rankings: Vec<OnceLock<Vec<(f64, usize)>>>,
}

impl Case {
    pub fn new(seed: u64, fleet: Fleet) -> Self {
        let rankings = vec![OnceLock::new(); Objective::ALL.len()];
        Self { seed, system: fleet.system(), feasible: feasible_schedules(&fleet), fleet, rankings }
    }

    /// The objectives for which the fleet has the data.
    pub fn objectives(&self) -> impl Iterator<Item = Objective> {
        let has_wishes = self.fleet.plan.is_some() || self.fleet.jobs.iter().any(|job| job.preferred.is_some());
        // exact/area_risk.rs has its own statement of `area_lole`, and research/own.rs of `own` and `sum`.
        let stated = Objective::ALL
            .iter()
            .copied()
            .filter(|&objective| !matches!(objective, Objective::AreaLole | Objective::Own | Objective::Sum));
        stated.filter(move |&objective| objective != Objective::Deviation || has_wishes)
    }

    /// The feasible schedules with their values, the best first.
    pub fn ranking(&self, objective: Objective) -> impl DoubleEndedIterator<Item = (f64, &[usize])> {
        let ranking = self.rankings[objective as usize].get_or_init(|| {
            let mut scorer = Scorer::new(&self.fleet);
            let mut ranking: Vec<_> =
                self.feasible.iter().map(|starts| scorer.score(objective, starts)).zip(0..).collect();
            ranking.sort_by(|a, b| a.0.total_cmp(&b.0));
            if objective.sense() == Sense::Maximise {
                ranking.reverse();
            }
            ranking
        });
        ranking.iter().map(|&(value, position)| (value, &self.feasible[position][..]))
    }

    pub fn optimum(&self, objective: Objective) -> Option<f64> {
        self.ranking(objective).next().map(|(value, _)| value)
    }
}

/// What is wrong, if anything.
pub type Verdict<T = ()> = Result<T, String>;

pub fn ensure(holds: bool, complaint: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(complaint()) }
}

/// Equal to a relative tolerance, or both next to zero.
pub fn close(a: f64, b: f64, tolerance: f64) -> bool {
    (a - b).abs() <= tolerance * a.abs().max(b.abs()) + 1e-9
}

/// Tries every case. A failure lists all seeds that fail, and shows the smallest fleets among them.
#[track_caller]
pub fn for_all<'a>(cases: impl IntoIterator<Item = &'a Case>, mut test: impl FnMut(&Case) -> Verdict) {
    let (mut failures, mut tried) = (Vec::new(), 0);
    for case in cases.into_iter().filter(|case| only_seed().is_none_or(|seed| seed == case.seed)) {
        tried += 1;
        let verdict = catch_unwind(AssertUnwindSafe(|| test(case))).unwrap_or(Err("it panicked".into()));
        failures.extend(verdict.err().map(|complaint| (case, complaint)));
    }
    assert!(tried > 0 || only_seed().is_some(), "there was no case to try");
    let seeds: Vec<_> = failures.iter().map(|(case, _)| case.seed).collect();
    failures.sort_by_key(|(case, _)| case.fleet.jobs.len());
    let shown = failures
        .iter()
        .take(3)
        .map(|(case, complaint)| format!("\n\nseed {}: {complaint}\n{:?}", case.seed, case.fleet));
    assert!(seeds.is_empty(), "{} of {tried} cases fail: seeds {seeds:?}{}", seeds.len(), shown.collect::<String>());
}
