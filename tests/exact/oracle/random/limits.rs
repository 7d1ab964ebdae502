//! Draws demand, prices and rules around the planted schedule.

use rand::RngExt;

use crate::oracle::{Follows, Job};

use super::{Draft, Feature};

impl Draft<'_> {
    pub(super) fn limits(&mut self) {
        self.demand();
        self.fleet.crew = self.has(Feature::Crew).then(|| self.resource(|job| &job.crew, 4));
        self.fleet.crane = self.has(Feature::Crane).then(|| self.resource(|job| &job.crane, 1));
        for round in 0..3 {
            let probability = if round == 0 { 1.0 } else { 0.5 };
            if self.draws(Feature::Groups, probability) {
                self.group();
            }
            if self.draws(Feature::Precedence, probability) {
                self.precedence();
            }
            if self.draws(Feature::Blackout, probability) {
                self.blackout();
            }
        }
        for j in 0..self.fleet.jobs.len() {
            if self.draws(Feature::Spacing, 0.6) {
                self.spacing(j);
            }
        }
    }

    /// Whether the next limit may cut off the planted schedule, and with it perhaps all others.
    fn careless(&mut self) -> bool {
        self.dice.random_bool(0.1)
    }

    fn demand(&mut self) {
        let (margin, spare) = (self.pick(&[0.0, 0.0, 0.05, 0.15]), self.pick(&[60, 150, 300]));
        let slices = self.pick(&[0, 1, 3]) * if self.fleet.daily { 1 } else { 7 };
        let (excess, mut load) = (if self.careless() { 25.0 } else { 0.0 }, Vec::new());
        for period in 1..=self.fleet.horizon() {
            let slack = if self.dice.random_bool(0.1) { 0.0 } else { self.figure(0, spare) };
            let required = (self.fleet.in_service(&self.planted, period) - slack + excess).max(0.0);
            let (demand, price) = (required / (1.0 + margin), self.figure(0, 90));
            self.fleet.demand[period - 1] = demand;
            self.fleet.price.push(price);
            load.push((0..slices).map(|_| (demand - self.figure(0, 40)).max(0.0)).collect());
        }
        self.fleet.margin = margin;
        self.fleet.load = (slices > 0).then_some(load);
    }

    /// A limit that is level, or that varies by period.
    fn resource(&mut self, profile: fn(&Job) -> &[f64], spare: u32) -> Vec<f64> {
        let used: Vec<_> = (1..=self.fleet.horizon()).map(|p| self.fleet.used(&self.planted, p, profile)).collect();
        let peak = used.iter().copied().fold(0.0, f64::max);
        if self.dice.random_bool(0.5) {
            return vec![if self.careless() { 0.7 * peak } else { peak }; used.len()];
        }
        used.into_iter().map(|used| used.max(0.5 * peak) + self.figure(0, spare)).collect()
    }

    fn some_plants(&mut self, probability: f64) -> Vec<usize> {
        (0..self.fleet.plants.len()).filter(|_| self.dice.random_bool(probability)).collect()
    }

    fn group(&mut self) {
        let plants = self.some_plants(0.6);
        let out = (1..=self.fleet.horizon()).map(|period| self.fleet.out_of(&plants, &self.planted, period));
        let limit = out.max().unwrap().saturating_sub(usize::from(self.careless()));
        if !plants.is_empty() {
            self.fleet.groups.push((limit, plants));
        }
    }

    /// The planted periods between the end of one job and the start of another.
    fn gap(&self, before: usize, after: usize) -> Option<usize> {
        self.planted[after].checked_sub(self.planted[before] + self.fleet.jobs[before].duration)
    }

    fn precedence(&mut self) {
        let (jobs, careless) = (self.fleet.jobs.len(), self.careless());
        let pairs = (0..jobs).flat_map(|before| (0..jobs).map(move |after| (before, after)));
        let pairs: Vec<_> = pairs.filter(|&(a, b)| a != b && (careless || self.gap(a, b).is_some())).collect();
        if !pairs.is_empty() {
            let (before, after) = self.pick(&pairs);
            let gap = self.gap(before, after).unwrap_or(0);
            let min_gap = gap.saturating_sub(self.pick(&[0, 1, 2, 99]));
            let max_gap = self.pick(&[None, None, Some(gap), Some(gap + 1)]);
            self.fleet.precedences.push(Follows { before, after, min_gap, max_gap });
        }
    }

    fn blackout(&mut self) {
        let from = self.dice.random_range(1..=self.fleet.horizon());
        let to = (from + self.dice.random_range(0..3)).min(self.fleet.horizon());
        let (mut plants, careless) = (self.some_plants(0.7), self.careless());
        let clear = |plant: usize| careless || (from..=to).all(|p| self.fleet.out_of(&[plant], &self.planted, p) == 0);
        let all_clear = (0..self.fleet.plants.len()).all(clear);
        plants.retain(|&plant| !all_clear && clear(plant));
        if all_clear || !plants.is_empty() {
            self.fleet.blackouts.push((plants, from, to));
        }
    }

    fn spacing(&mut self, j: usize) {
        let plant = self.fleet.jobs[j].plant;
        let served = match self.fleet.jobs_of(plant).filter(|&other| other < j).last() {
            Some(previous) => self.gap(previous, j).unwrap(),
            None => self.fleet.plants[plant].age as usize + self.planted[j] - 1,
        };
        self.fleet.jobs[j].spacing = (served + usize::from(self.careless())).saturating_sub(self.pick(&[0, 0, 1]));
    }
}
