//! Searches the graph for paths that start every job once, by labelling (Desrochers and Soumis, 1988).
//!
//! A label is a path from the beginning, known by its node and the jobs that it has started. Two labels that agree on both
//! can be completed in the same ways, so only the cheaper goes on. A label's bound is its reduced cost plus the shortest
//! way on from its node, and no schedule that completes it costs less.
//!
//! Each period keeps only the labels with the least bounds, as in beam search. A schedule that is missed passes through a
//! label that was dropped, so the search is exact up to the least bound that it had to drop.

use std::ops::Range;

use super::beam::{Beam, Label};
use super::blocks::{Blocks, Duty};
use super::classes::Classes;
use super::dag::{Arc, Dag, Distances, Layer};
use super::job_set::{JobSet, MAX_WORDS};
use super::tuning::TUNING;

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
    pub blocks: Option<&'a Blocks>,
    /// Paths with this reduced cost or more are of no interest.
    pub limit: f64,
    /// The most labels that a period keeps.
    pub width: usize,
    pub go_on: &'a (dyn Fn() -> bool + Sync),
}

/// The words of a set of this many jobs, with a bit to spare.
fn words(jobs: usize) -> usize {
    if jobs < 128 { jobs / 64 + 1 } else { MAX_WORDS }
}

impl LabelSearch<'_> {
    /// The bytes that a label takes until the search ends.
    pub fn label_bytes(jobs: usize) -> usize {
        size_of::<Label<0>>() + words(jobs) * size_of::<u64>()
    }

    /// `None` if `go_on` says no.
    pub fn run(&self) -> Option<Searched> {
        match words(self.classes.of.len()) {
            1 => self.search::<1>(),
            2 => self.search::<2>(),
            _ => self.search::<MAX_WORDS>(),
        }
    }

    fn search<const WORDS: usize>(&self) -> Option<Searched> {
        let earlier: Vec<_> =
            self.classes.earlier.iter().map(|jobs| JobSet::<WORDS>::of(jobs.iter().copied())).collect();
        let (last_starts, idle) = (self.last_starts(), self.blocks.map(|blocks| blocks.idle_heads(self.dag)));
        let mut levels = vec![vec![Label { started: JobSet::of([]), node: 0, parent: 0, bound: self.to_go[0][0] }]];
        let (mut beam, mut cut_off, mut work) = (Beam::new(self.width), f64::INFINITY, 0);
        for (p, layer) in self.dag.layers.iter().enumerate() {
            let due = JobSet::of((0..last_starts.len()).filter(|&job| last_starts[job] <= p));
            let mut filler = Filler {
                layer,
                class_slots: layer.sets.class_slots(),
                earlier: &earlier,
                duty: None,
                go_on: self.go_on,
                choices: 0,
                is_stopped: false,
            };
            let mut exits = Exits::new(layer, &self.to_go[p], &self.to_go[p + 1]);
            beam.limit = self.limit;
            // The best first, so that the limit falls early.
            levels[p].sort_unstable_by(|a, b| a.bound.total_cmp(&b.bound));
            for (parent, label) in (0u32..).zip(&levels[p]) {
                if parent.is_multiple_of(TUNING.between_checks) && !(self.go_on)() {
                    return None;
                }
                filler.duty = self.blocks.zip(idle.as_ref()).map(|(blocks, idle)| blocks.duty(label.started, &idle[p]));
                for &(detour, arc) in exits.of(label.node, beam.limit - label.bound) {
                    let child = Label { node: arc.head, parent, bound: label.bound + detour, ..*label };
                    if child.bound >= beam.limit {
                        break;
                    }
                    work += 1;
                    filler.fill(arc.set, usize::MAX, child, due, &mut beam);
                }
                if filler.is_stopped {
                    return None;
                }
            }
            levels.push(beam.take());
            if beam.limit < self.limit {
                cut_off = cut_off.min(beam.limit);
            }
        }
        Some(Searched { best: self.trace(&levels), cut_off, work })
    }

    /// By job: the last period in which the graph lets it start.
    fn last_starts(&self) -> Vec<usize> {
        let mut last = vec![0; self.classes.of.len()];
        for (p, layer) in self.dag.layers.iter().enumerate() {
            layer.sets.starts.iter().for_each(|start| last[usize::from(start.job)] = p);
        }
        last
    }

    /// The starts and the reduced cost of the label that reached the end, if one did.
    fn trace<const WORDS: usize>(&self, levels: &[Vec<Label<WORDS>>]) -> Option<(Vec<usize>, f64)> {
        let (last, earlier) = levels.split_last()?;
        let end = last.first()?;
        let (mut starts, mut label) = (vec![0; self.classes.of.len()], end);
        for (p, level) in earlier.iter().enumerate().rev() {
            (0..starts.len()).filter(|&job| label.started.has(job)).for_each(|job| starts[job] = p);
            label = &level[label.parent as usize];
        }
        Some((starts, end.bound))
    }
}

