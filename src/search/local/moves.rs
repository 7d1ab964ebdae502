//! One move: a job shifts or jumps, and the jobs that it runs into give way.

use crate::problem::{DECLINED, Rows};

use super::rows::Clash;
use super::tuning::TUNING;
use super::{Change, Rng, State};

impl State<'_> {
    /// Tries a move of `job` that may add `tolerance` to cost and penalty. Only jobs of `movable` give way, and linked ones.
    /// Returns whether it was made; it is not yet committed.
    pub(in crate::search) fn try_move(
        &mut self,
        mut job: usize,
        movable: &[usize],
        mut tolerance: f64,
        rng: &mut Rng,
    ) -> bool {
        let mut to = self.propose(job, rng);
        if to == self.starts[job] || !self.allows(job, to) {
            return false;
        }
        let mut change = self.delta(job, to);
        let mut depth = 0;
        loop {
            if change.total() <= tolerance {
                self.apply(job, to, change);
                return true;
            }
            // Where the job's own cost is to blame, no other job can make up for it.
            if (change.penalty <= 0.0 && self.is_separate(job)) || !rng.chance(TUNING.go_on[depth]) {
                break;
            }
            let from = self.starts[job];
            self.apply(job, to, change);
            tolerance -= change.total();
            depth += 1;
            match self.follow_link(job).or_else(|| self.give_way(job, from, movable, rng)) {
                Some(next) => (job, to, change) = next,
                None => break,
            }
        }
        self.undo();
        false
    }

    fn propose(&self, job: usize, rng: &mut Rng) -> usize {
        if self.problem.jobs[job].decline.is_some() && rng.chance(TUNING.decline) {
            return DECLINED;
        }
        if self.starts[job] == DECLINED || rng.chance(TUNING.jump) {
            return rng.pick(&self.choices[job]) as usize;
        }
        let reach = 1 << rng.below(4);
        let distance = 1 + rng.below(reach);
        if rng.chance(0.5) { self.starts[job] + distance } else { self.starts[job].wrapping_sub(distance) }
    }

    /// The least move of another job that mends a link which `job` breaks.
    fn follow_link(&self, job: usize) -> Option<(usize, usize, Change)> {
        self.links[job].iter().find_map(|&l| {
            let link = &self.problem.links[l];
            let lag = link.lag(&self.starts);
            let short = (lag.max(link.least).min(link.most) - lag) as isize;
            let (other, by) = if link.before == job { (link.after, short) } else { (link.before, -short) };
            let to = if self.starts[job] == DECLINED { DECLINED } else { self.starts[other].wrapping_add_signed(by) };
            let is_broken = !link.allows(self.starts[link.before], self.starts[link.after]);
            (is_broken && !self.has_moved(other) && self.allows(other, to)).then(|| (other, to, self.delta(other, to)))
        })
    }

    /// The best of a few moves of a job that `job` ran into: into the place that it left, just out of its way, or out of the plan.
    fn give_way(&self, job: usize, left: usize, movable: &[usize], rng: &mut Rng) -> Option<(usize, usize, Change)> {
        let (start, length) = (self.starts[job], self.problem.jobs[job].duration);
        let clash = self.rows.clash(job, start, rng.below(self.problem.jobs[job].uses.len()));
        let (first, last) = clash.map_or((start, start + length - 1), |clash| (clash.first, clash.last));
        let row = first + rng.below(last + 1 - first);
        let (other, span) = self.running(row, clash.map(|clash| clash.limit), movable, rng)?;
        let (first, last) = clash.map_or((first, last), |clash| self.periods_of(clash));
        let (at, duration) = (self.starts[other], self.problem.jobs[other].duration);
        let (own, separate) = (&self.problem.jobs[other], self.is_separate(other));
        let places = [
            left,
            (left + length).wrapping_sub(duration),
            last + 1,
            first.wrapping_sub(span),
            rng.pick(&self.choices[other]) as usize,
            DECLINED,
        ];
        let mut best: Option<(usize, usize, Change)> = None;
        for (i, &to) in places.iter().enumerate() {
            if to != at && self.allows(other, to) && !places[..i].contains(&to) {
                // A move can at most take all the penalty away.
                let floor = own.cost_at(to) - own.cost_at(at) - self.penalty;
                if separate && best.is_some_and(|(.., least)| floor >= least.total()) {
                    continue;
                }
                let change = self.delta(other, to);
                if best.is_none_or(|(.., least)| change.total() < least.total()) {
                    best = Some((other, to, change));
                }
            }
        }
        best
    }

    /// A job that takes part in a clash.
    pub(super) fn culprit(&self, clash: Clash, movable: &[usize], rng: &mut Rng) -> Option<usize> {
        self.running(clash.first, Some(clash.limit), movable, rng).map(|(job, _)| job)
    }

    /// The first and last periods of a clash's rows.
    fn periods_of(&self, Clash { limit, first, last }: Clash) -> (usize, usize) {
        let Rows::Grouped(rows) = &self.problem.limits[limit].rows else { return (first, last) };
        let is_own = |row: &Option<usize>| *row == Some(first);
        (rows.iter().position(is_own).unwrap_or(0), rows.iter().rposition(is_own).unwrap_or(0))
    }

    /// A random job that has not just moved and takes from a limit's row, with the span of that use. With no limit, the
    /// row is a period in which it runs.
    fn running(&self, row: usize, limit: Option<usize>, movable: &[usize], rng: &mut Rng) -> Option<(usize, usize)> {
        (0..TUNING.draws).map(|_| rng.pick(movable)).find_map(|job| {
            let (start, duration) = (self.starts[job], self.problem.jobs[job].duration);
            let span = match limit {
                Some(limit) => self.rows.span_over(job, start, limit, row)?,
                None => (row.wrapping_sub(start) < duration).then_some(duration)?,
            };
            (!self.has_moved(job)).then_some((job, span))
        })
    }
}
