//! Tightens the graph by splitting its nodes, so that they remember enough to enforce one more rule.
//!
//! The rule is written as an automaton that reads a path's arcs, and the new graph is the product of the two: a node is an
//! old node and a state. Its paths are the old ones that the automaton accepts. To make a class of one job start once,
//! each node becomes two, "not yet" and "started". An arc that starts the job leads from the first kind to the second,
//! and only the second may end a path. Schedules keep every rule, so none is lost (decremental state-space relaxation:
//! Righini and Salani, 2008).
//!
//! The product could be several times as large, so an arc is left out if no path through it can be cheap enough.

use crate::problem::{Link, Problem};
use crate::search::math::lesser;

use super::classes::Classes;
use super::dag::{Arc, Dag, Distances, Layer};
use super::start_sets::NONE;
use super::tuning::TUNING;

/// It begins in state 0 and must end in its last. It reads each arc as a number, the symbol.
pub(super) struct Automaton {
    states: usize,
    /// The classes that it watches, each with what one start adds to an arc's symbol.
    weights: Vec<(usize, usize)>,
    /// By symbol, then state.
    moves: Vec<Move>,
}

#[derive(Clone, Copy)]
struct Move {
    /// [`NONE`] where the path breaks the rule.
    state: u32,
    cost: f64,
}

/// A node of the new graph.
#[derive(Clone, Copy)]
struct Split {
    old: u32,
    state: u32,
    /// The least reduced cost from the beginning.
    so_far: f64,
}

impl Move {
    const BROKEN: Self = Self { state: NONE, cost: 0.0 };

    fn to(state: usize) -> Self {
        Self { state: state as u32, cost: 0.0 }
    }
}

impl Automaton {
    /// `step` is of a symbol and a state.
    fn new(states: usize, symbols: usize, weights: Vec<(usize, usize)>, step: impl Fn(usize, usize) -> Move) -> Self {
        Self { states, weights, moves: (0..symbols * states).map(|i| step(i / states, i % states)).collect() }
    }

    /// A path starts as many of a class as the class has jobs. The state is how many it has started.
    pub fn count(classes: &Classes, class: usize) -> Self {
        let size = classes.all[class].members.len();
        let step = |more, so_far| if so_far + more <= size { Move::to(so_far + more) } else { Move::BROKEN };
        Self::new(size + 1, size + 1, vec![(class, 1)], step)
    }

    /// A path starts a link's two jobs once each, at an allowed lag, and pays what the lag costs above the least.
    ///
    /// In state 0 neither has started, and in the last both have. Each state between is the lag so far. Where all long
    /// lags are alike, the greatest stands for them.
    pub fn link(problem: &Problem, classes: &Classes, link: &Link) -> Self {
        const NEITHER: usize = 0;
        const BEFORE: usize = 1;
        const AFTER: usize = 2;
        const BOTH: usize = BEFORE + AFTER;
        let (allowed, least) = (link.allowed(&problem.jobs), link.least_cost(&problem.jobs));
        let is_open = link.cost.is_empty() && allowed.end() == link.possible(&problem.jobs).end();
        let longest = (*if is_open { allowed.start() } else { allowed.end() }).max(1) as usize;
        let (done, weights) = (longest + 1, vec![(classes.of[link.before], BEFORE), (classes.of[link.after], AFTER)]);
        Self::new(done + 1, BOTH + 1, weights, |starts, state| match starts {
            NEITHER if state == 0 || state == done || (is_open && state == longest) => Move::to(state),
            NEITHER if state < longest => Move::to(state + 1),
            BEFORE if state == 0 => Move::to(1),
            BOTH if state == 0 && allowed.contains(&0) => Move { cost: link.cost_at(0) - least, ..Move::to(done) },
            AFTER if (1..done).contains(&state) && allowed.contains(&(state as i64)) => {
                Move { cost: link.cost_at(state as i64) - least, ..Move::to(done) }
            }
            _ => Move::BROKEN,
        })
    }

    /// For each set of a layer, where the moves for its symbol begin.
    fn rows(&self, layer: &Layer) -> Vec<usize> {
        let weight = |class| self.weights.iter().find(|&&(known, _)| known == class).map_or(0, |&(_, weight)| weight);
        layer.sets.weigh(|class| weight(class) * self.states)
    }
}

impl Dag {
    /// The graph of the paths that keep the rule, less most of those that cost `limit` or more.
    /// `None` once `go_on`, which is told the arcs so far, says no.
    pub fn refine(
        &self,
        rule: &Automaton,
        to_go: &Distances,
        limit: f64,
        go_on: &dyn Fn(usize) -> bool,
    ) -> Option<Self> {
        let mut product =
            Product { rule, limit, tails: vec![Split { old: 0, state: 0, so_far: 0.0 }], numbers: Vec::new() };
        let (mut layers, mut arcs) = (Vec::new(), 0);
        for (p, (old, to_go)) in self.layers.iter().zip(&to_go[1..]).enumerate() {
            if !go_on(arcs + to_go.len() * rule.states / TUNING.entries_an_arc) {
                return None;
            }
            let layer = product.layer(old, to_go, p + 1 == self.layers.len());
            arcs += layer.arcs.len();
            layers.push(layer);
        }
        Some(Self { layers })
    }
}

/// Builds the new graph layer by layer, from the nodes that have been reached.
struct Product<'a> {
    rule: &'a Automaton,
    limit: f64,
    tails: Vec<Split>,
    /// By old head, then state: the new head.
    numbers: Vec<u32>,
}

impl Product<'_> {
    /// `to_go` is of the old layer's heads.
    fn layer(&mut self, old: &Layer, to_go: &[f64], is_last: bool) -> Layer {
        let (rule, rows, offsets) = (self.rule, self.rule.rows(old), old.offsets());
        let has_fixed_costs = !old.fixed.is_empty() || rule.moves.iter().any(|step| step.cost != 0.0);
        let (mut arcs, mut fixed, mut heads) = (Vec::with_capacity(old.arcs.len()), Vec::new(), Vec::<Split>::new());
        self.numbers.clear();
        self.numbers.resize(to_go.len() * rule.states, NONE);
        for (tail, from) in (0..).zip(&self.tails) {
            for a in offsets[from.old as usize] as usize..offsets[from.old as usize + 1] as usize {
                let Arc { head, set, .. } = old.arcs[a];
                let Move { state, cost } = rule.moves[rows[set as usize] + from.state as usize];
                let so_far = from.so_far + old.cost(a) + cost;
                let is_useless = (state == NONE) | (so_far + to_go[head as usize] >= self.limit);
                if is_useless || (is_last && state as usize + 1 != rule.states) {
                    continue;
                }
                let number = &mut self.numbers[head as usize * rule.states + state as usize];
                if *number == NONE {
                    *number = heads.len() as u32;
                    heads.push(Split { old: head, state, so_far });
                }
                heads[*number as usize].so_far = lesser(heads[*number as usize].so_far, so_far);
                arcs.push(Arc { tail, head: *number, set });
                if has_fixed_costs {
                    fixed.push(old.fixed_cost(a) + cost);
                }
            }
        }
        arcs.shrink_to_fit();
        Layer { nodes: std::mem::replace(&mut self.tails, heads).len(), arcs, fixed, sets: old.sets.clone() }
    }
}
