//! Raises the Lagrangian bound by the volume algorithm (Barahona and Anbil, 2000).
//!
//! A subgradient says which rows the jobs' cheapest starts exceed, and it swings wildly from one pass to the next. So
//! the algorithm keeps a running mean of those starts, which tends to the optimum of the LP, and steps along the
//! subgradient of that mean. A step is kept only if it raises the bound. Its length is Polyak's: the share `stride`
//! of what would reach the best schedule's cost if the bound rose in a straight line.
//!
//! Costs of periods enter by their [tangents](super::tangent), whose point moves towards the mean in the same step.

use crate::problem::{Point, Problem};
use crate::search::{Method, Race, ReducedCosts, math};

use super::charges::Lagrangian;
use super::tangent::{Curved, Linear, Tangent};
use super::tuning::TUNING;

/// A direction whose square is shorter than this is none: the mean keeps every rule.
const NO_DIRECTION: f64 = 1e-18;

/// Multipliers and tangents, with their bound.
#[derive(Clone)]
struct Iterate {
    multipliers: Vec<f64>,
    tangent: Tangent,
    bound: f64,
}

/// What some starts, or a mean of many, take.
#[derive(Clone)]
struct Usage {
    /// By row: the subgradient.
    excess: Vec<f64>,
    sums: Point,
}

struct Volume<'a> {
    lagrangian: Lagrangian<'a>,
    curved: Curved<'a>,
    /// For each sum, the amount in which it is measured beside the rows.
    typical: Point,
    best: Iterate,
    /// The costs under the tangents that were last tried.
    linear: Linear,
    latest: Usage,
    mean: Usage,
}

/// Raises the race's bound as it goes.
pub(in crate::search) fn raise(problem: &Problem, race: &Race<'_>) -> ReducedCosts {
    let should_stop = &|| race.is_over();
    let Some(mut volume) = Volume::new(problem, race, should_stop) else {
        let by_start = problem.jobs.iter().map(|job| vec![0.0; job.cost.len() + 1]).collect();
        let slack = problem.limits.iter().map(|limit| vec![0.0; limit.room.len()]).collect();
        return ReducedCosts { bound: problem.least_cost(), by_start, slack };
    };
    volume.climb(problem, race, should_stop);
    let Volume { mut lagrangian, curved, best, mut latest, mean, .. } = volume;
    let linear = curved.linear(&best.tangent);
    let is_impossible = best.bound > dearest(problem, &linear);
    race.raise(if is_impossible { f64::INFINITY } else { best.bound }, Method::Auto);
    race.log(format_args!("the Lagrangian bound is {}", best.bound));
    lagrangian.evaluate(&linear, &best.multipliers, &mut latest.excess);
    let mut slack = mean.excess.iter().map(|excess| -excess);
    let slack = problem.limits.iter().map(|limit| slack.by_ref().take(limit.room.len()).collect()).collect();
    let by_start = (0..problem.jobs.len()).map(|job| {
        let costs = lagrangian.costs(&linear, job);
        let least = math::least(costs.iter().copied());
        costs.iter().map(|cost| cost - least).collect()
    });
    ReducedCosts { bound: best.bound, by_start: by_start.collect(), slack }
}

impl<'a> Volume<'a> {
    /// Starts with no multipliers, and with the tangents at the best schedule. `None` if it was stopped first.
    fn new(problem: &'a Problem, race: &Race<'_>, should_stop: &dyn Fn() -> bool) -> Option<Self> {
        let (mut lagrangian, curved) = (Lagrangian::new(problem), Curved::new(problem));
        let point = race.best().map_or_else(|| curved.even(), |(starts, _)| curved.at(&starts));
        let tangent = curved.tangent(point, should_stop)?;
        let (linear, multipliers) = (curved.linear(&tangent), vec![0.0; lagrangian.rows()]);
        let mut excess = multipliers.clone();
        let bound = lagrangian.evaluate(&linear, &multipliers, &mut excess);
        let latest = Usage { excess, sums: curved.at(&lagrangian.starts) };
        let best = Iterate { multipliers, tangent, bound };
        Some(Self { lagrangian, typical: curved.typical(), curved, best, linear, mean: latest.clone(), latest })
    }

