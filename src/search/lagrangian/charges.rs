//! A lower bound by Lagrangian relaxation (Geoffrion, 1974).
//!
//! Drop every limit and link, and charge a multiplier for each instead: so much for a MW or a person in each period,
//! and for each period of a lag. Each job then picks its cheapest start alone. Its charges, less what the room is
//! worth at the same multipliers, are at most 0 for a schedule that keeps the rules. So the result is a bound for all
//! multipliers, and for the best it equals the bound of the LP.
//!
//! Two jobs of one period each cost 0 in period 1 and 5 in period 2, and only one fits in period 1. With a multiplier
//! of 5 on that period each pays 5 wherever it starts, the room is worth 5, and the bound is 5 + 5 − 5.

use crate::problem::{DECLINED, Link, Need, Problem};
use crate::search::math::{self, rounding};

use super::tangent::{Linear, charge, running_sums};

/// A row with no limit has this subgradient, in place of minus infinity.
const FAR_BELOW: f64 = -1e9;

/// The rows are those of each limit, and then the links.
pub(super) struct Lagrangian<'a> {
    problem: &'a Problem,
    /// By limit: its first row. The last is that of the links.
    firsts: Vec<usize>,
    /// A row's multiplier is charged on this amount: a typical job's, so that all subgradients are of one size.
    units: Vec<f64>,
    /// By job: its links to jobs that must run, as it must. The others are dropped for nothing.
    links_by_job: Vec<Vec<usize>>,
    /// By row: the charge for one MW, person or period.
    rates: Vec<f64>,
    /// By limit: the rate of each period that a job can reach, and the running sums of those.
    by_period: Vec<(Vec<f64>, Vec<f64>)>,
    costs: Vec<f64>,
    /// The cheapest start of each job at the multipliers that were last evaluated.
    pub starts: Vec<usize>,
}

