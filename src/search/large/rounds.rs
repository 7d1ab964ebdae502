//! Solves outlines of a problem, adding the rules that their schedules break, until one breaks none.

use std::sync::Arc;
use std::time::Instant;

use crate::error::Result;
use crate::milp::{Encoding, Formulation, Model, Purpose};
use crate::problem::Problem;
use crate::search::Race;
use crate::search::local::State;
use crate::solver::{End, Event, Options, Solver, Watcher};

use super::outline::{Kept, stand_in};

/// What becomes of an outline's results.
pub(super) struct Rounds<'a> {
    pub race: &'a Race<'a>,
    pub should_stop: &'a dyn Fn() -> bool,
    /// Takes each bound on the problem, and says whether it can be true.
    pub on_bound: &'a dyn Fn(f64) -> bool,
    /// Takes each schedule of an outline, which may break the problem's other rules.
    pub on_schedule: &'a dyn Fn(&State<'_>),
    pub deadline: Option<Instant>,
    /// An outline with more starts than this is not solved.
    pub largest: usize,
}

impl Rounds<'_> {
    /// `incumbent` gives the best schedule known, and its cost. Returns whether the optimum was reached.
    pub fn run(
        &self,
        problem: &Problem,
        mut kept: Kept,
        incumbent: &dyn Fn() -> Option<(Vec<usize>, f64)>,
    ) -> Result<bool> {
        let Some(mut state) = State::new(problem) else { return Ok(false) };
        while !(self.should_stop)() {
            let outline = kept.outline(problem);
            if outline.size() > self.largest {
                break;
            }
            let (mut model, encoding) = Encoding::new(&outline, Formulation::Compact, None, Purpose::Solve)?;
            encoding.add_totals(&mut model);
            let model = Arc::new(model);
            let mut round = Round {
                rounds: self,
                outline: &outline,
                model: &model,
                encoding: &encoding,
                incumbent,
                state: &mut state,
                kept: &mut kept,
                known: f64::INFINITY,
                broken: f64::INFINITY,
                bound: f64::NEG_INFINITY,
                grew: false,
                refuted: false,
            };
            let options = Options {
                start: round.hint(),
                deadline: self.deadline,
                absolute_gap: 0.0,
                threads: 1,
                seed: self.race.budget.seed,
                verbose: false,
                presolve: true,
                heuristics: false,
            };
            let end = Solver::best().run(&model, options, &mut round)?;
            if round.refuted || !round.grew {
                return Ok(end == End::Finished && !round.refuted);
            }
        }
        Ok(false)
    }
}

struct Round<'a, 'p> {
    rounds: &'a Rounds<'a>,
    outline: &'a Problem,
    model: &'a Model,
    encoding: &'a Encoding,
    incumbent: &'a dyn Fn() -> Option<(Vec<usize>, f64)>,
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
                (self.rounds.on_schedule)(self.state);
                self.grew |= self.kept.add_broken(self.state);
                if !self.state.is_feasible() {
                    self.broken = self.broken.min(self.state.cost);
                }
            }
            Event::Bound(bound) if bound > self.bound && !self.refuted => {
                self.bound = bound;
                self.refuted = !(self.rounds.on_bound)(bound);
            }
            Event::Bound(_) => {}
        }
    }

    fn should_stop(&self) -> bool {
        let spent = self.grew && self.broken - self.bound < 0.5 * (self.known - self.broken);
        spent || self.refuted || (self.rounds.should_stop)()
    }

    fn hint(&mut self) -> Option<Vec<f64>> {
        let (starts, cost) = (self.incumbent)().filter(|&(_, cost)| cost < self.known)?;
        self.known = cost;
        self.encoding.point(self.model, self.outline, &stand_in(self.outline, &starts)?)
    }
}
