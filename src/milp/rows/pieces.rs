//! The piecewise-linear energy of an outage: convex weights on its knots, and one binary a segment.

use crate::milp::variables::{ByPeriod, about};
use crate::milp::{Model, Relation, Variable};
use crate::problem::{Job, piece};

#[derive(Debug, Clone)]
pub(in crate::milp) struct Pieces {
    knots: Vec<(f64, f64)>,
    weights: Vec<Variable>,
    segments: Vec<Variable>,
}

impl Pieces {
    pub fn new(model: &mut Model, job: &Job, x: &ByPeriod, knots: &[(f64, f64)]) -> Self {
        let weight = |(i, &(_, value)): (usize, &(f64, f64))| model.continuous(about("w", job).at(i), -value, 0.0, 1.0);
        let weights: Vec<_> = knots.iter().enumerate().map(weight).collect();
        let segments: Vec<_> =
            (0..(knots.len() - 1).max(1)).map(|i| model.binary(about("z", job).at(i), 0.0)).collect();
        model.row(about("weights", job), weights.iter().map(|&w| (w, 1.0)), Relation::Equal, 1.0);
        model.row(about("segment", job), segments.iter().map(|&z| (z, 1.0)), Relation::Equal, 1.0);
        let position = weights.iter().zip(knots).map(|(&w, &(period, _))| (w, period));
        model.row(about("position", job), position.chain(x.start_terms(-1.0)), Relation::Equal, 0.0);
        for (i, &w) in weights.iter().enumerate() {
            let beside = segments[i.saturating_sub(1)..(i + 1).min(segments.len())].iter().map(|&z| (z, -1.0));
            model.row(about("adjacent", job).at(i), beside.chain([(w, 1.0)]), Relation::AtMost, 0.0);
        }
        Self { knots: knots.to_vec(), weights, segments }
    }

    /// Sets the weights and the segment of a start.
    pub fn set(&self, point: &mut [f64], start: usize) {
        let (i, along) = piece(&self.knots, (start + 1) as f64);
        point[self.segments[i].index()] = 1.0;
        for (w, share) in self.weights[i..].iter().zip([1.0 - along, along]) {
            point[w.index()] = share;
        }
    }
}
