//! Builds the model of a problem, and translates between its points and schedules.

use crate::error::{Error, Result};
use crate::problem::{DECLINED, Job, Problem, Sums};

use super::rows::{self, Lags, PeriodRows, Pieces};
use super::variables::Pool;
use super::{Formulation, Model, Name, Purpose, Relation, Subject, Variable, pools};

/// The most entries that a model's matrix may have.
const MAX_ENTRIES: usize = 50_000_000;

/// Which variable means what.
#[derive(Debug, Clone)]
pub(crate) struct Encoding {
    pools: Vec<Pool>,
    /// By job.
    pool_of: Vec<usize>,
    pieces: Vec<Option<Pieces>>,
    lags: Vec<Lags>,
    /// For each period cost that has cuts, with its position among the problem's.
    periods: Vec<(usize, PeriodRows)>,
}

impl Encoding {
    /// About how many entries the matrix of a problem's compact model has.
    pub fn entries(problem: &Problem) -> usize {
        let costs = problem.periods.terms.iter().filter(|term| term.cost.convex().is_some()).count();
        let of_start = |job: &Job| 1 + job.duration * costs + job.uses.iter().map(|used| used.span).sum::<usize>();
        problem.jobs.iter().map(|job| job.cost.len() * of_start(job)).sum()
    }

    /// With `knots`, the cost of each job goes through them and not on its start variables.
    pub fn new(
        problem: &Problem,
        formulation: Formulation,
        knots: Option<&[Vec<(f64, f64)>]>,
        purpose: Purpose,
    ) -> Result<(Model, Self)> {
        Self::build(problem, (0..problem.jobs.len()).map(|job| vec![job]).collect(), formulation, knots, purpose)
    }

    /// The compact model for a bound, in which jobs that differ only by a constant cost share their variables.
    /// Every job must have a start. With `totals`, the demand rows are written as [knapsacks](pools::add_totals).
    pub fn pooled(problem: &Problem, totals: bool) -> Result<(Model, Self)> {
        let (mut model, encoding) =
            Self::build(problem, pools::pools(problem), Formulation::Compact, None, Purpose::Bound)?;
        if totals {
            pools::add_totals(&mut model, &encoding.pools);
        }
        Ok((model, encoding))
    }

    /// Whether any two jobs would share their variables in the [pooled](Self::pooled) model.
    pub fn has_twins(problem: &Problem) -> bool {
        pools::pools(problem).len() < problem.jobs.len()
    }

    fn build(
        problem: &Problem,
        groups: Vec<Vec<usize>>,
        formulation: Formulation,
        knots: Option<&[Vec<(f64, f64)>]>,
        purpose: Purpose,
    ) -> Result<(Model, Self)> {
        Self::admit(problem, purpose)?;
        let mut model = Model { constant: problem.constant, ..Model::default() };
        let (mut pools, mut pool_of) = (Vec::new(), vec![0; problem.jobs.len()]);
        for jobs in groups {
            let first = &problem.jobs[jobs[0]];
            for &job in &jobs {
                pool_of[job] = pools.len();
                model.constant += pools::first_cost(&problem.jobs[job]) - pools::first_cost(first);
            }
            let starts = rows::starts(&mut model, first, jobs.len(), knots.is_none());
            let (duration, horizon) = (first.duration, problem.horizon);
            pools.push(Pool { jobs, duration, starts, running: None, declined: None, horizon });
        }
        pools.iter_mut().for_each(|pool| rows::window(&mut model, &problem.jobs[pool.jobs[0]], pool));
        if formulation == Formulation::Xy {
            for pool in &mut pools {
                pool.running = Some(rows::running(&mut model, &problem.jobs[pool.jobs[0]], pool));
            }
        }
        rows::limits(&mut model, problem, &pools);
        let lags = rows::links(&mut model, problem, |job| &pools[pool_of[job]]);
        let mut pieces = Vec::new();
        if let Some(knots) = knots {
            // An outage that may be declined is minor, and has no energy.
            let fitted = |(job, pool): (&Job, &Pool)| {
                job.decline.is_none().then(|| Pieces::new(&mut model, job, &pool.starts, &knots[job.outage]))
            };
            pieces.extend(problem.jobs.iter().zip(&pools).map(fitted));
        }
        let mut periods = Vec::new();
        for (position, term) in problem.periods.terms.iter().enumerate() {
            match Sums::new(problem, term) {
                Some(sums) => periods.push((position, PeriodRows::new(&mut model, problem, &sums, &pools, purpose))),
                None if purpose == Purpose::Bound => model.constant += term.weight * term.cost.least(),
                None => {
                    return Err(Error::TooLarge("the objective's MILP would be too large; use longer periods".into()));
                }
            }
        }
        Ok((model, Self { pools, pool_of, pieces, lags, periods }))
    }

