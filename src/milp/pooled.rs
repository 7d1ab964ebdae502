//! The compact model, rewritten for the solver's sake in two ways that keep its optimum.
//!
//! Jobs that differ only by a constant cost share their variables, which count how many start. That spares the solver
//! their permutations. And wherever several starts say "this job runs in this period", one whole variable may total them,
//! so that each demand row is a plain knapsack, from which solvers draw stronger cuts.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::problem::{Job, Link, Problem};

use super::model::TOTAL;
use super::{Encoding, Formulation, Model, Name, Purpose, Relation, Subject, Variable};

/// Costs that differ by less than this share are equal but for rounding.
const ROUNDING: f64 = 1e-13;

pub(crate) struct Pooled {
    pub model: Arc<Model>,
    encoding: Encoding,
    /// The jobs of each pool.
    pools: Vec<Vec<usize>>,
}

impl Pooled {
    /// Whether any two jobs would share a pool.
    pub fn shrinks(problem: &Problem) -> bool {
        pools(problem).len() < problem.jobs.len()
    }

    /// The problem must have no cost by period, and a start for every job.
    pub fn new(problem: &Problem, totals: bool) -> Result<Self> {
        let (pools, jobs) = (pools(problem), &problem.jobs);
        let mut pool_of = vec![0; jobs.len()];
        let mut constant = problem.constant;
        for (pool, members) in pools.iter().enumerate() {
            for &j in members {
                pool_of[j] = pool;
                constant += first_cost(&jobs[j]) - first_cost(&jobs[members[0]]);
            }
        }
        let moved = |link: &Link| Link { before: pool_of[link.before], after: pool_of[link.after], ..link.clone() };
        let one_of_each = Problem {
            jobs: pools.iter().map(|members| jobs[members[0]].clone()).collect(),
            links: problem.links.iter().map(moved).collect(),
            constant,
            ..problem.clone()
        };
        let (mut model, encoding) = Encoding::new(&one_of_each, Formulation::Compact, None, Purpose::Solve)?;
        let windows = model.rows.iter_mut().filter(|row| row.name.family == "window");
        for (row, members) in windows.zip(&pools) {
            row.rhs = members.len() as f64;
            row.terms.iter().for_each(|(x, _)| model.columns[x.index()].upper = row.rhs);
        }
        if totals {
            add_totals(&mut model, &encoding);
        }
        Ok(Self { model: model.into(), encoding, pools })
    }

    /// The value of every variable for a schedule; `None` if the model lacks one of its starts.
    pub fn point(&self, starts: &[usize]) -> Option<Vec<f64>> {
        let mut point = self.model.lowest_point();
        for (pool, members) in self.pools.iter().enumerate() {
            for &job in members {
                point[self.encoding.start(pool, starts[job])?.index()] += 1.0;
            }
        }
        self.model.derive(&mut point);
        Some(point)
    }

    /// The schedule at a point; `None` unless each pool starts as often as it has jobs.
    pub fn schedule(&self, point: &[f64]) -> Option<Vec<usize>> {
        let mut starts = vec![0; self.pools.iter().map(Vec::len).sum()];
        for (members, x) in self.pools.iter().zip(&self.encoding.starts) {
            let mut chosen =
                x.iter().flat_map(|(start, x)| std::iter::repeat_n(start, point[x.index()].round() as usize));
            for &job in members {
                starts[job] = chosen.next()?;
            }
        }
        Some(starts)
    }
}

fn first_cost(job: &Job) -> f64 {
    job.starts().next().map_or(0.0, |(_, cost)| cost)
}

fn pools(problem: &Problem) -> Vec<Vec<usize>> {
    let (mut pools, mut by_shape) = (Vec::<Vec<usize>>::new(), FxHashMap::<_, Vec<usize>>::default());
    for (j, (job, links)) in problem.jobs.iter().zip(problem.links_by_job()).enumerate() {
        let shape = (job.duration, job.lost.to_bits(), job.window(), (!links.is_empty()).then_some(j));
        let candidates = by_shape.entry(shape).or_default();
        match candidates.iter().find(|&&pool| alike(job, &problem.jobs[pools[pool][0]])) {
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
fn alike(a: &Job, b: &Job) -> bool {
    let (offset, size) = (first_cost(a) - first_cost(b), first_cost(a).abs() + first_cost(b).abs());
    let same = |(a, b): (&f64, &f64)| match a.is_finite() && b.is_finite() {
        true => (a - b - offset).abs() <= ROUNDING * (size + a.abs() + b.abs()),
        false => a == b,
    };
    a.cost.iter().zip(&b.cost).all(same) && a.uses == b.uses
}

fn add_totals(model: &mut Model, encoding: &Encoding) {
    let mut pool_of = vec![0; model.columns.len()];
    for (pool, starts) in encoding.starts.iter().enumerate() {
        starts.iter().for_each(|(_, x)| pool_of[x.index()] = pool);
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
                    let total = model.binary(name, 0.0);
                    model.columns[total.index()].upper = model.columns[starts[0].index()].upper;
                    model.row(name, starts.iter().map(|&x| (x, -1.0)).chain([(total, 1.0)]), Relation::Equal, 0.0);
                    total
                }),
            };
            model.rows[r].terms.push((variable, same[0].1));
        }
    }
}
