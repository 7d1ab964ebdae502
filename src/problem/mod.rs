//! A system and a goal as plain numbers: all that the formulations and the searches see.
//!
//! Every rule is one of three things. Windows, start days, blackouts and what has begun are forbidden starts of a
//! [`Job`]. Demand, the crew, other resources, exclusion groups, caps and "one outage of a unit at a time" are
//! [`Limit`]s. The order of a unit's outages, their spacing, precedences and groups that go together are [`Link`]s.
//! Periods count from 0. To be declined is one more start, [`DECLINED`].
//!
//! The cost is minimised. It lies on starts, on the lags of links, and on [periods](PeriodCosts).

mod bars;
mod goal;
mod jobs;
mod limits;
mod links;
mod need;
mod part;
mod periods;
mod sums;
mod tighten;

pub(crate) use bars::Bar;
pub(crate) use goal::{Goal, Judge, piece};
pub(crate) use jobs::{Decline, Job, window};
pub(crate) use limits::{Limit, LimitKind, Rows};
pub(crate) use links::{Link, LinkKind};
pub(crate) use need::{Need, Use};
pub(crate) use periods::PeriodCosts;
#[cfg(test)]
pub(crate) use periods::Term;
pub(crate) use sums::{Point, Sums};

use crate::error::Result;
pub(crate) use crate::schedule::DECLINED;

/// The cost of what is not allowed.
pub(crate) const FORBIDDEN: f64 = f64::INFINITY;
/// The position of the demand rule among the limits.
pub(crate) const DEMAND: usize = 0;

#[derive(Debug, Clone)]
pub(crate) struct Problem {
    pub horizon: usize,
    /// One for each outage.
    pub jobs: Vec<Job>,
    pub limits: Vec<Limit>,
    pub links: Vec<Link>,
    pub constant: f64,
    pub periods: PeriodCosts,
}

impl Problem {
    pub fn new(judge: &Judge<'_>) -> Result<Self> {
        let mut problem = Self::itemised(judge)?.tolerating(judge.system);
        problem.links.dedup_by(|spacing, order| {
            order.least = if spacing.kind == LinkKind::Spacing { spacing.least } else { return false };
            order.cost = std::mem::take(&mut spacing.cost);
            true
        });
        for job in &mut problem.jobs {
            for bar in Bar::of(judge.system, job.outage) {
                job.retain(bar.allows(judge.system, job.outage));
            }
        }
        Ok(problem)
    }

    /// The problem with its rules apart, so that each can be dropped alone: no [`Bar`] is applied yet, no breach is
    /// tolerated, and a link of
    /// spacing follows that of its order.
    pub fn itemised(judge: &Judge<'_>) -> Result<Self> {
        judge.system.check_search_size()?;
        let mut jobs = jobs::jobs(judge);
        Ok(Self {
            horizon: judge.system.horizon(),
            limits: limits::limits(judge.system, &mut jobs),
            links: links::links(judge),
            periods: PeriodCosts::new(judge, &mut jobs),
            jobs,
            constant: judge.terms.iter().map(|(terms, factor)| factor * terms.constant).sum(),
        })
    }

    /// Whether every job runs, ends inside the horizon, and takes from its limits in just the periods in which it runs,
    /// each of which has a row of its own. The searches that go period by period rest on this.
    pub fn is_plain(&self) -> bool {
        let is_plain = |job: &Job| {
            job.decline.is_none()
                && job.reach().end <= self.horizon
                && job.uses.iter().all(|used| used.span == job.duration)
        };
        self.jobs.iter().all(is_plain) && self.limits.iter().all(|limit| limit.rows == Rows::Periods)
    }

    /// What a job takes if it starts there, or is [`DECLINED`]: each limit and row once, with an amount above 0.
    pub fn footprint(&self, job: usize, start: usize) -> impl Iterator<Item = (usize, usize, f64)> {
        let job = &self.jobs[job];
        let running = job.uses.iter().flat_map(move |used| {
            self.limits[used.limit].taken(used, start).map(|(row, amount)| (used.limit, row, amount))
        });
        let declined = job.decline.iter().filter(move |_| start == DECLINED).flat_map(|decline| &decline.uses);
        running.chain(declined.map(|&(limit, amount)| (limit, 0, amount)))
    }

    /// Whether these starts keep every rule.
    pub fn admits(&self, starts: &[usize]) -> bool {
        let mut loads: Vec<_> = self.limits.iter().map(|limit| vec![0.0; limit.room.len()]).collect();
        let mut fits = |(l, row, amount): (usize, usize, f64)| {
            loads[l][row] += self.limits[l].whole(amount);
            loads[l][row] <= self.limits[l].whole(self.limits[l].room[row])
        };
        let mut jobs = self.jobs.iter().zip(starts).enumerate();
        jobs.all(|(j, (job, &start))| job.cost_at(start) < FORBIDDEN && self.footprint(j, start).all(&mut fits))
            && self.links.iter().all(|link| link.allows(starts[link.before], starts[link.after]))
            && self.limits.iter().flat_map(|limit| &limit.room).all(|&room| room >= 0.0)
    }

    /// The number of starts that are allowed, over all jobs.
    pub fn size(&self) -> usize {
        self.jobs.iter().map(|job| job.starts().count()).sum()
    }

    /// A bound that needs no search: each job, link and period at its cheapest.
    pub fn least_cost(&self) -> f64 {
        let jobs: f64 =
            self.jobs.iter().map(|job| job.cost.iter().copied().fold(job.cost_at(DECLINED), f64::min)).sum();
        let links: f64 = self.links.iter().filter_map(|link| link.cost.iter().copied().reduce(f64::min)).sum();
        self.constant + jobs + links + self.periods.least()
    }

    /// Whether every schedule's cost is the constant plus a whole number.
    pub fn has_whole_costs(&self) -> bool {
        let whole = |figure: &f64| figure.is_infinite() || figure.fract() == 0.0;
        let starts = self.jobs.iter().flat_map(|job| job.cost.iter().chain(job.decline.as_ref().map(|own| &own.cost)));
        self.periods.are_whole() && starts.chain(self.links.iter().flat_map(|link| &link.cost)).all(whole)
    }

    /// For each job, the positions of the links that it is part of.
    pub fn links_by_job(&self) -> Vec<Vec<usize>> {
        let mut by_job = vec![Vec::new(); self.jobs.len()];
        for (l, link) in self.links.iter().enumerate() {
            by_job[link.before].push(l);
            by_job[link.after].push(l);
        }
        by_job
    }
}
