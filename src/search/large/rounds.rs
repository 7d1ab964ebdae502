//! Solves outlines of a problem, adding the rules that their schedules break, until one breaks none.

use std::sync::Arc;

use crate::error::Result;
use crate::milp::{Encoding, Model};
use crate::problem::Problem;
use crate::search::Race;
use crate::search::local::State;
use crate::solver::{End, Event, Options, Solver, Watcher};

use super::outline::{Kept, stand_in};

/// An outline is given up when its bound is nearer to a broken schedule's cost than this share of what that falls short.
const SPENT: f64 = 0.5;

/// Where the rounds' results go, and what they start from.
pub(super) trait Client {
    /// The best schedule known and its cost, if that is less than `cost`.
    fn better_than(&self, cost: f64) -> Option<(Vec<usize>, f64)>;

    /// Takes a schedule that breaks no rule.
    fn schedule(&mut self, starts: &[usize], cost: f64);

    /// Takes a bound on the problem, and says whether it can be true.
    fn bound(&mut self, bound: f64) -> bool;

    fn should_stop(&self) -> bool;
}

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
    /// Returns whether the optimum was reached.
    pub fn run(&self, problem: &Problem, mut kept: Kept, client: &mut dyn Client) -> Result<bool> {
        let Some(mut state) = State::new(problem) else { return Ok(false) };
        while !client.should_stop() {
            let outline = kept.outline(problem);
            if outline.size() > self.largest || client.should_stop() {
                break;
            }
            let (model, encoding) = Encoding::pooled(&outline, self.totals)?;
            let model = Arc::new(model);
            let mut round = Round {
                client,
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
            let end = self.solver.run(&model, options, &mut round)?;
            if round.refuted || !round.grew {
                return Ok(end == End::Finished && !round.refuted);
            }
        }
        Ok(false)
    }
}

struct Round<'a, 'p> {
    client: &'a mut dyn Client,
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
                    self.client.schedule(&starts, self.state.cost);
                } else {
                    self.grew |= self.kept.add_broken(self.state);
                    self.broken = self.broken.min(self.state.cost);
                }
            }
            Event::Bound(bound) if bound > self.bound && !self.refuted => {
                self.bound = bound;
                self.refuted = !self.client.bound(bound);
            }
            Event::Bound(_) => {}
        }
    }

    fn should_stop(&self) -> bool {
        let spent = self.grew && self.broken - self.bound < SPENT * (self.known - self.broken);
        spent || self.refuted || self.client.should_stop()
    }

    fn hint(&mut self) -> Option<Vec<f64>> {
        let (starts, cost) = self.client.better_than(self.known)?;
        self.known = cost;
        self.encoding.point(self.model, &stand_in(self.outline, &starts)?)
    }
}
