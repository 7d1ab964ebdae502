//! Every objective, read off its definition. A plant's jobs must not overlap.

use std::collections::HashMap;

use overhaul::Objective;

use super::{Fleet, Plant};

#[derive(Debug, Clone, Copy, Default)]
pub struct Losses {
    pub lole: f64,
    pub lolh: f64,
    pub eue: f64,
}

/// Scores schedules of one fleet. It remembers each period's losses by who is out, since those are slow.
pub struct Scorer<'a> {
    fleet: &'a Fleet,
    known: HashMap<(usize, u64), Losses>,
}

impl<'a> Scorer<'a> {
    pub fn new(fleet: &'a Fleet) -> Self {
        Self { fleet, known: HashMap::new() }
    }

    pub fn score(&mut self, objective: Objective, starts: &[usize]) -> f64 {
        let fleet = self.fleet;
        let (plants, jobs, periods) = (0..fleet.plants.len(), 0..fleet.jobs.len(), 1..=fleet.horizon());
        match objective {
            Objective::Risk => plants.map(|p| risk(fleet, starts, p)).sum(),
            Objective::Energy => plants.map(|p| energy(fleet, starts, p)).sum(),
            Objective::Delivered => plants.map(|p| delivered(fleet, starts, p)).sum(),
            Objective::Reserve => periods.map(|p| (fleet.in_service(starts, p) - fleet.demand[p - 1]).powi(2)).sum(),
            Objective::Lole => periods.map(|p| self.losses(starts, p).lole).sum(),
            Objective::Eue => periods.map(|p| self.losses(starts, p).eue).sum(),
            Objective::Cost => jobs.map(|j| cost(fleet, starts[j], j)).sum(),
            Objective::Deviation => jobs.filter_map(|j| Some(fleet.planned(j)?.abs_diff(starts[j]) as f64)).sum(),
            _ => panic!("the oracle has no formula for {objective}"),
        }
    }

    fn losses(&mut self, starts: &[usize], period: usize) -> Losses {
        let out = self.fleet.running(starts, period).map(|j| 1 << j).sum();
        *self.known.entry((period, out)).or_insert_with(|| losses(self.fleet, starts, period))
    }
}

/// Each of a plant's jobs with the two edges of its share of the horizon.
fn shares(fleet: &Fleet, plant: usize) -> impl Iterator<Item = (usize, f64, f64)> {
    let length = fleet.horizon() as f64 / fleet.jobs_of(plant).count() as f64;
    fleet.jobs_of(plant).enumerate().map(move |(i, j)| (j, i as f64 * length, (i + 1) as f64 * length))
}

fn risk(fleet: &Fleet, starts: &[usize], plant: usize) -> f64 {
    let Plant { capacity, rate, age, .. } = fleet.plants[plant];
    let largest = fleet.plants.iter().map(|plant| plant.capacity).fold(0.0, f64::max);
    let exposed = shares(fleet, plant).map(|(j, begin, _)| starts[j] as f64 - begin + age).reduce(|a, b| a + b);
    capacity / largest * rate * exposed.unwrap_or(fleet.horizon() as f64 + age)
}

fn energy(fleet: &Fleet, starts: &[usize], plant: usize) -> f64 {
    let Plant { capacity, rate, age, .. } = fleet.plants[plant];
    let survives = |time: f64| (-rate * time).exp();
    let terms = shares(fleet, plant).map(|(j, begin, end)| {
        let t = (starts[j] as f64 - begin).max(0.0);
        let r = (end - (starts[j] + fleet.jobs[j].duration - 1) as f64).max(0.0);
        if rate == 0.0 {
            return t + r;
        }
        survives(age) * ((1.0 - survives(t)) * (1.0 / rate + r) - t * survives(t)) + t + (1.0 - survives(r)) / rate
    });
    capacity * terms.reduce(|a, b| a + b).unwrap_or((fleet.horizon() - 1) as f64 * survives(age))
}

fn delivered(fleet: &Fleet, starts: &[usize], plant: usize) -> f64 {
    let Plant { capacity, rate, .. } = fleet.plants[plant];
    let stretch = |length: f64| capacity * if rate == 0.0 { length } else { (1.0 - (-rate * length).exp()) / rate };
    let (mut total, mut back) = (0.0, 1);
    for j in fleet.jobs_of(plant) {
        total += stretch((starts[j] - back) as f64);
        back = starts[j] + fleet.jobs[j].duration;
    }
    total + stretch((fleet.horizon() + 1 - back) as f64)
}

fn days(fleet: &Fleet) -> usize {
    if fleet.daily { 1 } else { 7 }
}

fn cost(fleet: &Fleet, start: usize, j: usize) -> f64 {
    let marginal_cost = fleet.plants[fleet.jobs[j].plant].marginal_cost;
    let margins = (start..start + fleet.jobs[j].duration).map(|p| (fleet.price[p - 1] - marginal_cost).max(0.0));
    fleet.lost(j) * (24 * days(fleet)) as f64 * margins.sum::<f64>()
}

/// A period's losses, summed over every way in which the plants can be up or down.
pub fn losses(fleet: &Fleet, starts: &[usize], period: usize) -> Losses {
    let mut available: Vec<_> = fleet.plants.iter().map(|plant| plant.capacity).collect();
    for j in fleet.running(starts, period) {
        available[fleet.jobs[j].plant] -= fleet.lost(j);
    }
    let slices = fleet.load.as_ref().map_or(vec![fleet.demand[period - 1]; days(fleet)], |load| load[period - 1].clone());
    let slice_hours = (24 * days(fleet)) as f64 / slices.len() as f64;
    let mut total = Losses::default();
    for state in 0..1u32 << available.len() {
        let (mut capacity, mut probability) = (0.0, 1.0);
        for (p, plant) in fleet.plants.iter().enumerate() {
            let up = state >> p & 1 == 1;
            capacity += if up { available[p] } else { 0.0 };
            probability *= if up { 1.0 - plant.forced } else { plant.forced };
        }
        // Sums of tenths are inexact, and a load that equals the capacity is met.
        let lost = |load: &&f64| **load > capacity + 1e-9;
        for day in slices.chunks(slices.len() / days(fleet)) {
            total.lole += if day.iter().any(|load| lost(&load)) { probability } else { 0.0 };
            total.lolh += probability * slice_hours * day.iter().filter(lost).count() as f64;
            total.eue += probability * slice_hours * day.iter().filter(lost).map(|load| load - capacity).sum::<f64>();
        }
    }
    total
}
