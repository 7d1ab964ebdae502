//! Fleets solved by trying every schedule.

use std::sync::LazyLock;

use overhaul::{Objective, System};

use super::{Feature, Fleet, Scorer, Size, broken_rules, random_fleet};

/// The small random fleets. The first few have no jobs at all.
pub static CORPUS: LazyLock<Vec<Case>> = LazyLock::new(|| {
    let count = std::env::var("OVERHAUL_TEST_SYSTEMS").map_or(360, |count| count.parse().expect("a number of systems"));
    let case = |seed| {
        let mut fleet = random_fleet(seed, &Size::SMALL, &Feature::mix(seed));
        if seed < 6 {
            fleet = Fleet { jobs: Vec::new(), precedences: Vec::new(), plan: None, ..fleet };
            fleet.demand[0] += (seed % 2 * 1000) as f64;
        }
        Case::new(seed, fleet)
    };
    (0..count).map(case).collect()
});

pub struct Case {
    pub seed: u64,
    pub fleet: Fleet,
    pub system: System,
    /// Every schedule that keeps the rules.
    pub feasible: Vec<Vec<usize>>,
    /// For each objective that the fleet has the data for, the schedules from best to worst.
    ranked: Vec<(Objective, Vec<(f64, usize)>)>,
}

impl Case {
    pub fn new(seed: u64, fleet: Fleet) -> Self {
        let mut feasible = candidates(&fleet);
        feasible.retain(|starts| broken_rules(&fleet, starts).is_empty());
        let mut scorer = Scorer::new(&fleet);
        let rank = |objective: Objective| {
            let mut ranked: Vec<_> = feasible.iter().map(|starts| scorer.score(objective, starts)).zip(0..).collect();
            ranked.sort_by(|a, b| (sign(objective) * a.0).total_cmp(&(sign(objective) * b.0)));
            (objective, ranked)
        };
        let objectives = Objective::ALL.iter().copied().filter(|&o| o != Objective::Deviation || fleet.plan.is_some());
        let ranked = objectives.map(rank).collect();
        Self { seed, system: fleet.system(), fleet, feasible, ranked }
    }

    pub fn objectives(&self) -> impl Iterator<Item = Objective> {
        self.ranked.iter().map(|&(objective, _)| objective)
    }

    /// The feasible schedules with their values, the best first.
    pub fn ranking(&self, objective: Objective) -> impl DoubleEndedIterator<Item = (f64, &[usize])> {
        let (_, ranked) = self.ranked.iter().find(|(known, _)| *known == objective).unwrap();
        ranked.iter().map(|&(value, position)| (value, &self.feasible[position][..]))
    }

    pub fn optimum(&self, objective: Objective) -> Option<f64> {
        self.ranking(objective).next().map(|(value, _)| value)
    }
}

/// The factor that makes less better.
pub(super) fn sign(objective: Objective) -> f64 {
    if matches!(objective, Objective::Energy | Objective::Delivered) { -1.0 } else { 1.0 }
}

/// Every combination of starts in the windows, with what has begun left where it is.
fn candidates(fleet: &Fleet) -> Vec<Vec<usize>> {
    fleet.jobs.iter().enumerate().fold(vec![Vec::new()], |heads, (j, job)| {
        let starts = fleet.begun(j).map_or(job.earliest..=job.latest, |began| began..=began);
        heads.iter().flat_map(|head| starts.clone().map(|start| [&head[..], &[start]].concat())).collect()
    })
}
