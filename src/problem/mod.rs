//! A system and a goal as plain numbers: all that the formulations and the searches see.
//!
//! Every rule is one of three things. Windows, blackouts and what has begun are forbidden starts of a [`Job`].
//! Demand, the crew, other resources and exclusion groups are [`Limit`]s. The order of a unit's outages,
//! their spacing and precedences are [`Link`]s. Periods count from 0, and the cost is minimised.

mod goal;
mod jobs;
mod limits;
mod links;
mod part;
mod tighten;

pub(crate) use goal::{Goal, Judge, piece};
pub(crate) use jobs::Job;
pub(crate) use limits::{Limit, LimitKind, Use};
pub(crate) use links::{Link, LinkKind};

use std::sync::Arc;

use crate::error::Result;
use crate::objective::PeriodTerm;
use crate::objective::adequacy::{LossModel, Measure};
use crate::system::System;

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
    pub squares: Option<Squares>,
    pub loss: Option<Loss>,
}

/// Each period costs weight × (reserve − MW out)².
#[derive(Debug, Clone)]
pub(crate) struct Squares {
    pub weight: f64,
    /// By period, with nothing out.
    pub reserve: Vec<f64>,
}

impl Squares {
    pub fn cost(&self, period: usize, out: f64) -> f64 {
        self.weight * (self.reserve[period] - out).powi(2)
    }
}

/// Each period costs a weighted sum of its loss-of-load indices.
#[derive(Debug, Clone)]
pub(crate) struct Loss {
    pub model: Arc<LossModel>,
    pub weights: Vec<(Measure, f64)>,
}

impl Loss {
    pub fn cost(&self, period: usize, in_service: f64, tail: &crate::objective::adequacy::Tail) -> f64 {
        self.weights
            .iter()
            .map(|&(measure, weight)| weight * self.model.figure(measure, period, in_service, tail))
            .sum()
    }

    /// Taking a unit out never lowers the risk, so no schedule costs less than this.
    pub fn without_maintenance(&self) -> f64 {
        let periods = self.model.no_maintenance();
        self.weights.iter().map(|&(measure, weight)| weight * periods.iter().map(|p| p.get(measure)).sum::<f64>()).sum()
    }
}

impl Problem {
    pub fn new(judge: &Judge<'_>) -> Result<Self> {
        let system: &System = judge.system;
        system.check_search_size()?;
        let mut jobs = jobs::jobs(judge);
        let mut problem = Self {
            horizon: system.horizon(),
            limits: limits::limits(system, &mut jobs),
            links: links::links(judge),
            jobs,
            constant: judge.terms.iter().map(|(terms, factor)| factor * terms.constant).sum(),
            squares: None,
            loss: None,
        };
        for (terms, weight) in &judge.terms {
            match &terms.period {
                None => {}
                Some(PeriodTerm::SquaredReserve) => {
                    let capacity = system.capacity();
                    let reserve = system.demand.iter().map(|demand| capacity - demand).collect();
                    problem.squares.get_or_insert(Squares { weight: 0.0, reserve }).weight += weight;
                }
                Some(PeriodTerm::Loss(model, measure)) => {
                    let loss = problem.loss.get_or_insert(Loss { model: model.clone(), weights: Vec::new() });
                    loss.weights.push((*measure, *weight));
                }
            }
        }
        Ok(problem)
    }

    /// The number of starts that are allowed, over all jobs.
    pub fn size(&self) -> usize {
        self.jobs.iter().map(|job| job.starts().count()).sum()
    }

    /// A bound that needs no search: each job and link at its cheapest, and no period worse for maintenance.
    pub fn least_cost(&self) -> f64 {
        let jobs: f64 = self.jobs.iter().map(|job| job.cost.iter().copied().fold(FORBIDDEN, f64::min)).sum();
        let links: f64 = self.links.iter().filter_map(|link| link.cost.iter().copied().reduce(f64::min)).sum();
        self.constant + jobs + links + self.loss.as_ref().map_or(0.0, Loss::without_maintenance)
    }

    /// Whether every schedule's cost is the constant plus a whole number.
    pub fn has_whole_costs(&self) -> bool {
        let whole = |figure: &f64| figure.is_infinite() || figure.fract() == 0.0;
        let squares = |s: &Squares| {
            whole(&s.weight) && s.reserve.iter().all(whole) && self.jobs.iter().all(|job| whole(&job.lost))
        };
        self.loss.is_none()
            && self.squares.as_ref().is_none_or(squares)
            && self
                .jobs
                .iter()
                .flat_map(|job| &job.cost)
                .chain(self.links.iter().flat_map(|link| &link.cost))
                .all(whole)
    }

    /// The MW out in each period.
    pub fn out(&self, starts: &[usize]) -> Vec<f64> {
        let mut out = vec![0.0; self.horizon];
        for (job, &start) in self.jobs.iter().zip(starts) {
            out[start..start + job.duration].iter_mut().for_each(|mw| *mw += job.lost);
        }
        out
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
