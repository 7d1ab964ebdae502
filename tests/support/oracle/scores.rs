//! The objectives, written out from their definitions.

use std::collections::HashMap;

use overhaul::Objective;

use super::losses::{Losses, losses};
use super::{Fleet, GONE, Plant};

pub fn goes_by_age(objective: Objective) -> bool {
    matches!(objective, Objective::Risk | Objective::Energy | Objective::Delivered | Objective::Failures)
}

pub struct Scorer<'a> {
    fleet: &'a Fleet,
    /// By period and set of running jobs.
    losses: HashMap<(usize, u64), Losses>,
    production: HashMap<(usize, u64), f64>,
}

impl<'a> Scorer<'a> {
    pub fn new(fleet: &'a Fleet) -> Self {
        Self { fleet, losses: HashMap::new(), production: HashMap::new() }
    }

    pub fn score(&mut self, objective: Objective, starts: &[usize]) -> f64 {
        let fleet = self.fleet;
        let (plants, jobs, periods) = (0..fleet.plants.len(), 0..fleet.jobs.len(), 1..=fleet.horizon());
        match objective {
            Objective::Risk => plants.map(|plant| risk(fleet, plant, starts)).sum(),
            Objective::Energy => plants.map(|plant| energy(fleet, plant, starts)).sum(),
            Objective::Delivered => plants.map(|plant| delivered(fleet, plant, starts)).sum(),
            Objective::Failures => plants.map(|plant| failures(fleet, plant, starts)).sum(),
            Objective::Reserve => periods.map(|p| (fleet.in_service(starts, p) - fleet.demand[p - 1]).powi(2)).sum(),
            Objective::Lole => periods.map(|p| self.losses(starts, p).lole).sum(),
            Objective::Eue => periods.map(|p| self.losses(starts, p).eue).sum(),
            Objective::Cost => jobs.map(|job| cost(fleet, job, starts)).sum(),
            Objective::Deviation => jobs.map(|job| deviation(fleet, job, starts)).sum(),
            Objective::Production => periods.map(|p| self.production(starts, p)).sum(),
            _ => panic!("the oracle has no formula for {objective}"),
        }
    }

    fn production(&mut self, starts: &[usize], period: usize) -> f64 {
        let running = self.fleet.running(starts, period).map(|job| 1 << job).sum();
        *self.production.entry((period, running)).or_insert_with(|| self.fleet.production(starts, period))
    }

    fn losses(&mut self, starts: &[usize], period: usize) -> Losses {
        let running = self.fleet.running(starts, period).map(|job| 1 << job).sum();
        *self.losses.entry((period, running)).or_insert_with(|| losses(self.fleet, starts, period))
    }
}

/// The jobs that renew a plant, as they come, each with the edges of its equal share of the horizon.
fn shares(fleet: &Fleet, plant: usize, starts: &[usize]) -> Vec<(usize, f64, f64)> {
    let mut jobs = fleet.turns(plant);
    jobs.sort_by_key(|&job| starts[job]);
    let length = fleet.horizon() as f64 / jobs.len() as f64;
    jobs.into_iter().zip(0..).map(|(job, i)| (job, length * f64::from(i), length * f64::from(i + 1))).collect()
}

fn risk(fleet: &Fleet, plant: usize, starts: &[usize]) -> f64 {
    let (Plant { capacity, rate, age, .. }, shares) = (&fleet.plants[plant], shares(fleet, plant, starts));
    let largest = fleet.plants.iter().map(|plant| plant.capacity).fold(0.0, f64::max);
    let exposure = match shares.is_empty() {
        true => fleet.horizon() as f64 + age,
        false => shares.iter().map(|&(job, begin, _)| starts[job] as f64 - begin + age).sum(),
    };
    capacity / largest * rate * exposure
}

fn energy(fleet: &Fleet, plant: usize, starts: &[usize]) -> f64 {
    let (&Plant { capacity, rate, age, .. }, shares) = (&fleet.plants[plant], shares(fleet, plant, starts));
    let survives = |periods: f64| (-rate * periods).exp();
    if shares.is_empty() {
        return capacity * (fleet.horizon() - 1) as f64 * survives(age);
    }
    let term = |&(job, begin, end): &(usize, f64, f64)| {
        let t = (starts[job] as f64 - begin).max(0.0);
        let r = (end - (fleet.after(job, starts) - 1) as f64).max(0.0);
        if rate == 0.0 {
            return t + r;
        }
        survives(age) * ((1.0 - survives(t)) * (1.0 / rate + r) - t * survives(t)) + t + (1.0 - survives(r)) / rate
    };
    capacity * shares.iter().map(term).sum::<f64>()
}

fn is_renewed(fleet: &Fleet, plant: usize, starts: &[usize], period: usize) -> bool {
    fleet.running(starts, period).any(|j| fleet.jobs[j].plant == plant && fleet.jobs[j].renews())
}

fn delivered(fleet: &Fleet, plant: usize, starts: &[usize]) -> f64 {
    let Plant { capacity, rate, .. } = fleet.plants[plant];
    let in_service: Vec<_> = (1..=fleet.horizon()).map(|p| !is_renewed(fleet, plant, starts, p)).collect();
    let stretches = in_service.split(|works| !works).map(|stretch| stretch.len() as f64);
    capacity
        * stretches.map(|length| if rate == 0.0 { length } else { (1.0 - (-rate * length).exp()) / rate }).sum::<f64>()
}

/// Period by period: the plant ages while it works, and is new after any period in which it is out.
fn failures(fleet: &Fleet, plant: usize, starts: &[usize]) -> f64 {
    let Plant { capacity, rate, mut age, wear, .. } = fleet.plants[plant];
    let so_far = |age: f64| wear.map_or(rate * age, |(shape, scale)| (age / scale).powf(shape));
    let mut failures = 0.0;
    for period in 1..=fleet.horizon() {
        if is_renewed(fleet, plant, starts, period) {
            age = 0.0;
        } else {
            failures += so_far(age + 1.0) - so_far(age);
            age += 1.0;
        }
    }
    capacity * failures
}

fn deviation(fleet: &Fleet, job: usize, starts: &[usize]) -> f64 {
    let wanted = fleet.plan.as_ref().and_then(|plan| plan.starts[job]).or(fleet.jobs[job].preferred);
    let wanted = wanted.filter(|_| starts[job] != GONE);
    wanted.map_or(0.0, |wanted| starts[job].abs_diff(wanted) as f64 * fleet.jobs[job].priority.unwrap_or(1.0))
}

fn cost(fleet: &Fleet, job: usize, starts: &[usize]) -> f64 {
    let marginal_cost = fleet.plants[fleet.jobs[job].plant].marginal_cost;
    let margins = (starts[job]..fleet.after(job, starts).min(fleet.horizon() + 1))
        .map(|p| fleet.lost(job, p) * (fleet.price[p - 1] - marginal_cost).max(0.0));
    (24 * fleet.days_a_period()) as f64 * margins.sum::<f64>()
}
