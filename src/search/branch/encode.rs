//! States a [`Problem`] as a [`Model`], and reads schedules back.
//!
//! | in the problem | in the model |
//! |---|---|
//! | a job | a column for each start, and a last one if it may be declined |
//! | a limit | its rows, in whole numbers |
//! | a link | for each start of one job: it starts then or later, or the other starts too early for that, but not both |
//! | a link's cost | one more job, with a column for each lag, and two rows that hold it to the true lag |
//! | the costs of periods | nothing: they are bounded apart, by the jobs that run in a period wherever they start |

use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use crate::objective::period::Accuracy;
use crate::problem::{DECLINED, Limit, Link, Problem};
use crate::search::{Race, Refusal};

use super::TUNING;
use super::model::Model;
use super::row::Row;

/// The noise in the costs of a schedule, where costs are whole; and where not, as a share of what it must cost.
/// Either is well within what a proof allows.
const WHOLE_NOISE: f64 = 1e-2;
const RELATIVE_NOISE: f64 = 1e-10;

pub(super) struct Encoded<'a> {
    problem: &'a Problem,
    pub model: Arc<Model>,
    /// By column of the problem's jobs, which come first.
    starts: Vec<usize>,
    /// By the same: the periods in which it runs.
    pub periods: Arc<[Range<usize>]>,
}

impl<'a> Encoded<'a> {
    pub fn new(problem: &'a Problem, turn: &Race<'_>) -> Result<Self, Refusal> {
        let mut model = Model { constant: problem.constant, ..Model::default() };
        let (mut starts, mut periods) = (Vec::new(), Vec::new());
        for job in &problem.jobs {
            model.add_job(job.choices().map(|(_, cost)| cost));
            starts.extend(job.choices().map(|(start, _)| start));
            periods.extend(job.choices().map(|(start, _)| job.running(start, problem.horizon)));
        }
        let mut size = 0;
        let mut grow = |runs: usize| {
            size += runs;
            (size <= TUNING.most_runs && !turn.is_interrupted()).then_some(()).ok_or(Refusal("its model is too large"))
        };
        let empty = |limit: &Limit| Vec::from_iter(limit.room.iter().map(|&room| Row::new(limit.whole(room))));
        let mut rows: Vec<_> = problem.limits.iter().map(empty).collect();
        for (job, columns) in model.jobs.iter().enumerate() {
            let mut runs = 0;
            for column in columns.clone() {
                problem.footprint(job, starts[column]).for_each(|(limit, row, amount)| {
                    let row = &mut rows[limit][row];
                    if row.room.is_finite() {
                        let before = row.runs.len();
                        row.push(job, column..column + 1, problem.limits[limit].whole(amount));
                        runs += row.runs.len() - before;
                    }
                });
            }
            grow(runs)?;
        }
        for rows in rows {
            rows.into_iter().for_each(|row| model.add_row(row.scaled()));
            grow(0)?;
        }
        for link in &problem.links {
            let before = model.rows.len();
            add_link(&mut model, link, &starts);
            if !link.cost.is_empty() {
                add_lags(&mut model, link, link.allowed(&problem.jobs), &starts);
            }
            grow(2 * model.rows.len().saturating_sub(before))?;
        }
        model.resolution = noise(problem, &model) / model.jobs.len().max(1) as f64;
        Ok(Self { problem, model: model.into(), starts, periods: periods.into() })
    }

    pub fn schedule(&self, columns: &[usize]) -> Vec<usize> {
        let mut schedule = vec![0; self.problem.jobs.len()];
        for &column in columns.iter().filter(|&&column| column < self.starts.len()) {
            schedule[self.model.columns[column].job] = self.starts[column];
        }
        schedule
    }

    /// By job of the model, if it has columns for this schedule.
    pub fn columns(&self, schedule: &[usize]) -> Option<Vec<usize>> {
        let own = schedule
            .iter()
            .zip(&self.model.jobs)
            .map(|(start, columns)| self.starts[columns.clone()].binary_search(start).ok());
        let links = self.problem.links.iter().filter(|link| !link.cost.is_empty());
        let lags = links.map(|link| link.allowed(&self.problem.jobs).position(|lag| lag == link.lag(schedule)));
        own.chain(lags).zip(&self.model.jobs).map(|(position, columns)| Some(columns.start + position?)).collect()
    }

