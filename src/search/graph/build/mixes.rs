//! What a period costs with a mix of outages running.

use rustc_hash::FxHashMap;

use crate::objective::adequacy::{Table, Tail};
use crate::problem::{DEMAND, FORBIDDEN, Job, Loss, Problem};

/// The most figures of loss of load that are kept.
const MAX_FIGURES: usize = 20_000_000;

pub(super) struct MixCosts<'a> {
    problem: &'a Problem,
    /// By mix: the MW out, and its row of `losses`.
    mixes: Vec<(f64, usize)>,
    /// By period, for each way to take MW from the fleet.
    losses: Vec<Vec<f64>>,
}

impl<'a> MixCosts<'a> {
    /// Each mix is given by one job of each shape in it. `None` if the figures are too many, or `go_on` says no.
    pub fn new(
        problem: &'a Problem,
        mixes: impl Iterator<Item = Vec<&'a Job>>,
        go_on: &dyn Fn() -> bool,
    ) -> Option<Self> {
        let mut costs = Self { problem, mixes: Vec::new(), losses: Vec::new() };
        let (mut rows, mut table, mut tail) = (FxHashMap::default(), Table::default(), Tail::default());
        for jobs in mixes {
            let (out, mut row) = (jobs.iter().map(|job| job.lost).sum::<f64>(), 0);
            if let Some(loss) = &problem.loss {
                let lost = lost_by_unit(loss, &jobs);
                row = *rows
                    .entry(lost.iter().map(|&(unit, mw)| (unit, mw.to_bits())).collect::<Vec<_>>())
                    .or_insert(costs.losses.len());
                if row == costs.losses.len() {
                    (row * problem.horizon < MAX_FIGURES && go_on()).then_some(())?;
                    loss.model
                        .convolve(&mut table, |u| lost.iter().find(|&&(unit, _)| unit == u).map_or(0.0, |&(_, mw)| mw));
                    tail.fill(&table, 0.0);
                    let out: f64 = lost.iter().map(|&(_, mw)| mw).sum();
                    let in_service = loss.model.capacity() - out;
                    let cost = |(p, &room): (usize, &f64)| {
                        if out <= room + 1e-3 { loss.cost(p, in_service, &tail) } else { FORBIDDEN }
                    };
                    costs.losses.push(problem.limits[DEMAND].room.iter().enumerate().map(cost).collect());
                }
            }
            costs.mixes.push((out, row));
        }
        Some(costs)
    }

    pub fn get(&self, mix: u32, period: usize) -> f64 {
        let (out, row) = self.mixes[mix as usize];
        self.problem.squares.as_ref().map_or(0.0, |squares| squares.cost(period, out))
            + self.losses.get(row).map_or(0.0, |row| row[period])
    }
}

/// Puts each outage on the first free unit of its capacity and forced outage rate, so that like mixes share a table.
/// A mix with more outages than such units is in no schedule, and any cost will do for it.
fn lost_by_unit(loss: &Loss, jobs: &[&Job]) -> Vec<(usize, f64)> {
    let (units, mut lost) = (&loss.model.units, Vec::<(usize, f64)>::new());
    for job in jobs {
        let own = units[loss.model.unit_of(job.outage)];
        let free = (0..units.len()).find(|&u| units[u] == own && lost.iter().all(|&(taken, _)| taken != u));
        lost.extend(free.map(|unit| (unit, job.lost)));
    }
    lost.sort_by_key(|&(unit, _)| unit);
    lost
}
