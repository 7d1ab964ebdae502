//! Branch and cut (Padberg and Rinaldi, 1991).
//!
//! A node is a copy of the LP with some columns ruled out. It is tightened by propagation, solved, cut and solved again.
//! It is dropped if its bound reaches the target, and else [split](super::branching) in two. The search follows the
//! better child while that stays promising, and then goes back to the node with the least bound.

use std::ops::Range;
use std::sync::{Arc, Mutex};

use crate::search::race::lock;

use super::branching::Pseudocosts;
use super::model::work;
use super::nodes::{Node, Waiting};
use super::simplex::{Lp, Outcome, Scratch};
use super::{TUNING, cuts};

/// What a tree needs to know of the world. Columns are those of the whole model.
pub(super) trait Referee {
    /// A schedule is of interest if it costs less than this.
    fn target(&self) -> f64;

    /// The best schedule's column for each job.
    fn best(&self) -> Option<Vec<usize>>;

    /// Takes a column for each job, in any order.
    fn offer(&self, columns: &[usize]);

    /// A bound on the costs that the model leaves out, where each job has a column in one of these ranges.
    fn rest(&self, open: &mut dyn Iterator<Item = Range<usize>>) -> f64;
}

/// How much a tree spends on each node.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Care {
    /// For a proof.
    Thorough,
    /// For a schedule: few cuts, and no split is tried out.
    Hasty,
}

/// One thread's view of a tree.
pub(super) struct Tree {
    care: Care,
    waiting: Arc<Mutex<Waiting>>,
    thread: usize,
    /// The nodes that this thread takes next, the last first.
    stack: Vec<Node>,
    /// More than any schedule costs, so that a bound can show that there is none.
    ceiling: f64,
    pub pseudocosts: Pseudocosts,
    pub scratch: Scratch,
    pub splits: usize,
    /// The last LP that was solved.
    pub solved: Option<Lp>,
}

impl Tree {
    pub fn new(lp: Lp, care: Care, pseudocosts: Pseudocosts) -> Self {
        let (ceiling, mut waiting) = (lp.model.ceiling(), Waiting::default());
        let rounds = if care == Care::Thorough { TUNING.rounds } else { TUNING.part_rounds };
        waiting.push(Node { rounds, ..Node::new(lp, f64::NEG_INFINITY) });
        Self::sharing(Arc::new(waiting.into()), care, ceiling, pseudocosts)
    }

    /// The same tree, for another thread.
    pub fn share(&self) -> Self {
        Self::sharing(self.waiting.clone(), self.care, self.ceiling, self.pseudocosts.clone())
    }

    fn sharing(waiting: Arc<Mutex<Waiting>>, care: Care, ceiling: f64, pseudocosts: Pseudocosts) -> Self {
        let thread = lock(&waiting).in_hand.len();
        lock(&waiting).in_hand.push(f64::INFINITY);
        let (stack, scratch) = Default::default();
        Self { care, waiting, thread, stack, ceiling, pseudocosts, scratch, splits: 0, solved: None }
    }

    pub fn bound(&self) -> f64 {
        lock(&self.waiting).bound()
    }

    /// Whether a schedule is in some node, where no other thread has any.
    #[cfg(test)]
    pub fn holds(&self, columns: &[usize]) -> bool {
        lock(&self.waiting).nodes().chain(&self.stack).any(|node| node.lp.holds(columns))
    }

    /// Leaves this thread's nodes to the others.
    pub fn hand_back(&mut self) {
        let mut waiting = lock(&self.waiting);
        self.stack.drain(..).for_each(|node| waiting.push(node));
        waiting.in_hand[self.thread] = f64::INFINITY;
    }

    /// Does a little work on the next node. Returns false if there is none for this thread.
    pub fn step(&mut self, referee: &dyn Referee) -> bool {
        let Some(node) = self.stack.pop().or_else(|| lock(&self.waiting).pop(self.thread)) else { return false };
        self.relax(node, referee);
        let least = self.stack.iter().map(|node| node.bound).fold(f64::INFINITY, f64::min);
        lock(&self.waiting).in_hand[self.thread] = least;
        true
    }

