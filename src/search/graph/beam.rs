//! The labels of one period, of which only those with the least bounds are kept.

use std::hash::BuildHasher;

use hashbrown::hash_table::{Entry, HashTable};
use rustc_hash::FxBuildHasher;

use super::job_set::JobSet;

#[derive(Debug, Clone, Copy)]
pub(super) struct Label<const WORDS: usize> {
    pub started: JobSet<WORDS>,
    pub node: u32,
    /// By position among the labels of the period before.
    pub parent: u32,
    /// The reduced cost so far, and the least from the node on.
    pub bound: f64,
}

impl<const WORDS: usize> Label<WORDS> {
    fn hash(&self) -> u64 {
        self.started.0.iter().fold(u64::from(self.node) << 40, |hash, word| FxBuildHasher.hash_one(hash ^ word))
    }
}

pub(super) struct Beam<const WORDS: usize> {
    labels: Vec<Label<WORDS>>,
    index: HashTable<u32>,
    width: usize,
    /// Labels whose bound is this or more are dropped.
    pub limit: f64,
}

impl<const WORDS: usize> Beam<WORDS> {
    pub fn new(width: usize) -> Self {
        Self { labels: Vec::new(), index: HashTable::new(), width, limit: f64::INFINITY }
    }

    /// Takes the best labels out.
    pub fn take(&mut self) -> Vec<Label<WORDS>> {
        self.trim();
        let labels = self.labels.clone();
        self.labels.clear();
        labels
    }

    /// Of labels that agree in their node and their jobs, only the cheapest is kept.
    pub fn add(&mut self, label: Label<WORDS>) {
        let labels = &mut self.labels;
        let same = |&i: &u32| labels[i as usize].node == label.node && labels[i as usize].started == label.started;
        match self.index.entry(label.hash(), same, |&i| labels[i as usize].hash()) {
            Entry::Occupied(known) => {
                let known = &mut labels[*known.get() as usize];
                if label.bound < known.bound {
                    *known = label;
                }
            }
            Entry::Vacant(place) => {
                place.insert(labels.len() as u32);
                labels.push(label);
                if labels.len() >= 2 * self.width {
                    self.trim();
                    let labels = &self.labels;
                    (0..).zip(labels).for_each(|(i, label)| {
                        _ = self.index.insert_unique(label.hash(), i, |&i| labels[i as usize].hash())
                    });
                }
            }
        }
    }

    /// Keeps the best labels, and empties the index.
    fn trim(&mut self) {
        if self.labels.len() > self.width {
            let (_, dropped, _) = self.labels.select_nth_unstable_by(self.width, |a, b| a.bound.total_cmp(&b.bound));
            self.limit = self.limit.min(dropped.bound);
            self.labels.truncate(self.width);
        }
        self.index.clear();
    }
}
