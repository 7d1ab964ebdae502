//! Outages that run together, added and taken away one at a time, with the periods in which they can.

use crate::problem::{FORBIDDEN, Problem};
use crate::search::graph::classes::Classes;

use super::periods::{Periods, Room};

/// An outage of a shape, with some of its periods done.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Running {
    pub shape: u16,
    pub done: u16,
}

struct Shape {
    duration: usize,
    /// A limit, and the whole amounts taken from it in each period.
    needs: Vec<(usize, Vec<f64>)>,
    starts: Periods,
}

pub(super) struct Stack {
    shapes: Vec<Shape>,
    /// The problem's limits, then one for each shape: no more of it can run than it has jobs.
    rooms: Vec<Room>,
    /// By limit and periods ahead.
    used: Vec<Vec<f64>>,
    pub running: Vec<Running>,
    /// For each depth from 0, the periods in which the outages up to it can run together, to their ends.
    periods: Vec<u64>,
    words: usize,
}

impl Stack {
    pub fn new(problem: &Problem, classes: &Classes) -> Self {
        let horizon = problem.horizon;
        let whole = |l: usize, figures: &[f64]| {
            figures.iter().map(|&figure| problem.limits[l].whole(figure)).collect::<Vec<_>>()
        };
        let mut rooms: Vec<_> =
            problem.limits.iter().enumerate().map(|(l, limit)| Room::new(&whole(l, &limit.room))).collect();
        let mut shapes = Vec::new();
        for members in &classes.shapes {
            let (job, jobs) = (&problem.jobs[members[0]], || members.iter().map(|&j| &problem.jobs[j]));
            // Demand is the dearest to test, and comes first in a job's uses.
            let mut needs: Vec<_> =
                job.uses.iter().rev().map(|used| (used.limit, whole(used.limit, &used.profile))).collect();
            needs.insert(needs.len().saturating_sub(1), (rooms.len(), vec![1.0; job.duration]));
            rooms.push(Room::new(
                &(0..horizon).map(|p| jobs().filter(|job| job.reach().contains(&p)).count() as f64).collect::<Vec<_>>(),
            ));
            let starts = Periods::new(horizon, |p| jobs().any(|job| job.cost_at(p) < FORBIDDEN));
            shapes.push(Shape { duration: job.duration, needs, starts });
        }
        let longest = shapes.iter().map(|shape| shape.duration).max().unwrap_or(0);
        Self {
            used: vec![vec![0.0; longest]; rooms.len()],
            shapes,
            rooms,
            running: Vec::new(),
            periods: Periods::new(horizon, |_| true).bits().to_vec(),
            words: Periods::words(horizon),
        }
    }

    pub fn duration(&self, shape: u16) -> u16 {
        self.shapes[usize::from(shape)].duration as u16
    }

    pub fn periods(&self) -> &[u64] {
        &self.periods[self.periods.len() - self.words..]
    }

    /// Adds an outage, in the given periods only if there are any. Returns false, and changes nothing, where no period is left.
    pub fn push(&mut self, outage: Running, within: Option<&Periods>) -> bool {
        let (shape, done, top) =
            (&self.shapes[usize::from(outage.shape)], usize::from(outage.done), self.periods.len());
        self.periods.extend_from_within(top - self.words..);
        let bits = &mut self.periods[top..];
        let fits = within.unwrap_or(&shape.starts).restrict(bits, -(done as isize))
            && shape.needs.iter().all(|(limit, needs)| {
                let amounts = needs[done..].iter().zip(&self.used[*limit]).map(|(need, used)| need + used);
                amounts.enumerate().all(|(ahead, amount)| self.rooms[*limit].restrict(bits, amount, ahead))
            });
        if fits {
            self.charge(outage, 1.0);
            self.running.push(outage);
        } else {
            self.periods.truncate(top);
        }
        fits
    }

    /// Takes away all but the first `depth` outages.
    pub fn truncate(&mut self, depth: usize) {
        while let Some(outage) = (self.running.len() > depth).then(|| self.running.pop()).flatten() {
            self.charge(outage, -1.0);
        }
        self.periods.truncate((self.running.len() + 1) * self.words);
    }

    fn charge(&mut self, outage: Running, sign: f64) {
        for (limit, needs) in &self.shapes[usize::from(outage.shape)].needs {
            self.used[*limit]
                .iter_mut()
                .zip(&needs[usize::from(outage.done)..])
                .for_each(|(used, need)| *used += sign * need);
        }
    }
}
