//! Solves eight LPs at once, roughly, by the primal-dual method of Chambolle and Pock (2011).
//!
//! The LP spreads each waiting task over its starts so that every row holds. The method takes turns. Each row's
//! multiplier rises by the row's excess, and each task's shares shift towards the starts that the multipliers make cheap.
//! Shares change by factors, as in mirror descent, which allows far longer steps than sums would.
//!
//! Nothing here needs to be exact: any multipliers that are not negative give a valid bound.

use super::lanes::Lanes;
use super::model::Model;
use super::rows::{Cells, Phase, Row};
use super::tuning::TUNING;

/// A start that is not allowed costs this many units, which is more than any schedule.
const BARRED: f32 = 2.0;

/// The rows with the shares and multipliers that a solve begins from. Costs are in the model's unit.
pub(super) struct Lp<'a> {
    pub model: &'a Model,
    pub cells: &'a Cells,
    pub rows: Vec<Row>,
    /// By row.
    pub multipliers: Vec<f32>,
    /// By task and start.
    pub shares: Vec<Vec<f32>>,
    /// How far a multiplier moves for a given excess, and so how little the shares move for a given cost.
    pub stride: f32,
}

/// What is left of the problem from a period on, in each lane.
pub(super) struct Rest {
    pub period: usize,
    /// By task: 1 if it is yet to start, and 0 if not.
    pub waiting: Vec<Lanes>,
    /// By cell: 1 where a task that has started runs.
    pub taken: Vec<Lanes>,
}

pub(super) struct Solved {
    /// By row.
    pub multipliers: Vec<Lanes>,
    /// By cell, for the whole problem only.
    pub running: Vec<Lanes>,
    /// By task and start.
    pub shares: Vec<Vec<Lanes>>,
}

impl Rest {
    pub fn whole(cells: &Cells) -> Self {
        Self { period: 0, waiting: vec![Lanes::all(1.0); cells.phases.len()], taken: vec![Lanes::ZERO; cells.count] }
    }
}

#[derive(Clone, Copy)]
struct Waiting {
    task: usize,
    /// How many of its starts are past.
    skipped: usize,
    step: Lanes,
}

/// The figures of one solve.
struct Iterate<'a> {
    lp: &'a Lp<'a>,
    rest: &'a Rest,
    /// The tasks that wait in some lane.
    tasks: Vec<Waiting>,
    /// The rows that are left, each with its step.
    rows: Vec<(usize, Lanes)>,
    costs: Vec<Vec<f32>>,
    shares: Vec<Vec<Lanes>>,
    multipliers: Vec<Lanes>,
    /// By cell: the sum of its rows' multipliers, and its share a step ahead.
    charges: Vec<Lanes>,
    ahead: Vec<Lanes>,
    /// Space for one task's charged costs, and for running sums.
    priced: Vec<Lanes>,
    sums: Vec<Lanes>,
}

impl<'a> Lp<'a> {
    pub fn new(model: &'a Model, cells: &'a Cells) -> Self {
        let rows: Vec<_> = cells.knapsacks.iter().filter_map(|knapsack| knapsack.row()).collect();
        let shares = model.tasks.iter().map(|task| vec![1.0 / task.cost.len() as f32; task.cost.len()]).collect();
        // The first stride is about what a period's delay costs a task.
        let starts: usize = model.tasks.iter().map(|task| task.cost.len()).sum();
        Self { model, cells, multipliers: vec![0.0; rows.len()], rows, shares, stride: 1.0 / starts as f32 }
    }

    /// About how many vector operations a step takes from a period on.
    pub fn work(&self, period: usize) -> usize {
        let entries: usize = self.rows.iter().filter(|row| row.period >= period).map(|row| row.entries.len()).sum();
        let phases = self.cells.phases.iter().flatten();
        2 * entries
            + 8 * phases.map(|phase| phase.periods.end.saturating_sub(period.max(phase.periods.start))).sum::<usize>()
    }

    /// Takes one lane of a solve of the whole as the point to begin from.
    pub fn adopt(&mut self, solved: &Solved, lane: usize) {
        self.multipliers = solved.multipliers.iter().map(|multiplier| multiplier.0[lane]).collect();
        self.shares = solved.shares.iter().map(|shares| shares.iter().map(|share| share.0[lane]).collect()).collect();
    }
}

/// Each lane's stride is the LP's times its factor.
#[multiversion::multiversion(targets("x86_64+avx2"))]
pub(super) fn solve(lp: &Lp<'_>, rest: &Rest, factors: Lanes, steps: usize) -> Solved {
    let mut iterate = Iterate::new(lp, rest, factors * lp.stride);
    let (mut multipliers, mut running) = (vec![Lanes::ZERO; lp.rows.len()], vec![Lanes::ZERO; lp.cells.count]);
    let counted = steps.div_ceil(TUNING.mean_of_last);
    for step in 0..steps {
        iterate.charge_cells();
        iterate.shift_shares();
        iterate.move_multipliers();
        if step + counted >= steps {
            let weight = 1.0 / counted as f32;
            multipliers.iter_mut().zip(&iterate.multipliers).for_each(|(mean, &new)| *mean += new * weight);
            if rest.period == 0 {
                running.iter_mut().zip(&iterate.ahead).for_each(|(mean, &new)| *mean += new * weight);
            }
        }
    }
    Solved { multipliers, running, shares: iterate.shares }
}

/// Fills `sums` with 0, the first figure, the sum of the first two, and so on.
#[inline(always)]
fn running_sums(figures: &[Lanes], sums: &mut [Lanes]) {
    let mut sum = Lanes::ZERO;
    sums[0] = sum;
    for (slot, &figure) in sums[1..].iter_mut().zip(figures) {
        sum += figure;
        *slot = sum;
    }
}

