//! One goal, put into numbers once and then searched many times, each time with other starts barred or charged.

use crate::error::Result;
use crate::problem::{DECLINED, FORBIDDEN, Goal, Judge, Problem};
use crate::schedule::Schedule;
use crate::search::{Budget, Method, PricedGraph, Race};
use crate::system::System;

use super::pursue::{budget, found, search};
use super::{Found, Settings};

/// What an outage's start, by index or [`DECLINED`], costs on top of the goal. [`FORBIDDEN`] bars it.
pub(super) type Surcharge<'a> = &'a (dyn Fn(usize, usize) -> f64 + Sync);

/// Is told of each checked schedule that a search comes across, with its cost by the goal alone.
pub(super) type Witness<'a> = &'a (dyn Fn(&[usize], f64) + Sync);

pub(super) struct Variants<'a> {
    goal: &'a Goal,
    judge: Judge<'a>,
    pub problem: Problem,
}

impl<'a> Variants<'a> {
    pub fn new(system: &'a System, goal: &'a Goal) -> Result<Self> {
        let judge = Judge::new(system, goal)?;
        Ok(Self { goal, problem: Problem::new(&judge)?, judge })
    }

    /// The checker's cost of a schedule, or `None` if it breaks a rule.
    pub fn cost(&self, starts: &[usize]) -> Option<f64> {
        self.judge.cost(&Schedule::from_indices(starts))
    }

    /// Searches by the goal plus the surcharges. The settings' starting schedule must use no barred start.
    pub fn search(&self, surcharge: Surcharge<'_>, witness: Witness<'_>, settings: &Settings) -> Result<Found> {
        let budget = budget(self.goal, settings);
        let mut problem = self.problem.clone();
        for job in &mut problem.jobs {
            let outage = job.outage;
            job.window().zip(&mut job.cost).for_each(|(start, cost)| *cost += surcharge(outage, start));
            job.retain(|_| true);
            job.decline.iter_mut().for_each(|decline| decline.cost += surcharge(outage, DECLINED));
            job.decline.take_if(|decline| decline.cost == FORBIDDEN);
        }
        let checker = |starts: &[usize]| self.charged(starts, surcharge, witness);
        search(self.judge.system, self.goal, problem, &checker, settings, budget, None)
    }

    /// The graph for [`search_forced`](Self::search_forced), where the settings allow one and it is small enough.
    pub fn priced_graph(&self, plan: &[usize], settings: &Settings) -> Result<Option<PricedGraph>> {
        let (mut problem, checker) = (self.problem.clone(), |starts: &[usize]| self.cost(starts));
        if !matches!(settings.chosen_method()?, Method::Auto | Method::Graph) || !problem.tighten() {
            return Ok(None);
        }
        let budget = Budget { gap: 0.0, ..budget(self.goal, settings) };
        Ok(PricedGraph::new(&problem, &Race::new(&problem, &checker, budget), plan))
    }

    /// Searches that graph with one outage's start forced.
    pub fn search_forced(
        &self,
        graph: &PricedGraph,
        (outage, start): (usize, usize),
        witness: Witness<'_>,
        settings: &Settings,
    ) -> Found {
        let checker = |starts: &[usize]| self.charged(starts, &forcing(outage, start), witness);
        let race = Race::new(&self.problem, &checker, budget(self.goal, settings));
        settings.start.iter().for_each(|known| _ = race.offer(&known.indices()));
        settings.known_bound.iter().for_each(|bound| _ = race.raise(bound * self.goal.sign(), Method::Auto));
        graph.search(outage, start, &race);
        found(race.standing(), &race.budget, Method::Graph)
    }

    /// A schedule's cost with the surcharges; `None` if it breaks a rule or uses a barred start.
    pub fn charged(&self, starts: &[usize], surcharge: Surcharge<'_>, witness: Witness<'_>) -> Option<f64> {
        let cost = self.cost(starts)?;
        witness(starts, cost);
        let extra: f64 = starts.iter().enumerate().map(|(outage, &start)| surcharge(outage, start)).sum();
        (extra < FORBIDDEN).then_some(cost + extra)
    }
}

/// The surcharge of a start that is allowed or barred.
pub(super) fn only_if(allowed: bool) -> f64 {
    if allowed { 0.0 } else { FORBIDDEN }
}

/// The surcharge that leaves an outage just this start.
pub(super) fn forcing(outage: usize, start: usize) -> impl Fn(usize, usize) -> f64 + Sync {
    move |other, at| only_if(other != outage || at == start)
}
