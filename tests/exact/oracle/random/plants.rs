//! Draws plants and their jobs.

use rand::RngExt;

use crate::oracle::{Job, Plant};

use super::{Draft, Feature, Size};

impl Draft<'_> {
    pub(super) fn plants(&mut self, size: &Size) {
        let wanted = self.dice.random_range(size.jobs.clone());
        let widest = size.schedules.powf(1.0 / wanted as f64).round() as usize;
        while self.fleet.jobs.len() < wanted {
            let room = wanted - self.fleet.jobs.len();
            let last = self.fleet.plants.len().checked_sub(1).filter(|&last| self.fleet.jobs_of(last).count() <= room);
            match last {
                Some(last) if self.draws(Feature::Twins, 0.55) => self.twin(last),
                _ => {
                    let count = if self.draws(Feature::Repeats, 0.5) { self.pick(&[2, 2, 3]).min(room) } else { 1 };
                    self.add_plant();
                    (0..count).for_each(|index| self.add_job(index, count, widest));
                }
            }
        }
        if self.dice.random_bool(0.4) {
            self.add_plant();
        }
    }

    fn plant(&mut self) -> Plant {
        Plant {
            // Equal capacities let different plants fall into one class of the graph search.
            capacity: if self.dice.random_bool(0.3) { 50.0 } else { self.figure(10, 120) },
            rate: if self.dice.random_bool(0.15) { 0.0 } else { self.dice.random_range(0.01..0.5) },
            age: self.figure(0, 12),
            forced: self.pick(&[0.0, 0.02, 0.05, 0.05, 0.1, 0.3, 0.6]),
            marginal_cost: self.figure(5, 60),
        }
    }

    fn add_plant(&mut self) {
        let plant = self.plant();
        self.fleet.plants.push(plant);
    }

    /// Adds the last plant's job number `index` of `count`. Its window may reach into the shares of the others.
    fn add_job(&mut self, index: usize, count: usize, widest: usize) {
        let (plant, horizon) = (self.fleet.plants.len() - 1, self.fleet.horizon());
        let (begin, end) = (index * horizon / count, (index + 1) * horizon / count);
        let duration = self.pick(&[1, 1, 2, 2, 3, 4]).min(end - begin);
        let (inside, last) = (self.dice.random_range(begin + 1..=end + 1 - duration), horizon + 1 - duration);
        let width = if self.dice.random_bool(0.07) { 1 } else { widest.min(last) };
        let earliest = inside.saturating_sub(self.dice.random_range(0..width)).clamp(1, last + 1 - width);
        let capacity = self.fleet.plants[plant].capacity;
        let job = Job {
            plant,
            earliest,
            latest: earliest + width - 1,
            duration,
            lost: self.draws(Feature::Partial, 0.6).then(|| self.figure(0, 60).min(capacity)),
            spacing: 0,
            crew: self.profile(Feature::Crew, 0.9, duration, 8),
            crane: self.profile(Feature::Crane, 0.7, duration, 2),
        };
        self.fleet.jobs.push(job);
    }

    fn profile(&mut self, resource: Feature, probability: f64, duration: usize, most: u32) -> Vec<f64> {
        let length = if self.draws(resource, probability) { duration } else { 0 };
        (0..length).map(|_| self.figure(0, most)).collect()
    }

    /// Adds a copy of a plant and its jobs: identical, or a look-alike that differs in one respect.
    fn twin(&mut self, original: usize) {
        let (mut twin, other) = (self.fleet.plants[original].clone(), self.plant());
        let mut jobs: Vec<_> = self.fleet.jobs_of(original).map(|j| self.fleet.jobs[j].clone()).collect();
        match self.dice.random_range(0..9) {
            0 | 1 => twin.age = other.age,
            2 => twin.rate = other.rate,
            3 => twin.forced = other.forced,
            4 => twin.marginal_cost = other.marginal_cost,
            5 => jobs[0].earliest = (jobs[0].earliest - 1).max(1),
            // The same MW lost from a larger plant.
            6 if jobs.iter().all(|job| job.lost.is_some()) => twin.capacity += 20.0,
            _ => {}
        }
        self.fleet.plants.push(twin);
        self.fleet.jobs.extend(jobs.into_iter().map(|job| Job { plant: original + 1, ..job }));
    }
}
