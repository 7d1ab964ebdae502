//! The Lagrangian relaxation: with a price on every rule, each job picks its start alone.
//!
//! There is a price for each limit and period, for the MW out in each period where squares are costed, and for each
//! link's lag. At any prices, the least priced cost is a bound; at the best prices it equals the LP's.

use crate::problem::{DEMAND, Job, Link, Problem};

/// Rounding in a sum stays below this share of its terms' magnitudes.
const ROUNDING: f64 = 1e-12;

/// 0, then the sum of the first figure, of the first two, and so on.
pub(super) fn running_sums(figures: impl Iterator<Item = f64>) -> impl Iterator<Item = f64> {
    std::iter::once(0.0).chain(figures).scan(0.0, |sum, figure| {
        *sum += figure;
        Some(*sum)
    })
}

pub(super) struct Dual<'a> {
    problem: &'a Problem,
    /// For each price, the amount that it is charged on: a typical job's, so that all slopes are of one size.
    units: Vec<f64>,
    links_by_job: Vec<Vec<usize>>,
    /// By job and use, where the use is flat.
    flat: Vec<Vec<Option<f64>>>,
    /// The prices by MW, person or period, and their running sums by limit.
    rates: Vec<f64>,
    sums: Vec<f64>,
    costs: Vec<f64>,
}

