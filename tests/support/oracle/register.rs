//! Draws what an operator's register adds: ratings by period, fixed outages and requests.

use rand::RngExt;

use super::random::{Draft, Feature};

impl Draft<'_> {
    /// A summer for most plants, so that twins mostly stay twins, and then derates and plant that comes or goes.
    pub fn ratings(&mut self) {
        if !self.has(Feature::Ratings) {
            return;
        }
        let horizon = self.fleet.horizon();
        let from = self.dice.random_range(2..horizon);
        let (summer, less) = (from..=self.dice.random_range(from..=horizon), self.figure(1..=7));
        for p in 0..self.fleet.plants.len() {
            let (capacity, mut ratings) = (self.fleet.plants[p].capacity, Vec::new());
            if self.dice.random_bool(0.8) {
                ratings.push((*summer.start(), *summer.end(), capacity - less));
            }
            let (from, derated) = (self.dice.random_range(1..=horizon), self.figure(0..=65));
            match self.dice.random_range(0..10) {
                0 => ratings.push((1, from, 0.0)),
                1 => ratings.push((from, horizon, 0.0)),
                2 | 3 => ratings.push((from, horizon.min(from + 2), derated)),
                _ => {}
            }
            self.fleet.plants[p].ratings = ratings;
        }
        for j in 0..self.fleet.jobs.len() {
            if self.dice.random_bool(0.15) {
                self.fleet.jobs[j].leaves = Some(self.figure(0..=8));
            }
        }
    }

    pub fn requests(&mut self) {
        for j in 0..if self.has(Feature::Requests) { self.fleet.jobs.len() } else { 0 } {
            let (preferred, priority) = (self.dice.random_range(1..=self.fleet.horizon()), self.figure(0..=4));
            let may_have_date = self.has(Feature::Passing) || self.fleet.jobs_of(self.fleet.jobs[j].plant).len() == 1;
            let job = &mut self.fleet.jobs[j];
            job.preferred = (self.dice.random_bool(0.8) && may_have_date).then_some(preferred);
            job.priority = self.dice.random_bool(0.6).then_some(priority);
            if self.dice.random_bool(0.25) && may_have_date {
                (job.fixed, job.earliest, job.latest) = (true, self.planted[j], self.planted[j]);
            }
        }
    }
}