    fn relax(&mut self, mut node: Node, referee: &dyn Referee) {
        let model = node.lp.model.clone();
        self.scratch.work += model.size();
        if node.bound >= referee.target() {
            return;
        }
        let Some(open) = model.propagate(&mut node.lp.reduced_costs) else { return };
        if open.iter().all(|columns| columns.len() == 1) {
            referee.offer(&model.origins(open.iter().map(|columns| columns.start)));
            return;
        }
        let origins = open.iter().map(|own| model.columns[own.start].origin..model.columns[own.end - 1].origin + 1);
        let rest = referee.rest(&mut origins.chain(model.decided.iter().map(|&c| c..c + 1)));
        let cutoff = (referee.target() - rest).min(self.ceiling);
        let outcome = node.lp.solve_all(cutoff, TUNING.pivots_a_step, &mut self.scratch);
        let bound = node.lp.bound(cutoff);
        if bound >= cutoff {
            return;
        }
        node.bound = node.bound.max(bound + rest);
        node.pivots += TUNING.pivots_a_step;
        match outcome {
            Outcome::Unfinished if node.pivots < TUNING.most_pivots_a_job * model.jobs.len() => self.stack.push(node),
            Outcome::Solved => self.go_on(node, cutoff, rest, referee),
            Outcome::Unfinished | Outcome::CutOff => self.do_without_lp(node),
        }
    }

    /// Cuts or splits a node whose LP is solved.
    fn go_on(&mut self, mut node: Node, cutoff: f64, rest: f64, referee: &dyn Referee) {
        let lp = &mut node.lp;
        let support = lp.support();
        if support.len() == lp.model.jobs.len() {
            referee.offer(&lp.model.origins(support.iter().map(|&(column, _)| column)));
            if node.bound < referee.target() {
                self.do_without_lp(node);
            }
            return;
        }
        let open = lp.reduced_costs.iter().filter(|cost| cost.is_finite()).count();
        if (open as f64) < TUNING.shrink_below * lp.reduced_costs.len() as f64 {
            self.scratch.work += work::PART * lp.model.size();
            lp.shrink();
        }
        self.solved = (self.care == Care::Thorough).then(|| lp.clone());
        node.history.push(lp.objective);
        let has_stalled = match node.history[..] {
            [first, .., earlier, _, last] => last - earlier <= TUNING.stall * (last - first),
            _ => false,
        };
        if node.rounds > 0 && !has_stalled {
            self.scratch.work += work::CUTS * lp.model.size();
            let cuts = cuts::separate(lp);
            if !cuts.is_empty() {
                Arc::make_mut(&mut lp.model).rows.extend(cuts.iter().cloned());
                cuts.into_iter().for_each(|cut| lp.add(cut));
                self.stack.push(Node { rounds: node.rounds - 1, pivots: 0, ..node });
                return;
            }
        }
        self.splits += 1;
        let (is_thorough, depth) = (self.care == Care::Thorough, node.depth + 1);
        let trials = if is_thorough { TUNING.trials } else { 0 };
        let rounds = usize::from(is_thorough && depth.is_multiple_of(TUNING.levels_a_round));
        let [better, worse] = self.pseudocosts.split(lp, cutoff, trials, &mut self.scratch).map(|mut child| {
            let bound = child.bound(cutoff);
            (bound < cutoff).then(|| Node { depth, rounds, ..Node::new(child, node.bound.max(bound + rest)) })
        });
        let mut waiting = lock(&self.waiting);
        let promising = waiting.bound() + TUNING.plunge * (referee.target() - waiting.bound());
        for (child, is_better) in [(worse, false), (better, true)] {
            match child {
                // Once the heap is full the search goes depth first, which needs no more memory.
                Some(child) if waiting.is_full() || (is_better && child.bound <= promising) => self.stack.push(child),
                Some(child) => waiting.push(child),
                None => {}
            }
        }
    }

    /// For a node that its LP has neither closed nor shown how to split. Rounding may be to blame, so the LP is first
    /// begun afresh. After that, the first job that has a choice is split in the middle.
    fn do_without_lp(&mut self, node: Node) {
        let (model, costs) = (&node.lp.model, &node.lp.reduced_costs);
        let Some(open) = model.open(costs) else { return };
        let Some(job) = open.into_iter().find(|columns| columns.len() > 1).filter(|_| node.is_fresh) else {
            let lp = Lp::new(model.part(|c| costs[c].is_finite()).0.into());
            return self.stack.push(Node { is_fresh: true, ..Node::new(lp, node.bound) });
        };
        self.splits += 1;
        let middle = job.start.midpoint(job.end);
        for half in [job.start..middle, middle..job.end] {
            let mut lp = node.lp.clone();
            lp.reduced_costs[half].fill(f64::INFINITY);
            if !node.lp.is_solved() {
                let Some(_) = model.open(&lp.reduced_costs) else { continue };
                lp = Lp::new(model.part(|c| lp.reduced_costs[c].is_finite()).0.into());
            }
            self.stack.push(Node { is_fresh: true, ..Node::new(lp, node.bound) });
        }
    }
}
