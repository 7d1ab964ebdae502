//! `overlap`, `min_gap`, `max_gap`, `together_from` and `together_to` bound the lag between two starts. `stretch` rows give a lag's convex cost.

use crate::milp::variables::{ByPeriod, about};
use crate::milp::{Model, Relation};
use crate::problem::{LinkKind, Problem};

use super::Lags;

/// Solvers drop smaller factors, which would tilt a secant above the curve.
const LEAST_SLOPE: f64 = 1e-8;

/// `starts` gives a job's start variables. Returns the binaries of the links whose cost is not convex.
pub(in crate::milp) fn links<'a>(
    model: &mut Model,
    problem: &Problem,
    starts: impl Fn(usize) -> &'a ByPeriod,
) -> Vec<Lags> {
    let mut binaries = Vec::new();
    for link in &problem.links {
        let after = &problem.jobs[link.after];
        let lag = |factor: f64| starts(link.after).start_terms(factor).chain(starts(link.before).start_terms(-factor));
        let (least, most) = match link.kind {
            LinkKind::Order => (about("overlap", after), about("max_gap", after)),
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
