//! One annealing chain: the published schedule of cooling and reheating, over ejection chains.

use crate::search::Race;
use crate::search::local::{Annealer, Best, Cooling, Record, Rng, State};

use super::Annealing;

const WALK: u64 = 1000;
/// A run ends after this many reheats in a row.
const REHEATS: u32 = 3;
/// Moves that differ only by rounding are always accepted, so a run also ends when it has cooled by this factor.
const FROZEN: f64 = 1e-12;
/// The most jobs in an ejection chain. In a large fleet some job starts in every period, and no chain would end.
const LONGEST: usize = 8;
const STEEPEST: f64 = 5.0;
/// A quench gets one move for this many of its run.
const QUENCH_SHARE: u64 = 4;
/// The moves for each job that turn the greedy schedule into the first one.
const FIRST_MOVES: u64 = 300;

pub(super) struct Chain<'a> {
    parameters: &'a Annealing,
    /// Its weights are 1/limit, so its penalty is G.
    state: State<'a>,
    quench: Annealer<'a>,
    rng: Rng,
    /// The moves that may still be tried.
    left: u64,
    race: &'a Race<'a>,
    should_stop: &'a dyn Fn() -> bool,
}

impl<'a> Chain<'a> {
    pub fn new(
        mut quench: Annealer<'a>,
        parameters: &'a Annealing,
        race: &'a Race<'a>,
        should_stop: &'a dyn Fn() -> bool,
    ) -> Self {
        let (mut state, rng) = (quench.state.clone(), Rng::new(quench.rng.bits(), 0));
        let (problem, typical) = (state.problem, state.rows.typical.clone());
        state.rows.weigh(|l, p| {
            let limit = &problem.limits[l];
            let room = limit.room.get(p).map_or(0.0, |&room| limit.whole(room));
            if room > 0.0 { room.recip() } else { typical[l].recip() }
        });
        for (weight, link) in state.link_weight.iter_mut().zip(&problem.links) {
            *weight = (problem.jobs[link.before].duration as f64).recip();
        }
        Self { parameters, state, quench, rng, left: parameters.iterations.unwrap_or(u64::MAX), race, should_stop }
    }

    /// Runs and restarts until the moves or the time are used up.
    pub fn run(mut self, record: &mut Record<'_>) {
        let mut start = Best::none(&self.state);
        start.note(&self.state);
        // A run on a large fleet takes long, and the user should have a schedule before it ends.
        self.quench((FIRST_MOVES * self.quench.movable.len() as u64).min(self.left / QUENCH_SHARE), start, record);
        while self.left > 0 && !self.quench.movable.is_empty() && !(self.should_stop)() {
            let (mut best, before) = (Best::none(&self.state), self.left);
            // With a limit on moves, the quench's share is kept back.
            let kept = self.left / (QUENCH_SHARE + 1);
            self.left -= kept;
            self.anneal(&mut best);
            self.left += kept;
            let moves = ((before - self.left) / QUENCH_SHARE).min(self.left);
            self.quench(moves, best, record);
        }
    }

    /// Cools the chain's schedule with small moves, which ejection chains seldom make.
    fn quench(&mut self, moves: u64, mut best: Best, record: &mut Record<'_>) {
        self.left -= moves;
        self.quench.state.adopt(&self.state.starts);
        self.quench.reset_weights();
        self.quench.cool(Cooling { hot: 1.0, cold: 0.05, moves }, &mut best, self.should_stop);
        record.submit(&mut self.quench, &best, moves, self.race, self.should_stop);
    }

    fn anneal(&mut self, best: &mut Best) {
        let starts: Vec<_> = self.state.choices.iter().map(|choices| self.rng.pick(choices) as usize).collect();
        self.state.adopt(&starts);
        let first = self.first_temperature(best);
        let &Annealing { cooling, reheating, epoch, .. } = self.parameters;
        let [enough, most] = [12.0, 100.0].map(|each| (each * self.quench.movable.len() as f64 / epoch).ceil() as u64);
        let (mut temperature, mut reheats) = (first, 0);
        while reheats < REHEATS && temperature > FROZEN * first {
            let (mut accepted, mut tried) = (0, 0);
            self.state.recount();
            while accepted < enough && tried < most {
                let Some(worsening) = self.eject() else { return };
                tried += 1;
                if worsening <= 0.0 || worsening <= self.rng.tolerance(temperature) {
                    self.state.commit();
                    best.note(&self.state);
                    accepted += u64::from(worsening != 0.0);
                } else {
                    self.state.undo();
                }
            }
            (temperature, reheats) =
                if accepted < enough { (temperature / reheating, reheats + 1) } else { (temperature * cooling, 0) };
        }
    }

    /// The temperature that accepts the mean worsening of a random walk with the chance χ.
    fn first_temperature(&mut self, best: &mut Best) -> f64 {
        let (mut sum, mut count) = (0.0, 0.0);
        for _ in 0..WALK {
            let Some(worsening) = self.eject() else { break };
            self.state.commit();
            best.note(&self.state);
            if worsening > 0.0 {
                (sum, count) = (sum + worsening, count + 1.0);
            }
        }
        Some(sum / count).filter(|mean| mean.is_normal()).unwrap_or(self.quench.step_cost)
            / -self.parameters.acceptance.ln()
    }

    /// cost + |cost|·(e^(γG) − 1). A cost near 0 counts as one step, or breaking rules would be free there.
    fn penalised(&self) -> f64 {
        let State { cost, penalty, .. } = self.state;
        let power = self.parameters.severity * penalty;
        // Past e^STEEPEST it goes straight on: it stays finite, and a run does not spend its time cooling from 10³⁰⁰.
        let growth = power.min(STEEPEST).exp_m1() * (power - STEEPEST + 1.0).max(1.0);
        cost + cost.abs().max(self.quench.step_cost) * growth
    }

    /// Makes an ejection chain, not yet committed, and returns how much worse it is. `None` when it is time to end.
    fn eject(&mut self) -> Option<f64> {
        if self.left == 0 || (self.left.is_multiple_of(64) && (self.should_stop)()) {
            return None;
        }
        self.left -= 1;
        let before = self.penalised();
        let mut job = self.rng.pick(&self.quench.movable);
        let origin = self.state.starts[job];
        for _ in 0..LONGEST {
            let to = self.rng.pick(&self.state.choices[job]) as usize;
            self.state.apply(job, to, self.state.delta(job, to));
            match self.starter(to).filter(|_| to != origin) {
                Some(next) => job = next,
                None => break,
            }
        }
        Some(self.penalised() - before)
    }

    /// A random job that starts in a period and has not moved in this chain.
    fn starter(&mut self, period: usize) -> Option<usize> {
        let state = &self.state;
        let mut there =
            self.quench.movable.iter().copied().filter(|&job| state.starts[job] == period && !state.has_moved(job));
        there.nth(self.rng.below(there.clone().count()))
    }
}
