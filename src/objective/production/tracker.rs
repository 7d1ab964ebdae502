//! Follows the cost of production through local search, which tries the same few mixes of outages again and again.
//!
//! A mix in a period is known by the sum of a random word for the period and for each kind of outage (Zobrist, 1970),
//! and its cost is kept in a table that all threads share.

use std::cell::RefCell;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

use crate::objective::period::Tracker;

use super::slices::Slices;
use super::{Production, Scratch};

/// The table has about this many entries for each outage and period, within these limits.
const ENTRIES_EACH: usize = 64;
const ENTRIES: Range<usize> = 1 << 8..1 << 18;

#[derive(Debug)]
pub(super) struct Sketch {
    /// By period: all its slices, or fewer that stand for them.
    slices: Vec<Slices>,
    /// By outage, and then by period.
    words: Vec<u64>,
    /// A cost, and the same bits flipped by its key, so that an entry that is half written matches no key.
    table: Vec<[AtomicU64; 2]>,
}

impl Sketch {
    fn new(cost: &Production) -> Self {
        let (outages, horizon, mut rng) = (cost.merit.outages.len(), cost.slices.len(), SplitMix64::seed_from_u64(1));
        let entries = (ENTRIES_EACH * outages * horizon).next_power_of_two().clamp(ENTRIES.start, ENTRIES.end);
        Self {
            slices: cost.slices.iter().map(|slices| slices.thinned(cost.network.slices_to_search())).collect(),
            words: (0..outages + horizon).map(|_| rng.next_u64()).collect(),
            table: (0..entries).map(|_| Default::default()).collect(),
        }
    }
}

#[derive(Clone)]
pub(super) struct Memoised {
    cost: Arc<Production>,
    sketch: Arc<Sketch>,
    /// By period, the kinds that run, in order, and their key.
    running: Vec<Vec<usize>>,
    keys: Vec<u64>,
    scratch: RefCell<(Vec<usize>, Scratch)>,
}

impl Memoised {
    pub fn new(cost: Arc<Production>, horizon: usize) -> Self {
        let sketch = cost.sketch.get_or_init(|| Sketch::new(&cost).into()).clone();
        let keys = sketch.words[cost.merit.outages.len()..].to_vec();
        Self { cost, sketch, running: vec![Vec::new(); horizon], keys, scratch: RefCell::default() }
    }

    /// The cost of a period's mix after an edit, which gives it this key.
    #[inline]
    fn cost(&self, period: usize, key: u64, edit: impl FnOnce(&mut Vec<usize>)) -> f64 {
        let [bits, check] = &self.sketch.table[key as usize & (self.sketch.table.len() - 1)];
        let known = bits.load(Relaxed);
        if known ^ key == check.load(Relaxed) {
            return f64::from_bits(known);
        }
        let (running, scratch) = &mut *self.scratch.borrow_mut();
        running.clone_from(&self.running[period]);
        edit(running);
        let cost = self.cost.cost_with(period, &self.sketch.slices[period], running, scratch);
        bits.store(cost.to_bits(), Relaxed);
        check.store(cost.to_bits() ^ key, Relaxed);
        cost
    }

    fn present(&self, period: usize) -> f64 {
        self.cost(period, self.keys[period], |_| {})
    }
}

fn add(running: &mut Vec<usize>, kind: usize) {
    running.insert(running.partition_point(|&other| other < kind), kind);
}

fn remove(running: &mut Vec<usize>, kind: usize) {
    running.remove(running.partition_point(|&other| other < kind));
}

impl Tracker for Memoised {
    fn change(&self, outage: usize, left: Range<usize>, entered: Range<usize>) -> f64 {
        let kind = self.cost.merit.outages[outage].kind;
        let word = self.sketch.words[kind];
        let without = |p: usize| self.cost(p, self.keys[p].wrapping_sub(word), |running| remove(running, kind));
        let with = |p: usize| self.cost(p, self.keys[p].wrapping_add(word), |running| add(running, kind));
        left.map(|p| without(p) - self.present(p)).chain(entered.map(|p| with(p) - self.present(p))).sum()
    }

    fn shift(&mut self, outage: usize, left: Range<usize>, entered: Range<usize>) {
        let kind = self.cost.merit.outages[outage].kind;
        for period in left {
            self.keys[period] = self.keys[period].wrapping_sub(self.sketch.words[kind]);
            remove(&mut self.running[period], kind);
        }
        for period in entered {
            self.keys[period] = self.keys[period].wrapping_add(self.sketch.words[kind]);
            add(&mut self.running[period], kind);
        }
    }

    fn total(&self) -> f64 {
        (0..self.keys.len()).map(|period| self.present(period)).sum()
    }

    fn duplicate(&self) -> Box<dyn Tracker> {
        Box::new(self.clone())
    }
}
