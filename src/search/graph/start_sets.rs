//! The sets of classes that can start in one period, and what each costs at given multipliers.
//!
//! An arc names classes, not jobs. To start m of a class costs the m least reduced costs among its jobs. So each class's
//! starts are kept in order of reduced cost, and "the second of class 3" is always the same position, called a slot. With
//! reduced costs of 5, −2 and 1 in a class, one start costs −2, and two cost −1.

use std::ops::Range;

/// No node or set.
pub(super) const NONE: u32 = u32::MAX;

#[derive(Debug, Clone, Copy)]
pub(super) struct Start {
    pub job: u16,
    pub class: u16,
    pub cost: f64,
    /// The cost less the job's multiplier.
    pub reduced_cost: f64,
}

impl Start {
    pub fn new(job: usize, class: usize, cost: f64) -> Self {
        Self { job: job as u16, class: class as u16, cost, reduced_cost: cost }
    }
}

#[derive(Debug, Clone)]
pub(super) struct StartSets {
    /// By class, and within a class by reduced cost. A position here is a slot.
    pub starts: Vec<Start>,
    /// Each set of classes is an earlier set and one slot more. Set 0 is empty.
    sets: Vec<(u32, u32)>,
    /// The reduced cost of each set.
    pub costs: Vec<f64>,
}

impl StartSets {
    pub fn new(starts: Vec<Start>) -> Self {
        Self { starts, sets: vec![(0, 0)], costs: vec![0.0] }
    }

    pub fn add_set(&mut self, parent: u32, slot: u32) -> u32 {
        self.sets.push((parent, slot));
        self.costs.push(self.costs[parent as usize] + self.starts[slot as usize].reduced_cost);
        self.sets.len() as u32 - 1
    }

    pub fn charge(&mut self, multipliers: &[f64]) {
        // An insertion sort, as the order seldom changes from one set of multipliers to the next.
        for mut slot in 0..self.starts.len() {
            let start = &mut self.starts[slot];
            start.reduced_cost = start.cost - multipliers[usize::from(start.job)];
            let (class, reduced) = (start.class, start.reduced_cost);
            while slot > 0 && (self.starts[slot - 1].class == class) & (self.starts[slot - 1].reduced_cost > reduced) {
                self.starts.swap(slot - 1, slot);
                slot -= 1;
            }
        }
        for (set, &(parent, slot)) in self.sets.iter().enumerate().skip(1) {
            self.costs[set] = self.costs[parent as usize] + self.starts[slot as usize].reduced_cost;
        }
    }

    /// A set without its last slot, and that slot; `None` for the empty set.
    pub fn split(&self, set: u32) -> Option<(u32, usize)> {
        let (parent, slot) = self.sets[set as usize];
        (set != 0).then_some((parent, slot as usize))
    }

    /// The cheapest starts that make up a set.
    pub fn cheapest(&self, set: u32) -> impl Iterator<Item = &Start> {
        std::iter::successors(self.split(set), |&(parent, _)| self.split(parent)).map(|(_, slot)| &self.starts[slot])
    }

    /// For each slot, the slots of its class.
    pub fn class_slots(&self) -> Vec<Range<usize>> {
        let mut ranges = Vec::with_capacity(self.starts.len());
        for class in self.starts.chunk_by(|a, b| a.class == b.class) {
            let slots = ranges.len()..ranges.len() + class.len();
            ranges.resize(slots.end, slots);
        }
        ranges
    }

    /// For each set, the sum of the weights of the classes in it.
    pub fn weigh(&self, weight: impl Fn(usize) -> usize) -> Vec<usize> {
        let mut sums = vec![0];
        for &(parent, slot) in &self.sets[1..] {
            sums.push(sums[parent as usize] + weight(usize::from(self.starts[slot as usize].class)));
        }
        sums
    }

    /// Given the least cost of a path through each set, infinite where none is kept, gives the sets that are
    /// kept, with their new numbers. Drops each start that would make all such paths cost `limit` or more.
    pub fn restrict(&self, mut through: Vec<f64>, limit: f64) -> (Self, Vec<u32>) {
        let classes = self.class_slots();
        // By a class's first slot: the least cost of a path that starts one of it, less that start.
        let (mut without, mut keep) = (vec![f64::INFINITY; self.starts.len()], vec![false; self.starts.len()]);
        for (set, &(parent, slot)) in self.sets.iter().enumerate().skip(1).rev() {
            let (parent, slot) = (parent as usize, slot as usize);
            through[parent] = through[parent].min(through[set]);
            without[classes[slot].start] =
                without[classes[slot].start].min(through[set] - self.starts[slot].reduced_cost);
            keep[slot] |= through[set].is_finite();
        }
        let (mut kept, mut slots) = (Self::new(Vec::new()), Vec::new());
        for (slot, start) in self.starts.iter().enumerate() {
            slots.push(kept.starts.len() as u32);
            if keep[slot] || without[classes[slot].start] + start.reduced_cost < limit {
                kept.starts.push(*start);
            }
        }
        let mut numbers = vec![0];
        for (&(parent, slot), through) in self.sets.iter().zip(through).skip(1) {
            numbers.push(if through.is_finite() {
                kept.add_set(numbers[parent as usize], slots[slot as usize])
            } else {
                NONE
            });
        }
        (kept, numbers)
    }
}
