//! `delivered` against a simulation of its definition.

use overhaul::{Objective, check};
use rand::RngExt;

use crate::oracle::{CORPUS, Dice, Fleet, dice, ensure, for_all, schedule};

const YEARS: usize = 4000;

/// One horizon's energy: a plant works from the start and after each outage, until it fails.
fn simulate(fleet: &Fleet, starts: &[usize], dice: &mut Dice) -> f64 {
    let mut energy = 0.0;
    for (p, plant) in fleet.plants.iter().enumerate() {
        let mut lifetime = || -(1.0 - dice.random::<f64>()).ln() / plant.rate;
        let mut left = lifetime();
        for period in 1..=fleet.horizon() {
            if fleet.out_of(&[p], starts, period) > 0 {
                left = lifetime();
            } else {
                energy += plant.capacity * left.clamp(0.0, 1.0);
                left -= 1.0;
            }
        }
    }
    energy
}

#[test]
fn it_is_the_mean_of_simulated_years() {
    for_all(CORPUS.iter().filter(|case| !case.feasible.is_empty()).take(40), |case| {
        let (starts, mut dice) = (&case.feasible[0], dice(case.seed));
        let years: Vec<_> = (0..YEARS).map(|_| simulate(&case.fleet, starts, &mut dice)).collect();
        let mean = years.iter().sum::<f64>() / YEARS as f64;
        let error = years.iter().map(|energy| (energy - mean).powi(2)).sum::<f64>().sqrt() / YEARS as f64;
        let score = check(&case.system, &schedule(starts)).unwrap().scores.get(Objective::Delivered).unwrap();
        ensure((score - mean).abs() <= 4.0 * error + 1e-6, || format!("{score}, but simulated {mean} ± {error}"))
    });
}