impl<'a> Dual<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let mut totals = vec![(0.0, 0.0); problem.limits.len()];
        for used in problem.jobs.iter().flat_map(|job| &job.uses) {
            totals[used.limit].0 += used.profile.iter().sum::<f64>() / used.profile.len() as f64;
            totals[used.limit].1 += 1.0;
        }
        totals.extend(problem.squares.as_ref().map(|_| totals[DEMAND]));
        let typical = totals.into_iter().map(|(sum, count)| if count > 0.0 { sum / count } else { 1.0 });
        let spread =
            |link: &Link| (problem.jobs[link.before].cost.len() + problem.jobs[link.after].cost.len()) as f64 / 8.0;
        let rows = typical.flat_map(|typical| std::iter::repeat_n(typical, problem.horizon));
        let units: Vec<_> = rows.chain(problem.links.iter().map(spread)).collect();
        Self {
            problem,
            links_by_job: problem.links_by_job(),
            flat: problem.jobs.iter().map(|job| job.uses.iter().map(|used| used.flat()).collect()).collect(),
            rates: vec![0.0; units.len()],
            sums: Vec::new(),
            costs: Vec::new(),
            units,
        }
    }

    pub fn len(&self) -> usize {
        self.units.len()
    }

    /// The prices of limits come first, and this many. Only they may not be negative.
    pub fn limit_rows(&self) -> usize {
        self.problem.limits.len() * self.problem.horizon
    }

    fn first_link(&self) -> usize {
        self.len() - self.problem.links.len()
    }

    /// Prices at which the squares want the same reserve in every period.
    pub fn first_prices(&self) -> Vec<f64> {
        let mut prices = vec![0.0; self.len()];
        if let Some(squares) = &self.problem.squares {
            let out: f64 = self.problem.jobs.iter().map(|job| job.lost * job.duration as f64).sum();
            let mut reserves = squares.reserve.clone();
            reserves.sort_by(|a, b| b.total_cmp(a));
            let levels =
                running_sums(reserves.into_iter()).enumerate().skip(1).map(|(count, sum)| (sum - out) / count as f64);
            let level = levels.fold(f64::NEG_INFINITY, f64::max);
            for (row, reserve) in (self.limit_rows()..).zip(&squares.reserve) {
                prices[row] = -2.0 * squares.weight * level.min(*reserve) * self.units[row];
            }
        }
        prices
    }

    /// The bound at these prices. Fills `slopes` with the amount by which each rule is exceeded.
    pub fn evaluate(&mut self, prices: &[f64], slopes: &mut [f64]) -> f64 {
        let (problem, horizon, first_link) = (self.problem, self.problem.horizon, self.first_link());
        self.rates
            .iter_mut()
            .zip(prices.iter().zip(&self.units))
            .for_each(|(rate, (price, unit))| *rate = price / unit);
        self.sums.clear();
        self.rates[..first_link]
            .chunks(horizon)
            .for_each(|rates| self.sums.extend(running_sums(rates.iter().copied())));
        let (mut bound, mut magnitude) = (problem.constant, problem.constant.abs());
        for (row, slope) in slopes.iter_mut().enumerate() {
            let (amount, cost) = self.supply(row);
            *slope = -amount;
            bound += cost;
            magnitude += cost.abs();
        }
        for (j, job) in problem.jobs.iter().enumerate() {
            let costs = self.costs(j);
            let least = costs.iter().fold(f64::INFINITY, |least, &cost| if cost < least { cost } else { least });
            let start = job.first + costs.iter().position(|&cost| cost == least).unwrap_or(0);
            bound += least;
            magnitude += least.abs();
            for used in &job.uses {
                slopes[used.limit * horizon + start..]
                    .iter_mut()
                    .zip(&used.profile)
                    .for_each(|(slope, need)| *slope += need);
            }
            if problem.squares.is_some() {
                slopes[self.limit_rows() + start..][..job.duration].iter_mut().for_each(|slope| *slope += job.lost);
            }
            self.links_by_job[j]
                .iter()
                .for_each(|&l| slopes[first_link + l] += side(&problem.links[l], j) * start as f64);
        }
        slopes.iter_mut().zip(&self.units).for_each(|(slope, unit)| *slope = (*slope / unit).max(-1e9));
        bound - ROUNDING * magnitude
    }

    /// The amount of a row that is best supplied at its rate, and the cost of that less what it earns.
    fn supply(&self, row: usize) -> (f64, f64) {
        let (problem, rate, period) = (self.problem, self.rates[row], row % self.problem.horizon);
        if let Some(link) = row.checked_sub(self.first_link()).map(|l| &problem.links[l]) {
            let (least, most) = link.allowed(&problem.jobs).into_inner();
            let lags = (least..=most).step_by(if link.cost.is_empty() { (most - least).max(1) as usize } else { 1 });
            let costs = lags.map(|lag| (lag as f64, link.cost_at(lag) - rate * lag as f64));
            costs.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((0.0, 0.0))
        } else if let Some(squares) = problem.squares.as_ref().filter(|_| row >= self.limit_rows()) {
            let out = (squares.reserve[period] + rate / (2.0 * squares.weight))
                .min(problem.limits[DEMAND].room[period])
                .max(0.0);
            (out, squares.cost(period, out) - rate * out)
        } else {
            let room = problem.limits[row / problem.horizon].room[period];
            (room, if rate > 0.0 { -rate * room } else { 0.0 })
        }
    }

    /// The priced cost of each start in a job's window, at the prices that were last evaluated.
    pub fn costs(&mut self, j: usize) -> &[f64] {
        let (problem, horizon) = (self.problem, self.problem.horizon);
        let (job, first_link) = (&problem.jobs[j], self.first_link());
        self.costs.clone_from(&job.cost);
        let sums = |limit: usize| &self.sums[limit * (horizon + 1)..];
        for (used, flat) in job.uses.iter().zip(&self.flat[j]) {
            match flat {
                Some(need) => charge(&mut self.costs, job, sums(used.limit), *need),
                None => {
                    for (row, need) in (used.limit * horizon + job.first..).zip(&used.profile) {
                        self.costs.iter_mut().zip(&self.rates[row..]).for_each(|(cost, rate)| *cost += need * rate);
                    }
                }
            }
        }
        if problem.squares.is_some() {
            charge(&mut self.costs, job, sums(problem.limits.len()), job.lost);
        }
        let rate: f64 =
            self.links_by_job[j].iter().map(|&l| side(&problem.links[l], j) * self.rates[first_link + l]).sum();
        if rate != 0.0 {
            self.costs.iter_mut().zip(job.window()).for_each(|(cost, start)| *cost += rate * start as f64);
        }
        &self.costs
    }
}

/// How a job's start enters a link's lag.
fn side(link: &Link, job: usize) -> f64 {
    f64::from(link.after == job) - f64::from(link.before == job)
}

/// Adds what a flat use pays at each start.
fn charge(costs: &mut [f64], job: &Job, sums: &[f64], need: f64) {
    let spans = sums[job.first..].iter().zip(&sums[job.first + job.duration..]);
    costs.iter_mut().zip(spans).for_each(|(cost, (before, through))| *cost += need * (through - before));
}
