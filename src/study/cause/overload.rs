//! Finds a row of a limit, or a span of rows, that must hold more work than it has room for.
//!
//! Three outages of two weeks that each need the only crew are six weeks of work, which weeks 1 to 5 cannot hold.
//! Sums are of [whole numbers](Limit::whole), and so exact.

use std::ops::Range;

use crate::problem::{Job, Limit, LimitKind, Need, Problem, Rows, Use};

use super::part::{Part, Parts};

/// How many rows are tried as the first of a span. It keeps the work linear in the outages.
const SPAN_STARTS: usize = 64;
/// A sum over a span may be too large to be exact, but is uncertain by less than this share.
const ROUNDING: f64 = 1e-9;

#[derive(Debug)]
pub(crate) struct Overload {
    pub limit: LimitKind,
    pub rows: Range<usize>,
    pub periods: Range<usize>,
    /// The outages that use the limit in these rows, wherever they start.
    pub outages: Vec<usize>,
    /// The least that they use, and the most that there is, summed over the rows.
    pub work: f64,
    pub room: f64,
}

impl Overload {
    pub fn parts(&self) -> Parts {
        let rows = self.rows.clone().map(|row| Part::of_row(self.limit, row));
        Parts::new(self.outages.iter().copied().map(Part::Outage).chain(rows))
    }
}

/// The overload of the fewest periods that was found. No room may be negative.
pub(crate) fn find(problem: &Problem) -> Option<Overload> {
    let mut loads: Vec<_> = problem.limits.iter().map(|limit| Load { limit, users: Vec::new() }).collect();
    for job in problem.jobs.iter().filter(|job| job.decline.is_none() && !job.cost.is_empty()) {
        job.uses.iter().for_each(|used| loads[used.limit].users.push((job, used)));
    }
    loads.retain(|load| !load.users.is_empty() && load.limit.room.iter().any(|room| room.is_finite()));
    let found = loads.iter().filter_map(|load| load.peak().or_else(|| load.span()));
    found.min_by_key(|overload| (overload.periods.len(), overload.outages.len()))
}

struct Load<'a> {
    limit: &'a Limit,
    users: Vec<(&'a Job, &'a Use)>,
}

impl Load<'_> {
    fn room(&self, rows: Range<usize>) -> f64 {
        self.limit.room[rows].iter().map(|&room| self.limit.whole(room)).sum()
    }

    fn overload(&self, rows: Range<usize>, outages: Vec<usize>, work: f64) -> Overload {
        let (limit, room) = (self.limit, self.room(rows.clone()));
        let periods = limit.periods(rows.start).start..limit.periods(rows.end - 1).end;
        Overload { limit: limit.kind, rows, periods, outages, work: work / limit.scale, room: room / limit.scale }
    }

    /// The rows of the periods in which a use lies wherever its job starts, each with the least that it then takes.
    fn certain(&self, job: &Job, used: &Use) -> impl Iterator<Item = (usize, f64)> {
        let starts = if used.need.depends_on_start() { job.window() } else { job.first..job.first + 1 };
        let least = move |p: usize| starts.clone().map(|start| used.need.at(start, p)).fold(f64::INFINITY, f64::min);
        (job.last()..job.first + used.span).filter_map(move |p| Some((self.limit.row(p)?, self.limit.whole(least(p)))))
    }

    /// The row that is most overloaded by the outages that must run in it.
    fn peak(&self) -> Option<Overload> {
        let mut work = vec![0.0; self.limit.room.len()];
        self.users.iter().flat_map(|(job, used)| self.certain(job, used)).for_each(|(row, need)| work[row] += need);
        let excess = |row: usize| work[row] - self.room(row..row + 1);
        let row = (0..work.len()).filter(|&row| excess(row) > 0.0).min_by(|&a, &b| excess(b).total_cmp(&excess(a)))?;
        let runs =
            self.users.iter().filter(|(job, used)| self.certain(job, used).any(|(at, need)| at == row && need > 0.0));
        Some(self.overload(row..row + 1, runs.map(|(job, _)| job.outage).collect(), work[row]))
    }

    /// The rows from `open` on that a use can reach, and the least that it takes from them in all.
    fn extent(&self, job: &Job, used: &Use, open: usize) -> Option<(Range<usize>, f64)> {
        let (limit, periods) = (self.limit, job.first..job.last() + used.span);
        let mut rows = periods.clone().filter_map(|period| limit.row(period)).filter(|&row| row >= open);
        let first = rows.next()?;
        let rows = first..rows.next_back().unwrap_or(first) + 1;
        let work =
            |start| limit.taken(used, start).filter(|&(row, _)| row >= open).map(|(_, need)| limit.whole(need)).sum();
        let is_same_anywhere =
            limit.rows == Rows::Periods && rows == periods && !matches!(used.need, Need::ByPeriod(_));
        let starts = job.starts().take(if is_same_anywhere { 1 } else { usize::MAX });
        Some((rows, starts.map(|(start, _)| work(start)).fold(f64::INFINITY, f64::min)))
    }

    /// The shortest span that is overloaded by the outages that must lie wholly inside it.
    fn span(&self) -> Option<Overload> {
        let open = self.limit.room.iter().position(|room| room.is_finite())?;
        let extent =
            |(job, used): &(&Job, &Use)| self.extent(job, used, open).map(|(rows, work)| (job.outage, rows, work));
        let mut jobs: Vec<_> = self.users.iter().filter_map(extent).filter(|&(.., work)| work > 0.0).collect();
        jobs.sort_by_key(|(_, rows, _)| rows.end);
        let mut firsts: Vec<_> = jobs.iter().map(|(_, rows, _)| rows.start).collect();
        firsts.sort_unstable();
        firsts.dedup();

        let overloaded_from = |&first: &usize| {
            let (mut work, mut room, mut end) = (0.0, 0.0, first);
            for (_, rows, more) in jobs.iter().filter(|(_, rows, _)| rows.start >= first) {
                room += self.room(end..rows.end);
                (work, end) = (work + more, rows.end);
                if work - room > ROUNDING * work {
                    return Some(first..end);
                }
            }
            None
        };
        let tried = firsts.iter().step_by(firsts.len().div_ceil(SPAN_STARTS).max(1));
        let span = tried.filter_map(overloaded_from).min_by_key(Range::len)?;
        jobs.retain(|(_, rows, _)| span.start <= rows.start && rows.end <= span.end);
        jobs.sort_by_key(|&(outage, ..)| outage);
        Some(self.overload(span, jobs.iter().map(|job| job.0).collect(), jobs.iter().map(|job| job.2).sum()))
    }
}
