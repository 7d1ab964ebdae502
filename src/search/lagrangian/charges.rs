//! A lower bound by Lagrangian relaxation (Geoffrion, 1974).
//!
//! Drop every limit and link, and charge a multiplier for each instead: so much for a MW or a person in each period,
//! and for each period of a lag. Each job then picks its cheapest start alone. Its charges, less what the room is
//! worth at the same multipliers, are at most 0 for a schedule that keeps the rules. So the result is a bound for all
//! multipliers, and for the best it equals the bound of the LP.
//!
//! Two jobs of one period each cost 0 in period 1 and 5 in period 2, and only one fits in period 1. With a multiplier
//! of 5 on that period each pays 5 wherever it starts, the room is worth 5, and the bound is 5 + 5 − 5.

use crate::problem::{Link, Need, Problem};
use crate::search::math::{self, rounding};

use super::tangent::{Linear, charge, running_sums};

/// A row with no limit has this subgradient, in place of minus infinity.
const FAR_BELOW: f64 = -1e9;

/// The rows are each limit in each period, and then the links.
pub(super) struct Lagrangian<'a> {
    problem: &'a Problem,
    /// A row's multiplier is charged on this amount: a typical job's, so that all subgradients are of one size.
    units: Vec<f64>,
    links_by_job: Vec<Vec<usize>>,
    /// By row: the charge for one MW, person or period.
    rates: Vec<f64>,
    /// By limit: the running sums of its rates.
    paid: Vec<Vec<f64>>,
    costs: Vec<f64>,
    /// The cheapest start of each job at the multipliers that were last evaluated.
    pub starts: Vec<usize>,
}

impl<'a> Lagrangian<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let mut totals = vec![(0.0, 0.0); problem.limits.len()];
        for used in problem.jobs.iter().flat_map(|job| &job.uses) {
            totals[used.limit].0 += used.need.typical();
            totals[used.limit].1 += 1.0;
        }
        let typical = totals.into_iter().map(|(sum, count)| if count > 0.0 { sum / count } else { 1.0 });
        let typical_lag =
            |link: &Link| (problem.jobs[link.before].cost.len() + problem.jobs[link.after].cost.len()) as f64 / 8.0;
        let rows = typical.flat_map(|typical| std::iter::repeat_n(typical, problem.horizon));
        let units: Vec<_> = rows.chain(problem.links.iter().map(typical_lag)).collect();
        Self {
            problem,
            links_by_job: problem.links_by_job(),
            rates: vec![0.0; units.len()],
            paid: vec![Vec::new(); problem.limits.len()],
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
        self.problem.limits.len() * self.problem.horizon
    }

    /// The bound at these multipliers. Fills `subgradient` with the amount by which each row is exceeded.
    pub fn evaluate(&mut self, linear: &Linear, multipliers: &[f64], subgradient: &mut [f64]) -> f64 {
        let (problem, horizon, first_link) = (self.problem, self.problem.horizon, self.limit_rows());
        for ((rate, multiplier), unit) in self.rates.iter_mut().zip(multipliers).zip(&self.units) {
            *rate = multiplier / unit;
        }
        for (paid, rates) in self.paid.iter_mut().zip(self.rates.chunks(horizon)) {
            paid.clear();
            paid.extend(running_sums(rates.iter().copied()));
        }
        let (mut bound, mut magnitude) = (linear.constant, linear.magnitude);
        for (row, excess) in subgradient.iter_mut().enumerate() {
            let Allowance { amount, cost } = self.allowance(row);
            *excess = -amount;
            bound += cost;
            magnitude += cost.abs();
        }
        for (j, job) in problem.jobs.iter().enumerate() {
            let costs = self.costs(linear, j);
            let least = math::least(costs.iter().copied());
            let start = job.first + costs.iter().position(|&cost| cost == least).unwrap_or(0);
            self.starts[j] = start;
            bound += least;
            magnitude += least.abs();
            for used in &job.uses {
                let rows = &mut subgradient[used.limit * horizon + start..][..job.duration];
                rows.iter_mut().zip(start..).for_each(|(excess, period)| *excess += used.need.at(start, period));
            }
            for &l in &self.links_by_job[j] {
                subgradient[first_link + l] += side(&problem.links[l], j) * start as f64;
            }
        }
        subgradient.iter_mut().zip(&self.units).for_each(|(excess, unit)| *excess = (*excess / unit).max(FAR_BELOW));
        bound - rounding::SUM * magnitude
    }

    fn allowance(&self, row: usize) -> Allowance {
        let (problem, rate) = (self.problem, self.rates[row]);
        let Some(link) = row.checked_sub(self.limit_rows()).map(|l| &problem.links[l]) else {
            let room = problem.limits[row / problem.horizon].room[row % problem.horizon];
            return Allowance { amount: room, cost: if rate > 0.0 { -rate * room } else { 0.0 } };
        };
        // Where a lag costs nothing, the best is the least or the greatest.
        let (least, most) = link.allowed(&problem.jobs).into_inner();
        let lags = (least..=most).step_by(if link.cost.is_empty() { (most - least).max(1) as usize } else { 1 });
        let each = lags.map(|lag| Allowance { amount: lag as f64, cost: link.cost_at(lag) - rate * lag as f64 });
        each.min_by(|a, b| a.cost.total_cmp(&b.cost)).unwrap_or(Allowance { amount: 0.0, cost: 0.0 })
    }

    /// The cost of each start in a job's window with its charges, at the multipliers that were last evaluated.
    pub fn costs(&mut self, linear: &Linear, j: usize) -> &[f64] {
        let (problem, job, first_link) = (self.problem, &self.problem.jobs[j], self.limit_rows());
        self.costs.clone_from(&linear.costs[j]);
        for used in &job.uses {
            let (paid, rates) = (&self.paid[used.limit], &self.rates[used.limit * problem.horizon..]);
            if paid[job.first] == paid[job.reach().end] {
                continue;
            }
            match &used.need {
                Need::Flat(need) => charge(&mut self.costs, job, &paid[job.first..], *need),
                Need::ByStep(profile) => {
                    for (period, need) in (job.first..).zip(profile) {
                        self.costs.iter_mut().zip(&rates[period..]).for_each(|(cost, rate)| *cost += need * rate);
                    }
                }
                Need::ByPeriod(series) => {
                    let paid: Vec<_> = running_sums(job.reach().map(|p| series.at(p) * rates[p])).collect();
                    charge(&mut self.costs, job, &paid, 1.0);
                }
            }
        }
        let rate: f64 =
            self.links_by_job[j].iter().map(|&l| side(&problem.links[l], j) * self.rates[first_link + l]).sum();
        if rate != 0.0 {
            self.costs.iter_mut().zip(job.window()).for_each(|(cost, start)| *cost += rate * start as f64);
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

/// How a job's start enters a link's lag.
fn side(link: &Link, job: usize) -> f64 {
    f64::from(link.after == job) - f64::from(link.before == job)
}
