//! What each start costs: the best value of the whole plan with that start forced.
//!
//! Each pair of an outage and a start is a cell. One schedule gives a value to a cell of every outage, and the bound of
//! the whole plan holds for all cells. Only the cells in which the two still differ get a search of their own.

mod cells;
mod dearer;
mod survey;

use std::sync::Arc;

use crate::error::{Error, Result};
use crate::objective::Objective;
use crate::problem::Goal;
use crate::schedule::{Rule, Schedule};
use crate::search::Scale;
use crate::system::{Period, System};

use super::cause::part::Shapes;
use super::clock::Clock;
use super::solve::solve_in_stages;
use super::variants::Variants;
use super::{Outcome, Settings, Status, solve};
use cells::Cells;
use survey::Survey;

/// The share of the time that the plan itself may take.
const PLAN_SHARE: f64 = 1.0 / 3.0;
/// Each cell takes about 200 bytes until the result is written.
const MAX_CELLS: usize = 2_000_000;

/// What [`options`] found.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The best plan with no start forced. Its `seconds` are those of the whole survey.
    pub outcome: Outcome,
    /// The outages that were asked for, in the system's order.
    pub outages: Vec<OutageOptions>,
    /// The schedule that each start's `moves` are counted from.
    reference: Vec<usize>,
}

/// The starts of one outage.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct OutageOptions {
    /// The outage's position in [`System::outages`].
    pub outage: usize,
    /// Each start of its window, in order; for an outage that has begun, just that start.
    pub starts: Vec<StartOption>,
}

/// What is known of the plans in which an outage has this start.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct StartOption {
    /// The start.
    pub start: Period,
    /// As a solve with this start forced would have it.
    pub status: Status,
    /// The checker's score of the best such plan that was found.
    pub value: Option<f64>,
    /// No such plan is better than this.
    pub bound: Option<f64>,
    /// The rule that this start breaks, whatever the other outages do.
    pub reason: Option<Rule>,
    /// The same in a sentence, or that this start costs a request.
    pub message: Option<String>,
    /// What the best plan with this start declines, where that is more than the best plan of all does.
    /// Its `value` is then of fewer outages, and does not compare with the others'.
    pub declined_priority: Option<f64>,
    moves: Option<Moves>,
}

/// A schedule as the outages that start elsewhere than in another, each with its start.
type Moves = Arc<[(usize, usize)]>;

impl Options {
    /// The plan that has a start's `value`.
    pub fn schedule(&self, start: &StartOption) -> Option<Schedule> {
        Some(Schedule::from_indices(&moved(&self.reference, start.moves.as_ref()?)))
    }

    pub(crate) fn cells(&self) -> impl Iterator<Item = &StartOption> {
        self.outages.iter().flat_map(|outage| &outage.starts)
    }
}

impl StartOption {
    pub(crate) fn is_proven(&self) -> bool {
        matches!(self.status, Status::Optimal | Status::Infeasible)
    }
}

fn moved(reference: &[usize], moves: &Moves) -> Vec<usize> {
    let mut starts = reference.to_vec();
    moves.iter().for_each(|&(outage, start)| starts[outage] = start);
    starts
}

/// Finds the best plan for each start of these outages, or of all where none is given.
///
/// `outages` are positions in [`System::outages`]. The time limit holds for all the work together.
///
/// ```
/// use overhaul::{Objective, Settings, Status};
///
/// let system = overhaul::read("unit21")?;
/// let options = overhaul::options(&system, Objective::Risk, &[0], &Settings::default())?;
/// let possible = options.outages[0].starts.iter().filter(|start| start.status == Status::Optimal);
/// let cheapest = possible.filter_map(|start| start.value).fold(f64::INFINITY, f64::min);
/// assert!((cheapest - options.outcome.value.unwrap()).abs() < 1e-6);
/// # Ok::<(), overhaul::Error>(())
/// ```
///
/// # Errors
/// Those of [`solve`], [`Error::Request`] for a position that is no outage or a piecewise objective, and
/// [`Error::TooLarge`] past two million starts.
pub fn options(system: &System, objective: Objective, outages: &[usize], settings: &Settings) -> Result<Options> {
    survey(system, objective, outages, settings, &|_, _| {})
}

/// As [`options`]; after each search, `on_cells` is told how many cells are proven, and how many there are.
pub(crate) fn survey(
    given: &System,
    objective: Objective,
    outages: &[usize],
    settings: &Settings,
    on_cells: &(dyn Fn(usize, usize) + Sync),
) -> Result<Options> {
    let clock = Clock::start(settings);
    let outages = chosen(given, outages, settings)?;
    let goal = Goal::of(given, objective, None)?;
    let for_plan = clock.share(PLAN_SHARE);
    let (staged, mut outcome) = solve_in_stages(given, objective, &for_plan, None)?;
    let system = &*staged.system;
    let variants = Variants::new(system, &goal)?;
    let mut cells = Cells::new(&Shapes::new(system)?, &outages, &outcome, Scale::of(&variants.problem));
    if outcome.status != Status::Infeasible {
        // The starts at which more must be declined need time of their own.
        let own = clock.share(if system.outages.iter().any(|outage| outage.optional) { 0.5 } else { 1.0 });
        cells = Survey::new(variants, &goal, cells, Clock::start(&own), on_cells).run()?;
    }
    if let Some(known) = cells.news_for(&outcome) {
        // A solve with no time checks the schedule, and weighs it against the bound.
        let (start, known_bound) = (known.schedule.or(outcome.schedule), Some(goal.sign() * known.bound));
        let settled = solve(system, objective, &Settings { start, known_bound, ..clock.share(0.0) })?;
        outcome = Outcome { warnings: outcome.warnings, ..settled };
    }
    let mut options = cells.into_options(outcome);
    dearer::settle(given, &mut options, clock)?;
    options.outcome.seconds = clock.elapsed().as_secs_f64();
    Ok(options)
}

/// The positions in order and each once, if the request can be served.
fn chosen(system: &System, outages: &[usize], settings: &Settings) -> Result<Vec<usize>> {
    let count = system.outages.len();
    if settings.piecewise.is_some() {
        return Err(Error::Request("starts are priced by the exact objective, which has no piecewise form".into()));
    }
    if let Some(outage) = outages.iter().find(|&&outage| outage >= count) {
        return Err(Error::Request(format!("there is no outage at position {outage}; the system has {count}")));
    }
    let mut chosen = if outages.is_empty() { (0..count).collect() } else { outages.to_vec() };
    chosen.sort_unstable();
    chosen.dedup();
    match chosen.iter().map(|&outage| cells::window(system, outage).len()).sum() {
        ..=MAX_CELLS => Ok(chosen),
        cells => {
            Err(Error::TooLarge(format!("there are {cells} starts, and the limit is {MAX_CELLS}; name some units")))
        }
    }
}
