//! Forbids the starts that no schedule can use, and drops the rules that cannot bind.

use super::{DEMAND, Job, Problem};

/// Each round passes a shrunken window on to its neighbours; later rounds seldom find more.
const ROUNDS: usize = 50;
/// The starts that all rounds together may look at.
const WORK: usize = 30_000_000;

impl Problem {
    /// Keeps every schedule. Returns false where it proves that there is none.
    #[must_use]
    pub fn tighten(&mut self) -> bool {
        let size: usize = self.jobs.iter().map(|job| job.cost.len() * job.uses.len().max(1)).sum();
        for _ in 0..(WORK / size.max(1)).clamp(1, ROUNDS) {
            match (self.follow_links(), self.fit_around_certain_use()) {
                (Some(false), Some(false)) => break,
                (None, _) | (_, None) => return false,
                _ => {}
            }
        }
        let jobs = &self.jobs;
        self.links.retain(|link| link.matters(jobs));
        self.open_slack_periods();
        true
    }

    /// Whether a window shrank; `None` once one is empty.
    fn follow_links(&mut self) -> Option<bool> {
        let mut shrank = false;
        for link in self.links.iter().chain(self.links.iter().rev()) {
            let window = |job: &Job| (job.window().start as i64, job.window().end as i64 - 1);
            let (first, last) = window(&self.jobs[link.before]);
            shrank |=
                self.jobs[link.after].retain(|start| (first + link.least..=last + link.most).contains(&(start as i64)));
            let (first, last) = window(&self.jobs[link.after]);
            shrank |= self.jobs[link.before]
                .retain(|start| (first - link.most..=last - link.least).contains(&(start as i64)));
            if link.allowed(&self.jobs).is_empty() {
                return None;
            }
        }
        self.jobs.iter().all(|job| !job.cost.is_empty()).then_some(shrank)
    }

    /// A job with a short window uses some periods wherever it starts. Forbids the starts that do not fit beside that.
    fn fit_around_certain_use(&mut self) -> Option<bool> {
        if self.jobs.iter().any(|job| job.cost.is_empty()) {
            return None;
        }
        let mut free: Vec<Vec<f64>> =
            self.limits.iter().map(|limit| limit.room.iter().map(|&room| limit.whole(room)).collect()).collect();
        let limits = &self.limits;
        let add_certain = |free: &mut [Vec<f64>], job: &Job, sign: f64| {
            for used in &job.uses {
                let flat = used.flat();
                for (p, free) in free[used.limit].iter_mut().enumerate().take(job.first + job.duration).skip(job.last())
                {
                    let least =
                        || used.profile[p - job.last()..=p - job.first].iter().copied().fold(f64::INFINITY, f64::min);
                    *free += sign * limits[used.limit].whole(flat.unwrap_or_else(least));
                }
            }
        };
        self.jobs.iter().for_each(|job| add_certain(&mut free, job, -1.0));
        if free.iter().flatten().any(|&room| room < 0.0) {
            return None;
        }
        let (mut shrank, mut fits) = (false, Vec::new());
        for job in &mut self.jobs {
            add_certain(&mut free, job, 1.0);
            fits.clear();
            fits.resize(job.cost.len(), true);
            for used in &job.uses {
                let limit = &limits[used.limit];
                let peak = limit.whole(used.profile.iter().copied().fold(0.0, f64::max));
                let (flat, mut done) = (used.flat().is_some(), job.first);
                for p in job.reach().filter(|&p| free[used.limit][p] < peak) {
                    let covering = (p + 1).saturating_sub(job.duration).max(if flat { done } else { job.first })
                        ..p.min(job.last()) + 1;
                    done = covering.end;
                    for start in covering {
                        fits[start - job.first] &= limit.whole(used.profile[p - start]) <= free[used.limit][p];
                    }
                }
            }
            let first = job.first;
            shrank |= job.retain(|start| fits[start - first]);
            if job.cost.is_empty() {
                return None;
            }
            add_certain(&mut free, job, -1.0);
        }
        Some(shrank)
    }

    /// Lifts each limit in the periods where all jobs together cannot reach it, and forgets the uses that meet no limit.
    fn open_slack_periods(&mut self) {
        let mut change = vec![vec![0.0; self.horizon + 1]; self.limits.len()];
        for job in &self.jobs {
            for used in &job.uses {
                let peak = self.limits[used.limit].whole(used.profile.iter().copied().fold(0.0, f64::max));
                change[used.limit][job.reach().start] += peak;
                change[used.limit][job.reach().end] -= peak;
            }
        }
        for (limit, change) in self.limits.iter_mut().zip(change) {
            let mut most = 0.0;
            for (p, change) in change.iter().take(self.horizon).enumerate() {
                most += change;
                if most <= limit.whole(limit.room[p]) {
                    limit.room[p] = f64::INFINITY;
                }
            }
        }
        let binds: Vec<_> = self.limits.iter().map(|limit| limit.room.iter().any(|room| room.is_finite())).collect();
        for job in &mut self.jobs {
            job.uses.retain(|used| used.limit == DEMAND || binds[used.limit]);
        }
    }
}
