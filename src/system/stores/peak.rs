//! The least peak to which stores can bring a load: a maximum flow with losses (Onaga, 1966), inside Newton's method.
//!
//! Each slice has a node for the grid and one for each store. Energy passes from the grid into a store, at a loss, from
//! a store to the grid, and from a store to itself in the next slice; the last slice leads back to the first. Under a
//! ceiling, a slice has energy to spare if its load is lower, and lacks some if it is higher. Energy always takes the
//! path that loses least, so what is still lacking in the end is the least possible. That lack is convex in the ceiling,
//! so Newton's steps rise to the least peak from below, and each goes on from the flow of the last.
//!
//! Take loads of 10 and 40 MW, and a store of 25 MW that keeps half of what it draws. Under a ceiling of 15 it draws 5
//! and gives 2.5, so 22.5 are lacking. Each MW more of ceiling brings 1 + ½, so the least peak is 15 + 22.5 / 1.5 = 30.

use std::collections::VecDeque;

use super::level::Limits;

/// Energy below this share of the largest figure is rounding.
const DUST: f64 = 1e-13;
/// A path's length is its loss, −ln(gain), in steps of this size, and then its number of arcs.
const LOSS_STEP: f64 = 1.0 / (1 << 24) as f64;
const ARC_BITS: u32 = 24;
const UNREACHED: i64 = i64::MAX;

/// The least peak, and what each store gives in each slice to reach it. What it draws is negative.
pub(super) fn least_peak(load: &[f64], stores: &[Limits]) -> (f64, Vec<Vec<f64>>) {
    let sum = |figure: fn(&Limits) -> f64| stores.iter().map(figure).sum::<f64>();
    let highest = load.iter().copied().fold(f64::MIN, f64::max);
    let mean = load.iter().sum::<f64>() / load.len() as f64;
    let mut ceiling = (highest - sum(|store| store.give)).max(mean - sum(|store| store.inflow));
    let scale = load.iter().fold(sum(|store| store.give), |most, mw| most.max(mw.abs()));
    let mut network = Network::new(load, stores, ceiling, DUST * scale);
    loop {
        while network.measure() && network.push() {}
        let grid = 0..load.len();
        let lack: f64 = network.spare[grid.clone()].iter().filter(|&&mw| mw < -network.dust).map(|mw| -mw).sum();
        if lack == 0.0 {
            break;
        }
        let rise = lack / grid.clone().map(|node| network.gain(node)).sum::<f64>();
        ceiling += rise;
        network.spare[grid].iter_mut().for_each(|mw| *mw += rise);
    }
    let output = |store: usize| (0..load.len()).map(|slice| network.output(store * load.len() + slice)).collect();
    (ceiling, (0..stores.len()).map(output).collect())
}

/// Arcs come in pairs: that at `i ^ 1` undoes that at `i`.
struct Arc {
    to: usize,
    /// The energy that may still enter it.
    room: f64,
    gain: f64,
    length: i64,
}

/// The grid's nodes come first, and then each store's.
struct Network {
    /// Six for each node of a store: to draw, to give and to keep, each with its reverse.
    arcs: Vec<Arc>,
    leaving: Vec<Vec<usize>>,
    /// By node; negative where energy is lacking.
    spare: Vec<f64>,
    /// By node, the length of the best path to one that lacks energy.
    distance: Vec<i64>,
    /// The nodes that have such a path, each after the next on it.
    order: Vec<usize>,
    dust: f64,
}

impl Network {
    fn new(load: &[f64], stores: &[Limits], ceiling: f64, dust: f64) -> Self {
        let (slices, nodes) = (load.len(), load.len() * (1 + stores.len()));
        let (mut arcs, mut leaving) = (Vec::new(), vec![Vec::new(); nodes]);
        let mut spare: Vec<_> = load.iter().map(|mw| ceiling - mw).collect();
        for store in stores {
            let (first, loss) = (spare.len(), ((-store.efficiency.ln() / LOSS_STEP).round() as i64) << ARC_BITS);
            spare.resize(first + slices, store.inflow);
            for slice in 0..slices {
                let (own, next) = (first + slice, first + (slice + 1) % slices);
                for (from, to, room, gain, loss) in [
                    (slice, own, store.draw, store.efficiency, loss),
                    (own, slice, store.give, 1.0, 0),
                    (own, next, store.energy, 1.0, 0),
                ] {
                    leaving[from].push(arcs.len());
                    arcs.push(Arc { to, room, gain, length: 1 + loss });
                    leaving[to].push(arcs.len());
                    arcs.push(Arc { to: from, room: 0.0, gain: gain.recip(), length: 1 - loss });
                }
            }
        }
        Self { arcs, leaving, spare, distance: vec![UNREACHED; nodes], order: Vec::new(), dust }
    }

    /// Finds the distances, by Bellman and Ford's method. Returns whether any node lacks energy.
    fn measure(&mut self) -> bool {
        let mut queue: VecDeque<_> = (0..self.spare.len()).filter(|&node| self.spare[node] < -self.dust).collect();
        let mut is_queued = vec![false; self.spare.len()];
        self.distance.fill(UNREACHED);
        self.order.clear();
        queue.iter().for_each(|&node| self.distance[node] = 0);
        while let Some(node) = queue.pop_front() {
            is_queued[node] = false;
            self.order.push(node);
            for &arc in &self.leaving[node] {
                let (from, back) = (self.arcs[arc].to, &self.arcs[arc ^ 1]);
                let distance = self.distance[node] + back.length;
                if back.room > self.dust && distance < self.distance[from] {
                    self.distance[from] = distance;
                    if !std::mem::replace(&mut is_queued[from], true) {
                        queue.push_back(from);
                    }
                }
            }
        }
        !self.order.is_empty()
    }

    /// Moves spare energy along the best paths as far as it can go. Returns whether any moved.
    fn push(&mut self) -> bool {
        let mut has_moved = false;
        for &node in self.order.iter().rev() {
            for &arc in &self.leaving[node] {
                if self.spare[node] <= self.dust {
                    break;
                }
                let Arc { to, room, gain, length } = self.arcs[arc];
                if room > self.dust && self.distance[to] == self.distance[node] - length {
                    let sent = room.min(self.spare[node]);
                    self.spare[node] -= sent;
                    self.arcs[arc].room -= sent;
                    self.spare[to] += sent * gain;
                    self.arcs[arc ^ 1].room += sent * gain;
                    has_moved = true;
                }
            }
        }
        has_moved
    }

    /// The share of further energy at a node that would reach one that lacks it.
    fn gain(&self, node: usize) -> f64 {
        match self.distance[node] {
            UNREACHED => 0.0,
            distance => (-LOSS_STEP * (distance >> ARC_BITS) as f64).exp(),
        }
    }

    /// What a store gives less what it draws, by the position of its node among those of all stores.
    fn output(&self, position: usize) -> f64 {
        let (drawn, given) = (&self.arcs[6 * position + 1], &self.arcs[6 * position + 3]);
        given.room - drawn.room * drawn.gain
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_example_peaks_at_30() {
        let store = Limits { give: 25.0, draw: 25.0, efficiency: 0.5, energy: 100.0, inflow: 0.0 };
        let (peak, output) = least_peak(&[10.0, 40.0], &[store]);
        for (found, expected) in [(peak, 30.0), (output[0][0], -20.0), (output[0][1], 10.0)] {
            assert!((found - expected).abs() < 1e-5, "{found} is not {expected}");
        }
    }
}