impl<'a> Iterate<'a> {
    fn new(lp: &'a Lp<'a>, rest: &'a Rest, stride: Lanes) -> Self {
        let (model, cells) = (lp.model, lp.cells);
        let (mut rows, mut multipliers) = (Vec::new(), vec![Lanes::ZERO; lp.rows.len()]);
        let mut weights = vec![0.0; cells.count];
        for (r, row) in lp.rows.iter().enumerate().filter(|(_, row)| row.period >= rest.period) {
            rows.push((r, stride / row.room.max(1.0)));
            multipliers[r] = Lanes::all(lp.multipliers[r]);
            row.entries.iter().for_each(|&(cell, weight)| weights[cell as usize] += weight);
        }
        let (mut tasks, mut costs, mut shares) = (Vec::new(), Vec::new(), Vec::new());
        for (t, task) in model.tasks.iter().enumerate() {
            let skipped = rest.period.saturating_sub(task.first);
            costs.push(task.cost.iter().map(|cost| ((cost / model.unit) as f32).min(BARRED)).collect());
            let total: f32 = lp.shares[t].iter().skip(skipped).map(|share| share.max(TUNING.least_share)).sum();
            shares.push(lp.shares[t].iter().map(|share| Lanes::all(share.max(TUNING.least_share) / total)).collect());
            if skipped < task.cost.len() && rest.waiting[t] != Lanes::ZERO {
                // The most that one of its starts weighs in all rows together.
                let of_phase = |phase: &Phase| {
                    phase.steps.len() as f32 * weights[phase.cells()].iter().copied().fold(0.0, f32::max)
                };
                let weight: f32 = cells.phases[t].iter().map(of_phase).sum();
                tasks.push(Waiting {
                    task: t,
                    skipped,
                    step: Lanes::all(TUNING.boldness / weight.max(TUNING.least_share)) / stride,
                });
            }
        }
        let scratch = vec![Lanes::ZERO; model.horizon + 1];
        let (charges, ahead) = (vec![Lanes::ZERO; cells.count], rest.taken.clone());
        Self {
            lp,
            rest,
            tasks,
            rows,
            costs,
            shares,
            multipliers,
            charges,
            ahead,
            priced: scratch.clone(),
            sums: scratch,
        }
    }

    #[inline(always)]
    fn charge_cells(&mut self) {
        for &Waiting { task: t, skipped, .. } in &self.tasks {
            self.lp.cells.phases[t].iter().for_each(|phase| self.charges[phase.cells()][skipped..].fill(Lanes::ZERO));
        }
        for &(r, _) in &self.rows {
            let multiplier = self.multipliers[r];
            if multiplier.highest() > 0.0 {
                for &(cell, weight) in &self.lp.rows[r].entries {
                    self.charges[cell as usize] += multiplier * weight;
                }
            }
        }
    }

    #[inline(always)]
    fn shift_shares(&mut self) {
        for &Waiting { task: t, skipped, step } in &self.tasks {
            let (shares, phases) = (&mut self.shares[t][skipped..], &self.lp.cells.phases[t]);
            let priced = &mut self.priced[..shares.len()];
            priced.iter_mut().zip(&self.costs[t][skipped..]).for_each(|(priced, &cost)| *priced = Lanes::all(cost));
            for phase in phases {
                running_sums(&self.charges[phase.cells()][skipped..], &mut self.sums);
                let paid = self.sums.iter().zip(&self.sums[phase.steps.len()..]);
                priced.iter_mut().zip(paid).for_each(|(priced, (&before, &through))| *priced += through - before);
            }
            let (mut mean, mut total) = (Lanes::ZERO, Lanes::ZERO);
            priced.iter().zip(&*shares).for_each(|(&cost, &share)| mean += cost * share);
            for (priced, &share) in priced.iter_mut().zip(&*shares) {
                // The factor is about e^(−2 · step · rise), without the cost of an exponential.
                let root = ((*priced - mean) * step + 1.0).max(Lanes::all(TUNING.least_root));
                *priced = share.max(Lanes::all(TUNING.least_share)) / (root * root);
                total += *priced;
            }
            // The rows see the shares a step ahead, which is what makes the method converge.
            let (scale, waiting, mut sum) = (Lanes::all(1.0) / total, self.rest.waiting[t], Lanes::ZERO);
            self.sums[0] = sum;
            for ((share, &new), slot) in shares.iter_mut().zip(&*priced).zip(&mut self.sums[1..]) {
                let new = new * scale;
                sum += (new + new - *share) * waiting;
                (*share, *slot) = (new, sum);
            }
            for phase in phases {
                let (ahead, taken) =
                    (&mut self.ahead[phase.cells()][skipped..], &self.rest.taken[phase.cells()][skipped..]);
                for (i, (ahead, &taken)) in ahead.iter_mut().zip(taken).enumerate() {
                    let (begun, ended) = ((i + 1).min(shares.len()), (i + 1).saturating_sub(phase.steps.len()));
                    *ahead = taken + self.sums[begun] - self.sums[ended];
                }
            }
        }
    }

    #[inline(always)]
    fn move_multipliers(&mut self) {
        for &(r, step) in &self.rows {
            let (row, mut excess) = (&self.lp.rows[r], Lanes::ZERO);
            for &(cell, weight) in &row.entries {
                excess += self.ahead[cell as usize] * weight;
            }
            self.multipliers[r] = (self.multipliers[r] + (excess - row.room) * step).max(Lanes::ZERO);
        }
    }
}
