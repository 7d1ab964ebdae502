//! Runs the chosen method on any goal, and says what it has shown.

use std::time::Instant;

use crate::error::Result;
use crate::milp::{Encoding, Milp, Purpose};
use crate::problem::{Goal, Judge, Problem};
use crate::schedule::{Schedule, violations};
use crate::search::{Budget, Method, MilpRun, Race, Scale, Standing, scheduler};
use crate::system::System;

use super::cause::overload;
use super::{Settings, Status, Stop};

/// The end of a search, in costs to minimise.
#[derive(Debug, Clone)]
pub(crate) struct Found {
    pub status: Status,
    pub stop: Stop,
    pub method: Method,
    /// A checked schedule and its cost by the goal.
    pub best: Option<(Schedule, f64)>,
    pub bound: Option<f64>,
    pub gap: Option<f64>,
    pub scale: Scale,
    pub warnings: Vec<String>,
}

impl Found {
    /// Takes another checked schedule, which is as good or better.
    pub(super) fn replace(&mut self, schedule: Schedule, cost: f64) {
        self.bound = self.bound.map(|bound| bound.min(cost));
        let gap = self.bound.map(|bound| if bound == cost { 0.0 } else { (cost - bound) / cost.abs() });
        self.gap = gap.filter(|gap| gap.is_finite());
        if self.bound.is_some_and(|bound| self.scale.is_proof(cost, bound)) {
            (self.status, self.stop) = (Status::Optimal, Stop::Proven);
        }
        self.best = Some((schedule, cost));
    }
}

/// Searches for the schedule of least cost by any goal.
pub(crate) fn pursue(system: &System, goal: &Goal, settings: &Settings) -> Result<Found> {
    pursue_within(system, goal, settings, None)
}

/// As [`pursue`], among the schedules that keep the rows added to a model.
pub(super) fn pursue_within(system: &System, goal: &Goal, settings: &Settings, milp: Option<&Milp>) -> Result<Found> {
    let budget = budget(goal, settings);
    settings.chosen_method()?;
    let judge = Judge::new(system, goal)?;
    let added_rows = milp.map(Milp::added_rows).unwrap_or_default();
    let checker = |starts: &[usize]| {
        let keeps_rows =
            |milp: &Milp| milp.encoding.start_point(starts).is_some_and(|x| added_rows.iter().all(|row| row.holds(&x)));
        judge.cost(&Schedule::from_indices(starts)).filter(|_| milp.is_none_or(keeps_rows))
    };
    search(system, goal, Problem::new(&judge)?, &checker, settings, budget, milp)
}

/// Runs the chosen method on a problem, whose schedules `checker` passes and gives the same costs.
pub(super) fn search(
    system: &System,
    goal: &Goal,
    mut problem: Problem,
    checker: &(dyn Fn(&[usize]) -> Option<f64> + Sync),
    settings: &Settings,
    budget: Budget,
    milp: Option<&Milp>,
) -> Result<Found> {
    let (method, added_rows) = (settings.chosen_method()?, milp.map(Milp::added_rows).unwrap_or_default());
    // A named solver gets the model as it is written, so that its results speak of that model.
    let formulated = match method {
        Method::Milp => {
            Some(Encoding::new(&problem, settings.formulation.unwrap_or_default(), goal.knots(), Purpose::Solve)?)
        }
        _ => None,
    };
    let possible = formulated.is_some() || (problem.tighten() && overload::find(&problem).is_none());
    let race = Race::new(&problem, checker, budget);
    if let Some(start) = &settings.start {
        offer_start(system, start, &race)?;
    }
    if let Some(bound) =
        if possible { settings.known_bound.map(|bound| bound * goal.sign()) } else { Some(f64::INFINITY) }
    {
        race.raise(bound, Method::Auto);
    }
    match (method, formulated) {
        _ if race.is_settled() => {}
        (_, Some((mut model, encoding))) => {
            model.rows.extend(added_rows.iter().cloned());
            model.labels.extend(milp.iter().flat_map(|milp| milp.model.labels.clone()));
            let solver = settings.solver_choice()?.of(system);
            scheduler::by_solver(MilpRun { problem: &problem, model, encoding, solver, heuristics: true }, &race)?;
        }
        _ => scheduler::run(method, &problem, &race, &settings.annealing)?,
    }
    let mut standing = race.standing();
    if system.held.is_unproven {
        standing.bound = f64::NEG_INFINITY;
    }
    Ok(found(standing, &race.budget, method))
}

pub(super) fn budget(goal: &Goal, settings: &Settings) -> Budget {
    let began = Instant::now();
    Budget {
        began,
        deadline: settings.time_limit.and_then(|limit| began.checked_add(limit)),
        gap: settings.gap,
        threads: settings.thread_count(),
        seed: settings.seed,
        verbose: settings.verbose,
        control: settings.control.clone(),
        sign: goal.sign(),
    }
}

fn offer_start(system: &System, start: &Schedule, race: &Race<'_>) -> Result<()> {
    start.belongs_to(system)?;
    if race.offer(&start.indices()).is_none() {
        let otherwise =
            if start.declined(system).next().is_some() { "it declines too much" } else { "it breaks an added row" };
        let cause = violations(system, start).first().map_or(otherwise.into(), |broken| broken.message.clone());
        race.warn(format!("the starting schedule was not used: {cause}"));
    }
    Ok(())
}

pub(super) fn found(standing: Standing, budget: &Budget, asked: Method) -> Found {
    let gap = standing.gap();
    let status = match standing.best {
        Some(_) if standing.is_optimal() => Status::Optimal,
        Some(_) => Status::Feasible,
        None if standing.bound == f64::INFINITY => Status::Infeasible,
        None => Status::Unknown,
    };
    let stop = match status {
        Status::Optimal | Status::Infeasible => Stop::Proven,
        _ if gap.is_some_and(|gap| gap <= budget.gap) => Stop::Gap,
        _ if budget.control.is_stopped() => Stop::Interrupted,
        _ if budget.deadline.is_some_and(|end| Instant::now() >= end) => Stop::TimeLimit,
        _ => Stop::Converged,
    };
    Found {
        status,
        stop,
        method: if asked == Method::Auto && stop == Stop::Proven { standing.prover } else { asked },
        best: standing.best.map(|(starts, cost)| (Schedule::from_indices(&starts), cost)),
        bound: Some(standing.bound).filter(|bound| bound.is_finite()),
        gap,
        scale: standing.scale,
        warnings: standing.warnings,
    }
}
