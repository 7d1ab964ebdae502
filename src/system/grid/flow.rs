//! Power over the ties in one slice of time: a maximum flow by shortest augmenting paths (Edmonds and Karp, 1972).
//!
//! Supply is added area by area, and goes to the nearest load that is unmet. An area is *short* while supply in it
//! could still reach such load. Every tie into the short areas is then full, so they are a minimum cut.
//!
//! Say A needs 50 MW and B needs 80, and the tie carries 30. Of 100 MW in A, 50 stay and 30 go to B. The tie is full,
//! so only B is short, by 50 MW.

use crate::system::limits::MAX_AREAS;

use super::{AreaSet, Tie};

#[derive(Debug, Clone)]
pub(crate) struct Flow {
    areas: usize,
    /// The MW more that can go from one area to another.
    residual: [[f64; MAX_AREAS]; MAX_AREAS],
    /// By area: those from which some more can come straight to it.
    feeders: [AreaSet; MAX_AREAS],
    unmet: [f64; MAX_AREAS],
    short: AreaSet,
    /// For a short area, the next on a shortest way to unmet load: itself, where it has some.
    next: [usize; MAX_AREAS],
}

impl Flow {
    /// Idle ties, with no load.
    pub fn new(areas: usize, ties: &[Tie]) -> Self {
        let mut residual = [[0.0; MAX_AREAS]; MAX_AREAS];
        for tie in ties {
            residual[tie.from][tie.to] += tie.capacity_mw;
            residual[tie.to][tie.from] += tie.reverse_mw;
        }
        let feeders = std::array::from_fn(|to| {
            (0..areas).filter(|&from| residual[from][to] > 0.0).fold(AreaSet::default(), AreaSet::with)
        });
        Self { areas, residual, feeders, unmet: [0.0; MAX_AREAS], short: AreaSet::default(), next: [0; MAX_AREAS] }
    }

    /// The flow over idle ties when each area needs these MW. One that needs less than none has MW to give.
    pub fn serving(&self, need: impl Fn(usize) -> f64) -> Self {
        let mut flow = self.clone();
        (0..self.areas).for_each(|area| flow.unmet[area] = need(area).max(0.0));
        flow.find_paths();
        (0..self.areas).for_each(|area| flow.supply(area, -need(area)));
        flow
    }

    /// Adds supply to an area. What reaches no load now never will, and is spilt.
    pub fn supply(&mut self, area: usize, mut mw: f64) {
        while mw > 0.0 && self.short.has(area) {
            let (mut at, mut room) = (area, f64::INFINITY);
            while self.next[at] != at {
                room = room.min(self.residual[at][self.next[at]]);
                at = self.next[at];
            }
            room = room.min(self.unmet[at]);
            let sent = mw.min(room);
            self.unmet[at] -= sent;
            at = area;
            while self.next[at] != at {
                let to = self.next[at];
                self.residual[at][to] -= sent;
                self.residual[to][at] += sent;
                self.feeders[to].0 &= !(usize::from(self.residual[at][to] <= 0.0) << at);
                self.feeders[at].0 |= 1 << to;
                at = to;
            }
            mw -= sent;
            if sent == room {
                self.find_paths();
            }
        }
    }

    /// A breadth-first search back from the unmet load.
    fn find_paths(&mut self) {
        let (mut queue, mut end) = ([0; MAX_AREAS], 0);
        self.short = AreaSet::default();
        // With no branch, since which areas have load unmet is hard to foresee.
        for area in 0..self.areas {
            let has_load = usize::from(self.unmet[area] > 0.0);
            (self.short.0, self.next[area], queue[end]) = (self.short.0 | has_load << area, area, area);
            end += has_load;
        }
        let mut done = 0;
        while done < end && end < self.areas {
            let to = queue[done];
            while self.feeders[to].0 & !self.short.0 != 0 {
                let from = (self.feeders[to].0 & !self.short.0).trailing_zeros() as usize;
                (self.short, self.next[from], queue[end]) = (self.short.with(from), to, from);
                end += 1;
            }
            done += 1;
        }
    }

    pub fn short_areas(&self) -> AreaSet {
        self.short
    }

    /// The MW of load that are not served in these areas.
    pub fn unmet_in(&self, set: AreaSet) -> f64 {
        (0..self.areas).filter(|&area| set.has(area)).map(|area| self.unmet[area]).sum()
    }

    pub fn unmet(&self) -> f64 {
        self.unmet[..self.areas].iter().sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_tie_leaves_only_the_far_side_short() {
        let ties = [Tie { from: 0, to: 1, capacity_mw: 30.0, reverse_mw: 0.0 }];
        let mut flow = Flow::new(2, &ties).serving(|area| [50.0, 80.0][area]);
        flow.supply(0, 60.0);
        assert_eq!((flow.short_areas(), flow.unmet()), (AreaSet::all(2), 70.0));
        flow.supply(0, 40.0);
        assert_eq!((flow.short_areas(), flow.unmet()), (AreaSet::only(1), 50.0));
    }
}
