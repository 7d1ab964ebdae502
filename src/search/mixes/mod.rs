//! A bound on costs of periods that fractions of outages understate, by Lagrangian decomposition (Guignard and Kim, 1987).
//!
//! Let each period choose its own mix of running jobs, within its limits, and each job its own start. To bring the two
//! into line, a job pays a multiplier for each period in which it runs, and the period is paid the same for having it in
//! its mix. In a schedule the payments cancel. So the jobs' cheapest starts and the periods' cheapest mixes add up to a
//! bound, whatever the multipliers. A mix is scored exactly, so the cost need not be convex: it must only never fall
//! as a job joins.
//!
//! Three like jobs share two periods, and a period costs 0, 1, 4 or 9 by the jobs in it. If every multiplier is 3, the
//! jobs pay 9, and each period's best is 1 − 3 = 4 − 6 = −2. The bound is 5, which is the optimum.
//!
//! The multipliers are raised by column generation. They climb a [smooth](smooth) copy of the bound that knows only a
//! pool of mixes. A [search of all mixes](tree) then gives the true bound, and adds to the pool.

mod cells;
mod costs;
mod period;
mod smooth;
#[cfg(test)]
mod tests;
mod tree;
mod tuning;

use crate::problem::Problem;
use crate::search::math::{lbfgs, rounding};
use crate::search::{Method, Race};

use cells::Cells;
use costs::Costs;
use period::Period;
use smooth::Pool;
use tree::Tree;
use tuning::TUNING;

/// Whether the bound holds for a problem, and is in reach.
fn suits(problem: &Problem) -> bool {
    let running = problem.jobs.iter().map(|job| job.duration).sum::<usize>() as f64 / problem.horizon as f64;
    !problem.periods.is_empty() && problem.periods.never_fall() && running <= TUNING.most_running
}

/// Raises the race's bound, which needs a schedule to begin from. Returns the best that it reached.
pub(super) fn raise(problem: &Problem, race: &Race<'_>) -> Option<f64> {
    if !suits(problem) {
        return None;
    }
    let should_stop = &|| race.is_over();
    let mut decomposition = Decomposition::new(problem, &race.best()?.0, should_stop)?;
    let (periods, mut best) = (problem.horizon as f64, None::<f64>);
    let mut temperature = TUNING.first_temperature * (race.cost() - problem.least_cost()) / periods;
    for _ in 0..TUNING.most_rounds {
        let gap = race.cost() - best.unwrap_or(problem.least_cost());
        if gap <= 0.0 || temperature * periods <= TUNING.last_temperature * gap {
            break;
        }
        let gain = decomposition.climb(temperature, should_stop);
        let Some(Round { bound, overstated }) = decomposition.search(temperature, should_stop) else { break };
        if best.is_none_or(|best| bound > best) {
            best = Some(bound);
            race.raise(bound, Method::Auto);
        }
        if gain.max(overstated) < TUNING.settled * temperature * periods {
            temperature *= TUNING.cooling;
        }
    }
    best
}

struct Decomposition<'a> {
    problem: &'a Problem,
    cells: Cells,
    costs: Costs<'a>,
    /// By period.
    periods: Vec<Period>,
    trees: Vec<Tree>,
    pools: Vec<Pool>,
    /// By cell.
    multipliers: Vec<f64>,
}

struct Round {
    bound: f64,
    /// How much higher the pool alone had put it.
    overstated: f64,
}

impl<'a> Decomposition<'a> {
    /// Each multiplier begins at what its job adds to an empty period, and each pool with a schedule's own mix.
    fn new(problem: &'a Problem, starts: &[usize], should_stop: &dyn Fn() -> bool) -> Option<Self> {
        let cells = Cells::new(problem);
        if cells.len() > TUNING.most_cells {
            return None;
        }
        let (mut costs, mut multipliers) = (Costs::new(problem), vec![0.0; cells.len()]);
        let (mut periods, mut pools) = (Vec::new(), Vec::new());
        for at in 0..problem.horizon {
            if should_stop() {
                return None;
            }
            let (period, mut pool) = (Period::new(problem, &cells, &mut costs, at), Pool::default());
            let empty = costs.of(at, &[]);
            pool.add(Vec::new(), empty);
            for stock in &period.stocks {
                for choice in stock.jobs.iter().flatten() {
                    multipliers[choice.cell as usize] = stock.alone - empty;
                    if period.fits_alone(choice) {
                        pool.add(vec![choice.cell], stock.alone);
                    }
                }
            }
            let running = (0..starts.len()).filter(|&j| at.wrapping_sub(starts[j]) < problem.jobs[j].duration);
            let own = |j: usize| Some((cells.find(problem, j, starts[j], at)?, problem.jobs[j].kind));
            let (mix, kinds): (Vec<_>, Vec<_>) = running.filter_map(own).unzip();
            pool.add(mix, costs.of(at, &kinds));
            periods.push(period);
            pools.push(pool);
        }
        let trees = (0..problem.horizon).map(|at| Tree::new(costs.of(at, &[]))).collect();
        Some(Self { problem, cells, costs, periods, trees, pools, multipliers })
    }

    /// Moves the multipliers uphill, and returns what the smooth bound has gained.
    fn climb(&mut self, temperature: f64, should_stop: &dyn Fn() -> bool) -> f64 {
        let centre = self.multipliers.clone();
        let mut bound = smooth::Bound::new(self.problem, &self.cells, &self.pools, &centre, temperature);
        lbfgs::maximise(&mut self.multipliers, temperature, |at, slopes| bound.evaluate(at, slopes), should_stop)
    }

    /// The bound at the present multipliers. `None` if it was stopped, or ran out of room.
    fn search(&mut self, temperature: f64, should_stop: &dyn Fn() -> bool) -> Option<Round> {
        let (problem, multipliers) = (self.problem, &self.multipliers);
        let links = problem.links.iter().map(|link| link.least_cost(&problem.jobs));
        let jobs = (0..problem.jobs.len()).map(|j| self.cells.cheapest_start(problem, j, multipliers));
        let mut terms: Vec<_> = links.chain(jobs).chain([problem.constant]).collect();
        let (mut overstated, mut nodes) = (0.0, self.trees.iter().map(Tree::len).sum());
        for ((period, tree), pool) in self.periods.iter().zip(&mut self.trees).zip(&mut self.pools) {
            let known = pool.keep_within(TUNING.leaves * temperature, multipliers);
            let request = tree::Request { multipliers, known, within: TUNING.joins * temperature, should_stop };
            let found = tree.search(period, &mut self.costs, &mut nodes, &request)?;
            let least = found.iter().map(|mix| mix.reduced_cost).fold(known, f64::min);
            found.into_iter().for_each(|mix| pool.add(mix.cells, mix.cost));
            overstated += known - least;
            terms.push(least);
        }
        let magnitude: f64 = terms.iter().chain(multipliers).map(|term| term.abs()).sum();
        Some(Round { bound: terms.iter().sum::<f64>() - rounding::SUM * magnitude, overstated })
    }
}
