//! The starts on the way to each label, as a tree that labels share.

/// The trail of a label that has started nothing.
pub(super) const ROOT: u32 = 0;

#[derive(Clone, Copy, Default)]
struct Start {
    /// An earlier position in the trail.
    before: u32,
    task: u16,
    period: u16,
}

pub(super) struct Trail {
    starts: Vec<Start>,
    /// How many there were after the last tidying.
    tidied: usize,
}

impl Trail {
    pub fn new() -> Self {
        Self { starts: vec![Start::default()], tidied: 1 }
    }

    pub fn add(&mut self, before: u32, task: usize, period: usize) -> u32 {
        self.starts.push(Start { before, task: task as u16, period: period as u16 });
        self.starts.len() as u32 - 1
    }

    /// The start of each task, for a label that has started them all.
    pub fn starts(&self, mut position: u32, tasks: usize) -> Vec<usize> {
        let mut starts = vec![0; tasks];
        while position != ROOT {
            let start = self.starts[position as usize];
            (starts[usize::from(start.task)], position) = (usize::from(start.period), start.before);
        }
        starts
    }

    /// Now and then, forgets the starts that lead to none of these ends, and moves those.
    pub fn tidy(&mut self, ends: &mut [u32]) {
        if self.starts.len() < 3 * self.tidied.max(ends.len()) {
            return;
        }
        let mut is_used = vec![false; self.starts.len()];
        ends.iter().for_each(|&end| is_used[end as usize] = true);
        for position in (1..self.starts.len()).rev() {
            is_used[self.starts[position].before as usize] |= is_used[position];
        }
        let (mut moved, mut kept) = (vec![ROOT; self.starts.len()], 1);
        for position in (1..self.starts.len()).filter(|&position| is_used[position]) {
            let start = self.starts[position];
            self.starts[kept] = Start { before: moved[start.before as usize], ..start };
            moved[position] = kept as u32;
            kept += 1;
        }
        self.starts.truncate(kept);
        self.tidied = kept;
        ends.iter_mut().for_each(|end| *end = moved[*end as usize]);
    }
}