    /// A bound on the costs of periods, where each job has a column in one of these ranges.
    pub fn period_costs(&self, open: &mut dyn Iterator<Item = Range<usize>>) -> f64 {
        let Problem { periods: costs, jobs, horizon, .. } = self.problem;
        if costs.is_empty() || !costs.never_fall() {
            return costs.least();
        }
        let mut running = vec![Vec::new(); *horizon];
        for columns in open.filter(|columns| columns.start < self.starts.len()) {
            let surely = self.periods[columns.end - 1].start..self.periods[columns.start].end;
            surely.for_each(|period| running[period].push(jobs[self.model.columns[columns.start].job].outage));
        }
        let mut score = costs.scorer(Accuracy::Proof, |_| true);
        running.iter().enumerate().map(|(period, outages)| score(period, outages)).sum::<f64>().max(costs.least())
    }
}

fn noise(problem: &Problem, model: &Model) -> f64 {
    if problem.has_whole_costs() {
        return WHOLE_NOISE;
    }
    let steps = model.jobs.iter().flat_map(|job| model.columns[job.clone()].windows(2));
    let steps = steps.map(|pair| (pair[1].cost - pair[0].cost).abs()).filter(|&step| step > 0.0);
    let Some(least) = steps.clone().reduce(f64::min) else {
        return RELATIVE_NOISE * problem.least_cost().abs().max(1.0);
    };
    RELATIVE_NOISE * problem.least_cost().abs().min(steps.sum()).max(least)
}

fn add_link(model: &mut Model, link: &Link, starts: &[usize]) {
    // The first of a job's columns that starts then or later, or is declined.
    let from = |model: &Model, job: usize, start: i64| {
        let columns = model.jobs[job].clone();
        columns.start + starts[columns].partition_point(|&own| own != DECLINED && (own as i64) < start)
    };
    // If `late` starts in some period or after it, `early` does so at least `lag` later.
    for (late, early, lag) in [(link.before, link.after, link.least), (link.after, link.before, -link.most)] {
        let may_go_alone = late == link.after && !link.is_mutual();
        let end = if may_go_alone { from(model, late, i64::MAX) } else { model.jobs[late].end };
        for (column, &start) in starts.iter().enumerate().take(end).skip(model.jobs[late].start) {
            let least = if start == DECLINED { i64::MAX } else { start as i64 + lag };
            let mut sides = [(late, column..end), (early, model.jobs[early].start..from(model, early, least))];
            sides.sort_by_key(|side| side.0);
            let mut row = Row::new(1.0);
            sides.into_iter().for_each(|(job, columns)| row.push(job, columns, 1.0));
            model.add_row(row);
        }
    }
}

/// Holds start of `after` − start of `before` − lag to 0, from above and from below.
fn add_lags(model: &mut Model, link: &Link, lags: RangeInclusive<i64>, starts: &[usize]) {
    // Where the windows allow no lag, the link's own rows see to it that there is no schedule.
    let lags = *lags.start()..=*lags.end().max(lags.start());
    model.add_job(lags.clone().map(|lag| link.cost_at(lag)));
    let figures =
        |job: usize, sign: i64| (job, Vec::from_iter(model.jobs[job].clone().map(|c| sign * starts[c] as i64)));
    let mut terms =
        [figures(link.after, 1), figures(link.before, -1), (model.jobs.len() - 1, lags.map(|lag| -lag).collect())];
    terms.sort();
    for sign in [1, -1] {
        let mut row = Row::new(0.0);
        for (job, figures) in &terms {
            let least = figures.iter().map(|figure| sign * figure).min().unwrap_or(0);
            row.room -= least as f64;
            for (column, figure) in model.jobs[*job].clone().zip(figures) {
                row.push(*job, column..column + 1, (sign * figure - least) as f64);
            }
        }
        model.add_row(row.scaled());
    }
}
