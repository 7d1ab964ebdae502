//! Finds the best schedule.

use std::time::Duration;

use crate::error::{Error, Result};
use crate::milp::Milp;
use crate::objective::{Objective, Scores};
use crate::problem::Goal;
use crate::system::System;

use super::clock::Clock;
use super::explain::explain;
use super::pursue::pursue_within;
use super::stages::Staged;
use super::{Found, Outcome, Settings, Status, Stop, TieBreak, orders, ties};

/// The share of the time that the first objective may take, where a second follows.
const FIRST_SHARE: f64 = 2.0 / 3.0;
/// The most of the time that is kept back for scoring the schedule.
const SCORING_SHARE: f64 = 0.25;
const LEAST_PATIENCE: Duration = Duration::from_secs(1);

/// Finds the best schedule of a system. Where outages are optional, it first declines the least priority that it can.
///
/// A system with no schedule is no error: its outcome is [`Status::Infeasible`], with an explanation.
///
/// # Errors
/// Where the system lacks the objective's data, the settings are out of range or do not go together,
/// or the method that was asked for cannot take the objective or a system of this size.
pub fn solve(system: &System, objective: Objective, settings: &Settings) -> Result<Outcome> {
    solve_within(system, objective, settings, None)
}

impl Milp {
    /// Solves the model with the rows that were added. Its own formulation and `piecewise` stand in for the settings'.
    ///
    /// # Errors
    /// Where the settings are out of range, name a method other than `auto` or `milp`, or would break
    /// ties among added rows.
    pub fn solve(&self, settings: &Settings) -> Result<Outcome> {
        if settings.then.is_some() && !self.added_rows().is_empty() {
            return Err(Error::Request("ties cannot be broken in a model with added rows".into()));
        }
        let settings = Settings {
            formulation: Some(self.formulation),
            piecewise: self.piecewise,
            // An explanation speaks of the system's rules, and the added rows may be the cause.
            explain: settings.explain && self.added_rows().is_empty(),
            ..settings.clone()
        };
        solve_within(&self.system, self.objective, &settings, Some(self))
    }
}

fn solve_within(system: &System, objective: Objective, settings: &Settings, milp: Option<&Milp>) -> Result<Outcome> {
    let (_, mut outcome) = solve_in_stages(system, objective, settings, milp)?;
    outcome.warnings.extend(ignored_wishes(system, objective, settings.then));
    Ok(outcome)
}

/// As [`solve`], and gives the system as its last search saw it, for further searches that decline no more.
pub(super) fn solve_in_stages<'a>(
    system: &'a System,
    objective: Objective,
    settings: &Settings,
    milp: Option<&Milp>,
) -> Result<(Staged<'a>, Outcome)> {
    let time_limit = settings.time_limit.map(|limit| limit - Scores::time(system).min(limit.mul_f64(SCORING_SHARE)));
    let settings = &Settings { time_limit, ..settings.clone() };
    let clock = Clock::start(settings);
    let goal = &Goal::of(system, objective, settings.piecewise)?;
    ties::validate(system, objective, settings)?;
    // Data that the objective lacks is told of before any time goes into a stage.
    if system.outages.iter().any(|outage| outage.optional) {
        objective.terms(system)?;
    }
    let staged = Staged::new(system, &[objective], clock, milp)?;
    let system = &*staged.system;
    let share = if settings.then.is_some() { FIRST_SHARE } else { 1.0 };
    let mut found = match staged.dead_end() {
        Some(found) => found,
        None => pursue_within(system, goal, &staged.settings(goal, clock.share(share))?, milp)?,
    };
    let then = settings.then.map(|second| then(system, [objective, second], &mut found, clock)).transpose()?;
    found.stop = staged.stop().filter(|_| found.stop == Stop::Converged).unwrap_or(found.stop);
    let mut warnings: Vec<_> = staged.warnings().filter(|own| !found.warnings.contains(own)).collect();
    warnings.extend(found.warnings);
    warnings.extend(found.best.iter().flat_map(|(schedule, _)| orders::warnings(system, objective, schedule)));
    let shown = |cost: f64| goal.sign() * cost + 0.0;
    let (schedule, cost) = found.best.unzip();
    let scores = schedule.as_ref().map(|schedule| Scores::new(system, schedule)).unwrap_or_default();
    let explanation =
        (found.status == Status::Infeasible && settings.explain).then(|| explain(system, &clock.share(1.0)));
    let outcome = Outcome {
        objective,
        status: found.status,
        stop: found.stop,
        schedule,
        value: scores.get(objective),
        approximate_value: settings.piecewise.and(cost).map(shown),
        bound: found.bound.map(shown),
        gap: found.gap,
        then,
        method: found.method,
        search: super::SearchRecord::of(settings, found.method),
        seconds: clock.elapsed().as_secs_f64(),
        scores,
        explanation,
        warnings,
    };
    Ok((staged, outcome))
}

fn ignored_wishes(system: &System, objective: Objective, then: Option<Objective>) -> Option<String> {
    let wishes = system.outages.iter().filter(|outage| outage.preferred_start.is_some() && !outage.fixed).count();
    let heeds_them = [objective].into_iter().chain(then).any(|own| own.includes(Objective::Deviation, system));
    (wishes > 0 && !heeds_them).then(|| {
        let starts = if wishes == 1 { "the preferred start".into() } else { format!("the {wishes} preferred starts") };
        format!("the objective {objective} takes no account of {starts}; the objective deviation does")
    })
}

/// Puts the best tie in the place of the schedule that was found.
fn then(system: &System, objectives: [Objective; 2], found: &mut Found, clock: Clock<'_>) -> Result<TieBreak> {
    let Some((schedule, _)) = &found.best else {
        return Ok(TieBreak { objective: objectives[1], status: found.status, value: None, bound: None });
    };
    let mut settings = clock.share(1.0);
    if matches!(found.stop, Stop::Gap | Stop::Converged) {
        // With no proof of the first objective, none can end this search. Whoever asked for less wants no long wait.
        let patience = clock.elapsed().max(LEAST_PATIENCE);
        settings.time_limit = Some(settings.time_limit.map_or(patience, |left| left.min(patience)));
    }
    let (best, tie) = ties::break_ties(system, objectives, schedule, found.status == Status::Optimal, &settings)?;
    let cost = objectives[0].sense().sign() * objectives[0].terms(system)?.score(system, &best);
    found.replace(best, cost);
    Ok(tie)
}
