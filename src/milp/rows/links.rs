//! `overlap`, `min_gap`, `max_gap`, `together_from` and `together_to` bound the lag between two starts.
//! Where a job may be declined, `follows` and `leads` say which starts go together instead. `stretch` rows give a lag's convex cost.

use std::ops::RangeInclusive;

use crate::milp::variables::{Pool, about};
use crate::milp::{Model, Name, Relation};
use crate::problem::{LinkKind, Problem};

use super::Lags;

/// Solvers drop smaller factors, which would tilt a secant above the curve.
const LEAST_SLOPE: f64 = 1e-8;

/// `pool` gives a job's variables. Returns the binaries of the links whose cost is not convex.
pub(in crate::milp) fn links<'a>(model: &mut Model, problem: &Problem, pool: impl Fn(usize) -> &'a Pool) -> Vec<Lags> {
    let mut binaries = Vec::new();
    for (position, link) in problem.links.iter().enumerate() {
        let after = &problem.jobs[link.after];
        let (first, second) = (pool(link.before), pool(link.after));
        if first.declined.is_some() || second.declined.is_some() {
            let name = |family| about(family, after).at(position);
            only_with(model, name("follows"), second, first, -link.most..=-link.least);
            if link.is_mutual() {
                only_with(model, name("leads"), first, second, link.least..=link.most);
            }
            continue;
        }
        let lag = |factor: f64| second.starts.start_terms(factor).chain(first.starts.start_terms(-factor));
        let (least, most) = match link.kind {
            // An outage that several must precede has a row for each.
            LinkKind::Order | LinkKind::Spacing
                if problem.links[..position].last().is_some_and(|other| other.after == link.after) =>
            {
                (about("overlap", after).at(position), about("max_gap", after).at(position).at(0))
            }
            LinkKind::Order | LinkKind::Spacing => (about("overlap", after), about("max_gap", after)),
            LinkKind::Precedence(i) => (about("min_gap", after).at(i), about("max_gap", after).at(i)),
            LinkKind::Together(g) => (about("together_from", after).at(g), about("together_to", after).at(g)),
        };
        let possible = link.possible(&problem.jobs);
        if *possible.start() < link.least {
            model.row(least, lag(1.0), Relation::AtLeast, link.least as f64);
        }
        if *possible.end() > link.most {
            model.row(most, lag(1.0), Relation::AtMost, link.most as f64);
        }
        let allowed = link.allowed(&problem.jobs);
        if link.cost.is_empty() || allowed.is_empty() {
            continue;
        }
        if !link.is_convex(&problem.jobs) {
            binaries.push(Lags::new(model, problem, link, lag(-1.0)));
            continue;
        }
        let costs = allowed.clone().map(|lag| link.cost_at(lag));
        let (low, high) = (costs.clone().fold(f64::INFINITY, f64::min), costs.fold(f64::NEG_INFINITY, f64::max));
        let length = model.continuous(about("lag", after), 0.0, *allowed.start() as f64, *allowed.end() as f64);
        let cost = model.continuous(about("s", after), 1.0, low, high);
        model.row(about("between", after), lag(-1.0).chain([(length, 1.0)]), Relation::Equal, 0.0);
        for (i, at) in (*allowed.start()..*allowed.end()).enumerate() {
            let slope = link.cost_at(at + 1) - link.cost_at(at);
            // A flatter piece is within `low`.
            if slope.abs() > LEAST_SLOPE {
                let terms = [(cost, 1.0), (length, -slope)];
                model.row(
                    about("stretch", after).at(i),
                    terms,
                    Relation::AtLeast,
                    link.cost_at(at) - slope * at as f64,
                );
            }
        }
    }
    binaries
}

/// A row for each start of a job: it is chosen only if the other job starts one of these lags later.
fn only_with(model: &mut Model, name: Name, job: &Pool, other: &Pool, lags: RangeInclusive<i64>) {
    for (start, x) in job.starts.iter() {
        let fitting = other.starts.iter().filter(|&(at, _)| lags.contains(&(at as i64 - start as i64)));
        model.row(name.at(start), fitting.map(|(_, x)| (x, -1.0)).chain([(x, 1.0)]), Relation::AtMost, 0.0);
    }
}
