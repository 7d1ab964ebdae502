//! Seeded random fleets. Rules are drawn around one planted schedule, and now and then cut a little too close.

use std::ops::RangeInclusive;

use rand::{RngExt, SeedableRng};

use super::{Fleet, Job, Plant};

pub type Dice = rand_xoshiro::Xoshiro256PlusPlus;

pub fn dice(seed: u64) -> Dice {
    Dice::seed_from_u64(seed)
}

/// What a fleet may have beside windows and demand.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Feature {
    Crew,
    Groups,
    SeveralJobs,
    /// Plants that are alike in all, or in all but one or two figures.
    Twins,
    Fractions,
    Load,
    Crane,
    Precedences,
    Together,
    Blackouts,
    Partial,
    Spacing,
    Replan,
    /// Seasons, derates, and new and retiring plant.
    Ratings,
    /// Fixed outages, preferred starts and priorities.
    Requests,
    /// Imports, and a reserve in MW.
    Imports,
    /// So many areas, with ties, renewables and weather years. It is in no mix.
    Areas(usize),
    Optional,
    Minor,
    /// Dates for the jobs of a plant that has several, which may then pass each other.
    Passing,
    StartDays,
    Holidays,
    Turnaround,
    Caps,
    TieOutages,
    Buffers,
    Tolerance,
    NoDemandRule,
    OpenEnd,
}

impl Feature {
    /// By turns: one feature alone, a mixture of those of the published model, and a mixture of all.
    pub fn mix(seed: u64) -> Vec<Self> {
        use Feature::*;
        let published = [Crew, Groups, SeveralJobs, Twins, Fractions, Load];
        let all = [
            &published[..],
            &[Crane, Precedences, Together, Blackouts, Partial, Spacing, Replan, Ratings, Requests, Imports],
        ]
        .concat();
        let mut dice = dice(!seed);
        match seed % 3 {
            0 => vec![all[seed as usize / 3 % all.len()]],
            1 => published.into_iter().filter(|_| dice.random_bool(0.6)).collect(),
            _ => all.into_iter().filter(|_| dice.random_bool(0.5)).collect(),
        }
    }
}

pub struct Size {
    pub jobs: RangeInclusive<usize>,
    pub horizon: RangeInclusive<usize>,
    /// The most combinations of starts that the windows may allow.
    pub schedules: f64,
}

impl Size {
    /// Quick to enumerate.
    pub const SMALL: Self = Self { jobs: 3..=7, horizon: 7..=13, schedules: 4000.0 };
}

/// A fleet in the making.
pub(super) struct Draft<'a> {
    pub fleet: Fleet,
    pub planted: Vec<usize>,
    pub dice: Dice,
    features: &'a [Feature],
}

pub fn random_fleet(seed: u64, size: &Size, features: &[Feature]) -> Fleet {
    let mut draft = Draft { fleet: Fleet::default(), planted: Vec::new(), dice: dice(seed), features };
    let (jobs, horizon) = (draft.dice.random_range(size.jobs.clone()), draft.dice.random_range(size.horizon.clone()));
    draft.fleet.daily = draft.dice.random_bool(0.3) || draft.has(Feature::StartDays);
    draft.fleet.demand = vec![0.0; horizon];
    draft.fleet.price = (0..horizon).map(|_| draft.figure(0..=60) - 5.0).collect();
    while draft.fleet.jobs.len() < jobs {
        draft.plant(jobs - draft.fleet.jobs.len());
    }
    if draft.dice.random_bool(0.5) {
        draft.plant(0);
    }
    draft.narrow_windows(size.schedules);
    draft.ratings();
    draft.requests();
    draft.limits();
    draft.further_rules();
    for feature in features {
        if let Feature::Areas(areas) = *feature {
            draft.grid(areas);
        }
    }
    if Feature::COORDINATORS.iter().any(|&feature| draft.has(feature)) {
        draft.coordinators_rules();
    }
    draft.fleet
}

