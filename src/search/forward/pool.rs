//! The multipliers that labels are tested with, and when to seek more.
//!
//! The multipliers of the whole problem say little of a label that has strayed from the LP's solution. So the LP is solved
//! again for a few labels of a crowded period, and the new multipliers are tried on all labels from then on. Like Benders
//! cuts, they trace the LP's value as a function of the label, at a small share of the cost of an LP for each.

use crate::search::cores::Cores;
use crate::search::local::Rng;

use super::bounds::{Bounds, Table};
use super::lanes::{LANES, Lanes};
use super::layer::Layer;
use super::lp::{self, Lp, Rest};
use super::root::Root;
use super::stage::Stage;
use super::tuning::TUNING;

struct Member {
    bounds: Bounds,
    /// A fading count of the labels that it dropped.
    merit: f32,
}

pub(super) struct Pool {
    /// The most useful first.
    members: Vec<Member>,
    rng: Rng,
    /// The work that may be spent on LPs.
    credit: f64,
}

impl Pool {
    pub fn new() -> Self {
        Self { members: Vec::new(), rng: Rng::new(0, 0), credit: 0.0 }
    }

    /// The multipliers that guide the branching within a period.
    pub fn lead<'a>(&'a self, root: &'a Root<'_>, layer: &Layer) -> &'a Bounds {
        self.members.first().filter(|_| layer.len() >= TUNING.crowded).map_or(&root.bounds, |member| &member.bounds)
    }

    /// Raises the bounds of the labels that enter a stage, and drops those at the limit. They took so many `branches`.
    pub fn screen(
        &mut self,
        root: &Root<'_>,
        stage: &Stage,
        layers: &mut [Layer],
        limit: f32,
        branches: usize,
        cores: &Cores<'_>,
    ) {
        let lp = &root.lp;
        let is_crowded = |layers: &[Layer]| layers.iter().map(Layer::len).sum::<usize>() >= TUNING.crowded;
        if !is_crowded(layers) || !lp.model.mixes.is_empty() {
            return;
        }
        let cost = (TUNING.pool_steps * lp.work(stage.period).max(1)) as f64;
        self.credit = (self.credit + branches as f64 * TUNING.work_a_branch).min(TUNING.most_saved * cost);
        let known: Vec<_> = self.members.iter().map(|member| &member.bounds).chain([&root.bounds]).collect();
        let merits = try_on(lp, &known, stage, layers, limit, cores);
        self.members
            .iter_mut()
            .zip(merits)
            .for_each(|(member, merit)| member.merit = TUNING.fading * member.merit + merit);
        while self.credit > cost && is_crowded(layers) {
            let count = cores.count().min((self.credit / cost) as usize);
            self.credit -= count as f64 * cost;
            let rests: Vec<_> = (0..count).map(|_| self.sample(lp, stage, layers)).collect();
            let solve = |i: usize| lp::solve(lp, &rests[i], Lanes::all(1.0), TUNING.pool_steps).multipliers;
            let fresh = cores.map(count, |i| Bounds::new(lp, &solve(i)));
            let merits = try_on(lp, &Vec::from_iter(&fresh), stage, layers, limit, cores);
            self.members.extend(fresh.into_iter().zip(merits).map(|(bounds, merit)| Member { bounds, merit }));
        }
        self.members.sort_by(|a, b| b.merit.total_cmp(&a.merit));
        self.members.truncate(TUNING.most_members);
    }

    /// What is left of the problem for a random label in each lane.
    fn sample(&mut self, lp: &Lp<'_>, stage: &Stage, layers: &[Layer]) -> Rest {
        let (model, cells, period) = (lp.model, lp.cells, stage.period);
        let mut rest = Rest { period, ..Rest::whole(cells) };
        let layers: Vec<_> = layers.iter().filter(|layer| layer.len() > 0).collect();
        for lane in 0..LANES {
            let layer = self.rng.pick(&layers);
            for (live, &clock) in stage.live.iter().zip(layer.clocks_of(self.rng.below(layer.len()))) {
                if clock >= 0 {
                    rest.waiting[live.task].0[lane] = 0.0;
                }
                if clock > 0 {
                    let start = period + clock as usize - model.tasks[live.task].memory;
                    for phase in &cells.phases[live.task] {
                        let first = phase.first_cell + start + phase.steps.start - phase.periods.start;
                        rest.taken[first..][..phase.steps.len()].iter_mut().for_each(|taken| taken.0[lane] = 1.0);
                    }
                }
            }
        }
        rest
    }
}

/// Raises the labels' bounds by each of `all`, and returns the merit of each.
fn try_on(
    lp: &Lp<'_>,
    all: &[&Bounds],
    stage: &Stage,
    layers: &mut [Layer],
    limit: f32,
    cores: &Cores<'_>,
) -> Vec<f32> {
    let tables = cores.map(all.len(), |i| all[i].table(lp, stage, limit));
    let mut shares: Vec<_> = layers.iter_mut().map(|layer| (layer, vec![0.0; all.len()])).collect();
    cores.each(&mut shares, |_, (layer, merits)| raise(layer, stage, &tables, limit, merits));
    (0..all.len()).map(|i| shares.iter().map(|(_, merits)| merits[i]).sum()).collect()
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn raise(layer: &mut Layer, stage: &Stage, tables: &[Table], limit: f32, merits: &mut [f32]) {
    for i in 0..layer.len() {
        let mut label = layer.labels[i];
        for (table, merit) in tables.iter().zip(&mut *merits) {
            if label.bound >= limit {
                break;
            }
            let bound = table.bound(stage, layer.clocks_of(i)).highest() + label.paid();
            if bound > label.bound {
                *merit += if bound >= limit { 1.0 } else { TUNING.raised };
                label.bound = bound;
            }
        }
        layer.labels[i] = label;
    }
    layer.keep_below(limit);
}
