//! An estimate of a period's loss of load that costs one look-up.
//!
//! Taking a unit out is treated as adding its effective capacity to the load of the whole fleet. Where the risk grows
//! as e^(θ·load), a unit of C MW with outage rate q carries C − ln(1 − q + q·e^(θC))/θ MW of load (Garver's formula).

use crate::objective::adequacy::{Table, Tail};
use crate::problem::{DEMAND, Loss, Problem};

/// The straight pieces of a period's curve.
const PIECES: usize = 96;
/// Sizes are whole numbers of this share of the fleet's capacity.
const GRAIN: f64 = 1e-9;

#[derive(Debug)]
pub(super) struct Curves {
    /// Each job's effective capacity, in grains.
    pub sizes: Vec<f64>,
    curves: Vec<Curve>,
}

#[derive(Debug)]
struct Curve {
    pieces_per_grain: f64,
    knots: [f64; PIECES + 1],
}

impl Curves {
    pub fn new(problem: &Problem, loss: &Loss) -> Self {
        let (mut table, mut tail, capacity) = (Table::default(), Tail::default(), loss.model.capacity());
        loss.model.convolve(&mut table, |_| 0.0);
        tail.fill(&table, 0.0);
        let grain = (capacity * GRAIN).max(f64::MIN_POSITIVE);
        let mut most = vec![0.0; problem.horizon];
        problem.jobs.iter().for_each(|job| most[job.reach()].iter_mut().for_each(|most| *most += job.lost));
        let curve = |(p, (&most, &room)): (usize, (&f64, &f64))| {
            let step = most.min(1.1 * room).max(grain) / PIECES as f64;
            let knots = std::array::from_fn(|i| loss.cost(p, capacity - step * i as f64, &tail));
            Curve { pieces_per_grain: grain / step, knots }
        };
        let curves = most.iter().zip(&problem.limits[DEMAND].room).enumerate().map(curve).collect();

        let mean_out =
            problem.jobs.iter().map(|job| job.lost * job.duration as f64).sum::<f64>() / problem.horizon as f64;
        let total = |out: f64| (0..problem.horizon).map(|p| loss.cost(p, capacity - out, &tail)).sum::<f64>();
        let growth = Some((total(mean_out) / total(0.0)).ln() / mean_out).filter(|growth| growth.is_normal());
        let sizes = problem.jobs.iter().map(|job| {
            let (mw, rate) = loss.model.units[loss.model.unit_of(job.outage)];
            let carried = |mw: f64| match growth {
                Some(growth) => -(rate + (1.0 - rate) * (-growth * mw).exp()).max(f64::MIN_POSITIVE).ln() / growth,
                None => mw * (1.0 - rate),
            };
            ((carried(mw) - carried(mw - job.lost)) / grain).round()
        });
        Self { sizes: sizes.collect(), curves }
    }

    /// Past its last knot a curve goes straight on.
    pub fn cost(&self, period: usize, grains: f64) -> f64 {
        let curve = &self.curves[period];
        let at = grains * curve.pieces_per_grain;
        let piece = (at as u32).min(PIECES as u32 - 1);
        let (low, high) = (curve.knots[piece as usize], curve.knots[piece as usize + 1]);
        low + (high - low) * (at - f64::from(piece))
    }
}
