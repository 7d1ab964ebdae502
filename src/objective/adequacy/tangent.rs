//! Tangents of a period's expected unserved energy, which is convex in the capacity that each unit has lost.
//!
//! Unit u has C_u, of which maintenance takes m_u. Let a_u be 1 when it is up and 0 when it is down. A load L lacks
//! L − Σ a_u·(C_u − m_u), and what is unserved is at least that lack on any event E, and nothing otherwise. So
//!
//! ```text
//! EUE ≥ P(E)·(L − Σ C_u) + Σ C_u·P(E, u is down) + Σ m_u·P(E, u is up)
//! ```
//!
//! which is linear in m. It is exact at the m for which E is the loss of load. Any other E still gives a valid cut,
//! so the event may be drawn on a coarse grid for speed.
//!
//! One unit of 100 MW that is down a tenth of the time, with a load of 60 MW, loses load only when down:
//! EUE ≥ 0.1·(−40) + 100·0.1 + 0·m = 6. Once m passes 40 it always does: EUE ≥ −40 + 100·0.1 + 0.9·m.

use super::model::LossModel;

/// A coarse grid has about this many cells for the fleet, but from so few to so many for a unit of the mean size.
const COARSE_CELLS: f64 = 4096.0;
const CELLS_A_UNIT: (f64, f64) = (4.0, 64.0);
/// On it, slices count only up to this many standard deviations of the forced outages below the peak.
const DEVIATIONS: f64 = 6.0;

/// In MWh.
pub(super) struct Tangent {
    pub constant: f64,
    /// By unit, for each cell that it has lost.
    pub slopes: Vec<f64>,
}

/// A unit's size on the grid of the event, and its forced outage rate.
type Block = (usize, f64);

/// The tangent where each unit has lost so many cells. An `exact` one touches there, if those are whole numbers.
pub(super) fn tangent(model: &LossModel, period: usize, lost: &[f64], exact: bool) -> Tangent {
    let (cell_mw, (loads, hours)) = (model.season(period).cell_mw, model.slices(period));
    let rated: Vec<_> = model.units.iter().map(|unit| model.grid.cells(unit.rating.at(period)) as f64).collect();
    let rates = || model.units.iter().map(|unit| unit.forced_outage_rate);
    let left: Vec<_> = rated.iter().zip(lost).map(|(rated, lost)| (rated - lost).max(0.0)).collect();
    let (fleet, in_service, count) = (rated.iter().sum::<f64>(), left.iter().sum::<f64>(), rated.len() as f64);

    let coarse = (COARSE_CELLS / count).clamp(CELLS_A_UNIT.0, CELLS_A_UNIT.1) * count / fleet.max(1.0);
    let scale = if exact { 1.0 } else { coarse };
    let blocks: Vec<Block> = left.iter().map(|left| (left * scale).round() as usize).zip(rates()).collect();
    let mean: f64 = blocks.iter().map(|&(size, rate)| size as f64 * rate).sum();
    let bias = mean - left.iter().zip(rates()).map(|(left, rate)| left * scale * rate).sum::<f64>();
    // The fewest cells that must be down for a load to be lost.
    let fatal = |mw: f64| ((in_service - mw / cell_mw) * scale + bias + 1.0 + 1e-7) as usize;
    let mut last = size(&blocks);
    if !exact {
        let variance: f64 = blocks.iter().map(|&(size, rate)| (size as f64).powi(2) * rate * (1.0 - rate)).sum();
        let first = loads.iter().map(|&mw| fatal(mw)).min().unwrap_or(0) as f64;
        last = last.min((first.max(mean) + DEVIATIONS * variance.sqrt()) as usize + 1);
    }

    // By the cells that are down: the hours of loss, and their total of L − Σ C_u.
    let (mut lost_hours, mut lack) = (vec![0.0], vec![0.0]);
    for (down, mw) in loads.iter().map(|&mw| (fatal(mw), mw)).filter(|&(down, _)| down <= last) {
        for (sums, figure) in [(&mut lost_hours, hours), (&mut lack, hours * (mw / cell_mw - fleet))] {
            sums.resize(sums.len().max(down + 1), 0.0);
            sums[down] += figure;
        }
    }
    for sums in [&mut lost_hours, &mut lack] {
        (1..sums.len()).for_each(|down| sums[down] += sums[down - 1]);
    }

    let mut given = Vec::with_capacity(blocks.len());
    each_alone(lost_hours, &blocks, &mut given);
    let down = given.iter().zip(rates()).zip(&rated).map(|(([_, down], rate), rated)| rated * rate * down);
    Tangent {
        constant: cell_mw * (average(lack, &blocks, 0)[0] + down.sum::<f64>()),
        slopes: given.iter().zip(rates()).map(|([up, _], rate)| cell_mw * (1.0 - rate) * up).collect(),
    }
}

fn size(blocks: &[Block]) -> usize {
    blocks.iter().map(|block| block.0).sum()
}

/// From a figure by the cells that are down, lists for each unit its mean when that unit is up, and when it is down.
/// Each half of the units gets the mean over the other half, so no unit is ever taken out of a table again.
fn each_alone(figure: Vec<f64>, blocks: &[Block], found: &mut Vec<[f64; 2]>) {
    if let [(size, _)] = blocks {
        return found.push([figure[0], figure[(*size).min(figure.len() - 1)]]);
    }
    let (first, second) = blocks.split_at(blocks.len() / 2);
    each_alone(average(figure.clone(), second, size(first)), first, found);
    each_alone(average(figure, first, size(second)), second, found);
}

/// The mean of a figure over the forced outages of these units, by the other cells that are down, up to `others`.
/// The figure's last entry holds for all that follow.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn average(mut figure: Vec<f64>, blocks: &[Block], others: usize) -> Vec<f64> {
    let (mut reach, mut next) = (others + size(blocks), Vec::with_capacity(figure.len()));
    for &(size, rate) in blocks.iter().filter(|block| block.0 > 0) {
        reach -= size;
        let (length, last) = (figure.len().min(reach + 1), figure[figure.len() - 1]);
        let shifted = &figure[size.min(figure.len())..];
        next.clear();
        next.extend(figure[..length].iter().zip(shifted).map(|(up, down)| (1.0 - rate) * up + rate * down));
        next.extend(figure[next.len()..length].iter().map(|up| (1.0 - rate) * up + rate * last));
        std::mem::swap(&mut figure, &mut next);
    }
    figure
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::objective::data::Data;
    use crate::system::{OutageRequest, System, Unit};

    #[test]
    fn one_unit_has_the_two_tangents_of_the_example() {
        let unit = Unit::new("A", 100.0).forced_outage_rate(0.1);
        let system = System::builder("", [60.0]).unit(unit).outage(OutageRequest::new("A", 1).lost_mw(50.0));
        let model = LossModel::new(Data { system: &system.build().unwrap(), objective: "eue" }, None).unwrap();
        for (lost_cells, constant, slope) in [(0.0, 6.0, 0.0), (1.0, -30.0, 0.9 * 50.0)] {
            let found = tangent(&model, 0, &[lost_cells], true);
            assert!((found.constant / 168.0 - constant).abs() < 1e-9 && (found.slopes[0] / 168.0 - slope).abs() < 1e-9);
        }
    }
}
