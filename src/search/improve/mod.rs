//! The search for better schedules: annealing of the whole year or of one span of it, again and again.

mod merge;
mod neighbourhood;
mod tuning;

use std::sync::OnceLock;
use std::time::Instant;

use crate::error::Result;
use crate::problem::{DECLINED, Problem};

use super::local::{Annealer, Best, Cooling, Record, Rng};
use super::math::rounding;
use super::{Race, ReducedCosts, Search};

use merge::merge;
use neighbourhood::{Neighbourhood, Solve};

use tuning::TUNING;

pub(super) struct Improver<'a> {
    annealer: Annealer<'a>,
    /// Another thread may fill these in at any time.
    reduced: &'a OnceLock<ReducedCosts>,
    record: Record<'a>,
    neighbourhood: Neighbourhood,
    began: Instant,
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

impl Search for Improver<'_> {
    fn run(&mut self, turn: &Race<'_>) -> Result<bool> {
        let patience = TUNING.stale.saturating_mul((self.best.starts.len() as u64).pow(3));
        self.run_while(turn, |improver| !improver.is_stale(patience));
        Ok(!self.is_stale(patience))
    }
}

impl<'a> Improver<'a> {
    /// `solve` is the exact method for a few jobs at a time. `None` if it was stopped before it had placed the jobs.
    pub fn new(
        problem: &'a Problem,
        race: &Race<'_>,
        reduced: &'a OnceLock<ReducedCosts>,
        solve: Solve,
        thread: usize,
    ) -> Option<Self> {
        let annealer = Annealer::greedy(problem, Rng::new(race.budget.seed, thread + 1), &|| race.is_over())?;
        Some(Self {
            record: Record::new(problem),
            best: Best::none(&annealer.state),
            movable: annealer.movable.clone(),
            annealer,
            reduced,
            neighbourhood: Neighbourhood::new(solve),
            began: Instant::now(),
            seen: f64::INFINITY,
            sweeps: 50.0,
            moves: 0,
            whole: 0,
            last_gain: 0,
        })
    }

    pub fn run_while(&mut self, race: &Race<'_>, goes_on: impl Fn(&Self) -> bool) {
        while !race.is_over() && goes_on(self) {
            self.step(race);
        }
    }

    /// Whether the race's best schedule has stood for this many moves, and for twice as many as it took to find.
    pub fn is_stale(&self, moves: u64) -> bool {
        self.moves - self.last_gain > moves.max(2 * self.last_gain)
    }

    fn step(&mut self, race: &Race<'_>) {
        self.catch_up(race);
        let young = !self.best.exists() || self.movable.is_empty() || self.sweeps < 1000.0;
        if young || self.whole as f64 <= TUNING.whole_share * self.moves as f64 {
            let cooling = self.plan_whole();
            self.anneal(cooling, race);
        } else if !self.solve_part(race) {
            let cooling = self.plan_span();
            self.anneal(cooling, race);
        }
    }

    fn anneal(&mut self, cooling: Cooling, race: &Race<'_>) {
        self.annealer.reset_weights();
        self.focus(cooling.hot, race);
        if self.best.exists() {
            self.annealer.state.adopt(&self.best.starts);
        }
        let mut found = Best::none(&self.annealer.state);
        self.annealer.cool(cooling, &mut found, &|| race.is_over());
        self.moves += cooling.moves.max(1000);
        let gain = found.exists() && self.take(&found.starts);
        if gain || self.annealer.state.problem.periods.is_estimated() {
            self.record.submit(
                &mut self.annealer,
                if gain { &self.best } else { &found },
                cooling.moves,
                race,
                &|| race.is_over(),
            );
        }
    }

