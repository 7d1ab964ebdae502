//! The drafts that undo and redo lead to.

use super::draft::Draft;

/// Past this, the oldest step is forgotten.
const MOST_STEPS: usize = 200;

#[derive(Clone, Default)]
pub(super) struct History {
    earlier: Vec<Draft>,
    later: Vec<Draft>,
    /// The gesture that made the last step.
    gesture: Option<u64>,
}

impl History {
    /// Notes that another draft takes the place of `old`. The changes of one gesture are one step.
    pub fn note(&mut self, old: &Draft, gesture: Option<u64>) {
        if gesture.is_none() || gesture != self.gesture {
            self.earlier.drain(..self.earlier.len().saturating_sub(MOST_STEPS - 1));
            self.earlier.push(old.clone());
        }
        self.later.clear();
        self.gesture = gesture;
    }

    /// The draft before the present one, or with `forward` the one that was last undone.
    pub fn step(&mut self, present: &Draft, forward: bool) -> Option<Draft> {
        let (from, to) =
            if forward { (&mut self.later, &mut self.earlier) } else { (&mut self.earlier, &mut self.later) };
        let draft = from.pop()?;
        to.push(present.clone());
        self.gesture = None;
        Some(draft)
    }

    pub fn can_undo(&self) -> bool {
        !self.earlier.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.later.is_empty()
    }
}