    fn admit(problem: &Problem, purpose: Purpose) -> Result<()> {
        if purpose != Purpose::Bound && !problem.periods.has_milp() {
            return Err(Error::Request(
                "this objective is not linear in the outages, so it has no MILP to solve or export; \
                 to optimise it, choose the method `auto`, `graph` or `anneal`"
                    .into(),
            ));
        }
        let entries = Self::entries(problem);
        if entries > MAX_ENTRIES {
            return Err(Error::TooLarge(format!(
                "the MILP would have about {entries} entries, and the limit is {MAX_ENTRIES}; narrow the windows, or choose the method `auto`"
            )));
        }
        Ok(())
    }

    pub fn start(&self, job: usize, period: usize) -> Option<Variable> {
        self.pools[*self.pool_of.get(job)?].starts.get(period)
    }

    /// The start variables are the model's first columns, and this many.
    pub(super) fn start_count(&self) -> usize {
        self.pools.iter().rev().find_map(|pool| pool.starts.iter().last()).map_or(0, |(_, x)| x.index() + 1)
    }

    /// The start variables' values for a schedule; `None` if the model lacks one of its starts.
    pub fn start_point(&self, starts: &[usize]) -> Option<Vec<f64>> {
        let mut point = vec![0.0; self.start_count()];
        for (j, &start) in starts.iter().enumerate().filter(|&(_, &start)| start != DECLINED) {
            point[self.start(j, start)?.index()] += 1.0;
        }
        Some(point)
    }

    /// Where the model only approximates the cost, a sentence that says how closely.
    pub fn approximation(&self) -> Option<String> {
        self.periods.iter().find_map(|(_, rows)| rows.approximation())
    }

    /// Adds the rows that make the model's cost exact for this schedule. Returns whether any was missing.
    pub fn refine(&mut self, model: &mut Model, problem: &Problem, starts: &[usize]) -> bool {
        self.each_period_cost(problem, |rows, sums| rows.refine(model, sums, &sums.at(starts)))
    }

    /// Whether [`separate`](Self::separate) can raise the bound of the model's relaxation.
    pub fn lacks_cuts(&self) -> bool {
        self.periods.iter().any(|(_, rows)| rows.lacks_cuts())
    }

    /// Adds the cuts that a point of the model's relaxation breaks. Returns whether there was any.
    pub fn separate(&mut self, model: &mut Model, problem: &Problem, point: &[f64]) -> bool {
        self.each_period_cost(problem, |rows, sums| rows.separate(model, sums, point))
    }

    fn each_period_cost(&mut self, problem: &Problem, mut add: impl FnMut(&mut PeriodRows, &Sums<'_>) -> bool) -> bool {
        let mut added = false;
        for (position, rows) in &mut self.periods {
            added |= Sums::new(problem, &problem.periods.terms[*position]).is_some_and(|sums| add(rows, &sums));
        }
        added
    }

    /// Cuts off a schedule that a solver's tolerance let through, with all that overload a limit in the same way.
    /// Returns false where jobs share variables, in which no row can say that.
    pub fn exclude(&self, model: &mut Model, problem: &Problem, starts: &[usize]) -> bool {
        if self.pools.len() < starts.len() {
            return false;
        }
        let name = Name::new("rejected", Subject::None).at(model.rows.len());
        if !rows::covers(model, name, problem, &self.pools, starts) {
            let terms =
                starts.iter().enumerate().filter_map(|(job, &start)| Some((self.pools[job].choice(start)?, 1.0)));
            model.row(name, terms, Relation::AtMost, starts.len() as f64 - 1.0);
        }
        true
    }

    /// The value of every variable for a schedule; `None` if the model lacks one of its starts.
    pub fn point(&self, model: &Model, starts: &[usize]) -> Option<Vec<f64>> {
        let mut point = model.lowest_point();
        for (j, &start) in starts.iter().enumerate() {
            let pool = &self.pools[self.pool_of[j]];
            point[pool.choice(start)?.index()] += 1.0;
            if let Some(running) = &pool.running {
                (start..start + pool.duration).filter_map(|p| running.get(p)).for_each(|y| point[y.index()] = 1.0);
            }
            if let Some(Some(pieces)) = self.pieces.get(j) {
                pieces.set(&mut point, start);
            }
        }
        self.lags.iter().filter_map(|lags| lags.of(starts)).for_each(|v| point[v.index()] = 1.0);
        model.derive(&mut point);
        Some(point)
    }

    /// The schedule at a point; `None` unless each pool starts or is declined as often as it has jobs.
    pub fn schedule(&self, point: &[f64]) -> Option<Vec<usize>> {
        let mut starts = vec![0; self.pool_of.len()];
        for pool in &self.pools {
            let times = |(start, x): (usize, Variable)| std::iter::repeat_n(start, point[x.index()].round() as usize);
            let mut chosen = pool.starts.iter().chain(pool.declined.map(|no| (DECLINED, no))).flat_map(times);
            for &job in &pool.jobs {
                starts[job] = chosen.next()?;
            }
        }
        Some(starts)
    }
}