    fn climb(&mut self, problem: &Problem, race: &Race<'_>, should_stop: &dyn Fn() -> bool) {
        let (mut stride, mut weight, mut failures, mut reviewed) =
            (TUNING.first_stride, TUNING.first_weight, 0, self.best.bound);
        // Without a schedule the aim is a proof that there is none, which needs tangents that stay as they are.
        let (ceiling, moves_tangents) = (dearest(problem, &self.linear), race.cost().is_finite());
        let aim = if moves_tangents { f64::INFINITY } else { ceiling + 0.1 * ceiling.abs() + 1.0 };
        for pass in 1..=TUNING.passes {
            let (gap, length) = (race.cost().min(aim) - self.best.bound, self.dot(&self.mean, &self.mean));
            let is_done = length < NO_DIRECTION || gap <= 0.0 || (!moves_tangents && self.best.bound > ceiling);
            if is_done || stride < TUNING.least_stride || should_stop() {
                break;
            }
            let Some(trial) = self.step(stride * gap / length, moves_tangents, should_stop) else { break };
            let (agreement, fresh) = (self.dot(&self.mean, &self.latest), self.dot(&self.latest, &self.latest));
            // The weight that makes the mean's subgradient shortest.
            let shortest = (length - agreement) / (length - 2.0 * agreement + fresh);
            self.mean.blend(&self.latest, shortest.max(weight / 10.0).min(weight));
            if trial.bound > self.best.bound {
                (self.best, failures) = (trial, 0);
                stride = TUNING.longest_stride.min(stride * if agreement >= 0.0 { 1.5 } else { 1.1 });
            } else {
                failures += 1;
                stride *= if failures % TUNING.patience == 0 { 0.66 } else { 1.0 };
            }
            if pass % TUNING.review == 0 {
                if self.best.bound - reviewed < TUNING.slow_gain * gap {
                    weight = TUNING.last_weight.max(weight / 2.0);
                }
                reviewed = self.best.bound;
            }
            if pass.is_power_of_two() {
                race.raise(self.best.bound, Method::Auto);
            }
        }
    }

    /// The product of two subgradients at the best iterate, over the directions in which that can move.
    fn dot(&self, a: &Usage, b: &Usage) -> f64 {
        // A limit's multiplier that is 0 and would fall stays where it is.
        let can_move = |&row: &usize| {
            row >= self.lagrangian.limit_rows() || self.best.multipliers[row] > 0.0 || self.mean.excess[row] > 0.0
        };
        let rows: f64 = (0..a.excess.len()).filter(can_move).map(|row| a.excess[row] * b.excess[row]).sum();
        rows + self.dot_of_sums(&a.sums, &b.sums)
    }

    fn dot_of_sums(&self, a: &[f64], b: &[f64]) -> f64 {
        let point = &self.best.tangent.point;
        (0..point.len()).map(|i| (a[i] - point[i]) * (b[i] - point[i]) / self.typical[i].powi(2)).sum()
    }

    /// Evaluates a step of this length along the mean's subgradient. `None` if it was stopped first.
    fn step(&mut self, length: f64, moves_tangents: bool, should_stop: &dyn Fn() -> bool) -> Option<Iterate> {
        let mut trial = self.best.clone();
        for (row, (multiplier, excess)) in trial.multipliers.iter_mut().zip(&self.mean.excess).enumerate() {
            *multiplier += length * excess;
            if row < self.lagrangian.limit_rows() {
                *multiplier = multiplier.max(0.0);
            }
        }
        if moves_tangents && !self.typical.is_empty() {
            trial.tangent = self.curved.tangent(self.towards_mean(length, should_stop)?, should_stop)?;
            self.linear = self.curved.linear(&trial.tangent);
        }
        trial.bound = self.lagrangian.evaluate(&self.linear, &trial.multipliers, &mut self.latest.excess);
        self.latest.sums = self.curved.at(&self.lagrangian.starts);
        Some(trial)
    }

    /// The point on the way to the mean at which the tangents promise what multipliers would for a step of this length.
    fn towards_mean(&self, length: f64, should_stop: &dyn Fn() -> bool) -> Option<Point> {
        let (here, there) = (&self.best.tangent, self.curved.tangent(self.mean.sums.clone(), should_stop)?);
        let way = || (0..here.point.len()).map(|i| there.point[i] - here.point[i]);
        let gain: f64 = way().enumerate().map(|(i, way)| way * (there.slopes[i] - here.slopes[i])).sum();
        let share =
            if gain > 0.0 { (length * self.dot_of_sums(&there.point, &there.point) / gain).min(1.0) } else { 1.0 };
        Some(here.point.iter().zip(way()).map(|(from, way)| from + share * way).collect())
    }
}

impl Usage {
    fn blend(&mut self, other: &Self, weight: f64) {
        let pairs = self.excess.iter_mut().zip(&other.excess).chain(self.sums.iter_mut().zip(&other.sums));
        pairs.for_each(|(mean, new)| *mean += weight * (new - *mean));
    }
}

/// No schedule has a linear cost as high as this, so a higher bound proves that there is none.
fn dearest(problem: &Problem, linear: &Linear) -> f64 {
    math::ceiling(linear.constant, linear.costs.iter().chain(problem.links.iter().map(|link| &link.cost)))
}
