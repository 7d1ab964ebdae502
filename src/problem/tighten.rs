//! Forbids the starts that no schedule can use, and drops the rules that cannot bind.
//!
//! Two rules of constraint propagation take turns until neither shrinks a window:
//!
//! - Bounds on links. If B starts at least 3 periods after A, and A starts in 5 or later, B starts in 8 or later.
//! - Time-tabling (Le Pape, 1994). A job of 4 periods that starts in 2 or 3 runs in 3 to 5 either way. That is its
//!   compulsory part, and a start of another job is forbidden if it does not fit beside all compulsory parts.

use std::ops::Range;

use super::{DEMAND, Job, Limit, Problem, Use};

/// Each round passes a shrunken window on to its neighbours; later rounds seldom find more.
const ROUNDS: usize = 50;
/// The starts that all rounds together may look at.
const WORK: usize = 30_000_000;

/// A proof that there is no schedule.
struct Infeasible;

impl Problem {
    /// Keeps every schedule. Returns false where it proves that there is none.
    #[must_use]
    pub fn tighten(&mut self) -> bool {
        if self.propagate().is_err() {
            return false;
        }
        let jobs = &self.jobs;
        self.links.retain(|link| link.matters(jobs));
        self.open_slack_periods();
        true
    }

    fn propagate(&mut self) -> Result<(), Infeasible> {
        let size: usize = self.jobs.iter().map(|job| job.cost.len() * job.uses.len().max(1)).sum();
        for _ in 0..(WORK / size.max(1)).clamp(1, ROUNDS) {
            let by_links = self.follow_links()?;
            let by_limits = self.fit_beside_compulsory_parts()?;
            if !by_links && !by_limits {
                break;
            }
        }
        Ok(())
    }

    /// Returns whether a window shrank.
    fn follow_links(&mut self) -> Result<bool, Infeasible> {
        let ends = |job: &Job| (job.window().start as i64, job.window().end as i64 - 1);
        let mut shrank = false;
        // Forwards and then backwards, which settles a chain of links in one round.
        for link in self.links.iter().chain(self.links.iter().rev()) {
            let (first, last) = ends(&self.jobs[link.before]);
            let follows = first + link.least..=last + link.most;
            shrank |= self.jobs[link.after].retain(|start| follows.contains(&(start as i64)));
            let (first, last) = ends(&self.jobs[link.after]);
            let precedes = first - link.most..=last - link.least;
            shrank |= self.jobs[link.before].retain(|start| precedes.contains(&(start as i64)));
            if link.allowed(&self.jobs).is_empty() {
                return Err(Infeasible);
            }
        }
        if self.jobs.iter().any(|job| job.cost.is_empty()) { Err(Infeasible) } else { Ok(shrank) }
    }

    /// Returns whether a window shrank. Every job must have a start.
    fn fit_beside_compulsory_parts(&mut self) -> Result<bool, Infeasible> {
        let mut timetable = Timetable::new(&self.limits);
        self.jobs.iter().for_each(|job| timetable.add_compulsory_part(job, 1.0));
        if timetable.free.iter().flatten().any(|&room| room < 0.0) {
            return Err(Infeasible);
        }
        let mut shrank = false;
        for job in &mut self.jobs {
            timetable.add_compulsory_part(job, -1.0);
            let (first, mut fits) = (job.first, vec![true; job.cost.len()]);
            job.uses.iter().for_each(|used| timetable.strike_misfits(job, used, &mut fits));
            shrank |= job.retain(|start| fits[start - first]);
            if job.cost.is_empty() {
                return Err(Infeasible);
            }
            timetable.add_compulsory_part(job, 1.0);
        }
        Ok(shrank)
    }

    /// Lifts each limit in the periods where all jobs together cannot reach it, and forgets the uses that meet no limit.
    fn open_slack_periods(&mut self) {
        let mut rises = vec![vec![0.0; self.horizon + 1]; self.limits.len()];
        for job in &self.jobs {
            for used in &job.uses {
                let peak = self.limits[used.limit].whole(used.need.peak());
                rises[used.limit][job.reach().start] += peak;
                rises[used.limit][job.reach().end] -= peak;
            }
        }
        for (limit, rises) in self.limits.iter_mut().zip(rises) {
            let mut most = 0.0;
            for (period, rise) in rises.iter().take(self.horizon).enumerate() {
                most += rise;
                if most <= limit.whole(limit.room[period]) {
                    limit.room[period] = f64::INFINITY;
                }
            }
        }
        let binds: Vec<_> = self.limits.iter().map(|limit| limit.room.iter().any(|room| room.is_finite())).collect();
        for job in &mut self.jobs {
            // A model of squares reads the MW out from the use of the demand rule.
            job.uses.retain(|used| used.limit == DEMAND || binds[used.limit]);
        }
    }
}

/// What the compulsory parts leave of each limit.
struct Timetable<'a> {
    limits: &'a [Limit],
    /// By limit and period, in whole numbers.
    free: Vec<Vec<f64>>,
}

impl<'a> Timetable<'a> {
    fn new(limits: &'a [Limit]) -> Self {
        let free = limits.iter().map(|limit| limit.room.iter().map(|&room| limit.whole(room)).collect()).collect();
        Self { limits, free }
    }

    /// A `sign` of −1 takes the part away again.
    fn add_compulsory_part(&mut self, job: &Job, sign: f64) {
        for Use { limit, need } in &job.uses {
            let starts = if need.depends_on_start() { job.window() } else { job.first..job.first + 1 };
            for period in job.last()..job.first + job.duration {
                let least = starts.clone().map(|start| need.at(start, period)).fold(f64::INFINITY, f64::min);
                self.free[*limit][period] -= sign * self.limits[*limit].whole(least);
            }
        }
    }

    /// Clears the entry of each start at which one use of a job does not fit.
    fn strike_misfits(&self, job: &Job, Use { limit, need }: &Use, fits: &mut [bool]) {
        let (free, limit) = (&self.free[*limit], &self.limits[*limit]);
        let (peak, mut struck_until) = (limit.whole(need.peak()), 0);
        for period in job.reach().filter(|&period| free[period] < peak) {
            let Range { start: first, end } = job.starts_covering(period);
            if need.depends_on_start() {
                for start in first..end {
                    fits[start - job.first] &= limit.whole(need.at(start, period)) <= free[period];
                }
            } else if limit.whole(need.at(first, period)) > free[period] {
                fits[first.max(struck_until) - job.first..end - job.first].fill(false);
                struck_until = end;
            }
        }
    }
}
