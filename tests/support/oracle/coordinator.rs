//! Draws a coordinator's rules, mostly so that the planted schedule keeps them or nearly does.

use overhaul::{CapOf, CapPer};
use rand::RngExt;

use super::random::{Draft, Feature};
use super::{Cap, Job, Plant};

impl Feature {
    pub const COORDINATORS: [Self; 12] = [
        Self::Optional,
        Self::Minor,
        Self::Passing,
        Self::StartDays,
        Self::Holidays,
        Self::Turnaround,
        Self::Caps,
        Self::TieOutages,
        Self::Buffers,
        Self::Tolerance,
        Self::NoDemandRule,
        Self::OpenEnd,
    ];

    /// By turns: one of a coordinator's rules alone, one with the old ones, and a mixture of all.
    pub fn coordinators_mix(seed: u64) -> Vec<Self> {
        let (mut dice, own) = (super::dice(seed), Self::COORDINATORS[seed as usize / 3 % Self::COORDINATORS.len()]);
        let mut features = vec![own];
        if !seed.is_multiple_of(3) {
            features.extend(Self::mix(3 * seed + 2));
        }
        if seed % 3 > 1 {
            features.extend(
                Self::COORDINATORS
                    .into_iter()
                    .filter(|&other| dice.random_bool(if other == Self::Optional { 0.7 } else { 0.3 })),
            );
        }
        let needs = features.iter().flat_map(|feature| match feature {
            Self::Minor | Self::Passing => vec![Self::SeveralJobs, Self::Requests],
            Self::Optional => vec![Self::Requests],
            Self::Turnaround => vec![Self::Crew],
            _ => Vec::new(),
        });
        features.extend(Vec::from_iter(needs));
        features.extend(features.contains(&Self::TieOutages).then_some(Self::Areas(2 + seed as usize % 2)));
        features
    }
}