impl<'a> Lagrangian<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let (mut firsts, mut units) = (vec![0], Vec::new());
        for (limit, typical) in problem.limits.iter().zip(math::typical_uses(problem)) {
            units.resize(units.len() + limit.room.len(), typical);
            firsts.push(units.len());
        }
        let starts = |link: &Link| problem.jobs[link.before].cost.len() + problem.jobs[link.after].cost.len();
        units.extend(problem.links.iter().map(|link| starts(link).max(1) as f64 / 8.0));
        let mut links_by_job = problem.links_by_job();
        links_by_job.iter_mut().for_each(|links| links.retain(|&l| is_firm(problem, &problem.links[l])));
        let ends = problem.jobs.iter().flat_map(|job| job.uses.iter().map(|used| job.window().end + used.span));
        Self {
            problem,
            firsts,
            links_by_job,
            rates: vec![0.0; units.len()],
            by_period: vec![(vec![0.0; ends.max().unwrap_or(0)], Vec::new()); problem.limits.len()],
            costs: Vec::new(),
            starts: vec![0; problem.jobs.len()],
            units,
        }
    }

    pub fn rows(&self) -> usize {
        self.units.len()
    }

    /// The rows of limits come first, and are this many. Their multipliers may not be negative.
    pub fn limit_rows(&self) -> usize {
        self.firsts[self.problem.limits.len()]
    }

    /// The bound at these multipliers. Fills `subgradient` with the amount by which each row is exceeded.
    pub fn evaluate(&mut self, linear: &Linear, multipliers: &[f64], subgradient: &mut [f64]) -> f64 {
        let (problem, first_link) = (self.problem, self.limit_rows());
        for ((rate, multiplier), unit) in self.rates.iter_mut().zip(multipliers).zip(&self.units) {
            *rate = multiplier / unit;
        }
        for ((limit, first), (rates, paid)) in problem.limits.iter().zip(&self.firsts).zip(&mut self.by_period) {
            rates
                .iter_mut()
                .enumerate()
                .for_each(|(p, rate)| *rate = limit.row(p).map_or(0.0, |row| self.rates[first + row]));
            paid.clear();
            paid.extend(running_sums(rates.iter().copied()));
        }
        let (mut bound, mut magnitude) = (linear.constant, linear.magnitude);
        let rooms = problem.limits.iter().flat_map(|limit| &limit.room).zip(&self.rates);
        let rooms =
            rooms.map(|(&room, &rate)| Allowance { amount: room, cost: if rate > 0.0 { -rate * room } else { 0.0 } });
        let lags =
            problem.links.iter().zip(&self.rates[first_link..]).map(|(link, &rate)| best_lag(problem, link, rate));
        for (excess, Allowance { amount, cost }) in subgradient.iter_mut().zip(rooms.chain(lags)) {
            *excess = -amount;
            bound += cost;
            magnitude += cost.abs();
        }
        for (j, job) in problem.jobs.iter().enumerate() {
            let costs = self.costs(linear, j);
            let least = math::least(costs.iter().copied());
            let position = costs.iter().position(|&cost| cost == least).unwrap_or(0);
            let start = if position < job.cost.len() { job.first + position } else { DECLINED };
            self.starts[j] = start;
            bound += least;
            magnitude += least.abs();
            problem
                .footprint(j, start)
                .for_each(|(limit, row, amount)| subgradient[self.firsts[limit] + row] += amount);
            for &l in &self.links_by_job[j] {
                subgradient[first_link + l] += side(&problem.links[l], j) * start as f64;
            }
        }
        subgradient.iter_mut().zip(&self.units).for_each(|(excess, unit)| *excess = (*excess / unit).max(FAR_BELOW));
        bound - rounding::SUM * magnitude
    }

    /// The cost of each start in a job's window with its charges, and last that of being declined, at the multipliers
    /// that were last evaluated.
    pub fn costs(&mut self, linear: &Linear, j: usize) -> &[f64] {
        let (problem, job, first_link) = (self.problem, &self.problem.jobs[j], self.limit_rows());
        self.costs.clone_from(&linear.costs[j]);
        let (costs, declined) = self.costs.split_at_mut(job.cost.len());
        for &(limit, amount) in job.decline.iter().flat_map(|decline| &decline.uses) {
            declined[0] += amount * self.rates[self.firsts[limit]];
        }
        for used in &job.uses {
            let ((rates, paid), reach) = (&self.by_period[used.limit], job.first..job.window().end + used.span - 1);
            match &used.need {
                _ if paid[reach.start] == paid[reach.end] => {}
                Need::Flat(need) => charge(costs, used.span, &paid[job.first..], *need),
                Need::ByStep(profile) => {
                    for (period, need) in (job.first..).zip(&profile[..used.span]) {
                        math::add(costs, *need, &rates[period..]);
                    }
                }
                Need::ByPeriod(series) => {
                    let paid: Vec<_> = running_sums(reach.map(|p| series.at(p) * rates[p])).collect();
                    charge(costs, used.span, &paid, 1.0);
                }
            }
        }
        let rate: f64 =
            self.links_by_job[j].iter().map(|&l| side(&problem.links[l], j) * self.rates[first_link + l]).sum();
        if rate != 0.0 {
            costs.iter_mut().zip(job.window()).for_each(|(cost, start)| *cost += rate * start as f64);
        }
        &self.costs
    }
}

/// What a row allows: a limit's room, or the lag that suits a link best.
struct Allowance {
    amount: f64,
    /// Its own cost, less what it is worth at the row's rate.
    cost: f64,
}

fn is_firm(problem: &Problem, link: &Link) -> bool {
    problem.jobs[link.before].decline.is_none() && problem.jobs[link.after].decline.is_none()
}

fn best_lag(problem: &Problem, link: &Link, rate: f64) -> Allowance {
    // Where a lag costs nothing, the best is the least or the greatest.
    let (least, most) = if is_firm(problem, link) { link.allowed(&problem.jobs).into_inner() } else { (0, 0) };
    let lags = (least..=most).step_by(if link.cost.is_empty() { (most - least).max(1) as usize } else { 1 });
    let each = lags.map(|lag| Allowance { amount: lag as f64, cost: link.cost_at(lag) - rate * lag as f64 });
    each.min_by(|a, b| a.cost.total_cmp(&b.cost)).unwrap_or(Allowance { amount: 0.0, cost: 0.0 })
}

/// How a job's start enters a link's lag.
fn side(link: &Link, job: usize) -> f64 {
    f64::from(link.after == job) - f64::from(link.before == job)
}