    /// Gives the solver a span, if it can take this problem and has not had its share of the time.
    fn solve_part(&mut self, race: &Race<'_>) -> bool {
        let problem = self.annealer.state.problem;
        let due = self.neighbourhood.is_due(problem, self.began.elapsed());
        let Some(reduced) = self.reduced.get().filter(|_| due) else { return false };
        self.choose_span(self.neighbourhood.size());
        let found = self.neighbourhood.search(problem, reduced, &self.best, &self.annealer.movable, race);
        let gain = found.is_some_and(|starts| self.take(&starts));
        if gain {
            self.record.submit(&mut self.annealer, &self.best, 0, race, &|| race.is_over());
        }
        true
    }

    fn catch_up(&mut self, race: &Race<'_>) {
        if let Some((starts, cost)) = (race.cost() < self.seen).then(|| race.best()).flatten() {
            (self.seen, self.last_gain) = (cost, self.moves);
            self.take(&starts);
        }
    }

    /// Merges a schedule with the best one. Returns whether that is now better.
    fn take(&mut self, starts: &[usize]) -> bool {
        let (state, before) = (&mut self.annealer.state, self.best.cost);
        let other = self.best.exists().then(|| self.best.starts.clone());
        state.adopt(starts);
        if let Some(other) = other.filter(|_| state.is_feasible()) {
            merge(state, &other);
            state.recount();
        }
        let rounding = rounding::COST * state.cost.abs();
        // An equal schedule is taken too, so that the search drifts across plateaus.
        if state.is_feasible() && state.cost <= before + rounding {
            self.best = Best { starts: state.starts.clone(), cost: state.cost };
        }
        self.best.cost < before - rounding
    }

    fn plan_whole(&mut self) -> Cooling {
        self.annealer.movable.clone_from(&self.movable);
        let moves = (self.sweeps * self.movable.len() as f64) as u64;
        self.sweeps = (self.sweeps * 2.0).min(TUNING.most_sweeps);
        self.whole += moves;
        Cooling { hot: self.annealer.rng.between(1.0, 6.0), cold: TUNING.cold, moves }
    }

    fn plan_span(&mut self) -> Cooling {
        let size = self.annealer.rng.between(15.0, 60.0);
        self.choose_span(size as usize);
        let Annealer { rng, movable, .. } = &mut self.annealer;
        let moves = (rng.between(300.0, 3000.0) * movable.len() as f64) as u64;
        Cooling { hot: rng.between(0.5, 5.0), cold: TUNING.cold, moves }
    }

    /// Frees this many jobs: those that run nearest to a period of a random one.
    fn choose_span(&mut self, size: usize) {
        let Annealer { state, rng, movable, .. } = &mut self.annealer;
        let starts = &self.best.starts;
        let centre = rng.pick(&self.movable);
        // A job that is declined counts as running wherever it could.
        let periods = |job: usize| match (starts[job], &state.problem.jobs[job]) {
            (DECLINED, own) => own.reach(),
            (start, own) => start..start + own.duration,
        };
        let period = periods(centre).start + rng.below(periods(centre).len());
        let distance = |job: usize| periods(job).start.saturating_sub(period) + period.saturating_sub(periods(job).end);
        movable.clone_from(&self.movable);
        movable.sort_by_cached_key(|&job| (distance(job), rng.bits()));
        movable.truncate(size);
    }

    /// Lets jobs jump only to the starts that the reduced costs make likely at this temperature.
    fn focus(&mut self, temperature: f64, race: &Race<'_>) {
        let Annealer { state, movable, step_cost, .. } = &mut self.annealer;
        let Some(reduced) = self.reduced.get().filter(|_| self.best.exists() && state.problem.periods.has_close_milp())
        else {
            return;
        };
        let most = (race.cost() - reduced.bound).min(TUNING.likely * temperature * *step_cost).max(0.0);
        for &j in movable.iter() {
            let job = &state.problem.jobs[j];
            let likely = job.choices().filter(|&(start, _)| reduced.of(state.problem, j, start) <= most);
            state.choices[j].clear();
            state.choices[j].extend(likely.map(|(start, _)| start as u32));
        }
    }
}
