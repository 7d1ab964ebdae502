//! The LP of the whole problem, strengthened by rounds of cuts (relax and cut: Escudero, Guignard and Malik, 1994).
//! Where periods have costs, the [charges](super::charges) for those take its place.

use super::bounds::Bounds;
use super::charges::Charges;
use super::cuts;
use super::lanes::{LANES, Lanes};
use super::lp::{self, Lp, Rest};
use super::model::Model;
use super::rows::{Cells, Row};
use super::tuning::TUNING;

pub(super) struct Root<'a> {
    pub lp: Lp<'a>,
    /// Those of the round with the highest bound.
    pub bounds: Bounds,
    /// In the model's unit.
    pub bound: f64,
    pub rounds: usize,
    /// The rows of the limits come first, and are this many.
    limit_rows: usize,
    /// By cell: its share in the latest solution.
    running: Vec<f32>,
    charges: Option<Charges>,
}

impl<'a> Root<'a> {
    pub fn new(model: &'a Model, cells: &'a Cells) -> Self {
        let lp = Lp::new(model, cells);
        Self {
            bounds: Bounds::new(&lp, &[]),
            bound: 0.0,
            rounds: 0,
            limit_rows: lp.rows.len(),
            running: Vec::new(),
            charges: (!model.mixes.is_empty()).then(|| Charges::new(&lp)),
            lp,
        }
    }

    /// Raises the bound, which is of interest up to `cutoff`.
    pub fn round(&mut self, cutoff: f32, go_on: &dyn Fn() -> bool) {
        let bounds = match &mut self.charges {
            Some(charges) => charges.round(&self.lp, f64::from(cutoff) - self.bound, go_on),
            None => self.cut_and_solve(),
        };
        let bound = bounds.root(self.lp.model).into_iter().fold(f64::NEG_INFINITY, f64::max);
        // Charges keep their earlier rounds in other lanes, so a bound that is no higher still has more to offer.
        if bound >= self.bound {
            (self.bound, self.bounds) = (bound, bounds);
        }
        self.rounds += 1;
    }

    /// Adds the cuts that the latest solution breaks, and solves again.
    fn cut_and_solve(&mut self) -> Bounds {
        if self.rounds > 0 {
            self.renew_cuts();
        }
        let spread = if self.rounds == 0 { TUNING.first_spread } else { TUNING.spread };
        let factors = Lanes(std::array::from_fn(|lane| spread.powf(lane as f32 - (LANES / 2) as f32)));
        let solved = lp::solve(&self.lp, &Rest::whole(self.lp.cells), factors, TUNING.root_steps);
        let bounds = Bounds::new(&self.lp, &solved.multipliers);
        let by_lane = bounds.root(self.lp.model);
        let lane = (0..LANES).max_by(|&a, &b| by_lane[a].total_cmp(&by_lane[b])).unwrap_or(0);
        self.lp.adopt(&solved, lane);
        self.running = solved.running.iter().map(|share| share.0[lane]).collect();
        if self.rounds == 0 {
            self.lp.stride *= TUNING.settling * factors.0[lane];
        }
        bounds
    }

    fn renew_cuts(&mut self) {
        let Lp { rows, multipliers, cells, .. } = &mut self.lp;
        let old = rows.split_off(self.limit_rows).into_iter().zip(multipliers.split_off(self.limit_rows));
        let share_of = |cell: u32| f64::from(self.running[cell as usize]);
        let new = cells.knapsacks.iter().filter_map(|knapsack| cuts::separate(knapsack, share_of));
        let cuts: Vec<(Row, f32)> =
            old.filter(|&(_, multiplier)| multiplier > 0.0).chain(new.map(|cut| (cut, 0.0))).collect();
        for (cut, multiplier) in cuts {
            rows.push(cut);
            multipliers.push(multiplier);
        }
    }
}
