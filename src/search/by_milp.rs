//! Solves a problem's MILP, sharing schedules and bounds with the race.

use std::sync::Arc;

use crate::error::Result;
use crate::milp::{Encoding, Model};
use crate::problem::Problem;
use crate::solver::{End, Event, Options, Solver, Watcher};

use super::{Method, Race};

/// The model must hold the optimum: it may lack only schedules that are no better than the race's best.
pub(crate) struct MilpRun<'a> {
    pub problem: &'a Problem,
    pub model: Model,
    pub encoding: Encoding,
    pub solver: Solver,
    pub threads: usize,
    /// Whether the solver should look for schedules as well as for the bound.
    pub heuristics: bool,
}

impl MilpRun<'_> {
    /// Solves, and solves again as long as the model turns out to lack a row. Returns whether the solver finished.
    pub fn run(self, race: &Race<'_>, should_stop: &dyn Fn() -> bool) -> Result<bool> {
        let Self { problem, model, mut encoding, solver, threads, heuristics } = self;
        let (mut model, mut presolve) = (Arc::new(model), true);
        while !race.is_over() && !should_stop() {
            let best = race.best();
            if let Some((starts, _)) = &best {
                encoding.refine(Arc::make_mut(&mut model), problem, starts);
            }
            let options = Options {
                start: best.as_ref().and_then(|(starts, _)| encoding.point(&model, problem, starts)),
                deadline: race.deadline(),
                absolute_gap: 0.0,
                threads,
                seed: race.budget.seed,
                verbose: race.budget.verbose,
                presolve,
                heuristics,
            };
            let mut relay = Relay {
                race,
                should_stop,
                problem,
                model: &model,
                encoding: &encoding,
                known: race.cost(),
                found: Vec::new(),
                bound: f64::NEG_INFINITY,
                refuted: false,
            };
            let end = solver.run(&model, options, &mut relay)?;
            if end == End::Infeasible {
                relay.event(Event::Bound(f64::INFINITY));
            }
            let Relay { found, refuted, .. } = relay;
            if end == End::Failed {
                race.warn(format!("{solver} gave up, from numerical trouble or lack of memory; try another solver"));
            }
            if matches!(end, End::Stopped | End::Failed) {
                return Ok(false);
            }
            let mut again = refuted && std::mem::take(&mut presolve);
            for (starts, passed) in found {
                if passed {
                    again |= encoding.refine(Arc::make_mut(&mut model), problem, &starts);
                } else {
                    encoding.exclude(Arc::make_mut(&mut model), &starts);
                    again = true;
                }
            }
            if !again {
                return Ok(true);
            }
        }
        Ok(race.is_settled())
    }
}

struct Relay<'a> {
    race: &'a Race<'a>,
    should_stop: &'a dyn Fn() -> bool,
    problem: &'a Problem,
    model: &'a Model,
    encoding: &'a Encoding,
    /// The cost of the best schedule that the solver knows.
    known: f64,
    /// The solver's schedules, and whether each passed the checker.
    found: Vec<(Vec<usize>, bool)>,
    bound: f64,
    /// Whether a checked schedule beats one of the solver's claims.
    refuted: bool,
}

impl Watcher for Relay<'_> {
    fn event(&mut self, event: Event) {
        match event {
            Event::Point(point) => {
                if let Some(starts) = self.encoding.schedule(&point) {
                    let cost = self.race.offer(&starts);
                    self.known = self.known.min(cost.unwrap_or(f64::INFINITY));
                    self.found.push((starts, cost.is_some()));
                }
            }
            Event::Bound(bound) if bound > self.bound && !self.refuted => {
                self.bound = bound;
                self.refuted = !self.race.raise(bound, Method::Milp);
            }
            Event::Bound(_) => {}
        }
    }

    fn should_stop(&self) -> bool {
        self.race.is_over() || (self.should_stop)()
    }

    fn hint(&mut self) -> Option<Vec<f64>> {
        let (starts, cost) = (self.race.cost() < self.known).then(|| self.race.best())??;
        self.known = cost;
        self.encoding.point(self.model, self.problem, &starts)
    }
}
