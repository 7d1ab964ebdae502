//! Seeded random fleets. Limits are drawn close around a planted schedule, so that they bind, and at times past it.

mod limits;
mod plants;

use std::ops::RangeInclusive;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{Fleet, Standing};

pub type Dice = Xoshiro256PlusPlus;

pub fn dice(seed: u64) -> Dice {
    Dice::seed_from_u64(seed)
}

/// What a fleet may have beside windows and demand.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Feature {
    Crew,
    Groups,
    Repeats,
    Twins,
    Fractions,
    Precedence,
    Blackout,
    Crane,
    Partial,
    Spacing,
    Replan,
}

impl Feature {
    pub const CORE: [Self; 5] = [Self::Crew, Self::Groups, Self::Repeats, Self::Twins, Self::Fractions];
    pub const FURTHER: [Self; 6] =
        [Self::Precedence, Self::Blackout, Self::Crane, Self::Partial, Self::Spacing, Self::Replan];

    /// Some core features, and by turns no further one, one alone, or a mixture.
    pub fn mix(seed: u64) -> Vec<Self> {
        let mut dice = dice(!seed);
        let mut features: Vec<_> = Self::CORE.into_iter().filter(|_| dice.random_bool(0.55)).collect();
        match seed % 3 {
            0 => {}
            1 => features.push(Self::FURTHER[(seed / 3) as usize % Self::FURTHER.len()]),
            _ => features.extend(Self::FURTHER.into_iter().filter(|_| dice.random_bool(0.5))),
        }
        features
    }
}

#[derive(Debug, Clone)]
pub struct Size {
    pub jobs: RangeInclusive<usize>,
    pub horizon: RangeInclusive<usize>,
    /// The most that the windows' widths may multiply to.
    pub schedules: f64,
}

impl Size {
    pub const SMALL: Self = Self { jobs: 3..=7, horizon: 7..=13, schedules: 4000.0 };
}

/// A fleet under construction.
struct Draft<'a> {
    dice: Dice,
    features: &'a [Feature],
    fleet: Fleet,
    planted: Vec<usize>,
}

pub fn random_fleet(seed: u64, size: &Size, features: &[Feature]) -> Fleet {
    let mut draft = Draft { dice: dice(seed), features, fleet: Fleet::default(), planted: Vec::new() };
    draft.fleet.demand = vec![0.0; draft.dice.random_range(size.horizon.clone())];
    draft.fleet.daily = draft.dice.random_bool(0.3);
    draft.plants(size);
    draft.planted = draft.layout();
    draft.limits();
    if draft.has(Feature::Replan) {
        draft.replan();
    } else if draft.dice.random_bool(0.5) {
        draft.fleet.plan = Some(Standing { starts: draft.layout().into_iter().map(Some).collect(), now: 1 });
    }
    draft.fleet
}

impl Draft<'_> {
    fn has(&self, feature: Feature) -> bool {
        self.features.contains(&feature)
    }

    /// Whether the fleet has the feature, and it comes up this time.
    fn draws(&mut self, feature: Feature, probability: f64) -> bool {
        self.has(feature) && self.dice.random_bool(probability)
    }

    /// A whole number, or a number of tenths where the fleet has fractions.
    fn figure(&mut self, least: u32, most: u32) -> f64 {
        let steps = if self.has(Feature::Fractions) { 10 } else { 1 };
        f64::from(self.dice.random_range(least * steps..=most * steps)) / f64::from(steps)
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.dice.random_range(0..choices.len())]
    }

    /// Random starts in the windows that keep each plant's jobs apart. Each window holds a start in its job's share.
    fn layout(&mut self) -> Vec<usize> {
        let jobs = &self.fleet.jobs;
        loop {
            let starts: Vec<_> = jobs.iter().map(|job| self.dice.random_range(job.earliest..=job.latest)).collect();
            if self.fleet.keeps_jobs_apart(&starts) {
                return starts;
            }
        }
    }

    /// Time has passed since the plan: some jobs are new, and some that are not over take longer.
    fn replan(&mut self) {
        let horizon = self.fleet.horizon();
        let now = self.dice.random_range(2..=horizon / 2);
        let before = if self.dice.random_bool(0.7) { self.planted.clone() } else { self.layout() };
        let mut starts = Vec::new();
        for (job, start) in self.fleet.jobs.iter_mut().zip(before) {
            let after = start + job.duration;
            if (now..=horizon).contains(&after) && self.dice.random_bool(0.25) {
                job.duration += 1;
                for profile in [&mut job.crew, &mut job.crane] {
                    profile.extend(profile.last().copied());
                }
            }
            starts.push((job.latest < now || self.dice.random_bool(0.85)).then_some(start));
        }
        self.fleet.plan = Some(Standing { starts, now });
    }
}