/// Chooses the jobs for the classes that an arc starts.
struct Filler<'a, const WORDS: usize> {
    layer: &'a Layer,
    /// By slot: those of its class.
    class_slots: Vec<Range<usize>>,
    /// By job: the look-alikes that start no later than it.
    earlier: &'a [JobSet<WORDS>],
    duty: Option<Duty<'a, WORDS>>,
    /// One set can be filled in billions of ways, so the search may have to stop in the middle of that.
    go_on: &'a (dyn Fn() -> bool + Sync),
    choices: u32,
    is_stopped: bool,
}

impl<const WORDS: usize> Filler<'_, WORDS> {
    /// Adds a label to the beam for each way to fill a set with jobs that have not started.
    ///
    /// The label's bound counts the set's cheapest starts. This tries each job for the set's last slot, among the slots
    /// before `end`, and then fills the rest. In the end the label must have started the jobs that are `due`.
    fn fill(&mut self, set: u32, end: usize, label: Label<WORDS>, due: JobSet<WORDS>, beam: &mut Beam<WORDS>) {
        let Some((rest, cheapest)) = self.layer.sets.split(set) else {
            if label.started.covers(&due)
                && let Some(label) = self.duty.as_ref().map_or(Some(label), |duty| duty.review(label))
            {
                beam.add(label);
            }
            return;
        };
        self.choices = self.choices.wrapping_add(1);
        self.is_stopped |= self.choices.is_multiple_of(TUNING.between_checks) && !(self.go_on)();
        if self.is_stopped || due.count_outside(&label.started) > self.layer.sets.cheapest(set).count() {
            return;
        }
        let (starts, end) = (&self.layer.sets.starts, self.class_slots[cheapest].end.min(end));
        for (slot, start) in starts.iter().enumerate().take(end).skip(cheapest) {
            let (job, bound) =
                (usize::from(start.job), label.bound + (start.reduced_cost - starts[cheapest].reduced_cost));
            if bound >= beam.limit {
                break;
            }
            if !label.started.has(job) {
                let label = Label { started: label.started.with(job), bound, ..label };
                self.fill(rest, slot, label, due.union(&self.earlier[job]), beam);
            }
        }
    }
}

/// The arcs that leave each node, by how much longer than the shortest they make the way to the end.
struct Exits<'a> {
    layer: &'a Layer,
    /// The least cost to the end from each tail, and from each head.
    here: &'a [f64],
    next: &'a [f64],
    /// By node: its place in `sorted`, once it has been asked for.
    places: Vec<Range<u32>>,
    sorted: Vec<(f64, Arc)>,
}

impl<'a> Exits<'a> {
    fn new(layer: &'a Layer, here: &'a [f64], next: &'a [f64]) -> Self {
        Self { layer, here, next, places: vec![0..0; layer.nodes], sorted: Vec::new() }
    }

    /// Leaves out detours of `most` or more, which must not grow from one call to the next.
    fn of(&mut self, node: u32, most: f64) -> &[(f64, Arc)] {
        let (place, arcs) = (&mut self.places[node as usize], &self.layer.arcs);
        if place.end == 0 {
            let (begin, first) = (self.sorted.len(), arcs.partition_point(|arc| arc.tail < node));
            let own = (first..).zip(&arcs[first..]).take_while(|(_, arc)| arc.tail == node);
            let detours = own
                .map(|(a, &arc)| (self.layer.cost(a) + self.next[arc.head as usize] - self.here[node as usize], arc));
            self.sorted.extend(detours.filter(|&(detour, _)| detour < most));
            self.sorted[begin..].sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            *place = begin as u32..self.sorted.len() as u32;
        }
        &self.sorted[place.start as usize..place.end as usize]
    }
}
