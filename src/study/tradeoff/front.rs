//! The schedules found so far that none of the others dominates, and what has been proven about them.

use crate::schedule::Schedule;
use crate::study::{Method, Stop};

/// Costs this close, in relation to their size, are the same cost summed in another order.
const SAME: f64 = 1e-10;

/// A figure for each objective. As costs, less is better in both.
pub(super) type Pair = [f64; 2];

#[derive(Debug, Clone)]
pub(super) struct Point {
    pub schedule: Schedule,
    pub costs: Pair,
    /// Of the search that found it.
    pub method: Method,
    pub stop: Stop,
    pub seconds: f64,
}

/// What one search showed: no schedule's weighted cost is below `bound`.
#[derive(Debug, Clone, Copy)]
pub(super) struct Support {
    pub weights: Pair,
    pub bound: f64,
    /// The weighted cost of the search's schedule, where that is proven best.
    pub optimum: Option<f64>,
}

#[derive(Debug, Default)]
pub(super) struct Front {
    /// The first cost rises, and the second falls.
    pub points: Vec<Point>,
    pub supports: Vec<Support>,
}

pub(super) fn weighted(weights: Pair, costs: Pair) -> f64 {
    weights[0] * costs[0] + weights[1] * costs[1]
}

/// The weights by which two points of the front cost the same.
pub(super) fn level_weights(left: Pair, right: Pair) -> Pair {
    [left[1] - right[1], right[0] - left[0]]
}

fn no_worse(a: Pair, b: Pair) -> bool {
    (0..2).all(|i| a[i] <= b[i] + SAME * b[i].abs())
}

impl Support {
    /// Whether these costs are proven best by the weights.
    fn touches(&self, costs: Pair) -> bool {
        let slack = SAME * weighted(self.weights, costs.map(f64::abs));
        self.optimum.is_some_and(|optimum| weighted(self.weights, costs) <= optimum + slack)
    }
}

impl Front {
    pub fn offer(&mut self, point: Point) {
        if !self.points.iter().any(|known| no_worse(known.costs, point.costs)) {
            self.points.retain(|known| !no_worse(point.costs, known.costs));
            let position = self.points.partition_point(|known| known.costs[0] < point.costs[0]);
            self.points.insert(position, point);
        }
    }

    /// The costs of the best point by one objective, and of its neighbour.
    pub fn end(&self, objective: usize) -> Option<(Pair, Pair)> {
        let ends = [self.points.first_chunk().map(|[a, b]| (a, b)), self.points.last_chunk().map(|[b, a]| (a, b))];
        ends[objective].map(|(end, neighbour)| (end.costs, neighbour.costs))
    }

    fn touching(&self, costs: Pair) -> impl Iterator<Item = Pair> {
        self.supports.iter().filter(move |support| support.touches(costs)).map(|support| support.weights)
    }

    /// Whether these costs are proven non-dominated: any schedule that beat them would be better by some weights for
    /// which they are proven best.
    pub fn is_proven(&self, costs: Pair) -> bool {
        (0..2).all(|i| self.touching(costs).any(|weights| weights[i] > 0.0))
    }

    /// Whether these costs are proven best by one objective alone.
    pub fn is_best_by(&self, objective: usize, costs: Pair) -> bool {
        self.touching(costs).any(|weights| weights[1 - objective] == 0.0)
    }

    /// Whether it is proven that no schedule lies below the line between two points.
    pub fn is_closed(&self, left: Pair, right: Pair) -> bool {
        self.supports.iter().any(|support| support.touches(left) && support.touches(right))
    }

    /// No schedule whose second cost is at most that of `costs` has a first cost below this.
    pub fn first_cost_bound(&self, costs: Pair) -> Option<f64> {
        let supports = self.supports.iter().filter(|support| support.weights[0] > 0.0);
        let bounds = supports.map(|Support { weights, bound, .. }| (bound - weights[1] * costs[1]) / weights[0]);
        bounds.reduce(f64::max).map(|bound| bound.min(costs[0]))
    }

    /// The distance between two points, where each objective's range over the front is 1.
    pub fn distance(&self, a: Pair, b: Pair) -> f64 {
        let range = self.range();
        ((a[0] - b[0]) / range[0]).hypot((a[1] - b[1]) / range[1])
    }

    pub fn range(&self) -> Pair {
        let ends = self.points.first().zip(self.points.last());
        ends.map_or([0.0; 2], |(first, last)| [0, 1].map(|i| (first.costs[i] - last.costs[i]).abs()))
    }

    /// Drops the inner points that leave the smallest holes, until `most` remain.
    pub fn thin(&mut self, most: usize) {
        while self.points.len() > most {
            let hole = |i: &usize| self.distance(self.points[i - 1].costs, self.points[i + 1].costs);
            let Some(i) = (1..self.points.len() - 1).min_by(|a, b| hole(a).total_cmp(&hole(b))) else { return };
            self.points.remove(i);
        }
    }
}
