//! A lower bound by Lagrangian relaxation (Geoffrion, 1974), and the search for its best multipliers.
//!
//! Drop the rule that each job starts once, and take a multiplier λ_j off the cost of each start of job j instead. What is
//! left is a shortest path through the periods. A schedule's path is cheaper than the schedule by exactly Σ λ_j, so the
//! shortest path plus Σ λ_j is a bound for every λ.
//!
//! Two jobs of one period cannot run together. A costs 1 in period 1 and 2 in period 2, and B costs 1 and 4.
//!
//! | λ_A, λ_B | shortest path | its reduced cost | bound |
//! |---|---|---|---|
//! | 0, 0 | nothing starts | 0 | 0 |
//! | 3, 0 | A, then A again | −2 − 1 | 0 |
//! | 3, 4 | B, then A | −3 − 1 | 3, which is the optimum |
//!
//! The bound is concave in λ, and its slope in λ_j is 1 less the number of times that the shortest path starts j.
//! [`Ascent`] climbs it.

use crate::problem::{Job, Problem};
use crate::search::cores::Cores;
use crate::search::math::rounding;
use crate::search::math::shor::Ascent;

use super::classes::Classes;
use super::dag::{Dag, Distances};
use super::select::{Marks, PathCosts};
use super::tuning::TUNING;

#[derive(Clone)]
pub(super) struct Multipliers {
    /// By job: those of the best bound so far.
    values: Vec<f64>,
    /// By job: how far its multiplier may be from the best at first.
    scales: Vec<f64>,
    /// By job: its class.
    class_of: Vec<usize>,
    /// By class: how far the latest shortest paths were from starting as many as it has, on average.
    pub miscounts: Vec<f64>,
}

/// Where a climb may end.
#[derive(Clone, Copy)]
pub(super) struct Aim<'a> {
    /// A bound this high settles the search.
    pub goal: f64,
    /// A climb ends when its gains fall below this share of the gap. With 0, it takes all its paths.
    pub precision: f64,
    pub go_on: &'a dyn Fn() -> bool,
}

impl Multipliers {
    /// A first guess. `alone` is by shape and period: what the period costs more when one such job runs alone.
    pub fn new(problem: &Problem, classes: &Classes, alone: &[Vec<f64>]) -> Self {
        let first_guess = |(job, &class): (&Job, &usize)| {
            let row = alone.get(classes.all[class].shape);
            let effect = |start: usize| row.map_or(0.0, |row| row[start..start + job.duration].iter().sum());
            let mut costs: Vec<f64> =
                job.starts().map(|(start, cost)| cost + effect(start)).filter(|cost| cost.is_finite()).collect();
            costs.sort_by(f64::total_cmp);
            let at = |share: f64| costs.get((costs.len() as f64 * share) as usize).copied().unwrap_or(0.0);
            (at(TUNING.first_quantile), at(TUNING.scale_quantile) - at(0.0))
        };
        let (values, mut scales): (Vec<_>, Vec<_>) = problem.jobs.iter().zip(&classes.of).map(first_guess).unzip();
        let mean = scales.iter().sum::<f64>() / scales.len() as f64;
        let mean = if mean.is_normal() { mean } else { 1.0 };
        scales.iter_mut().for_each(|scale| *scale = (*scale + mean) / 2.0);
        Self { values, scales, class_of: classes.of.clone(), miscounts: vec![0.0; classes.all.len()] }
    }

    /// Makes a job the cheapest of its class by far. Where every path starts that class at the job's one start, the
    /// job is then on every path, and the bound no longer depends on its multiplier.
    pub fn favour(&mut self, job: usize) {
        self.values[job] += self.scales.iter().sum::<f64>();
    }

    /// What turns a path's reduced cost into a bound on its true cost.
    pub fn offset(&self) -> f64 {
        offset(&self.values)
    }

    /// Puts the multipliers into the graph, and returns their bound.
    pub fn apply(&self, dag: &mut Dag, to_go: &mut Distances) -> f64 {
        dag.charge(&self.values);
        dag.backward(to_go) + self.offset()
    }

    /// Climbs from the first guess for up to this many shortest paths.
    pub fn climb_from_afar(&mut self, dag: &mut Dag, paths: usize, aim: Aim<'_>) {
        self.climb(dag, Ascent::new(&self.values, &self.scales), f64::NEG_INFINITY, paths, aim);
    }

