//! Replaces the costs of periods by their tangents at a point, which leaves a cost for each start.
//!
//! A convex cost lies above each of its tangents, so a bound on the linear cost is one on the true cost, whatever the
//! point. With 10 MW of reserve, (10 − m)² has the tangent 84 − 12·m at m = 4, and a job of 3 MW then costs −36 in that
//! period. The best point is the optimum of the convex relaxation, where the bound equals that optimum.

use crate::problem::{DECLINED, Point, Problem, Sums};

/// A cost that never exceeds that of the problem's starts and periods.
#[derive(Clone)]
pub(super) struct Linear {
    pub constant: f64,
    /// The sum of the sizes of what went into the constant, which bounds its rounding.
    pub magnitude: f64,
    /// By job, for each start in its window, and last for being declined.
    pub costs: Vec<Vec<f64>>,
}

/// The tangents of all periods at one point.
#[derive(Clone)]
pub(super) struct Tangent {
    pub point: Point,
    constant: f64,
    magnitude: f64,
    /// For each sum of the point.
    pub slopes: Vec<f64>,
}

/// The problem's period costs that have cuts. A point holds the sums of one after those of another.
pub(super) struct Curved<'a> {
    problem: &'a Problem,
    terms: Vec<Sums<'a>>,
    /// The least value of the other period costs.
    rest: f64,
}

/// 0, then the sum of the first figure, of the first two, and so on.
pub(super) fn running_sums(figures: impl Iterator<Item = f64>) -> impl Iterator<Item = f64> {
    std::iter::once(0.0).chain(figures).scan(0.0, |sum, figure| {
        *sum += figure;
        Some(*sum)
    })
}

/// Adds to the cost of each start what a job pays in a span of periods. `paid` is the running sums from its first start on.
pub(super) fn charge(costs: &mut [f64], span: usize, paid: &[f64], factor: f64) {
    let spans = paid.iter().zip(paid.get(span..).unwrap_or_default());
    costs.iter_mut().zip(spans).for_each(|(cost, (before, through))| *cost += factor * (through - before));
}

impl<'a> Curved<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let mut curved = Self { problem, terms: Vec::new(), rest: 0.0 };
        for term in &problem.periods.terms {
            match Sums::new(problem, term) {
                Some(sums) => curved.terms.push(sums),
                None => curved.rest += term.weight * term.cost.least(),
            }
        }
        curved
    }

    /// The sums of a schedule.
    pub fn at(&self, starts: &[usize]) -> Point {
        self.terms.iter().flat_map(|sums| sums.at(starts)).collect()
    }

    /// The sums with every job spread evenly.
    pub fn even(&self) -> Point {
        self.terms.iter().flat_map(Sums::even).collect()
    }

    /// For each sum of a point, what a job typically adds to it.
    pub fn typical(&self) -> Point {
        let mut typical = Point::new();
        for sums in &self.terms {
            let peaks: Vec<_> = sums.adds.iter().flatten().map(|(_, series)| series.peak()).collect();
            let mean = Some(peaks.iter().sum::<f64>() / peaks.len() as f64).filter(|mean| mean.is_normal());
            typical.resize(typical.len() + sums.staying.len(), mean.unwrap_or(1.0));
        }
        typical
    }

    /// `None` if it was stopped first.
    pub fn tangent(&self, point: Point, should_stop: &dyn Fn() -> bool) -> Option<Tangent> {
        let (mut slopes, mut offset) = (vec![0.0; point.len()], 0);
        let (mut constant, mut magnitude) = (self.rest, self.rest.abs());
        for sums in &self.terms {
            for period in 0..self.problem.horizon {
                if period % 8 == 7 && should_stop() {
                    return None;
                }
                for cut in sums.cuts(period, &point[offset..offset + sums.count]) {
                    constant += cut.constant;
                    magnitude += cut.constant.abs();
                    cut.slopes.iter().for_each(|&(sum, slope)| slopes[offset + sum] += slope);
                }
                offset += sums.count;
            }
        }
        Some(Tangent { point, constant, magnitude, slopes })
    }

    pub fn linear(&self, tangent: &Tangent) -> Linear {
        let problem = self.problem;
        let mut linear = Linear {
            constant: problem.constant + tangent.constant,
            magnitude: problem.constant.abs() + tangent.magnitude,
            costs: problem.jobs.iter().map(|job| [&job.cost[..], &[job.cost_at(DECLINED)]].concat()).collect(),
        };
        let (mut slopes, mut paid) = (&tangent.slopes[..], Vec::new());
        for sums in &self.terms {
            for ((job, adds), costs) in problem.jobs.iter().zip(&sums.adds).zip(&mut linear.costs) {
                for (sum, series) in adds {
                    paid.clear();
                    let slope = |p: usize| if p < problem.horizon { slopes[p * sums.count + sum] } else { 0.0 };
                    paid.extend(running_sums(job.reach().map(|p| slope(p) * series.at(p))));
                    charge(&mut costs[..job.cost.len()], job.duration, &paid, 1.0);
                }
            }
            slopes = &slopes[sums.staying.len()..];
        }
        linear
    }
}
