//! Two rewritings of the compact model for the solver's sake, which keep its optimum.
//!
//! Jobs that differ only by a constant cost share their variables, which count how many start. That spares the solver
//! their permutations. And wherever several starts say "this job runs in this period", one whole variable may total them,
//! so that each demand row is a plain knapsack, from which solvers draw stronger cuts.

use rustc_hash::FxHashMap;

use crate::problem::{Job, Problem};

use super::model::TOTAL;
use super::variables::Pool;
use super::{Model, Name, Relation, Subject, Variable};

/// Costs that differ by less than this share are equal but for rounding.
const ROUNDING: f64 = 1e-13;

pub(super) fn first_cost(job: &Job) -> f64 {
    job.starts().next().map_or(0.0, |(_, cost)| cost)
}

/// The jobs in groups that can share their variables. A job that has a link, or may be declined, stands alone.
pub(super) fn pools(problem: &Problem) -> Vec<Vec<usize>> {
    let (mut pools, mut by_shape) = (Vec::<Vec<usize>>::new(), FxHashMap::<_, Vec<usize>>::default());
    for (j, (job, links)) in problem.jobs.iter().zip(problem.links_by_job()).enumerate() {
        let shape = (job.duration, job.kind, job.window(), (!links.is_empty() || job.decline.is_some()).then_some(j));
        let candidates = by_shape.entry(shape).or_default();
        match candidates.iter().find(|&&pool| alike(problem, job, &problem.jobs[pools[pool][0]])) {
            Some(&pool) => pools[pool].push(j),
            None => {
                candidates.push(pools.len());
                pools.push(vec![j]);
            }
        }
    }
    pools
}

/// For jobs with the same window.
fn alike(problem: &Problem, a: &Job, b: &Job) -> bool {
    let (offset, size) = (first_cost(a) - first_cost(b), first_cost(a).abs() + first_cost(b).abs());
    let same = |(a, b): (&f64, &f64)| match a.is_finite() && b.is_finite() {
        true => (a - b - offset).abs() <= ROUNDING * (size + a.abs() + b.abs()),
        false => a == b,
    };
    let mut curves = problem.periods.terms.iter().filter_map(|term| term.cost.convex());
    a.cost.iter().zip(&b.cost).all(same)
        && a.uses == b.uses
        && curves.all(|curve| curve.adds(a.outage) == curve.adds(b.outage))
}

/// Gives each demand row one whole variable for each pool.
pub(super) fn add_totals(model: &mut Model, pools: &[Pool]) {
    let mut pool_of = vec![0; model.columns.len()];
    for (position, pool) in pools.iter().enumerate() {
        pool.starts.iter().for_each(|(_, x)| pool_of[x.index()] = position);
    }
    let mut totals: FxHashMap<Vec<Variable>, Variable> = FxHashMap::default();
    for r in 0..model.rows.len() {
        if model.rows[r].name.family != "demand" {
            continue;
        }
        let terms = std::mem::take(&mut model.rows[r].terms);
        for same in terms.chunk_by(|a, b| pool_of[a.0.index()] == pool_of[b.0.index()] && a.1 == b.1) {
            let variable = match same {
                [(only, _)] => *only,
                _ => *totals.entry(same.iter().map(|&(x, _)| x).collect()).or_insert_with_key(|starts| {
                    let name = Name::new(TOTAL, Subject::None).at(model.columns.len());
                    let total = model.whole(name, 0.0, model.columns[starts[0].index()].upper);
                    model.row(name, starts.iter().map(|&x| (x, -1.0)).chain([(total, 1.0)]), Relation::Equal, 0.0);
                    total
                }),
            };
            model.rows[r].terms.push((variable, same[0].1));
        }
    }
}
