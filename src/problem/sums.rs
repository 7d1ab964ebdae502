//! A convex period cost in terms of a problem's jobs: the sums that they add to, and the cuts on those.

use std::ops::Range;

use crate::objective::period::{Convex, Cut, Series};

use super::Problem;
use super::periods::Term;

/// The most sums over all periods. A cost with more is bounded by its least value alone.
const MAX_SUMS: usize = 20_000_000;

/// The figure of each sum in each period, period after period. It counts the problem's jobs, and no outage that stays.
pub(crate) type Point = Vec<f64>;

pub(crate) struct Sums<'a> {
    problem: &'a Problem,
    pub term: &'a Term,
    pub convex: &'a dyn Convex,
    /// The sums of one period.
    pub count: usize,
    /// By job.
    pub adds: Vec<Vec<(usize, Series)>>,
    /// What the outages that stay add.
    pub staying: Point,
}

impl<'a> Sums<'a> {
    /// `None` where the term has no cuts.
    pub fn new(problem: &'a Problem, term: &'a Term) -> Option<Self> {
        let convex = term.cost.convex().filter(|convex| convex.sums() * problem.horizon <= MAX_SUMS)?;
        let adds = problem.jobs.iter().map(|job| convex.adds(job.outage)).collect();
        let (count, mut staying) = (convex.sums(), vec![0.0; convex.sums() * problem.horizon]);
        for (outage, span) in &problem.periods.staying {
            add(&mut staying, count, &convex.adds(*outage), span.clone(), 1.0);
        }
        Some(Self { problem, term, convex, count, adds, staying })
    }

    /// Where a period's sums lie in a point.
    pub fn of_period(&self, period: usize) -> Range<usize> {
        period * self.count..(period + 1) * self.count
    }

    fn point(&self, spans: impl Iterator<Item = (usize, Range<usize>, f64)>) -> Point {
        let mut point = vec![0.0; self.staying.len()];
        spans.for_each(|(job, span, share)| add(&mut point, self.count, &self.adds[job], span, share));
        point
    }

    /// The sums of a schedule.
    pub fn at(&self, starts: &[usize]) -> Point {
        self.point(starts.iter().enumerate().map(|(j, &start)| (j, start..start + self.problem.jobs[j].duration, 1.0)))
    }

    /// The sums if each job ran in every period that it can reach.
    pub fn most(&self) -> Point {
        self.point(self.problem.jobs.iter().enumerate().map(|(j, job)| (j, job.reach(), 1.0)))
    }

    /// The sums if each job were spread evenly over the periods that it can reach.
    pub fn even(&self) -> Point {
        let jobs = self.problem.jobs.iter().enumerate();
        self.point(jobs.map(|(j, job)| (j, job.reach(), job.duration as f64 / job.reach().len() as f64)))
    }

    /// A cut for each part of a period's cost, at that period's sums.
    pub fn cuts(&self, period: usize, sums: &[f64]) -> Vec<Cut> {
        match self.term.history.get(period) {
            Some(&constant) => vec![Cut { constant, slopes: Vec::new() }],
            None => self.weighted(period, self.convex.cuts(period, &self.with_staying(period, sums))),
        }
    }

    /// The same at the sums of a schedule, where they add up to its cost if the MILP is exact.
    pub fn exact_cuts(&self, period: usize, sums: &[f64]) -> Vec<Cut> {
        match period < self.term.history.len() {
            true => self.cuts(period, sums),
            false => self.weighted(period, self.convex.exact_cuts(period, &self.with_staying(period, sums))),
        }
    }

    /// Every cut of each part, where the cost can list them.
    pub fn all_cuts(&self, period: usize, most: &[f64], limit: usize) -> Option<Vec<Vec<Cut>>> {
        if period < self.term.history.len() {
            return Some(vec![self.cuts(period, most)]);
        }
        let parts = self.convex.all_cuts(period, &self.with_staying(period, most), limit)?;
        Some(parts.into_iter().map(|cuts| self.weighted(period, cuts)).collect())
    }

    fn with_staying(&self, period: usize, sums: &[f64]) -> Vec<f64> {
        sums.iter().zip(&self.staying[self.of_period(period)]).map(|(own, staying)| own + staying).collect()
    }

    /// The same cuts, times the term's weight, on the sums of the jobs alone.
    fn weighted(&self, period: usize, mut cuts: Vec<Cut>) -> Vec<Cut> {
        for cut in &mut cuts {
            cut.constant = self.term.weight * cut.at(&self.staying[self.of_period(period)]);
            cut.slopes.iter_mut().for_each(|(_, slope)| *slope *= self.term.weight);
        }
        cuts
    }
}

fn add(point: &mut [f64], count: usize, adds: &[(usize, Series)], span: Range<usize>, share: f64) {
    for (sum, series) in adds {
        let inside = span.start..span.end.min(point.len() / count);
        inside.for_each(|period| point[period * count + sum] += share * series.at(period));
    }
}
