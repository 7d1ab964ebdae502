//! Takes the part of a graph that lies on cheap paths.
//!
//! The cheapest path through an arc is the cheapest way to its tail, the arc, and the cheapest way on from its head. Its
//! cost is a bound on every schedule that uses the arc. So an arc whose figure reaches the best schedule's cost can go,
//! which is reduced-cost fixing on a graph (Irnich, Desaulniers, Desrosiers and Hadjar, 2010).

use crate::search::cores::Cores;
use crate::search::math::lesser;

use super::dag::{Arc, Dag, Distances, Layer};
use super::start_sets::NONE;
use super::tuning::TUNING;

/// The least cost of a path through each arc, at the graph's present multipliers.
pub(super) struct PathCosts<'a> {
    dag: &'a Dag,
    so_far: Distances,
    to_go: &'a Distances,
}

/// For each arc of each layer, whether it is taken.
pub(super) type Marks = Vec<Vec<bool>>;

impl<'a> PathCosts<'a> {
    pub fn new(dag: &'a Dag, to_go: &'a Distances) -> Self {
        Self { dag, so_far: dag.forward(), to_go }
    }

    #[inline(always)]
    fn get(&self, p: usize, a: usize) -> f64 {
        let (layer, arc) = (&self.dag.layers[p], self.dag.layers[p].arcs[a]);
        self.so_far[p][arc.tail as usize] + layer.cost(a) + self.to_go[p + 1][arc.head as usize]
    }

    /// The figures of one arc in every `stride`.
    fn sample(&self, stride: usize) -> impl Iterator<Item = f64> {
        let layers = self.dag.layers.iter().enumerate();
        layers.flat_map(move |(p, layer)| {
            (p * 31 % stride..layer.arcs.len()).step_by(stride).map(move |a| self.get(p, a))
        })
    }

    /// The cost below which about this many arcs lie.
    pub fn quantile(&self, arcs: usize) -> f64 {
        let stride = (arcs / TUNING.samples_below) | 1;
        let (mut sample, rank) = (self.sample(stride).collect::<Vec<_>>(), arcs / stride);
        if rank < sample.len() { *sample.select_nth_unstable_by(rank, f64::total_cmp).1 } else { f64::INFINITY }
    }

    /// About how many arcs lie below a cost.
    pub fn count_below(&self, limit: f64) -> usize {
        let stride = (self.dag.arcs() / TUNING.samples) | 1;
        self.sample(stride).filter(|&cost| cost < limit).count() * stride
    }

    /// Adds to the marks, which may be empty, the arcs on paths that cost less than `limit`.
    pub fn mark(&self, limit: f64, marks: &mut Marks, cores: &Cores) {
        marks.resize(self.dag.layers.len(), Vec::new());
        cores.each(marks, |p, marks| {
            let (layer, so_far, to_go) = (&self.dag.layers[p], &self.so_far[p][..], &self.to_go[p + 1][..]);
            marks.resize(layer.arcs.len(), false);
            let mut a = 0;
            layer.each(|arc, cost| {
                marks[a] |= so_far[arc.tail as usize] + cost + to_go[arc.head as usize] < limit;
                a += 1;
            });
        });
    }

    /// The graph of the marked arcs, without the starts that are on no path below `limit`.
    pub fn extract(&self, marks: &Marks, limit: f64, cores: &Cores) -> Dag {
        let kept = cores.map(marks.len(), |p| positions(&marks[p]));
        // A node is kept if an arc leaves it.
        let mut numbers = cores.map(marks.len(), |p| {
            let (layer, mut count, mut last) = (&self.dag.layers[p], 0u32, NONE);
            let mut numbers = vec![NONE; layer.nodes];
            for tail in kept[p].iter().map(|&a| layer.arcs[a as usize].tail) {
                count += u32::from(tail != last);
                (numbers[tail as usize], last) = (count - 1, tail);
            }
            (numbers, count as usize)
        });
        numbers.push((vec![0], 1));
        let layers = cores.map(marks.len(), |p| {
            let (layer, (tails, nodes), heads) = (&self.dag.layers[p], &numbers[p], &numbers[p + 1].0);
            let mut through = vec![f64::INFINITY; layer.sets.costs.len()];
            let (mut arcs, mut fixed) = (Vec::with_capacity(kept[p].len()), Vec::new());
            for a in kept[p].iter().map(|&a| a as usize).filter(|&a| heads[layer.arcs[a].head as usize] != NONE) {
                let Arc { tail, head, set } = layer.arcs[a];
                through[set as usize] = lesser(through[set as usize], lesser(self.get(p, a), f64::MAX / 2.0));
                arcs.push(Arc { tail: tails[tail as usize], head: heads[head as usize], set });
                fixed.extend(layer.fixed.get(a));
            }
            let (sets, set_numbers) = layer.sets.restrict(through, limit);
            arcs.iter_mut().for_each(|arc| arc.set = set_numbers[arc.set as usize]);
            Layer { nodes: *nodes, arcs, fixed, sets }
        });
        Dag { layers }
    }
}

/// The positions that are marked, found without a branch.
fn positions(marks: &[bool]) -> Vec<u32> {
    let mut positions = vec![0; marks.iter().filter(|&&mark| mark).count() + 1];
    let mut count = 0;
    for (position, &mark) in (0..).zip(marks) {
        positions[count] = position;
        count += usize::from(mark);
    }
    positions.truncate(count);
    positions
}
