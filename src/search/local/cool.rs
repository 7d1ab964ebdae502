//! Annealing with penalties that adapt: a rule that stays broken grows dearer, and all grow cheaper while none is.

use crate::problem::Problem;

use super::tuning::TUNING;
use super::{Rng, State};

/// One fall of the temperature.
#[derive(Debug, Clone, Copy)]
pub(in crate::search) struct Cooling {
    /// The first and last temperatures, in step costs.
    pub hot: f64,
    pub cold: f64,
    pub moves: u64,
}

/// The cheapest schedule that broke no rule, by the state's own cost.
#[derive(Debug, Clone)]
pub(in crate::search) struct Best {
    pub starts: Vec<usize>,
    /// Infinite while there is none.
    pub cost: f64,
}

impl Best {
    pub fn none(state: &State<'_>) -> Self {
        Self { starts: state.starts.clone(), cost: f64::INFINITY }
    }

    pub fn exists(&self) -> bool {
        self.cost < f64::INFINITY
    }

    pub fn note(&mut self, state: &State<'_>) {
        if state.is_feasible() && state.cost < self.cost {
            self.starts.copy_from_slice(&state.starts);
            self.cost = state.cost;
        }
    }
}

#[derive(Clone)]
pub(in crate::search) struct Annealer<'a> {
    pub state: State<'a>,
    pub rng: Rng,
    /// The jobs that moves are drawn from.
    pub movable: Vec<usize>,
    pub step_cost: f64,
    /// No schedule costs less, so the search ends there.
    floor: f64,
    /// The rows that were exceeded when weights last changed.
    exceeded: Vec<usize>,
}

impl<'a> Annealer<'a> {
    /// Every job of the state must be placed.
    pub fn new(state: State<'a>, rng: Rng) -> Self {
        let mut annealer = Self {
            rng,
            movable: state.movable(),
            step_cost: state.step_cost(),
            floor: if state.problem.periods.is_estimated() { f64::NEG_INFINITY } else { state.problem.least_cost() },
            exceeded: Vec::with_capacity(state.rows.weight.len()),
            state,
        };
        annealer.reset_weights();
        annealer
    }

    /// Starts from the greedy schedule. `None` if it was stopped first, or a job has no start.
    pub fn greedy(problem: &'a Problem, rng: Rng, should_stop: &dyn Fn() -> bool) -> Option<Self> {
        let mut state = (!should_stop()).then(|| State::new(problem))??;
        state.construct(should_stop).then(|| Self::new(state, rng))
    }

    pub fn reset_weights(&mut self) {
        let (weight, typical) = (TUNING.first_weight * self.step_cost, self.state.rows.typical.clone());
        self.state.rows.weigh(|limit, _| weight / typical[limit]);
        self.state.link_weight.fill(weight);
        self.state.recount();
    }

    /// Anneals from the state as it stands, and notes in `best` what beats it.
    /// The first half only explores if a schedule is known, so that `best` is not merely the start again.
    pub fn cool(&mut self, cooling: Cooling, best: &mut Best, should_stop: &dyn Fn() -> bool) {
        if self.movable.is_empty() || self.state.cost <= self.floor {
            best.note(&self.state);
        }
        if self.movable.is_empty() {
            return;
        }
        // Long enough that going over all rows and jobs between epochs costs little.
        let epoch = (self.state.rows.weight.len() + 4 * self.state.starts.len()) as u64 / 24 + 16;
        let epochs = cooling.moves.div_ceil(epoch);
        let fall = (cooling.cold / cooling.hot).powf(1.0 / epochs as f64);
        let rate = 1.0 + (TUNING.adaptation / (epochs as f64).sqrt()).clamp(0.02, 0.5);
        let ease = rate.powf(-TUNING.easing);
        let mut temperature = cooling.hot * self.step_cost;
        let first = if self.state.is_feasible() { self.state.cost } else { f64::INFINITY };
        for e in 0..epochs {
            if best.cost <= self.floor {
                return;
            }
            let (mut was_feasible, exploring) = (self.state.is_feasible(), 2 * e < epochs);
            for tried in e * epoch..(e + 1) * epoch {
                if tried.is_multiple_of(TUNING.between_checks) && should_stop() {
                    return;
                }
                let (job, tolerance) = (self.draw(), self.rng.tolerance(temperature));
                if self.state.try_move(job, &self.movable, tolerance, &mut self.rng) {
                    self.state.commit();
                    was_feasible |= self.state.is_feasible();
                    if !exploring || self.state.cost < first {
                        best.note(&self.state);
                    }
                }
            }
            self.adapt(rate, if was_feasible { ease } else { 1.0 });
            temperature *= fall;
        }
    }

    fn draw(&mut self) -> usize {
        if !self.state.is_feasible() && !self.exceeded.is_empty() && self.rng.chance(TUNING.focus) {
            let clash = self.state.rows.clash_at(self.rng.pick(&self.exceeded));
            if let Some(job) = self.state.culprit(clash, &self.movable, &mut self.rng) {
                return job;
            }
        }
        self.rng.pick(&self.movable)
    }

    /// Multiplies all weights by `ease`, and those of broken rules by `raise`.
    fn adapt(&mut self, raise: f64, ease: f64) {
        let state = &mut self.state;
        let (least, most) = (TUNING.weight_range.0 * self.step_cost, TUNING.weight_range.1 * self.step_cost);
        state.rows.scale_weights(ease, least, most);
        self.exceeded.clear();
        self.exceeded.extend(state.rows.exceeded().map(|(row, _)| row));
        self.exceeded.iter().for_each(|&row| state.rows.weight[row] *= raise);
        for (link, weight) in state.problem.links.iter().zip(&mut state.link_weight) {
            *weight = (*weight
                * if link.allows(state.starts[link.before], state.starts[link.after]) { ease } else { raise })
            .clamp(least, most);
        }
        state.recount();
    }
}
