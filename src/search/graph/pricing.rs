//! Finds the prices of "each job starts once" that give the highest bound.

use crate::problem::{Job, Problem};

use super::ascent::Ascent;
use super::classes::Classes;
use super::cores::Cores;
use super::dag::{Dag, Distances};
use super::select::{Marks, Through};

/// A job's first price is its cost at this quantile of its starts.
const FIRST_QUANTILE: f64 = 0.2;
/// The first steps of a later ascent add up to this many times the gap.
const WARM_STEP: f64 = 2.0;
/// A gap counts as at most this share of the prices' scales.
const REASONABLE_GAP: f64 = 0.1;
/// A climb's gains are measured over this many paths, and one more for every two jobs.
const PATIENCE: usize = 12;
const MOST_PATHS: usize = 1_000;
/// A core has at least this many arcs, and one in `CORE_SHARE` of the graph's.
const LEAST_CORE: usize = 2_500;
const CORE_SHARE: usize = 100;
/// A graph of fewer cores than this is priced whole.
const WORTH_A_CORE: usize = 6;
const CORE_ROUNDS: usize = 20;
/// The rounds end when the core promises less than this share of the gap.
const CORE_PRECISION: f64 = 0.1;

#[derive(Clone)]
pub(super) struct Pricing {
    pub prices: Vec<f64>,
    /// How far each price may be from its best at first.
    scales: Vec<f64>,
    /// By job: its class.
    class_of: Vec<usize>,
    /// By class: how far the latest paths were from starting as many as it has.
    pub doubt: Vec<f64>,
}

/// Where a climb may end.
#[derive(Clone, Copy)]
pub(super) struct Aim<'a> {
    /// A bound this high settles the search.
    pub goal: f64,
    /// A climb ends when its gains fall below this share of the gap.
    pub precision: f64,
    pub go_on: &'a dyn Fn() -> bool,
}

impl Pricing {
    /// `alone` is by shape and period, as the graph was built.
    pub fn new(problem: &Problem, classes: &Classes, alone: &[Vec<f64>]) -> Self {
        let first_guess = |(job, &class): (&Job, &usize)| {
            let row = alone.get(classes.all[class].shape);
            let effect = |start: usize| row.map_or(0.0, |row| row[start..start + job.duration].iter().sum());
            let mut costs: Vec<f64> =
                job.starts().map(|(start, cost)| cost + effect(start)).filter(|cost| cost.is_finite()).collect();
            costs.sort_by(f64::total_cmp);
            let at = |share: f64| costs.get((costs.len() as f64 * share) as usize).copied().unwrap_or(0.0);
            (at(FIRST_QUANTILE), at(0.8) - at(0.0))
        };
        let (prices, mut scales): (Vec<_>, Vec<_>) = problem.jobs.iter().zip(&classes.of).map(first_guess).unzip();
        let mean =
            Some(scales.iter().sum::<f64>() / scales.len() as f64).filter(|mean| mean.is_normal()).unwrap_or(1.0);
        scales.iter_mut().for_each(|scale| *scale = (*scale + mean) / 2.0);
        Self { prices, scales, class_of: classes.of.clone(), doubt: vec![0.0; classes.all.len()] }
    }

    /// What turns a path's reduced cost into a bound on its true cost: the prices, less what rounding may have added.
    pub fn owed(&self) -> f64 {
        owed(&self.prices)
    }

    /// An ascent from the first guess.
    pub fn cold_ascent(&self) -> Ascent {
        Ascent::new(&self.prices, &self.scales)
    }

    fn warm_ascent(&self, gap: f64) -> Ascent {
        let share = self.within_reason(gap) / self.scales.iter().sum::<f64>();
        Ascent::new(&self.prices, &self.scales.iter().map(|scale| scale * share * WARM_STEP).collect::<Vec<_>>())
    }

    /// Without a good schedule, the gap says nothing of how far the bound can rise.
    fn within_reason(&self, gap: f64) -> f64 {
        gap.min(REASONABLE_GAP * self.scales.iter().sum::<f64>())
    }