    /// Improves multipliers that are already fair, and whose bound is `best`. The graph has them before and after.
    ///
    /// Most arcs of a large graph are far from any shortest path. So the ascent runs on a core of near ones, which grows
    /// by those that its multipliers bring near. Only a bound on the whole graph counts.
    pub fn improve(&mut self, dag: &mut Dag, to_go: &mut Distances, mut best: f64, aim: Aim<'_>, cores: &Cores<'_>) {
        let size = TUNING.least_core.max(dag.arcs() / TUNING.core_share);
        if dag.arcs() <= TUNING.worth_a_core * size {
            self.climb(dag, self.nearby_ascent(aim.goal - best), best, TUNING.most_paths, aim);
            self.apply(dag, to_go);
            return;
        }
        let (mut in_core, mut best_values, mut latest) = (Marks::new(), self.values.clone(), best);
        for round in 0..TUNING.core_rounds {
            let (paths, gap) = (PathCosts::new(dag, to_go), self.within_reason(aim.goal - best));
            let shortest = latest - self.offset() + TUNING.core_margin * gap;
            paths.mark(paths.quantile(if round == 0 { 2 * size } else { size }).max(shortest), &mut in_core, cores);
            let mut core = paths.extract(&in_core, f64::INFINITY, cores);

            self.values.clone_from(&best_values);
            let promised = self.climb(
                &mut core,
                self.nearby_ascent(gap),
                best,
                TUNING.most_paths,
                Aim { goal: best + gap, ..aim },
            );
            latest = self.apply(dag, to_go);
            if latest > best {
                (best, best_values) = (latest, self.values.clone());
            }
            let promises_little = promised - best <= TUNING.core_precision * self.within_reason(aim.goal - best);
            if best >= aim.goal || promises_little || !(aim.go_on)() {
                break;
            }
        }
        if best_values != self.values {
            self.values = best_values;
            self.apply(dag, to_go);
        }
    }

    /// An ascent whose first steps suit this gap.
    fn nearby_ascent(&self, gap: f64) -> Ascent {
        let share = self.within_reason(gap) / self.scales.iter().sum::<f64>();
        Ascent::new(&self.values, &Vec::from_iter(self.scales.iter().map(|scale| scale * share * TUNING.warm_step)))
    }

    /// Without a good schedule, the gap says nothing of how far the bound can rise.
    fn within_reason(&self, gap: f64) -> f64 {
        gap.min(TUNING.reasonable_gap * self.scales.iter().sum::<f64>())
    }

    /// Takes up to this many shortest paths, and keeps the multipliers whose bound beats `best`. Returns the best bound.
    fn climb(&mut self, dag: &mut Dag, mut ascent: Ascent, mut best: f64, paths: usize, aim: Aim<'_>) -> f64 {
        let (patience, mut to_go) = (TUNING.patience + self.values.len() / 2, Distances::new());
        // After each path, the best bound of the ascent's own steps. The point that it began from is none of them.
        let mut records: Vec<f64> = Vec::new();
        ascent.climb(|values, slope| {
            dag.charge(values);
            let bound = dag.backward(&mut to_go) + offset(values);
            if bound > best {
                best = bound;
                self.values.copy_from_slice(values);
            }
            if best >= aim.goal {
                return false;
            }
            slope.fill(1.0);
            dag.trace(&to_go, |job, _| slope[job] -= 1.0);
            self.note_miscounts(slope, patience);

            let record = records.last().map_or(f64::NEG_INFINITY, |record| record.max(bound));
            records.push(record);
            let gain = records.len().checked_sub(patience).map_or(f64::INFINITY, |then| record - records[then]);
            let has_stalled = aim.precision > 0.0 && gain <= aim.precision * self.within_reason(aim.goal - best);
            !has_stalled && records.len() < paths && (aim.go_on)()
        });
        best
    }

    /// Blends one path's slope into a running mean over about this many `paths`.
    fn note_miscounts(&mut self, slope: &[f64], paths: usize) {
        let mut missing = vec![0.0f64; self.miscounts.len()];
        self.class_of.iter().zip(slope).for_each(|(&class, slope)| missing[class] += slope);
        for (mean, missing) in self.miscounts.iter_mut().zip(missing) {
            *mean += (missing.abs() - *mean) / paths as f64;
        }
    }
}

/// The sum of the multipliers, less what rounding may have added to a path.
fn offset(values: &[f64]) -> f64 {
    values.iter().map(|value| value - rounding::COST * value.abs()).sum()
}
