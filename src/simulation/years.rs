//! Draws a year, and plays each plan on it.

use rand_xoshiro::rand_core::{Rng as _, SeedableRng};

use crate::error::Result;
use crate::schedule::Schedule;
use crate::system::System;

use super::grid;
use super::plan::{Plan, Playing};
use super::play::{Accounts, Grid, Ledger, Loss, Player, Rng, Supply, uniform};

/// Each has a series for each account of a ledger.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Case {
    Plan,
    NoMaintenance,
    Compared,
    /// The compared plan less the plan.
    Difference,
}

/// All that the threads share.
pub(super) struct Model {
    pub grid: Grid,
    rated: Supply,
    pub plan: Plan,
    pub compared: Option<Plan>,
    /// Each outage that may run late, with its chance and its scale in periods.
    overruns: Vec<(usize, (f64, f64))>,
}

impl Model {
    pub fn new(system: &System, schedule: &Schedule, compared: Option<&Schedule>) -> Result<Self> {
        let grid = grid::grid(system)?;
        let rated = grid::rated(system, &grid);
        let plan = |schedule| Plan::new(system, schedule, &grid, &rated);
        let overruns = (0..system.outages.len()).filter_map(|o| Some((o, system.overrun(o)?))).collect();
        Ok(Self { plan: plan(schedule), compared: compared.map(plan), overruns, grid, rated })
    }

    pub fn series(&self, case: Case, account: usize) -> usize {
        case as usize * self.grid.accounts().count() + account
    }

    pub fn series_count(&self) -> usize {
        self.series(Case::Difference, self.grid.accounts().count())
    }

    pub fn years(&self, seed: u64) -> Years<'_> {
        Years {
            model: self,
            seed: Rng::seed_from_u64(seed).next_u64(),
            player: self.grid.player(),
            plan: self.plan.playing(),
            compared: self.compared.as_ref().map(Plan::playing),
            ledger: Ledger::new(self.grid.accounts()),
            late: Vec::new(),
        }
    }
}

/// One thread's room to play years in.
pub(super) struct Years<'a> {
    model: &'a Model,
    seed: u64,
    player: Box<dyn Player + 'a>,
    plan: Playing<'a>,
    compared: Option<Playing<'a>>,
    ledger: Ledger,
    late: Vec<(usize, usize)>,
}

impl Years<'_> {
    /// Adds the losses of the year with this number, each with its series.
    pub fn play(&mut self, year: u64, losses: &mut Vec<(usize, Loss)>) {
        self.draw(year);
        let (model, player, ledger, late) = (self.model, &mut self.player, &mut self.ledger, &self.late);
        let first = losses.len();
        let of = |case| move |(account, loss)| (model.series(case, account), loss);
        self.plan.play(late, &model.rated, &mut **player, ledger);
        losses.extend(ledger.close().map(of(Case::Plan)));

        if let Some(compared) = &mut self.compared {
            let second = losses.len();
            compared.play(late, &model.rated, &mut **player, ledger);
            losses.extend(ledger.close().map(of(Case::Compared)));
            for (at, &(series, loss)) in losses.iter().enumerate().skip(first) {
                let sign = if at < second { -1.0 } else { 1.0 };
                ledger.add(series % model.grid.accounts().count(), loss.map(|figure| sign * figure));
            }
            losses.extend(ledger.close().map(of(Case::Difference)));
        }
        if !model.plan.is_empty() {
            player.play(&model.rated, ledger);
            losses.extend(ledger.close().filter(|loss| loss.0 == Accounts::TOTAL).map(of(Case::NoMaintenance)));
        }
    }

    fn draw(&mut self, year: u64) {
        let mut rng = Rng::seed_from_u64(self.seed.wrapping_add(year));
        self.player.draw(year, &mut rng);
        self.late.clear();
        for &(outage, (chance, scale)) in &self.model.overruns {
            let draw = uniform(&mut rng);
            if draw <= chance {
                self.late.push((outage, latest(scale).min(1 + (scale * (chance / draw).ln()) as usize)));
            }
        }
    }
}

/// The most periods by which an outage with this scale of delay is drawn to be late. More have a chance below 10⁻⁹.
pub(super) fn latest(scale: f64) -> usize {
    1 + (21.0 * scale) as usize
}