impl Draft<'_> {
    pub fn has(&self, feature: Feature) -> bool {
        self.features.contains(&feature)
    }

    /// Whether to use a feature this time.
    pub fn uses(&mut self, feature: Feature, chance: f64) -> bool {
        self.has(feature) && self.dice.random_bool(chance)
    }

    pub fn one_of<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.dice.random_range(0..choices.len())]
    }

    /// A whole number, or tenths, which no float holds exactly.
    pub fn figure(&mut self, range: RangeInclusive<u32>) -> f64 {
        let parts = if self.has(Feature::Fractions) { 10 } else { 1 };
        f64::from(self.dice.random_range(range.start() * parts..=range.end() * parts)) / f64::from(parts)
    }

    /// Adds a plant with at most this many jobs.
    fn plant(&mut self, room: usize) {
        let (p, horizon) = (self.fleet.plants.len(), self.fleet.horizon());
        let rate = self.dice.random_range(0.01..0.4);
        let mut plant = Plant {
            capacity: self.figure(8..=60),
            rate: self.one_of(&[0.0, rate, rate, rate, rate, rate]),
            age: self.figure(0..=12),
            wear: [None, Some(0.6), Some(1.0), Some(2.0), Some(3.3)][(rate * 1e6) as usize % 5]
                .map(|shape| (shape, 1.0 / rate)),
            forced: self.one_of(&[0.0, 0.02, 0.05, 0.05, 0.1, 0.3]),
            marginal_cost: self.figure(0..=40),
            ..Plant::default()
        };
        let sibling = p.checked_sub(1).filter(|&other| self.fleet.jobs_of(other).len() <= room);
        let mut jobs = Vec::new();
        if let Some(other) = sibling.filter(|_| self.uses(Feature::Twins, 0.6)) {
            let mut twin = self.fleet.plants[other].clone();
            match self.dice.random_range(0..6) {
                0 => twin.age = plant.age,
                1 => (twin.rate, twin.marginal_cost) = (plant.rate, plant.marginal_cost),
                2 => (twin.age, twin.forced) = (plant.age, plant.forced),
                _ => {}
            }
            plant = twin;
            jobs.extend(self.fleet.jobs_of(other).into_iter().map(|j| self.fleet.jobs[j].clone()));
        } else {
            let count = room.min(if self.uses(Feature::SeveralJobs, 0.5) { self.one_of(&[2, 2, 3]) } else { 1 });
            jobs.extend((0..count).map(|_| self.job((horizon / count / 2).clamp(1, 4), plant.capacity)));
        }
        self.fleet.plants.push(plant);

        let count = jobs.len();
        for (i, job) in jobs.into_iter().enumerate() {
            let (first, last) = (i * horizon / count + 1, (i + 1) * horizon / count + 1 - job.duration);
            // Of two draws, the less crowded: limits drawn around a level schedule bind more often.
            let draws = [(); 2].map(|()| self.dice.random_range(first..=last));
            let crowd = |start: &usize| self.fleet.running(&self.planted, *start).count();
            let start = draws.into_iter().min_by_key(crowd).unwrap();
            self.planted.push(start);
            self.fleet.jobs.push(Job { plant: p, ..job });
        }
    }

    fn job(&mut self, longest: usize, capacity: f64) -> Job {
        let duration = self.dice.random_range(1..=longest);
        let mut profile = |feature, chance, most| match self.uses(feature, chance) {
            true => (0..duration).map(|_| self.figure(0..=most)).collect(),
            false => Vec::new(),
        };
        let (crew, crane) = (profile(Feature::Crew, 0.9, 9), profile(Feature::Crane, 0.6, 2));
        let lost = self.uses(Feature::Partial, 0.5).then(|| self.figure(0..=30).min(capacity));
        // Some windows reach past the last possible start.
        let latest = self.fleet.horizon() + 1 - self.one_of(&[duration, duration, 1]);
        Job { earliest: 1, latest, duration, crew, crane, lost, ..Job::default() }
    }

    /// Narrows windows towards the planted starts, and those of look-alikes together where it can.
    fn narrow_windows(&mut self, schedules: f64) {
        let choices = |jobs: &[Job]| jobs.iter().map(|job| (job.latest + 1 - job.earliest) as f64).product::<f64>();
        let mut cuts = self.dice.random_range(0..=2 * self.planted.len());
        while cuts > 0 || choices(&self.fleet.jobs) > schedules {
            cuts = cuts.saturating_sub(1);
            let model = self.fleet.jobs[self.dice.random_range(0..self.planted.len())].clone();
            let (early, together) = (self.dice.random_bool(0.5), self.uses(Feature::Twins, 0.9));
            for (job, &start) in self.fleet.jobs.iter_mut().zip(&self.planted) {
                let same = (job.earliest, job.latest, job.duration) == (model.earliest, model.latest, model.duration);
                match (same && (together || job.plant == model.plant), early) {
                    (true, true) => job.earliest = start.min(job.earliest + 1),
                    (true, false) => job.latest = start.max(job.latest - 1),
                    _ => {}
                }
            }
        }
    }
}
