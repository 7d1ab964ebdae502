//! Tightens the graph by splitting its nodes, so that they remember enough to enforce one more rule.

use crate::problem::{Link, Problem};

use super::classes::Classes;
use super::dag::{Arc, Dag, Distances, Layer, NONE, lesser};

/// A rule as a machine that reads a path's arcs. It begins in state 0 and must end in its last.
pub(super) struct Memory {
    states: usize,
    /// What each start of a class adds to an arc's symbol.
    weights: Vec<(usize, usize)>,
    /// By symbol, then state: the next state, or [`NONE`], and the cost of going there.
    moves: Vec<(u32, f64)>,
}

impl Memory {
    fn new(
        states: usize,
        symbols: usize,
        weights: Vec<(usize, usize)>,
        step: impl Fn(usize, usize) -> Option<(usize, f64)>,
    ) -> Self {
        let step = |i: usize| step(i / states, i % states).map_or((NONE, 0.0), |(state, cost)| (state as u32, cost));
        Self { states, weights, moves: (0..symbols * states).map(step).collect() }
    }

    /// A path starts as many of a class as the class has jobs.
    pub fn count(classes: &Classes, class: usize) -> Self {
        let size = classes.all[class].members.len();
        Self::new(size + 1, size + 1, vec![(class, 1)], |more, so_far| {
            (so_far + more <= size).then_some((so_far + more, 0.0))
        })
    }

    /// A path starts a link's two jobs once each, at an allowed lag, and pays what the lag costs above the least.
    pub fn link(problem: &Problem, classes: &Classes, link: &Link) -> Self {
        let (allowed, least) = (link.allowed(&problem.jobs), link.least_cost(&problem.jobs));
        // States 1 to `counted` are the lag so far. Where all long lags are alike, the last stands for them.
        let open = link.cost.is_empty() && allowed.end() == link.possible(&problem.jobs).end();
        let counted = (*if open { allowed.start() } else { allowed.end() }).max(1) as usize;
        let (done, weights) = (counted + 1, vec![(classes.of[link.before], 1), (classes.of[link.after], 2)]);
        Self::new(done + 1, 4, weights, |symbol, state| match (symbol, state) {
            (0, _) if state == 0 || state == done || (open && state == counted) => Some((state, 0.0)),
            (0, _) if state < counted => Some((state + 1, 0.0)),
            (1, 0) => Some((1, 0.0)),
            (3, 0) if allowed.contains(&0) => Some((done, link.cost_at(0) - least)),
            (2, 1..) if state < done && allowed.contains(&(state as i64)) => {
                Some((done, link.cost_at(state as i64) - least))
            }
            _ => None,
        })
    }
}

impl Dag {
    /// The graph of the paths that keep the rule, less most of those that cost `limit` or more.
    /// `None` once `go_on`, which is told the arcs so far, says no.
    pub fn refine(
        &self,
        memory: &Memory,
        to_go: &Distances,
        limit: f64,
        go_on: &dyn Fn(usize) -> bool,
    ) -> Option<Self> {
        let costs_anything = memory.moves.iter().any(|&(_, cost)| cost != 0.0);
        // Each new node: its old node, its state, and the least cost to it.
        let (mut nodes, mut reached) = (vec![(0, 0, 0.0)], Vec::new());
        let (mut layers, mut numbers, mut total) = (Vec::new(), Vec::new(), 0);
        for (p, old) in self.layers.iter().enumerate() {
            let weight = |class| {
                memory
                    .weights
                    .iter()
                    .filter(|&&(known, _)| known == class)
                    .map(|&(_, weight)| weight * memory.states)
                    .sum()
            };
            let (symbols, offsets, to_go) = (old.menu.weigh(weight), old.offsets(), &to_go[p + 1]);
            let required = (p + 1 == self.layers.len()).then_some(memory.states as u32 - 1);
            let mut new = Layer {
                nodes: nodes.len(),
                arcs: Vec::with_capacity(old.arcs.len()),
                fixed: Vec::new(),
                menu: old.menu.clone(),
            };
            go_on(total + to_go.len() * memory.states / 3).then_some(())?;
            numbers.clear();
            numbers.resize(to_go.len() * memory.states, NONE);
            for (tail, &(node, state, so_far)) in (0..).zip(&nodes) {
                for a in offsets[node as usize] as usize..offsets[node as usize + 1] as usize {
                    let Arc { head, set, .. } = old.arcs[a];
                    let (state, extra) = memory.moves[symbols[set as usize] + state as usize];
                    let cost = so_far + old.cost(a) + extra;
                    if (state == NONE) | (cost + to_go[head as usize] >= limit)
                        || required.is_some_and(|last| state != last)
                    {
                        continue;
                    }
                    let number = &mut numbers[head as usize * memory.states + state as usize];
                    if *number == NONE {
                        *number = reached.len() as u32;
                        reached.push((head, state, cost));
                    }
                    reached[*number as usize].2 = lesser(reached[*number as usize].2, cost);
                    new.arcs.push(Arc { tail, head: *number, set });
                    if costs_anything || !old.fixed.is_empty() {
                        new.fixed.push(old.fixed_cost(a) + extra);
                    }
                }
            }
            total += new.arcs.len();
            new.arcs.shrink_to_fit();
            layers.push(new);
            std::mem::swap(&mut nodes, &mut reached);
            reached.clear();
        }
        Some(Self { layers })
    }
}
