//! The nodes of a tree that wait for their turn, which all threads share.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::TUNING;
use super::simplex::Lp;

pub(super) struct Node {
    pub lp: Lp,
    pub bound: f64,
    /// The rounds of cuts that it may still have.
    pub rounds: usize,
    /// Its LP's objective before each round of cuts so far.
    pub history: Vec<f64>,
    /// Its pivots since the LP was begun afresh or split.
    pub pivots: usize,
    /// Whether the LP was begun afresh here, so that doing so again would not help.
    pub is_fresh: bool,
    /// The splits by an LP that led to it.
    pub depth: usize,
}

#[derive(Default)]
pub(super) struct Waiting {
    heap: BinaryHeap<Node>,
    bytes: usize,
    /// By thread: the least bound of the nodes that it has in hand.
    pub in_hand: Vec<f64>,
}

impl Waiting {
    /// No schedule of interest that has not been offered costs less. It is infinite once the tree is done.
    pub fn bound(&self) -> f64 {
        self.in_hand.iter().copied().chain(self.heap.peek().map(|node| node.bound)).fold(f64::INFINITY, f64::min)
    }

    pub fn is_full(&self) -> bool {
        self.bytes > TUNING.heap_bytes
    }

    pub fn push(&mut self, node: Node) {
        self.bytes += node.lp.bytes();
        self.heap.push(node);
    }

    /// Hands a thread the node with the least bound.
    pub fn pop(&mut self, thread: usize) -> Option<Node> {
        let node = self.heap.pop()?;
        self.bytes -= node.lp.bytes();
        self.in_hand[thread] = node.bound;
        Some(node)
    }

    #[cfg(test)]
    pub fn nodes(&self) -> impl Iterator<Item = &Node> {
        self.heap.iter()
    }
}

impl Node {
    pub fn new(lp: Lp, bound: f64) -> Self {
        Self { lp, bound, rounds: 0, history: Vec::new(), pivots: 0, is_fresh: false, depth: 0 }
    }
}

/// The least bound is the greatest node, which a heap gives first.
impl Ord for Node {
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.total_cmp(&self.bound)
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Node {}
