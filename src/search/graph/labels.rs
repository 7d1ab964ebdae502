//! Searches the graph for paths that start every job once.
//!
//! A label is a node and the jobs that have started. Of labels that agree on both, only the cheapest goes on. Each period
//! keeps the labels with the least bounds, so the search is exact up to the least bound that it had to drop.

use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::hash_table::{Entry, HashTable};
use rustc_hash::FxBuildHasher;

use super::classes::Classes;
use super::dag::{Arc, Dag, Distances, Layer};

pub(super) const MAX_JOBS: usize = 512;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Jobs<const WORDS: usize>([u64; WORDS]);

impl<const WORDS: usize> Jobs<WORDS> {
    fn of(jobs: impl IntoIterator<Item = usize>) -> Self {
        jobs.into_iter().fold(Self([0; WORDS]), Self::with)
    }

    fn with(mut self, job: usize) -> Self {
        self.0[job / 64 % WORDS] |= 1 << (job % 64);
        self
    }

    fn has(&self, job: usize) -> bool {
        self.0[job / 64 % WORDS] >> (job % 64) & 1 == 1
    }

    fn covers(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(own, other)| other & !own == 0)
    }
}

#[derive(Debug, Clone, Copy)]
struct Label<const WORDS: usize> {
    started: Jobs<WORDS>,
    node: u32,
    parent: u32,
    /// The reduced cost so far, and the least from the node on.
    bound: f64,
}

impl<const WORDS: usize> Label<WORDS> {
    fn hash(&self) -> u64 {
        self.started.0.iter().fold(u64::from(self.node) << 40, |hash, word| FxBuildHasher.hash_one(hash ^ word))
    }
}

/// The labels of one period.
struct Beam<const WORDS: usize> {
    labels: Vec<Label<WORDS>>,
    index: HashTable<u32>,
    width: usize,
    /// Labels whose bound is this or more are dropped.
    limit: f64,
}

impl<const WORDS: usize> Beam<WORDS> {
    fn add(&mut self, label: Label<WORDS>) {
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
            self.limit = self
                .limit
                .min(self.labels.select_nth_unstable_by(self.width, |a, b| a.bound.total_cmp(&b.bound)).1.bound);
            self.labels.truncate(self.width);
        }
        self.index.clear();
    }
}

/// Fills an arc's classes with jobs.
struct Filler<'a, const WORDS: usize> {
    layer: &'a Layer,
    class_slots: Vec<Range<usize>>,
    earlier: &'a [Jobs<WORDS>],
    /// The jobs that cannot start later.
    due: Jobs<WORDS>,
}

impl<const WORDS: usize> Filler<'_, WORDS> {
    /// The label's bound counts the set's cheapest starts. Tries each choice for its last slot, among the slots before `end`;
    /// `early` collects the look-alikes that the choices need to have started.
    fn fill(&self, set: u32, end: usize, label: Label<WORDS>, early: Jobs<WORDS>, beam: &mut Beam<WORDS>) {
        let Some((rest, cheapest)) = self.layer.menu.split(set) else {
            if label.started.covers(&early) {
                beam.add(label);
            }
            return;
        };
        let (starts, slots) = (&self.layer.menu.starts, &self.class_slots[cheapest]);
        for (slot, start) in starts.iter().enumerate().take(slots.end.min(end)).skip(cheapest) {
            let (job, bound) = (usize::from(start.job), label.bound + (start.reduced - starts[cheapest].reduced));
            if bound >= beam.limit {
                break;
            }
            if !label.started.has(job) {
                let early = Jobs(std::array::from_fn(|w| early.0[w] | self.earlier[job].0[w]));
                self.fill(rest, slot, Label { started: label.started.with(job), bound, ..label }, early, beam);
            }
        }
    }
}

/// The arcs that leave each node, by how much longer than the shortest they make the way to the end.
struct Exits<'a> {
    layer: &'a Layer,
    to_go: (&'a [f64], &'a [f64]),
    /// By node: its place in `sorted`, once it has been asked for.
    places: Vec<Range<u32>>,
    sorted: Vec<(f64, Arc)>,
}

impl<'a> Exits<'a> {
    fn new(layer: &'a Layer, here: &'a [f64], next: &'a [f64]) -> Self {
        Self { layer, to_go: (here, next), places: vec![0..0; layer.nodes], sorted: Vec::new() }
    }