    /// The bound at the present prices, which it puts into the graph.
    pub fn apply(&self, dag: &mut Dag, to_go: &mut Distances) -> f64 {
        dag.price(&self.prices);
        dag.backward(to_go) + self.owed()
    }

    /// Takes up to this many shortest paths, and keeps the prices that beat `best`. Returns the best bound,
    /// and whether more paths would gain little.
    pub fn climb(
        &mut self,
        dag: &mut Dag,
        ascent: &mut Ascent,
        mut best: f64,
        paths: usize,
        aim: Aim<'_>,
    ) -> (f64, bool) {
        let (patience, mut history) = (PATIENCE + self.prices.len() / 2, Vec::new());
        let (mut to_go, mut miscount, mut level) = (Distances::new(), vec![0.0; self.doubt.len()], false);
        let mut own_best = f64::NEG_INFINITY;
        let top = ascent.climb(|prices, slope| {
            dag.price(prices);
            let bound = dag.backward(&mut to_go) + owed(prices);
            if bound > best {
                best = bound;
                self.prices.copy_from_slice(prices);
            }
            if best >= aim.goal {
                return false;
            }
            slope.fill(1.0);
            dag.trace(&to_go, |job, _| slope[job] -= 1.0);
            miscount.fill(0.0);
            self.class_of.iter().zip(&*slope).for_each(|(&class, missing)| miscount[class] += missing);
            self.doubt
                .iter_mut()
                .zip(&miscount)
                .for_each(|(doubt, miscount): (_, &f64)| *doubt += (miscount.abs() - *doubt) / patience as f64);
            own_best = if history.is_empty() { own_best } else { own_best.max(bound) };
            history.push(own_best);
            let gain = history.len().checked_sub(patience).map_or(f64::INFINITY, |then| own_best - history[then]);
            level = gain <= aim.precision * self.within_reason(aim.goal - best);
            !level && history.len() < paths && (aim.go_on)()
        });
        (best, top || level || best >= aim.goal)
    }

    /// Improves prices that are already fair, and returns the bound. The graph is at the present prices before and after.
    ///
    /// Most arcs of a large graph are far from any shortest path. So the ascent runs on a core of near ones,
    /// which grows by those that its prices bring near.
    pub fn improve(
        &mut self,
        dag: &mut Dag,
        to_go: &mut Distances,
        mut best: f64,
        aim: Aim<'_>,
        cores: &Cores<'_>,
    ) -> f64 {
        let size = (LEAST_CORE).max(dag.arcs() / CORE_SHARE);
        if dag.arcs() <= WORTH_A_CORE * size {
            self.climb(dag, &mut self.warm_ascent(aim.goal - best), best, MOST_PATHS, aim);
            return self.apply(dag, to_go);
        }
        let (mut marks, mut kept, mut reached) = (Marks::new(), self.prices.clone(), best);
        for round in 0..CORE_ROUNDS {
            let through = Through::new(dag, to_go);
            let size = if round == 0 { 2 * size } else { size };
            through.mark(
                through.quantile(size).max(reached - self.owed() + 1e-6 * self.within_reason(aim.goal - best)),
                &mut marks,
                cores,
            );
            let mut core = through.extract(&marks, f64::INFINITY, cores);
            self.prices.clone_from(&kept);
            let goal = best + self.within_reason(aim.goal - best);
            let (hoped, _) =
                self.climb(&mut core, &mut self.warm_ascent(aim.goal - best), best, MOST_PATHS, Aim { goal, ..aim });
            reached = self.apply(dag, to_go);
            if reached > best {
                (best, kept) = (reached, self.prices.clone());
            }
            if best >= aim.goal
                || hoped - best <= CORE_PRECISION * self.within_reason(aim.goal - best)
                || !(aim.go_on)()
            {
                break;
            }
        }
        if kept != self.prices {
            self.prices = kept;
            self.apply(dag, to_go);
        }
        best
    }
}

fn owed(prices: &[f64]) -> f64 {
    prices.iter().map(|price| price - 1e-14 * price.abs()).sum()
}
