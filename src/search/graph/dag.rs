//! The graph, a layer for each period, and its shortest paths.
//!
//! Every schedule that is still of interest is a path. A path need not be a schedule: it may start a job twice or never.
//! With a multiplier for that rule, the shortest path is a bound.

use crate::search::math::lesser;

use super::start_sets::{NONE, StartSets};

#[derive(Debug, Clone, Copy)]
pub(super) struct Arc {
    pub tail: u32,
    /// In the next layer. After the last there is only node 0.
    pub head: u32,
    /// The classes that start, among the layer's sets.
    pub set: u32,
}

#[derive(Debug, Clone)]
pub(super) struct Layer {
    pub nodes: usize,
    /// In the order of their tails.
    pub arcs: Vec<Arc>,
    /// By arc, the cost that does not depend on multipliers; empty where there is none.
    pub fixed: Vec<f64>,
    pub sets: StartSets,
}

/// A figure for each node of each layer, and for the end.
pub(super) type Distances = Vec<Vec<f64>>;

#[derive(Debug, Clone)]
pub(super) struct Dag {
    pub layers: Vec<Layer>,
}

impl Layer {
    pub fn fixed_cost(&self, arc: usize) -> f64 {
        self.fixed.get(arc).copied().unwrap_or(0.0)
    }

    pub fn cost(&self, arc: usize) -> f64 {
        self.sets.costs[self.arcs[arc].set as usize] + self.fixed_cost(arc)
    }

    /// Visits each arc with its reduced cost.
    #[inline(always)]
    pub fn each(&self, mut visit: impl FnMut(Arc, f64)) {
        let costs = &self.sets.costs[..];
        if self.fixed.is_empty() {
            self.arcs.iter().for_each(|&arc| visit(arc, costs[arc.set as usize]));
        } else {
            self.arcs.iter().zip(&self.fixed).for_each(|(&arc, fixed)| visit(arc, costs[arc.set as usize] + fixed));
        }
    }

    /// Where each node's arcs begin, and the last one's end.
    pub fn offsets(&self) -> Vec<u32> {
        let mut offsets = vec![0; self.nodes + 1];
        (1..).zip(&self.arcs).for_each(|(end, arc)| offsets[arc.tail as usize + 1] = end);
        for node in 0..self.nodes {
            offsets[node + 1] = offsets[node + 1].max(offsets[node]);
        }
        offsets
    }
}

impl Dag {
    pub fn arcs(&self) -> usize {
        self.layers.iter().map(|layer| layer.arcs.len()).sum()
    }

    /// The nodes of a layer, or of the end.
    pub fn nodes(&self, layer: usize) -> usize {
        self.layers.get(layer).map_or(1, |layer| layer.nodes)
    }

    pub fn charge(&mut self, multipliers: &[f64]) {
        self.layers.iter_mut().for_each(|layer| layer.sets.charge(multipliers));
    }

    fn reset(&self, distances: &mut Distances) {
        distances.resize(self.layers.len() + 1, Vec::new());
        for (p, row) in distances.iter_mut().enumerate() {
            row.clear();
            row.resize(self.nodes(p), f64::INFINITY);
        }
    }

    /// Fills in the least cost from each node to the end, and returns that from the beginning.
    pub fn backward(&self, to_go: &mut Distances) -> f64 {
        self.reset(to_go);
        to_go[self.layers.len()][0] = 0.0;
        for (p, layer) in self.layers.iter().enumerate().rev() {
            let (here, next) = to_go.split_at_mut(p + 1);
            let (here, next) = (&mut here[p][..], &next[0][..]);
            // Nodes have few arcs, so a loop for each would mostly mispredict its end. This has no branch.
            let (mut least, mut tail) = (f64::INFINITY, NONE);
            layer.each(|arc, cost| {
                least += [0.0, f64::INFINITY][usize::from(arc.tail != tail)];
                least = lesser(least, cost + next[arc.head as usize]);
                tail = arc.tail;
                here[tail as usize] = least;
            });
        }
        to_go[0].first().copied().unwrap_or(f64::INFINITY)
    }

    /// The least cost from the beginning to each node.
    pub fn forward(&self) -> Distances {
        let mut so_far = Vec::new();
        self.reset(&mut so_far);
        so_far[0].fill(0.0);
        for (p, layer) in self.layers.iter().enumerate() {
            let (here, next) = so_far.split_at_mut(p + 1);
            let (here, next) = (&here[p][..], &mut next[0][..]);
            layer.each(|arc, cost| {
                next[arc.head as usize] = lesser(next[arc.head as usize], here[arc.tail as usize] + cost)
            });
        }
        so_far
    }

    /// Visits the job and period of each start on a shortest path. There must be one.
    pub fn trace(&self, to_go: &Distances, mut visit: impl FnMut(usize, usize)) {
        let mut node = 0;
        for (p, layer) in self.layers.iter().enumerate() {
            let first = layer.arcs.partition_point(|arc| arc.tail < node);
            let shortest =
                |&a: &usize| layer.cost(a) + to_go[p + 1][layer.arcs[a].head as usize] == to_go[p][node as usize];
            let arc = layer.arcs[(first..layer.arcs.len()).find(shortest).unwrap_or(first)];
            layer.sets.cheapest(arc.set).for_each(|start| visit(usize::from(start.job), p));
            node = arc.head;
        }
    }
}
