//! The search for better schedules: annealing of the whole year or of one span of it, again and again.

use std::sync::OnceLock;

use crate::problem::Problem;
use crate::search::Race;
use crate::search::local::{Annealer, Best, Cooling, Dice, Record};

use super::merge::merge;
use super::prices::Prices;

pub(super) struct Improver<'a> {
    annealer: Annealer<'a>,
    race: &'a Race<'a>,
    prices: &'a OnceLock<Prices>,
    should_stop: &'a dyn Fn() -> bool,
    record: Record<'a>,
    /// By the annealer's own cost.
    best: Best,
    /// The race's cost when its schedule was last taken in.
    seen: f64,
    movable: Vec<usize>,
    /// The moves for each job in the next annealing of the whole.
    sweeps: f64,
    /// The moves so far, those spent on the whole, and those until the race last had a better schedule.
    pub moves: u64,
    whole: u64,
    last_gain: u64,
}

impl<'a> Improver<'a> {
    /// `None` if it was stopped before it had placed the jobs.
    pub fn new(
        problem: &'a Problem,
        race: &'a Race<'a>,
        prices: &'a OnceLock<Prices>,
        thread: usize,
        should_stop: &'a dyn Fn() -> bool,
    ) -> Option<Self> {
        let annealer = Annealer::greedy(problem, Dice::new(race.budget.seed, thread + 1), should_stop)?;
        Some(Self {
            record: Record::new(problem, race, should_stop),
            best: Best::none(&annealer.state),
            movable: annealer.movable.clone(),
            annealer,
            race,
            prices,
            should_stop,
            seen: f64::INFINITY,
            sweeps: 50.0,
            moves: 0,
            whole: 0,
            last_gain: 0,
        })
    }

    pub fn run_while(&mut self, goes_on: impl Fn(&Self) -> bool) {
        while !(self.should_stop)() && goes_on(self) {
            self.step();
        }
    }

    /// Whether the race's best schedule has stood for this many moves, and for twice as many as it took to find.
    pub fn is_stale(&self, moves: u64) -> bool {
        self.moves - self.last_gain > moves.max(2 * self.last_gain)
    }

    fn step(&mut self) {
        self.catch_up();
        let whole = !self.best.exists()
            || self.movable.is_empty()
            || self.whole as f64 <= 0.4 * self.moves as f64
            || self.sweeps < 1000.0;
        let cooling = if whole { self.plan_whole() } else { self.plan_span() };
        self.focus(cooling.hot);
        if self.best.exists() {
            self.annealer.state.adopt(&self.best.starts);
        }
        self.annealer.reset_weights();
        let mut found = Best::none(&self.annealer.state);
        self.annealer.cool(cooling, &mut found, self.should_stop);
        self.moves += cooling.moves.max(1000);
        let before = self.best.cost;
        if found.exists() {
            self.take(&found.starts);
        }
        let gain = self.best.cost < before - 1e-12 * self.best.cost.abs();
        if gain || self.annealer.state.problem.loss.is_some() {
            self.record.submit(&mut self.annealer, if gain { &self.best } else { &found }, cooling.moves);
        }
    }

    fn catch_up(&mut self) {
        if let Some((starts, cost)) = (self.race.cost() < self.seen).then(|| self.race.best()).flatten() {
            (self.seen, self.last_gain) = (cost, self.moves);
            self.take(&starts);
        }
    }

    /// Merges a schedule with the best one.
    fn take(&mut self, starts: &[usize]) {
        let state = &mut self.annealer.state;
        let other = self.best.exists().then(|| self.best.starts.clone());
        state.adopt(starts);
        if let Some(other) = other {
            merge(state, &other);
            state.recount();
        }
        if state.cost <= self.best.cost + 1e-13 * state.cost.abs() {
            self.best.cost = f64::INFINITY;
            self.best.note(state);
        }
    }

    fn plan_whole(&mut self) -> Cooling {
        self.annealer.movable.clone_from(&self.movable);
        let moves = (self.sweeps * self.movable.len() as f64) as u64;
        self.sweeps = (self.sweeps * 2.0).min(20_000.0);
        self.whole += moves;
        Cooling { hot: self.annealer.dice.between(1.0, 6.0), cold: 0.05, moves }
    }

    /// Frees the jobs that run nearest to a random one.
    fn plan_span(&mut self) -> Cooling {
        let Annealer { state, dice, movable, .. } = &mut self.annealer;
        let starts = &self.best.starts;
        let centre = dice.pick(&self.movable);
        let period = starts[centre] + dice.below(state.problem.jobs[centre].duration);
        let distance = |job: usize| {
            starts[job].saturating_sub(period) + period.saturating_sub(starts[job] + state.problem.jobs[job].duration)
        };
        movable.clone_from(&self.movable);
        movable.sort_by_cached_key(|&job| (distance(job), dice.bits()));
        movable.truncate(dice.between(15.0, 60.0) as usize);
        let moves = (dice.between(300.0, 3000.0) * movable.len() as f64) as u64;
        Cooling { hot: dice.between(0.5, 5.0), cold: 0.05, moves }
    }

    /// Lets jobs jump only to the starts that the prices make likely at this temperature.
    fn focus(&mut self, temperature: f64) {
        let Annealer { state, movable, step_cost, .. } = &mut self.annealer;
        let Some(prices) = self.prices.get().filter(|_| self.best.exists() && state.problem.loss.is_none()) else {
            return;
        };
        let most = (self.race.cost() - prices.bound).min(30.0 * temperature * *step_cost).max(0.0);
        for &j in movable.iter() {
            let job = &state.problem.jobs[j];
            let likely = job.starts().filter(|&(start, _)| prices.reduced[j][start - job.first] <= most);
            state.choices[j].clear();
            state.choices[j].extend(likely.map(|(start, _)| start as u32));
        }
    }
}
