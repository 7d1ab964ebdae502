//! Solves outlines of a problem, adding the rules that their schedules break, until one breaks none.

use std::sync::Arc;

use crate::error::Result;
use crate::milp::{Encoding, Model};
use crate::problem::Problem;
use crate::search::local::State;
use crate::search::{Method, Race};
use crate::solver::{Event, Options, Solver, Watcher};

use super::outline::{Kept, stand_in};
use super::tuning::TUNING;

pub(super) struct Rounds<'a> {
    pub race: &'a Race<'a>,
    pub solver: Solver,
    /// Whether the model gets totals, which pay where the solver will spend its time on cuts.
    pub totals: bool,
    pub heuristics: bool,
    /// An outline with more starts than this is not solved.
    pub largest: usize,
}

impl Rounds<'_> {
    pub fn run(&self, problem: &Problem, mut kept: Kept) -> Result<()> {
        let Some(mut state) = State::new(problem) else { return Ok(()) };
        while !self.race.is_over() {
            let outline = kept.outline(problem);
            if outline.size() > self.largest || self.race.is_over() {
                break;
            }
            #[cfg(test)]
            self.race.audit("outline", |optimum| super::tests::has_stand_in(problem, &outline, optimum));
            let (model, encoding) = Encoding::pooled(&outline, self.totals)?;
            let model = Arc::new(model);
            let mut round = Round {
                race: self.race,
                outline: &outline,
                model: &model,
                encoding: &encoding,
                state: &mut state,
                kept: &mut kept,
                known: f64::INFINITY,
                broken: f64::INFINITY,
                bound: f64::NEG_INFINITY,
                grew: false,
                refuted: false,
            };
            let options = Options { start: round.hint(), heuristics: self.heuristics, ..self.race.solver_options() };
            self.solver.run(&model, options, &mut round)?;
            if round.refuted || !round.grew {
                break;
            }
        }
        Ok(())
    }
}

struct Round<'a, 'p> {
    race: &'a Race<'a>,
    outline: &'a Problem,
    model: &'a Model,
    encoding: &'a Encoding,
    state: &'a mut State<'p>,
    kept: &'a mut Kept,
    /// The cost of the best true schedule that the solver was given.
    known: f64,
    /// The least cost of a schedule that broke a dropped rule: this outline's bound cannot pass it.
    broken: f64,
    bound: f64,
    grew: bool,
    refuted: bool,
}

impl Watcher for Round<'_, '_> {
    fn event(&mut self, event: Event) {
        match event {
            Event::Point(point) => {
                let Some(starts) = self.encoding.schedule(&point) else { return };
                self.state.adopt(&starts);
                if self.state.is_feasible() {
                    if self.state.cost < self.race.target() {
                        self.race.offer(&starts);
                    }
                } else {
                    self.grew |= self.kept.add_broken(self.state);
                    self.broken = self.broken.min(self.state.cost);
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
        let spent = self.grew && self.broken - self.bound < TUNING.outline_spent * (self.known - self.broken);
        spent || self.refuted || self.race.is_over()
    }

    fn hint(&mut self) -> Option<Vec<f64>> {
        let (starts, cost) = (self.race.cost() < self.known).then(|| self.race.best())??;
        self.known = cost;
        self.encoding.point(self.model, &stand_in(self.outline, &starts)?)
    }
}
