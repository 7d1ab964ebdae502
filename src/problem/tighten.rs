//! Forbids the starts that no schedule can use, and drops the rules that cannot bind.
//!
//! Two rules of constraint propagation take turns until neither shrinks a window:
//!
//! - Bounds on links. If B starts at least 3 periods after A, and A starts in 5 or later, B starts in 8 or later.
//! - Time-tabling (Le Pape, 1994). A job of 4 periods that starts in 2 or 3 runs in 3 to 5 either way. That is its
//!   compulsory part, and a start of another job is forbidden if it does not fit beside all compulsory parts.

use std::ops::{Range, RangeInclusive};

use super::{DEMAND, Decline, Job, Limit, LimitKind, Problem, Rows, Use};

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

    /// Returns whether a window shrank, or a job must now run.
    fn follow_links(&mut self) -> Result<bool, Infeasible> {
        let (jobs, mut shrank) = (&mut self.jobs, false);
        // Forwards and then backwards, which settles a chain of links in one round.
        for link in self.links.iter().chain(self.links.iter().rev()) {
            shrank |= follow(jobs, link.before, link.after, link.least..=link.most);
            if link.is_mutual() || jobs[link.after].decline.is_none() {
                shrank |= follow(jobs, link.after, link.before, -link.most..=-link.least);
            }
        }
        if jobs.iter().any(is_stranded) { Err(Infeasible) } else { Ok(shrank) }
    }

    /// Returns whether a window shrank.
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
            shrank |= job.decline.take_if(|decline| !timetable.has_room_for(decline)).is_some();
            if is_stranded(job) {
                return Err(Infeasible);
            }
            timetable.add_compulsory_part(job, 1.0);
        }
        Ok(shrank)
    }

    /// Lifts each limit in the rows where all jobs together cannot reach it, and forgets the uses that meet no limit.
    fn open_slack_periods(&mut self) {
        let mut rises: Vec<_> = self.limits.iter().map(|limit| vec![0.0; limit.room.len() + 1]).collect();
        for job in &self.jobs {
            let mut add = |limit: usize, rows: Range<usize>, most: f64| {
                rises[limit][rows.start] += self.limits[limit].whole(most);
                rises[limit][rows.end] -= self.limits[limit].whole(most);
            };
            job.decline.iter().flat_map(|decline| &decline.uses).for_each(|&(limit, amount)| add(limit, 0..1, amount));
            for used in job.uses.iter().filter(|_| !job.cost.is_empty()) {
                let (limit, periods) =
                    (&self.limits[used.limit], job.first..(job.last() + used.span).min(self.horizon));
                match limit.rows {
                    // Two outages of a unit may fit on either side of each other, and so never meet.
                    Rows::Periods if matches!(limit.kind, LimitKind::Unit(_)) => {
                        let mut covered = 0;
                        for (start, _) in job.starts() {
                            let end = (start + used.span).min(self.horizon);
                            add(used.limit, start.max(covered)..end, used.need.peak());
                            covered = end;
                        }
                    }
                    Rows::Periods => add(used.limit, periods, used.need.peak()),
                    Rows::Grouped(_) => {
                        let rows: Vec<_> = periods.filter_map(|period| limit.row(period)).collect();
                        for same in rows.chunk_by(|a, b| a == b) {
                            add(used.limit, same[0]..same[0] + 1, used.need.peak() * same.len().min(used.span) as f64);
                        }
                    }
                }
            }
        }
        for (limit, rises) in self.limits.iter_mut().zip(rises) {
            let mut most = 0.0;
            for (row, rise) in rises.iter().take(limit.room.len()).enumerate() {
                most += rise;
                if most <= limit.whole(limit.room[row]) {
                    limit.room[row] = f64::INFINITY;
                }
            }
        }
        let binds: Vec<_> = self.limits.iter().map(|limit| limit.room.iter().any(|room| room.is_finite())).collect();
        for job in &mut self.jobs {
            // A model of squares reads the MW out from the use of the demand rule.
            job.uses.retain(|used| used.limit == DEMAND || binds[used.limit]);
            job.decline.iter_mut().for_each(|decline| decline.uses.retain(|&(limit, _)| binds[limit]));
        }
        for (limit, _) in self.limits.iter_mut().zip(binds).filter(|(_, binds)| !binds) {
            (limit.rows, limit.room) = (Rows::Periods, vec![f64::INFINITY; self.horizon]);
        }
    }
}

fn is_stranded(job: &Job) -> bool {
    job.cost.is_empty() && job.decline.is_none()
}

/// Job `then` runs only if job `first` does, and starts one of these lags after it. Returns whether either changed.
fn follow(jobs: &mut [Job], first: usize, then: usize, lags: RangeInclusive<i64>) -> bool {
    let must_run = jobs[then].decline.is_none() && jobs[first].decline.take().is_some();
    let window = jobs[first].window();
    let follows = window.start as i64 + lags.start()..window.end as i64 + lags.end();
    let is_open = !window.is_empty() && !lags.is_empty();
    jobs[then].retain(|start| is_open && follows.contains(&(start as i64))) || must_run
}

/// What the compulsory parts leave of each limit.
struct Timetable<'a> {
    limits: &'a [Limit],
    /// By limit and row, in whole numbers.
    free: Vec<Vec<f64>>,
}

impl<'a> Timetable<'a> {
    fn new(limits: &'a [Limit]) -> Self {
        let free = limits.iter().map(|limit| limit.room.iter().map(|&room| limit.whole(room)).collect()).collect();
        Self { limits, free }
    }

    /// A `sign` of −1 takes the part away again. A job that may be declined has none.
    fn add_compulsory_part(&mut self, job: &Job, sign: f64) {
        for Use { limit, need, span } in job.uses.iter().filter(|_| job.decline.is_none()) {
            let (free, limit) = (&mut self.free[*limit], &self.limits[*limit]);
            let starts = if need.depends_on_start() { job.window() } else { job.first..job.first + 1 };
            for (period, row) in (job.last()..job.first + span).filter_map(|period| Some((period, limit.row(period)?)))
            {
                let least = starts.clone().map(|start| need.at(start, period)).fold(f64::INFINITY, f64::min);
                free[row] -= sign * limit.whole(least);
            }
        }
    }

    fn has_room_for(&self, decline: &Decline) -> bool {
        decline.uses.iter().all(|&(limit, amount)| self.limits[limit].whole(amount) <= self.free[limit][0])
    }

    /// Clears the entry of each start at which one use of a job does not fit.
    fn strike_misfits(&self, job: &Job, used: &Use, fits: &mut [bool]) {
        let (free, limit, need) = (&self.free[used.limit], &self.limits[used.limit], &used.need);
        if limit.rows != Rows::Periods || job.cost.is_empty() {
            for (start, fits) in job.window().zip(fits) {
                *fits &= limit.taken(used, start).all(|(row, amount)| limit.whole(amount) <= free[row]);
            }
            return;
        }
        let (peak, mut struck_until) = (limit.whole(need.peak()), 0);
        for period in (job.first..(job.last() + used.span).min(free.len())).filter(|&period| free[period] < peak) {
            let Range { start: first, end } = job.starts_within(used.span, period);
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
