//! Builds the model of a problem, and translates between its points and schedules.

use crate::error::{Error, Result};
use crate::problem::{Job, Problem};

use super::rows::{self, Pieces, Reserve};
use super::{Formulation, Model, Name, Relation, Subject, Variable};

/// The most entries that a model's matrix may have.
const MAX_ENTRIES: usize = 50_000_000;

/// A file must hold every row from the start. A solve can add the rows under a curve as it needs them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    File,
    Solve,
}

/// A job's variables by period.
#[derive(Debug, Clone)]
pub(super) struct ByPeriod {
    pub first: usize,
    pub variables: Vec<Option<Variable>>,
}

impl ByPeriod {
    pub fn get(&self, period: usize) -> Option<Variable> {
        *self.variables.get(period.wrapping_sub(self.first))?
    }

    pub fn iter(&self) -> impl Iterator<Item = (usize, Variable)> {
        (self.first..).zip(&self.variables).filter_map(|(period, variable)| Some((period, (*variable)?)))
    }

    /// The terms of Σ p·x[p], the start's period number, times a factor.
    pub fn start_terms(&self, factor: f64) -> impl Iterator<Item = (Variable, f64)> {
        self.iter().map(move |(period, x)| (x, factor * (period + 1) as f64))
    }
}

/// Which variable means what.
#[derive(Debug, Clone)]
pub(crate) struct Encoding {
    /// x: the job starts in the period.
    pub(super) starts: Vec<ByPeriod>,
    /// y: the job runs in the period. Empty in the compact formulation.
    pub(super) running: Vec<ByPeriod>,
    pieces: Vec<Pieces>,
    reserve: Option<Reserve>,
}

pub(super) fn about(family: &'static str, job: &Job) -> Name {
    Name::new(family, Subject::Outage(job.outage as u32))
}

impl Encoding {
    /// About how many entries the matrix of a problem's compact model has.
    pub fn entries(problem: &Problem) -> usize {
        let rows = |job: &Job| 1 + job.duration * (job.uses.len() + usize::from(problem.squares.is_some()));
        problem.jobs.iter().map(|job| job.cost.len() * rows(job)).sum()
    }

    /// With `knots`, the cost of each job goes through them and not on its start variables.
    pub fn new(
        problem: &Problem,
        formulation: Formulation,
        knots: Option<&[Vec<(f64, f64)>]>,
        purpose: Purpose,
    ) -> Result<(Model, Self)> {
        if problem.loss.is_some() {
            return Err(Error::Request(
                "lole and eue are not linear in the outages, so they have no MILP to solve or export; \
                 `solve` optimises them with `--method auto`, `graph` or `anneal`"
                    .into(),
            ));
        }
        let entries = Self::entries(problem);
        if entries > MAX_ENTRIES {
            return Err(Error::TooLarge(format!(
                "the MILP would have about {entries} entries, and the limit is {MAX_ENTRIES}; narrow the windows, or choose the method `auto`"
            )));
        }
        let mut model = Model { constant: problem.constant, ..Model::default() };
        let starts = problem.jobs.iter().map(|job| rows::window(&mut model, job, knots.is_none())).collect();
        let mut encoding = Self { starts, running: Vec::new(), pieces: Vec::new(), reserve: None };
        if formulation == Formulation::Xy {
            encoding.running =
                problem.jobs.iter().zip(&encoding.starts).map(|(job, x)| rows::running(&mut model, job, x)).collect();
        }
        rows::limits(&mut model, problem, &encoding);
        rows::links(&mut model, problem, &encoding);
        if let Some(knots) = knots {
            let jobs = problem.jobs.iter().zip(&encoding.starts);
            encoding.pieces = jobs.map(|(job, x)| Pieces::new(&mut model, job, x, &knots[job.outage])).collect();
        }
        encoding.reserve = Reserve::new(&mut model, problem, &encoding, purpose);
        Ok((model, encoding))
    }

    pub fn start(&self, job: usize, period: usize) -> Option<Variable> {
        self.starts.get(job)?.get(period)
    }

    /// The start variables are the model's first columns, and this many.
    pub(super) fn start_count(&self) -> usize {
        self.starts.iter().rev().find_map(|x| x.iter().last()).map_or(0, |(_, x)| x.index() + 1)
    }

    /// The start variables' values for a schedule; `None` if the model lacks one of its starts.
    pub fn start_point(&self, starts: &[usize]) -> Option<Vec<f64>> {
        let mut point = vec![0.0; self.start_count()];
        for (j, &start) in starts.iter().enumerate() {
            point[self.start(j, start)?.index()] = 1.0;
        }
        Some(point)
    }

    /// Adds to each period's terms what a job takes in it: through y where `by_running` and there is one, else through x.
    pub(super) fn spread(
        &self,
        job: usize,
        profile: &[f64],
        by_running: bool,
        mut add: impl FnMut(usize, Variable, f64),
    ) {
        match self.running.get(job).filter(|_| by_running) {
            Some(running) => running.iter().for_each(|(period, y)| add(period, y, profile[0])),
            None => {
                for (start, x) in self.starts[job].iter() {
                    (start..).zip(profile).for_each(|(period, &need)| add(period, x, need));
                }
            }
        }
    }

    /// Where the model only approximates the cost, a sentence that says how closely.
    pub fn approximation(&self) -> Option<String> {
        self.reserve.as_ref()?.approximation()
    }

    /// Adds the rows that make the model's cost exact for this schedule. Returns whether any was missing.
    pub fn refine(&mut self, model: &mut Model, problem: &Problem, starts: &[usize]) -> bool {
        self.reserve.as_mut().is_some_and(|reserve| reserve.refine(model, &problem.out(starts)))
    }

    /// Cuts off one schedule, which a solver's tolerance let through.
    pub fn exclude(&self, model: &mut Model, starts: &[usize]) {
        let terms = starts.iter().enumerate().filter_map(|(job, &start)| Some((self.start(job, start)?, 1.0)));
        model.row(
            Name::new("rejected", Subject::None).at(model.rows.len()),
            terms,
            Relation::AtMost,
            starts.len() as f64 - 1.0,
        );
    }

    /// The value of every variable for a schedule; `None` if the model lacks one of its starts.
    pub fn point(&self, model: &Model, problem: &Problem, starts: &[usize]) -> Option<Vec<f64>> {
        let mut point = model.lowest_point();
        for (j, &start) in starts.iter().enumerate() {
            point[self.start(j, start)?.index()] = 1.0;
            if let Some(running) = self.running.get(j) {
                (start..start + problem.jobs[j].duration)
                    .filter_map(|p| running.get(p))
                    .for_each(|y| point[y.index()] = 1.0);
            }
            if let Some(pieces) = self.pieces.get(j) {
                pieces.set(&mut point, start);
            }
        }
        model.derive(&mut point);
        Some(point)
    }

    /// The schedule at a point; `None` unless each job starts once.
    pub fn schedule(&self, point: &[f64]) -> Option<Vec<usize>> {
        let chosen = |x: &ByPeriod| x.iter().find(|(_, x)| point[x.index()] > 0.5).map(|(start, _)| start);
        self.starts.iter().map(chosen).collect()
    }
}
