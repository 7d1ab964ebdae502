//! Good prices for the relaxation, by the volume algorithm: subgradient steps along a running mean of the slopes.

use crate::problem::Problem;
use crate::search::{Method, Race};

use super::dual::Dual;

const PASSES: usize = 3000;
/// Every so many passes, the mean is given a longer memory if the bound has hardly risen.
const REVIEW: usize = 50;
/// Steps shrink after this many passes without a better bound.
const PATIENCE: usize = 10;

pub(super) struct Prices {
    pub bound: f64,
    /// By job and start from its first: no schedule with that start costs less than the bound plus this.
    pub reduced: Vec<Vec<f64>>,
    /// By limit and period: the room that the relaxation leaves on average, in typical uses.
    pub slack: Vec<f64>,
}

impl Prices {
    /// Raises the race's bound as it goes. The problem must have no loss-of-load term.
    pub fn new(problem: &Problem, race: &Race<'_>, should_stop: &dyn Fn() -> bool) -> Self {
        let mut dual = Dual::new(problem);
        let (mut best, mut mean) = (dual.first_prices(), vec![0.0; dual.len()]);
        let mut bound = dual.evaluate(&best, &mut mean);
        let (mut trial, mut slopes, signed) = (best.clone(), mean.clone(), dual.limit_rows());
        let (mut stride, mut memory, mut failures, mut reviewed) = (0.1, 0.1, 0, bound);
        let dearest = dearest(problem);
        for pass in 1..=PASSES {
            // A price that is 0 and would fall stays where it is.
            let moves = |row: &usize| *row >= signed || best[*row] > 0.0 || mean[*row] > 0.0;
            let [mut norm, mut cross, mut fresh] = [0.0; 3];
            (0..best.len()).filter(moves).for_each(|row| norm += mean[row] * mean[row]);
            let aim = race.cost().min(dearest + 0.1 * dearest.abs() + 1.0) - bound;
            if norm < 1e-18 || aim <= 0.0 || stride < 1e-5 || bound > dearest || should_stop() {
                break;
            }
            for (row, trial) in trial.iter_mut().enumerate() {
                *trial = (best[row] + stride * aim / norm * mean[row]).max(if row < signed {
                    0.0
                } else {
                    f64::NEG_INFINITY
                });
            }
            let value = dual.evaluate(&trial, &mut slopes);
            for row in (0..best.len()).filter(moves) {
                cross += mean[row] * slopes[row];
                fresh += slopes[row] * slopes[row];
            }
            // The share of the new slopes that makes the mean shortest.
            let share = ((norm - cross) / (norm - 2.0 * cross + fresh)).max(memory / 10.0).min(memory);
            mean.iter_mut().zip(&slopes).for_each(|(mean, slope)| *mean += share * (slope - *mean));
            if value > bound {
                (bound, failures) = (value, 0);
                std::mem::swap(&mut best, &mut trial);
                stride = f64::min(stride * if cross >= 0.0 { 1.5 } else { 1.1 }, 2.0);
            } else {
                failures += 1;
                stride *= if failures % PATIENCE == 0 { 0.66 } else { 1.0 };
            }
            if pass % REVIEW == 0 {
                memory = if bound - reviewed < 0.01 * aim { f64::max(memory / 2.0, 0.01) } else { memory };
                reviewed = bound;
            }
            if pass >= REVIEW && pass.is_power_of_two() {
                race.raise(bound, Method::Auto);
            }
        }
        race.raise(if bound > dearest { f64::INFINITY } else { bound }, Method::Auto);
        dual.evaluate(&best, &mut slopes);
        let reduced = (0..problem.jobs.len()).map(|job| {
            let costs = dual.costs(job);
            let least = costs.iter().copied().fold(f64::INFINITY, f64::min);
            costs.iter().map(|cost| cost - least).collect()
        });
        Self { bound, reduced: reduced.collect(), slack: mean[..signed].iter().map(|excess| -excess).collect() }
    }

    /// The problem that was priced, with only the starts of schedules that might cost this much or less.
    pub fn narrow(&self, problem: &Problem, cost: f64) -> Problem {
        let (mut narrow, gap) =
            (problem.clone(), cost - self.bound + 1e-8 * (cost.abs() + problem.constant.abs()) + 1e-12);
        for (job, reduced) in narrow.jobs.iter_mut().zip(&self.reduced) {
            let first = job.first;
            job.retain(|start| reduced[start - first] <= gap);
        }
        narrow
    }
}

/// No schedule costs as much as this, so a higher bound proves that there is none.
fn dearest(problem: &Problem) -> f64 {
    let jobs = problem.jobs.iter().filter_map(|job| job.starts().map(|(_, cost)| cost).reduce(f64::max));
    let links = problem.links.iter().filter_map(|link| link.cost.iter().copied().reduce(f64::max));
    let all: f64 = problem.jobs.iter().map(|job| job.lost).sum();
    let squares = problem.squares.iter().flat_map(|s| (0..problem.horizon).map(|p| s.cost(p, 0.0).max(s.cost(p, all))));
    jobs.chain(links).chain(squares).chain([problem.constant]).map(|cost| cost + 1e-6 * cost.abs()).sum::<f64>() + 1e-6
}
