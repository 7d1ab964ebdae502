//! Lists every way to go from one period to the next, once for all periods.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::problem::{FORBIDDEN, Problem};
use crate::search::graph::classes::Classes;

use super::periods::Periods;
use super::stack::{Running, Stack};

/// Gives each list a number, from 0.
pub(super) struct Numbering<T> {
    pub lists: Vec<Rc<[T]>>,
    numbers: FxHashMap<Rc<[T]>, u32>,
}

impl<T: Copy + Ord + std::hash::Hash> Numbering<T> {
    /// The empty list is number 0.
    fn new() -> Self {
        let mut numbering = Self { lists: Vec::new(), numbers: FxHashMap::default() };
        numbering.number(&mut []);
        numbering
    }

    /// Sorts the list first.
    pub fn number(&mut self, list: &mut [T]) -> u32 {
        list.sort_unstable();
        self.numbers.get(&*list).copied().unwrap_or_else(|| {
            let (list, number) = (Rc::<[T]>::from(&*list), self.lists.len() as u32);
            self.lists.push(list.clone());
            self.numbers.insert(list, number);
            number
        })
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Step {
    /// The classes that start, by position in [`Steps::sets`].
    pub set: u32,
    /// The node of the outages that go on into the next period.
    pub next: u32,
    /// The kinds that are out, by number in [`Steps::mixes`]; 0 where periods cost nothing.
    pub mix: u32,
}

/// A set of starting classes is a smaller set and one more of a class.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Addition {
    pub parent: u32,
    pub class: u16,
    /// How many of the class the smaller set has.
    pub rank: u16,
}

pub(super) struct Steps {
    pub steps: Vec<Step>,
    /// The periods in which each step may be taken, one set after another.
    pub periods: Vec<u64>,
    /// The words of one such set.
    words: usize,
    /// Where each node's steps begin, and the last one's end. Node 0 has nothing running.
    pub first: Vec<usize>,
    /// Set 0 is empty.
    pub sets: Vec<Addition>,
    /// Each kind in a mix is given by its first job.
    pub mixes: Numbering<u16>,
    /// The periods of all steps, added up.
    pub arcs: usize,
}

struct Lister<'a> {
    classes: &'a Classes,
    stack: &'a mut Stack,
    /// By class and rank: the periods in which more than that many of it may start.
    available: Vec<Vec<Periods>>,
    /// By shape: the first job of its kind. Empty where periods cost nothing.
    kinds: Vec<u16>,
    nodes: Numbering<Running>,
    set_numbers: FxHashMap<(u32, u16), u32>,
    scratch: (Vec<Running>, Vec<u16>),
    found: Steps,
    go_on: &'a dyn Fn(&Steps) -> bool,
}

/// By shape: the first job of its kind. Empty where periods cost nothing.
pub(super) fn kinds(problem: &Problem, classes: &Classes) -> Vec<u16> {
    let first_like = |job: usize| problem.jobs.iter().position(|other| other.kind == problem.jobs[job].kind);
    let shapes = classes.shapes.iter().filter(|_| !problem.periods.is_empty());
    shapes.filter_map(|members| first_like(members[0])).map(|job| job as u16).collect()
}

impl Steps {
    /// The steps from a node that may be taken in a period.
    pub fn leaving(&self, node: u32, period: usize) -> impl Iterator<Item = Step> {
        let is_allowed = move |step: &usize| self.periods[step * self.words + period / 64] >> (period % 64) & 1 == 1;
        (self.first[node as usize]..self.first[node as usize + 1]).filter(is_allowed).map(|step| self.steps[step])
    }

    /// `None` if `go_on`, which is asked now and then, says no.
    pub fn list(
        problem: &Problem,
        classes: &Classes,
        stack: &mut Stack,
        go_on: &dyn Fn(&Self) -> bool,
    ) -> Option<Self> {
        let available = classes.all.iter().map(|class| {
            let count = |p: usize| class.members.iter().filter(|&&j| problem.jobs[j].cost_at(p) < FORBIDDEN).count();
            let counts: Vec<_> = (0..problem.horizon).map(count).collect();
            (0..class.members.len()).map(|rank| Periods::new(problem.horizon, |p| counts[p] > rank)).collect()
        });
        let found = Self {
            steps: Vec::new(),
            periods: Vec::new(),
            words: Periods::words(problem.horizon),
            first: vec![0],
            sets: vec![Addition::default()],
            mixes: Numbering::new(),
            arcs: 0,
        };
        let mut lister = Lister {
            classes,
            stack,
            available: available.collect(),
            kinds: kinds(problem, classes),
            nodes: Numbering::new(),
            set_numbers: FxHashMap::default(),
            scratch: Default::default(),
            found,
            go_on,
        };
        while let Some(node) = lister.nodes.lists.get(lister.found.first.len() - 1).cloned() {
            if node.iter().all(|&outage| lister.stack.push(outage, None)) {
                lister.extend(0)?;
            }
            lister.stack.truncate(0);
            lister.found.first.push(lister.found.steps.len());
        }
        Some(lister.found)
    }
}

impl Lister<'_> {
    /// Records the step that is on the stack, and all that add to it. Classes are added in order, so each set comes once.
    fn extend(&mut self, set: u32) -> Option<()> {
        self.record(set);
        if self.found.steps.len().is_multiple_of(1024) && !(self.go_on)(&self.found) {
            return None;
        }
        let (last, depth) = (self.found.sets[set as usize], self.stack.running.len());
        for class in last.class..self.classes.all.len() as u16 {
            let rank = if set != 0 && class == last.class { last.rank + 1 } else { 0 };
            let outage = Running { shape: self.classes.all[usize::from(class)].shape as u16, done: 0 };
            if self.available[usize::from(class)]
                .get(usize::from(rank))
                .is_some_and(|periods| self.stack.push(outage, Some(periods)))
            {
                let sets = &mut self.found.sets;
                let larger = *self.set_numbers.entry((set, class)).or_insert_with(|| {
                    sets.push(Addition { parent: set, class, rank });
                    sets.len() as u32 - 1
                });
                self.extend(larger)?;
                self.stack.truncate(depth);
            }
        }
        Some(())
    }

    fn record(&mut self, set: u32) {
        let (stack, (next, mix)) = (&*self.stack, &mut self.scratch);
        next.clear();
        let advanced = stack.running.iter().map(|outage| Running { done: outage.done + 1, ..*outage });
        next.extend(advanced.filter(|outage| outage.done < stack.duration(outage.shape)));
        mix.clear();
        mix.extend(stack.running.iter().filter_map(|outage| self.kinds.get(usize::from(outage.shape))));
        self.found.steps.push(Step { set, next: self.nodes.number(next), mix: self.found.mixes.number(mix) });
        self.found.periods.extend_from_slice(stack.periods());
        self.found.arcs += stack.periods().iter().map(|bits| bits.count_ones() as usize).sum::<usize>();
    }
}
