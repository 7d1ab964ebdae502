//! Better schedules by large-neighbourhood search (Shaw, 1998): a short branch and cut on a part of the model.
//!
//! The parts are of two kinds. One frees the jobs around some day, and holds the rest where the best schedule has them.
//! It grows while such parts are solved, and shrinks while they are not. The other keeps, for every job, only the starts
//! that an LP of the main tree nearly chose, and that of the best schedule (after Danna, Rothberg and Le Pape, 2005).

use std::ops::Range;
use std::sync::Arc;

use super::branching::Pseudocosts;
use super::model::{Model, work};
use super::simplex::Lp;
use super::tree::{Care, Referee, Tree};
use super::{Rng, TUNING};

pub(super) struct Improver {
    pub whole: Arc<Model>,
    /// The periods in which each column runs. The jobs that stand for lags come last, and have none.
    periods: Arc<[Range<usize>]>,
    rng: Rng,
    /// The jobs that a part around a day frees.
    size: f64,
    attempt: Option<Attempt>,
    /// The parts that it has begun.
    pub attempts: usize,
    pseudocosts: Pseudocosts,
}

struct Attempt {
    tree: Tree,
    is_around_a_day: bool,
}

impl Improver {
    pub fn new(whole: Arc<Model>, periods: Arc<[Range<usize>]>, rng: Rng) -> Self {
        let pseudocosts = Pseudocosts::new(whole.jobs.len());
        Self { whole, periods, rng, size: TUNING.first_size, attempt: None, attempts: 0, pseudocosts }
    }

    /// Makes the next part one that follows the LP.
    pub fn follow_the_lp(&mut self) {
        self.attempts = 0;
    }

    /// Does a little work, and returns how much. It needs a schedule to go by, or a solved LP as its `guide`.
    pub fn step(&mut self, guide: Option<&Lp>, referee: &dyn Referee) -> Option<usize> {
        let Some(Attempt { tree, is_around_a_day }) = &mut self.attempt else {
            let best = referee.best();
            let guide = guide.filter(|_| best.is_none() || self.attempts.is_multiple_of(TUNING.guided_every));
            let lp = match guide {
                Some(guide) => self.near(guide, best.as_deref()),
                None => self.around_a_day(&best?),
            };
            self.attempts += 1;
            let tree = lp.map(|lp| Tree::new(lp, Care::Hasty, self.pseudocosts.clone()));
            self.attempt = tree.map(|tree| Attempt { tree, is_around_a_day: guide.is_none() });
            return Some(self.whole.size() * work::PART);
        };
        let is_done = !tree.step(referee);
        let work = std::mem::take(&mut tree.scratch.work);
        let jobs = if *is_around_a_day { 0 } else { self.whole.jobs.len() };
        if is_done || tree.splits > TUNING.splits_a_part.max(jobs / TUNING.jobs_a_split) {
            if *is_around_a_day {
                self.size = (self.size * if is_done { TUNING.growth } else { TUNING.growth.powi(-2) })
                    .clamp(2.0, self.whole.jobs.len().max(2) as f64);
            }
            self.pseudocosts.clone_from(&tree.pseudocosts);
            self.attempt = None;
        }
        Some(work)
    }

    /// Keeps the columns with the least reduced costs, and those of the best schedule.
    fn near(&mut self, guide: &Lp, best: Option<&[usize]>) -> Option<Lp> {
        let (mut lp, model) = (guide.clone(), &guide.model);
        let mut costs: Vec<_> = guide.reduced_costs.iter().copied().filter(|cost| cost.is_finite()).collect();
        let kept = (self.rng.between(TUNING.fewest_kept, TUNING.most_kept) * model.jobs.len() as f64) as usize;
        let position = kept.min(costs.len().checked_sub(1)?);
        let most = *costs.select_nth_unstable_by(position, f64::total_cmp).1;
        for (cost, column) in lp.reduced_costs.iter_mut().zip(&model.columns) {
            if *cost > most + model.resolution && best.is_none_or(|best| best[column.whole_job] != column.origin) {
                *cost = f64::INFINITY;
            }
        }
        Some(lp)
    }

    /// Frees the jobs that are nearest to some job, and those that are declined.
    fn around_a_day(&mut self, best: &[usize]) -> Option<Lp> {
        let (nearest, whole) = (self.by_nearness(best)?, &self.whole);
        let mut is_kept = vec![true; whole.columns.len()];
        for &job in nearest.iter().skip(self.size as usize).filter(|&&job| !self.periods[best[job]].is_empty()) {
            is_kept[whole.jobs[job].clone()].fill(false);
            is_kept[best[job]] = true;
        }
        let part = whole.part(|c| is_kept[c]).0;
        let mut figures = vec![0.0; part.columns.len()];
        part.propagate(&mut figures)?;
        Some(Lp::new(part.part(|c| figures[c].is_finite()).0.into()))
    }

    /// Draws a job that is dear where it is. Returns the jobs by their distance from there, or from its cheapest start.
    fn by_nearness(&mut self, best: &[usize]) -> Option<Vec<usize>> {
        let Self { whole, periods, rng, .. } = self;
        let (cost, runs) = (|c: usize| whole.columns[c].cost, |c: &usize| !periods[*c].is_empty());
        let jobs = whole.jobs.partition_point(|columns| columns.start < periods.len());
        let mut draw = || {
            let job = rng.below(jobs);
            let starts = whole.jobs.get(job)?.clone().filter(runs).map(|c| (cost(c), rng.bits(), c));
            let (least, _, cheapest) = starts.min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)))?;
            Some((cost(best[job]) - least, [best[job], cheapest]))
        };
        let (_, places) = (0..TUNING.drawn).filter_map(|_| draw()).max_by(|a, b| a.0.total_cmp(&b.0))?;
        let days =
            Vec::from_iter(places.into_iter().filter(runs).map(|c| periods[c].start + rng.below(periods[c].len())));
        let mut nearest: Vec<_> = (0..jobs).collect();
        nearest.sort_by_cached_key(|&job| {
            let own = &periods[best[job]];
            let distances = days.iter().map(|day| own.start.saturating_sub(*day) + day.saturating_sub(own.end));
            ((distances.min().unwrap_or(0) as f64 + TUNING.blur) * rng.between(1.0, TUNING.scatter)).to_bits()
        });
        Some(nearest)
    }
}
