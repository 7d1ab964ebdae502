//! Draws the limits on each period: demand, resources and groups.

use rand::RngExt;

use super::Job;
use super::random::{Draft, Feature};

impl Draft<'_> {
    pub fn limits(&mut self) {
        self.demand();
        self.fleet.crew = self.has(Feature::Crew).then(|| self.limit(|job| &job.crew, 6));
        self.fleet.crane = self.has(Feature::Crane).then(|| self.limit(|job| &job.crane, 1));
        for _ in 0..if self.has(Feature::Groups) { self.dice.random_range(1..=3) } else { 0 } {
            let plants = self.some_plants(0.5);
            let out = (1..=self.fleet.horizon()).map(|p| self.fleet.out_of(&plants, &self.planted, p));
            let limit = out.max().unwrap().saturating_sub(usize::from(self.dice.random_bool(0.12)));
            self.fleet.groups.push((limit, plants));
        }
    }

    /// At least one.
    pub fn some_plants(&mut self, chance: f64) -> Vec<usize> {
        let sure = self.dice.random_range(0..self.fleet.plants.len());
        (0..self.fleet.plants.len()).filter(|&p| p == sure || self.dice.random_bool(chance)).collect()
    }

    fn demand(&mut self) {
        self.fleet.margin = self.one_of(&[0.0, 0.0, 0.0, 0.15]);
        let (room, too_close) = (self.one_of(&[50, 90, 130]), self.dice.random_bool(0.15));
        if self.has(Feature::Imports) {
            self.fleet.reserve = vec![self.figure(0..=20); self.fleet.horizon()];
            self.fleet.imports = (0..self.fleet.horizon()).map(|_| self.figure(0..=30)).collect();
        }
        for p in 1..=self.fleet.horizon() {
            // No spare at all tests the tolerance.
            let spare = if self.dice.random_bool(0.1) { 0.0 } else { self.figure(0..=room) };
            let required = self.fleet.in_service(&self.planted, p) - spare + if too_close { 20.0 } else { 0.0 };
            let required = (required.min(self.fleet.capacity(p)) - self.fleet.beside_demand(p)).max(0.0);
            self.fleet.demand[p - 1] = (required * 10.0).round() / 10.0 / (1.0 + self.fleet.margin);
        }
        if self.has(Feature::Load) {
            let slices = self.fleet.days_a_period() * self.dice.random_range(1..=3);
            let demand = self.fleet.demand.clone();
            let load = |peak: f64| (0..slices).map(|_| (peak - self.figure(0..=25)).max(0.0)).collect();
            self.fleet.load = Some(demand.into_iter().map(load).collect());
        }
    }

    /// A resource's limit: the same in all periods, or one that varies.
    fn limit(&mut self, profile: fn(&Job) -> &[f64], spare: u32) -> Vec<f64> {
        let used: Vec<_> = (1..=self.fleet.horizon()).map(|p| self.fleet.used(profile, &self.planted, p)).collect();
        let most = (used.iter().copied().fold(0.0, f64::max) - self.one_of(&[0.0, 0.0, 0.0, 1.0])).max(0.0);
        let varies = self.dice.random_bool(0.5);
        let limit = |used: f64| if varies { used.min(most).max(most - self.figure(0..=spare)) } else { most };
        used.into_iter().map(limit).map(|limit| (limit * 10.0).round() / 10.0).collect()
    }
}
