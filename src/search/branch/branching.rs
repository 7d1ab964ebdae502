//! Chooses the job to split, by reliability branching (Achterberg, Koch and Martin, 2005).
//!
//! A job that the LP spreads over several starts is split at their mean: it starts before that, or not. With a half on
//! each of the starts 10 and 14, "by 12" moves a half by 2 starts, and "from 13" moves a half by 3. A job's pseudocosts
//! are how far the bound has risen for each such move. The split that promises most on both sides is taken. Until
//! a job's pseudocosts are reliable, its splits are tried out with a few pivots.

use std::ops::Range;

use super::TUNING;
use super::simplex::{Lp, Scratch};

/// By job of the whole model, for its earlier and its later side.
#[derive(Clone)]
pub(super) struct Pseudocosts(Vec<[Mean; 2]>);

#[derive(Clone, Copy, Default)]
struct Mean {
    value: f64,
    count: usize,
}

struct Split {
    /// In the whole model.
    job: usize,
    /// For each side, the columns that it rules out.
    ruled_out: [Range<usize>; 2],
    /// For each side, the shares that must move times how far.
    moved: [f64; 2],
}

impl Pseudocosts {
    pub fn new(jobs: usize) -> Self {
        Self(vec![Default::default(); jobs])
    }

    /// The two children of an LP that spreads some job, the better first. Each has had some pivots.
    pub fn split(&mut self, lp: &Lp, cutoff: f64, trials: usize, scratch: &mut Scratch) -> [Lp; 2] {
        let least = lp.model.resolution * lp.model.jobs.len() as f64;
        let score = |[earlier, later]: [f64; 2]| (earlier + least) * (later + least);
        let mut splits: Vec<_> = splits(lp).into_iter().map(|split| (score(self.guess(&split)), split)).collect();
        splits.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (mut best, mut best_score, mut children) = (0, f64::NEG_INFINITY, None);
        for (i, (guess, split)) in splits.iter().enumerate() {
            let is_reliable = self.0[split.job].iter().all(|mean| mean.count >= trials);
            let tried = (!is_reliable).then(|| self.try_out(lp, split, cutoff, scratch));
            let score = tried.as_ref().map_or(*guess, |&(_, gains)| score(gains));
            if score > best_score {
                (best, best_score, children) = (i, score, tried);
            } else if i >= best + TUNING.lookahead {
                break;
            }
        }
        let (mut children, gains) = children.unwrap_or_else(|| self.try_out(lp, &splits[best].1, cutoff, scratch));
        if gains[1] < gains[0] {
            children.reverse();
        }
        children
    }

    fn guess(&self, split: &Split) -> [f64; 2] {
        let known = self.0.iter().flatten().filter(|mean| mean.count > 0);
        let usual = || {
            known.clone().map(|mean| mean.value).sum::<f64>().max(f64::MIN_POSITIVE)
                / known.clone().count().max(1) as f64
        };
        [0, 1].map(|side| {
            let mean = self.0[split.job][side];
            split.moved[side] * if mean.count > 0 { mean.value } else { usual() }
        })
    }

    /// The children, and how far each has raised the objective.
    fn try_out(&mut self, lp: &Lp, split: &Split, cutoff: f64, scratch: &mut Scratch) -> ([Lp; 2], [f64; 2]) {
        let children = split.ruled_out.clone().map(|columns| {
            let mut child = lp.clone();
            child.reduced_costs[columns].fill(f64::INFINITY);
            child.solve(cutoff, TUNING.pivots_a_trial, scratch);
            child
        });
        let gains = [0, 1].map(|side| (children[side].objective.min(cutoff) - lp.objective).max(0.0));
        for (side, mean) in self.0[split.job].iter_mut().enumerate() {
            mean.count += 1;
            mean.value += (gains[side] / split.moved[side] - mean.value) / mean.count.min(TUNING.memory) as f64;
        }
        (children, gains)
    }
}

fn splits(lp: &Lp) -> Vec<Split> {
    let (columns, support) = (&lp.model.columns, lp.support());
    let place = |c: usize| columns[c].origin as f64;
    let split = |shares: &[(usize, f64)]| {
        let (first, last) = (shares[0].0, shares[shares.len() - 1].0);
        let mean: f64 = place(first) + shares.iter().map(|&(c, share)| share * (place(c) - place(first))).sum::<f64>();
        let at = (first + 1..last).find(|&c| place(c) > mean).unwrap_or(last);
        let moved = |to: usize, side: Range<usize>| {
            shares
                .iter()
                .filter(|(c, _)| side.contains(c))
                .map(|&(c, share)| share * (place(c) - place(to)).abs())
                .sum()
        };
        let own = &lp.model.jobs[columns[at].job];
        let moved = [moved(at - 1, at..own.end), moved(at, own.start..at)];
        Split { job: columns[at].whole_job, ruled_out: [at..own.end, own.start..at], moved }
    };
    support.chunk_by(|a, b| columns[a.0].job == columns[b.0].job).filter(|shares| shares.len() > 1).map(split).collect()
}
