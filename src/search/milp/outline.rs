//! A small relaxation of a large problem: only the rules that bind, and only the starts that differ in them.
//!
//! Few periods of a year are tight. Without the others, most starts of a job are no better than some other start
//! that is as cheap and runs in no further tight period.

use std::ops::Range;

use crate::problem::{FORBIDDEN, Job, Problem};
use crate::search::local::State;

/// The rules that an outline keeps.
pub(super) struct Kept {
    /// By limit and row.
    rows: Vec<Vec<bool>>,
    links: Vec<bool>,
}

impl Kept {
    /// The rows that pass a test of limit and row, and the links that cost something.
    pub fn new(problem: &Problem, mut keeps: impl FnMut(usize, usize) -> bool) -> Self {
        let rows = problem
            .limits
            .iter()
            .enumerate()
            .map(|(l, limit)| (0..limit.room.len()).map(|row| keeps(l, row)).collect());
        Self { rows: rows.collect(), links: problem.links.iter().map(|link| !link.cost.is_empty()).collect() }
    }

    pub fn all(problem: &Problem) -> Self {
        Self { links: vec![true; problem.links.len()], ..Self::new(problem, |_, _| true) }
    }

    /// Adds the rules that a schedule breaks. Returns whether any was missing.
    pub fn add_broken(&mut self, state: &State<'_>) -> bool {
        let (problem, mut missing) = (state.problem, false);
        for (limit, row) in state.exceeded() {
            missing |= !std::mem::replace(&mut self.rows[limit][row], true);
        }
        for (kept, _) in
            self.links.iter_mut().zip(&problem.links).filter(|(_, link)| link.excess(link.lag(&state.starts)) > 0)
        {
            missing |= !std::mem::replace(kept, true);
        }
        missing
    }

    /// Its optimum is no dearer than the problem's, which must have no cost by period.
    pub fn outline(&self, problem: &Problem) -> Problem {
        let mut outline = problem.clone();
        let rooms = outline.limits.iter_mut().flat_map(|limit| &mut limit.room);
        rooms.zip(self.rows.iter().flatten()).filter(|(_, kept)| !**kept).for_each(|(room, _)| *room = f64::INFINITY);
        let mut kept = self.links.iter();
        outline.links.retain(|_| kept.next() == Some(&true));
        for (j, links) in outline.links_by_job().into_iter().enumerate() {
            if links.is_empty() {
                let tight = tight_periods(&outline, &outline.jobs[j]);
                drop_dominated(&mut outline.jobs[j], &tight);
            }
        }
        outline
    }
}

/// The periods of a job's reach in which something that it uses is limited.
fn tight_periods(outline: &Problem, job: &Job) -> Vec<usize> {
    (0..outline.horizon)
        .filter(|&p| job.uses.iter().any(|used| outline.limits[used.limit].room[p].is_finite()))
        .collect()
}

/// The tight periods that a job runs in, by position.
fn footprint(job: &Job, start: usize, tight: &[usize]) -> Range<usize> {
    tight.partition_point(|&p| p < start)..tight.partition_point(|&p| p < start + job.duration)
}

/// Whether what a job takes in a period is the same wherever it began.
fn is_flat(job: &Job) -> bool {
    !job.uses.iter().any(|used| used.need.depends_on_start())
}

fn drop_dominated(job: &mut Job, tight: &[usize]) {
    let mut starts: Vec<_> = job.starts().map(|(start, cost)| (start, cost, footprint(job, start, tight))).collect();
    if let Some((clear, least, _)) =
        starts.iter().filter(|start| start.2.is_empty()).min_by(|a, b| a.1.total_cmp(&b.1)).cloned()
    {
        starts.retain(|&(start, cost, _)| start == clear || cost < least);
    }
    if is_flat(job) {
        // Among starts whose footprints begin together, the earlier lies within the later; and the other way round.
        for edge in [|footprint: &Range<usize>| footprint.start, |footprint: &Range<usize>| footprint.end] {
            let mut leader = (usize::MAX, FORBIDDEN);
            starts.retain(|(_, cost, footprint)| {
                let stays = edge(footprint) != leader.0 || *cost < leader.1;
                leader = if stays { (edge(footprint), *cost) } else { leader };
                stays
            });
            starts.reverse();
        }
    }
    job.retain(|start| starts.binary_search_by_key(&start, |kept| kept.0).is_ok());
}

/// A schedule of the outline that is as good as one of the problem.
pub(super) fn stand_in(outline: &Problem, starts: &[usize]) -> Option<Vec<usize>> {
    let chosen = outline.jobs.iter().zip(starts).map(|(job, &start)| {
        if job.cost_at(start) < FORBIDDEN {
            return Some(start);
        }
        let tight = tight_periods(outline, job);
        let (own, flat) = (footprint(job, start, &tight), is_flat(job));
        let within =
            |other: Range<usize>| other.is_empty() || (flat && own.start <= other.start && other.end <= own.end);
        let fitting = job.starts().filter(|&(other, _)| within(footprint(job, other, &tight)));
        fitting.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(other, _)| other)
    });
    chosen.collect()
}
