//! Shares a thread's work between the tree, which proves, and the search for better schedules.
//!
//! Work is counted and not timed, so that one thread takes the same course on any machine.

use super::TUNING;
use super::improve::Improver;
use super::tree::{Referee, Tree};

pub(super) struct Effort {
    pub tree: Tree,
    pub improver: Improver,
    /// The work that the improver may still do.
    credit: f64,
    /// What it earns for the tree's work. This falls while it finds nothing.
    share: f64,
}

impl Effort {
    pub fn new(tree: Tree, improver: Improver) -> Self {
        Self { tree, credit: -TUNING.head_start * improver.whole.size() as f64, share: TUNING.most_share, improver }
    }

    /// Does a little work. Returns false if there is none for now.
    pub fn step(&mut self, referee: &dyn Referee) -> bool {
        if self.credit > 0.0 && self.improve(referee) {
            return true;
        }
        let had_guide = self.tree.solved.is_some();
        let has_node = self.tree.step(referee);
        self.credit = self.credit.min(0.0) + self.share * std::mem::take(&mut self.tree.scratch.work) as f64;
        if !had_guide && self.tree.solved.is_some() {
            self.credit = TUNING.first_credit * self.improver.whole.size() as f64;
            self.improver.follow_the_lp();
        }
        has_node || self.improve(referee)
    }

    fn improve(&mut self, referee: &dyn Referee) -> bool {
        let (target, attempts) = (referee.target(), self.improver.attempts);
        let Some(work) = self.improver.step(self.tree.solved.as_ref(), referee) else { return false };
        self.credit -= work as f64;
        if referee.target() < target {
            self.share = TUNING.most_share;
        } else if self.improver.attempts > attempts {
            self.share = (self.share * TUNING.fading).max(TUNING.least_share);
        }
        true
    }
}