    /// Leaves out detours of `most` or more, which must not grow from one call to the next.
    fn of(&mut self, node: u32, most: f64) -> &[(f64, Arc)] {
        let (place, arcs) = (&mut self.places[node as usize], &self.layer.arcs);
        if place.end == 0 {
            let (begin, first) = (self.sorted.len(), arcs.partition_point(|arc| arc.tail < node));
            let own = (first..).zip(&arcs[first..]).take_while(|(_, arc)| arc.tail == node);
            let detours = own.map(|(a, &arc)| {
                (self.layer.cost(a) + self.to_go.1[arc.head as usize] - self.to_go.0[node as usize], arc)
            });
            self.sorted.extend(detours.filter(|&(detour, _)| detour < most));
            self.sorted[begin..].sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            *place = begin as u32..self.sorted.len() as u32;
        }
        &self.sorted[place.start as usize..place.end as usize]
    }
}

pub(super) struct Searched {
    /// The starts of the cheapest path that was found, and its reduced cost.
    pub best: Option<(Vec<usize>, f64)>,
    /// The least bound that was dropped for want of width; infinite where none was.
    pub cut_off: f64,
    /// The arcs that were followed.
    pub work: usize,
}

pub(super) struct LabelSearch<'a> {
    pub dag: &'a Dag,
    pub to_go: &'a Distances,
    pub classes: &'a Classes,
    pub limit: f64,
    pub width: usize,
    pub go_on: &'a (dyn Fn() -> bool + Sync),
}

impl LabelSearch<'_> {
    /// The bytes that a label takes until the search ends.
    pub fn label_bytes(jobs: usize) -> usize {
        16 + 8 * if jobs <= 128 { jobs.div_ceil(64) } else { MAX_JOBS / 64 }
    }

    /// `None` if `go_on` says no.
    pub fn run(&self) -> Option<Searched> {
        match self.classes.of.len() {
            0..=64 => self.search::<1>(),
            65..=128 => self.search::<2>(),
            _ => self.search::<{ MAX_JOBS / 64 }>(),
        }
    }

    fn search<const WORDS: usize>(&self) -> Option<Searched> {
        let (jobs, layers) = (self.classes.of.len(), &self.dag.layers);
        let earlier: Vec<_> = self.classes.earlier.iter().map(|jobs| Jobs::<WORDS>::of(jobs.iter().copied())).collect();
        let mut last = vec![0; jobs];
        for (p, layer) in layers.iter().enumerate() {
            layer.menu.starts.iter().for_each(|start| last[usize::from(start.job)] = p);
        }
        let mut levels = vec![vec![Label { started: Jobs::of([]), node: 0, parent: 0, bound: self.to_go[0][0] }]];
        let mut beam = Beam { labels: Vec::new(), index: HashTable::new(), width: self.width, limit: self.limit };
        let (mut cut_off, mut work) = (f64::INFINITY, 0);
        for (p, layer) in layers.iter().enumerate() {
            let due = Jobs::of((0..jobs).filter(|&j| last[j] <= p));
            let filler = Filler { layer, class_slots: layer.menu.class_slots(), earlier: &earlier, due };
            let mut exits = Exits::new(layer, &self.to_go[p], &self.to_go[p + 1]);
            beam.limit = self.limit;
            // The best first, so that the limit falls early.
            levels[p].sort_unstable_by(|a, b| a.bound.total_cmp(&b.bound));
            for (parent, label) in (0u32..).zip(&levels[p]) {
                (!parent.is_multiple_of(1024) || (self.go_on)()).then_some(())?;
                for &(detour, arc) in exits.of(label.node, beam.limit - label.bound) {
                    let bound = label.bound + detour;
                    if bound >= beam.limit {
                        break;
                    }
                    work += 1;
                    filler.fill(
                        arc.set,
                        usize::MAX,
                        Label { node: arc.head, parent, bound, ..*label },
                        filler.due,
                        &mut beam,
                    );
                }
            }
            beam.trim();
            if beam.limit < self.limit {
                cut_off = cut_off.min(beam.limit);
            }
            levels.push(beam.labels.clone());
            beam.labels.clear();
        }
        let best = levels[layers.len()].first().map(|end| {
            let (mut starts, mut label) = (vec![0; jobs], end);
            for p in (0..layers.len()).rev() {
                (0..jobs).filter(|&j| label.started.has(j)).for_each(|j| starts[j] = p);
                label = &levels[p][label.parent as usize];
            }
            (starts, end.bound)
        });
        Some(Searched { best, cut_off, work })
    }
}