impl Draft<'_> {
    pub fn coordinators_rules(&mut self) {
        let horizon = self.fleet.horizon();
        for j in 0..self.fleet.jobs.len() {
            self.request(j);
        }
        if self.has(Feature::TieOutages) {
            self.tie_outage();
        }
        if self.has(Feature::StartDays) {
            self.fleet.desk.start_days = self.some_days();
        }
        for _ in 0..2 {
            if self.uses(Feature::Holidays, 0.8) {
                let (plants, from) = (self.all_or_some(), self.dice.random_range(1..=horizon));
                self.fleet.desk.holidays.push((plants, from, from + self.dice.random_range(0..2)));
            }
            if self.uses(Feature::Caps, 0.9) {
                self.cap();
            }
        }
        if self.has(Feature::Turnaround) {
            self.fleet.desk.turnaround = [self.one_of(&[1, 1, 2]), self.one_of(&[0, 1])];
            self.fleet.crew.iter_mut().flatten().for_each(|limit| *limit += 3.0);
        }
        self.fleet.desk.confidence = self.has(Feature::Buffers).then(|| self.one_of(&[0.8, 0.9]));
        (self.fleet.desk.no_demand_rule, self.fleet.desk.open_end) =
            (self.has(Feature::NoDemandRule), self.has(Feature::OpenEnd));
        if self.has(Feature::Tolerance) || self.has(Feature::NoDemandRule) || self.uses(Feature::Optional, 0.7) {
            self.fleet.desk.tolerate = self.has(Feature::Tolerance);
            self.overload();
        }
    }

    fn request(&mut self, j: usize) {
        let (optional, minor) = (self.uses(Feature::Optional, 0.5), self.uses(Feature::Minor, 0.4));
        let start_days = if self.uses(Feature::StartDays, 0.2) { self.some_days() } else { Vec::new() };
        let overrun =
            self.uses(Feature::Buffers, 0.6).then(|| (self.one_of(&[0.1, 0.25, 0.4]), self.one_of(&[0.6, 1.2])));
        let (crosses, settles) = (self.uses(Feature::OpenEnd, 0.4), self.uses(Feature::Tolerance, 0.25));
        let (horizon, is_free) = (self.fleet.horizon(), self.fleet.begun(j).is_none() && !self.fleet.jobs[j].fixed);
        let job = &mut self.fleet.jobs[j];
        (job.optional, job.minor, job.start_days, job.overrun) = (optional, minor, start_days, overrun);
        if is_free && crosses {
            (job.earliest, job.latest) = (horizon + job.earliest - job.latest.min(horizon), horizon + 1);
        } else if is_free && settles {
            (job.earliest, job.latest) = (self.planted[j], self.planted[j]);
        }
    }

    /// With weekly periods, each begins on a Wednesday.
    fn some_days(&mut self) -> Vec<usize> {
        (0..7).filter(|&day| day == 2 || self.dice.random_bool(0.65)).collect()
    }

    fn all_or_some(&mut self) -> Vec<usize> {
        if self.dice.random_bool(0.5) { Vec::new() } else { self.some_plants(0.5) }
    }

    fn tie_outage(&mut self) {
        let (horizon, grid) = (self.fleet.horizon(), self.fleet.grid.as_mut().unwrap());
        let Some(&(from, _, forth, back)) = grid.ties.first() else { return };
        grid.area_of.push(from);
        let (duration, earliest) =
            (self.dice.random_range(1..=2), self.dice.random_range(self.fleet.now()..=horizon - 3));
        let lost = self.dice.random_bool(0.4).then(|| (forth.max(back) * 0.6).floor());
        let (plant, optional) = (self.fleet.plants.len(), self.uses(Feature::Optional, 0.5));
        self.fleet.plants.push(Plant { tie: Some(0), ..Plant::default() });
        self.fleet.jobs.push(Job { plant, earliest, latest: earliest + 2, duration, lost, optional, ..Job::default() });
        self.fleet.plan.iter_mut().for_each(|plan| plan.starts.push(None));
        self.planted.push(earliest);
    }

    /// Its limit is what the planted schedule takes in its fullest stretch, or a little less.
    fn cap(&mut self) {
        let (horizon, of, per) = (self.fleet.horizon(), self.one_of(CapOf::ALL), self.one_of(CapPer::ALL));
        let (from, to) = (self.one_of(&[1, 1, 3]), horizon - self.one_of(&[0, 0, 3]));
        let (plants, share) = (self.all_or_some(), self.one_of(&[1.0, 1.0, 1.0, 0.8]));
        let (fleet, mut sums) = (&self.fleet, std::collections::HashMap::<usize, f64>::new());
        for (p, j) in (from..=to).flat_map(|p| fleet.running(&self.planted, p).map(move |j| (p, j))) {
            let counts = fleet.lists(&plants, j) && (of != CapOf::Starts || self.planted[j] == p);
            *sums.entry(fleet.stretch(per, p)).or_default() +=
                f64::from(counts) * if of == CapOf::Mw { fleet.mw_out(j, p) } else { 1.0 };
        }
        let limit = (10.0 * share * sums.into_values().fold(0.0, f64::max)).round() / 10.0;
        self.fleet.desk.caps.push(Cap { plants, from, to, of, per, limit });
    }

    /// Two periods with much more load, and one with no crew.
    fn overload(&mut self) {
        let [a, b, c] = [(); 3].map(|()| self.dice.random_range(0..self.fleet.horizon()));
        let room = |fleet: &super::Fleet, p: usize| -fleet.short(&vec![super::GONE; fleet.jobs.len()], p + 1);
        for p in [a, b] {
            // Without tolerance, a period that is short with nothing out would leave no schedule at all.
            let beyond = if self.fleet.desk.tolerate || self.fleet.desk.no_demand_rule {
                self.one_of(&[-9.0, 5.0])
            } else {
                -5.0
            };
            let more = ((room(&self.fleet, p) + beyond) / (1.0 + self.fleet.margin)).floor().max(0.0);
            self.fleet.demand[p] += more;
            self.fleet.grid.iter_mut().flat_map(|grid| &mut grid.slices[p]).for_each(|areas| areas[0].0 += more);
        }
        self.fleet.crew.iter_mut().filter(|_| !self.fleet.desk.no_demand_rule).for_each(|limit| limit[c] = 0.0);
    }
}
