//! An estimate of a period's loss of load that costs one look-up.
//!
//! Taking a unit out is treated as adding its effective capacity to the load of the whole fleet. Where the risk grows
//! as e^(θ·load), a unit of C MW with outage rate q carries C − ln(1 − q + q·e^(θC))/θ MW of load (Garver, 1966).

use crate::objective::period::Series;

use super::Measure;
use super::model::{Absence, LossModel};
use super::scope::Scope;
use super::table::{Table, Tail};

/// The straight pieces of a period's curve.
const PIECES: usize = 96;
/// A curve reaches this far past the MW that the demand rule lets be out, as local search may break that rule.
const OVERSHOOT: f64 = 1.1;
/// The least MW that a curve spans.
const SHORTEST: f64 = 1e-6;

/// How much may be out, which sets the scale of the estimate.
#[derive(Debug)]
pub(super) struct Extent {
    /// By period.
    most_mw: Vec<f64>,
    mean_mw: f64,
}

impl Extent {
    pub fn new(scope: Scope) -> Self {
        let (system, set) = (scope.system, scope.set());
        let (mut rises, mut work) = (vec![0.0; system.horizon() + 1], 0.0);
        for (o, outage) in system.outages.iter().enumerate() {
            let mw = match system.unit_of(o).is_tie() {
                true => system.lost_to(set, o, 0),
                false => outage.lost_mw * f64::from(system.is_in(outage.unit, set)),
            };
            let (first, last) = system.begun(o).map_or((outage.earliest, outage.latest), |start| (start, start));
            rises[first.index()] += mw;
            rises[(last.index() + outage.duration).min(system.horizon())] -= mw;
            work += mw * outage.duration as f64;
        }
        let mut possible = 0.0;
        let is_bounded = system.has_demand_rule && !system.tolerate && (scope.area.is_none() || system.has_area_rule());
        let most_mw = system.room_in(set).into_iter().enumerate().map(|(p, room)| {
            possible += rises[p];
            possible.min(if is_bounded { OVERSHOOT * room } else { system.capacity_in(p) }).max(SHORTEST)
        });
        Self { most_mw: most_mw.collect(), mean_mw: work / system.horizon() as f64 }
    }
}

#[derive(Debug)]
pub(super) struct Estimate {
    /// Each outage's effective MW.
    pub sizes: Vec<Series>,
    curves: Vec<Curve>,
}

#[derive(Debug, Clone)]
struct Curve {
    pieces_per_mw: f64,
    knots: [f64; PIECES + 1],
}

impl Estimate {
    pub fn new(model: &LossModel, measure: Measure, extent: &Extent) -> Self {
        let mut curves = vec![Curve { pieces_per_mw: 0.0, knots: [0.0; PIECES + 1] }; model.horizon()];
        let (mut table, mut tail) = (Table::default(), Tail::default());
        let (mut at_none, mut at_mean) = (0.0, 0.0);
        for season in &model.seasons {
            model.convolve(&mut table, season.periods[0], |_| 0.0);
            tail.fill(&table, 0.0);
            for &period in &season.periods {
                let figure =
                    |out: f64| model.figure(measure, period, season.cells as f64 - out / season.cell_mw, &tail);
                let step = extent.most_mw[period] / PIECES as f64;
                let knots = std::array::from_fn(|knot| figure(step * knot as f64));
                curves[period] = Curve { pieces_per_mw: step.recip(), knots };
                (at_none, at_mean) = (at_none + figure(0.0), at_mean + figure(extent.mean_mw));
            }
        }
        let growth = Some((at_mean / at_none).ln() / extent.mean_mw).filter(|growth| growth.is_normal());
        let size = |outage: &Absence| {
            let (unit, rate) = (&model.units[outage.unit], model.units[outage.unit].forced_outage_rate);
            let carried = |mw: f64| match growth {
                Some(growth) => -(rate + (1.0 - rate) * (-growth * mw).exp()).max(f64::MIN_POSITIVE).ln() / growth,
                None => mw * (1.0 - rate),
            };
            unit.rating.map(|mw| carried(mw) - carried(mw - outage.depth.of(mw)))
        };
        Self { sizes: model.outages.iter().map(size).collect(), curves }
    }

    /// Past its last knot a curve goes straight on.
    pub fn cost(&self, period: usize, effective_mw: f64) -> f64 {
        let curve = &self.curves[period];
        let at = effective_mw * curve.pieces_per_mw;
        let piece = (at as u32).min(PIECES as u32 - 1);
        let (low, high) = (curve.knots[piece as usize], curve.knots[piece as usize + 1]);
        low + (high - low) * (at - f64::from(piece))
    }
}
