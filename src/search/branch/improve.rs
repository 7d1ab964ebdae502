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

    /// The day lies between where some job is and where it would be cheapest. The dearer a job, the likelier it is chosen.
    fn around_a_day(&mut self, best: &[usize]) -> Option<Lp> {
        let Self { whole, periods, rng, .. } = self;
        let cost = |c: usize| whole.columns[c].cost;
        let timed = whole.jobs.iter().take_while(|columns| columns.start < periods.len());
        let cheapest = |columns: &Range<usize>| {
            let turn = rng.below(columns.len());
            columns
                .clone()
                .cycle()
                .skip(turn)
                .take(columns.len())
                .min_by(|&a, &b| cost(a).total_cmp(&cost(b)))
                .unwrap_or(columns.start)
        };
        let cheapest: Vec<_> = timed.map(cheapest).collect();
        let excess = |job: &usize| cost(best[*job]) - cost(cheapest[*job]);
        let drawn = (0..TUNING.drawn).map(|_| rng.below(cheapest.len()));
        let chosen = drawn.max_by(|a, b| excess(a).total_cmp(&excess(b)))?;
        let place = |job: usize, is_cheapest: bool| {
            let own = &periods[best[job]];
            if is_cheapest || own.is_empty() { &periods[cheapest[job]] } else { own }
        };
        let days = [false, true].map(|is_cheapest| {
            let own = place(chosen, is_cheapest);
            own.start + rng.below(own.len())
        });
        let distance = |job: usize| {
            let own = place(job, false);
            let days = days.map(|day| own.start.saturating_sub(day) + day.saturating_sub(own.end));
            (days[0].min(days[1]) as f64 + TUNING.blur) * rng.between(1.0, TUNING.scatter)
        };
        let mut nearest: Vec<_> = (0..cheapest.len()).map(distance).zip(0..).collect();
        nearest.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut figures = vec![0.0; whole.columns.len()];
        for &(_, job) in
            nearest.iter().skip(self.size as usize).filter(|&&(_, job)| job != chosen && !periods[best[job]].is_empty())
        {
            figures[whole.jobs[job].clone()].fill(f64::INFINITY);
            figures[best[job]] = 0.0;
        }
        let part = whole.part(|c| figures[c] == 0.0).0;
        let mut figures = vec![0.0; part.columns.len()];
        part.propagate(&mut figures)?;
        Some(Lp::new(part.part(|c| figures[c] == 0.0).0.into()))
    }
}
