//! What all methods share: one best schedule, one bound, one clock and one stop signal.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::logging;
use crate::problem::Problem;
use crate::solver::Options;

use super::{Control, Method, Progress};

/// Searches go on until no schedule can be better by this share of the cost.
const EXACT: f64 = 1e-9;
/// A schedule that is cheaper than a bound by this share shows that the bound was wrong, not merely rounded.
const CONTRADICTION: f64 = 1e-6;

/// The independent checker: a schedule's cost, or `None` if it breaks a rule.
pub(crate) type Checker<'a> = &'a (dyn Fn(&[usize]) -> Option<f64> + Sync);

/// Hears of each better schedule or bound.
type Listener<'a> = &'a (dyn Fn(&Standing) + Sync);

/// Any number of seconds, even infinitely many.
pub(super) fn seconds(seconds: f64) -> Duration {
    Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)
}

/// What a search may spend, and who is watching.
#[derive(Debug, Clone)]
pub(crate) struct Budget {
    pub began: Instant,
    pub deadline: Option<Instant>,
    pub gap: f64,
    pub threads: usize,
    pub seed: u64,
    pub verbose: bool,
    pub control: Control,
    /// Turns costs into the values that users see.
    pub sign: f64,
}

#[derive(Debug, Clone)]
pub(crate) struct Standing {
    pub best: Option<(Vec<usize>, f64)>,
    /// Infinite once it is proven that there is no schedule.
    pub bound: f64,
    /// The method that gave the bound.
    pub prover: Method,
    pub warnings: Vec<String>,
}

impl Standing {
    pub fn cost(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |&(_, cost)| cost)
    }

    /// |cost − bound| / |cost|, where that is a number.
    pub fn gap(&self) -> Option<f64> {
        let cost = self.best.as_ref()?.1;
        Some(if self.bound >= cost { 0.0 } else { (cost - self.bound) / cost.abs() }).filter(|gap| gap.is_finite())
    }
}

pub(crate) struct Race<'a> {
    pub budget: Budget,
    checker: Checker<'a>,
    listener: Option<Listener<'a>>,
    /// The bound that needs no search.
    floor: f64,
    /// Where all costs are this plus a whole number.
    whole_above: Option<f64>,
    standing: Mutex<Standing>,
    /// Copies of the standing that hot loops read without the lock.
    cost: AtomicU64,
    settled: AtomicBool,
    /// When the present turn ends, in nanoseconds from the beginning.
    turn_ends: AtomicU64,
}

impl<'a> Race<'a> {
    pub fn new(problem: &Problem, checker: Checker<'a>, budget: Budget) -> Self {
        let floor = problem.least_cost();
        let standing = Standing { best: None, bound: floor, prover: Method::Auto, warnings: Vec::new() };
        Self {
            budget,
            checker,
            listener: None,
            floor,
            whole_above: problem.has_whole_costs().then_some(problem.constant),
            standing: standing.into(),
            cost: f64::INFINITY.to_bits().into(),
            settled: floor.is_infinite().into(),
            turn_ends: u64::MAX.into(),
        }
    }

    /// A race for another problem that nobody watches. It stops when this one is stopped, or at `until`.
    pub fn aside<'b>(&self, problem: &Problem, checker: Checker<'b>, until: Instant) -> Race<'b> {
        let (deadline, control) =
            (Some(self.deadline().map_or(until, |end| end.min(until))), self.budget.control.child());
        Race::new(problem, checker, Budget { deadline, control, gap: 0.0, threads: 1, verbose: false, ..self.budget })
    }

    /// A race for a part of the problem, with this one's gap and time.
    pub fn within<'b>(&self, part: &Problem, checker: Checker<'b>, listener: Listener<'b>, threads: usize) -> Race<'b> {
        let budget = Budget { deadline: self.deadline(), control: self.budget.control.child(), threads, ..self.budget };
        Race { listener: Some(listener), ..Race::new(part, checker, budget) }
    }

    fn lock(&self) -> MutexGuard<'_, Standing> {
        self.standing.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn standing(&self) -> Standing {
        self.lock().clone()
    }

    pub fn best(&self) -> Option<(Vec<usize>, f64)> {
        self.lock().best.clone()
    }

    /// The best schedule's cost; infinite while there is none.
    pub fn cost(&self) -> f64 {
        f64::from_bits(self.cost.load(Relaxed))
    }

    /// A schedule is worth finding only if it costs less than this.
    pub fn target(&self) -> f64 {
        let cost = self.cost();
        let step = if self.whole_above.is_some() { 0.999 } else { 0.0 };
        if cost.is_finite() { cost - (EXACT * cost.abs()).max(step) } else { cost }
    }

    /// Whether the search has its answer, has run out of time or has been told to stop.
    pub fn is_over(&self) -> bool {
        self.is_settled() || self.is_interrupted()
    }

    /// Whether the search has run out of time or has been told to stop.
    pub fn is_interrupted(&self) -> bool {
        self.budget.control.is_stopped() || self.seconds_left() <= 0.0
    }

    /// The end of the time limit, or of the present turn if that is sooner.
    pub fn deadline(&self) -> Option<Instant> {
        let turn = Some(self.turn_ends.load(Relaxed)).filter(|&end| end < u64::MAX);
        turn.and_then(|end| self.budget.began.checked_add(Duration::from_nanos(end)))
            .into_iter()
            .chain(self.budget.deadline)
            .min()
    }

    pub fn seconds_left(&self) -> f64 {
        self.deadline().map_or(f64::INFINITY, |end| end.saturating_duration_since(Instant::now()).as_secs_f64())
    }

    /// Options for a quiet solver on one thread, which runs to a gap of 0 or to the deadline.
    pub fn solver_options(&self) -> Options {
        let (deadline, seed) = (self.deadline(), self.budget.seed);
        Options {
            start: None,
            deadline,
            absolute_gap: 0.0,
            threads: 1,
            seed,
            verbose: false,
            presolve: true,
            heuristics: true,
        }
    }

    /// Runs a method to which the race seems over after this long.
    pub fn turn<T>(&self, length: Duration, method: impl FnOnce() -> T) -> T {
        let end = self.budget.began.elapsed().saturating_add(length).as_nanos();
        let outer = self.turn_ends.fetch_min(end.try_into().unwrap_or(u64::MAX), Relaxed);
        let result = method();
        self.turn_ends.store(outer, Relaxed);
        result
    }

    /// Ends the present turn now, for every thread.
    pub fn end_turn(&self) {
        self.turn_ends.store(0, Relaxed);
    }

    /// Whether the gap is closed, or as small as was asked.
    pub fn is_settled(&self) -> bool {
        self.settled.load(Relaxed)
    }

    /// Checks a schedule and keeps it if it is the best. Returns its cost if it passes.
    pub fn offer(&self, starts: &[usize]) -> Option<f64> {
        let cost = (self.checker)(starts)?;
        let mut standing = self.lock();
        // Ties go to the lesser list of starts, so that the order in which threads arrive does not matter.
        if standing.best.as_ref().is_none_or(|(best, least)| (cost, starts) < (*least, best)) {
            standing.best = Some((starts.to_vec(), cost));
            self.cost.store(cost.to_bits(), Relaxed);
            if self.contradicts(standing.bound) {
                standing.bound = self.floor;
                Self::void(&mut standing);
            }
            self.update(&mut standing);
        }
        Some(cost)
    }

    /// Records that no schedule costs less than `bound`; infinity says that there is none.
    /// Returns false, and says so to the user, if a checked schedule shows that to be wrong.
    pub fn raise(&self, bound: f64, prover: Method) -> bool {
        let mut standing = self.lock();
        if self.contradicts(bound) {
            Self::void(&mut standing);
            return false;
        }
        let bound = match self.whole_above {
            Some(base) if bound.is_finite() => bound.max(base + (bound - base - 1e-3 - EXACT * bound.abs()).ceil()),
            _ => bound,
        };
        if bound > standing.bound {
            (standing.bound, standing.prover) = (bound, prover);
            self.update(&mut standing);
        }
        true
    }

    /// Records that every schedule cheaper than the [`target`](Self::target) costs at least `bound`.
    pub fn raise_to_best(&self, bound: f64, prover: Method) {
        let cost = self.cost();
        self.raise(if bound >= self.target() { cost.min(self.cost()) } else { bound }, prover);
    }

    pub fn warn(&self, warning: String) {
        self.lock().warnings.push(warning);
    }

    /// A line for the log.
    pub fn log(&self, line: std::fmt::Arguments<'_>) {
        logging::line(self.budget.verbose, format_args!("{:.4} s: {line}", self.budget.began.elapsed().as_secs_f64()));
    }

    fn contradicts(&self, bound: f64) -> bool {
        bound > self.cost() + CONTRADICTION * self.cost().abs() + EXACT
    }

    fn void(standing: &mut Standing) {
        let warning = "a solver claimed a bound that a checked schedule beats, so that bound was dropped";
        if !standing.warnings.iter().any(|known| known == warning) {
            standing.warnings.push(warning.into());
        }
    }

    fn update(&self, standing: &mut Standing) {
        let cost = standing.cost();
        if standing.bound >= self.target() || (cost == 0.0 && standing.bound > -EXACT) {
            standing.bound = cost;
        }
        let gap = standing.gap();
        self.settled.store(standing.bound >= cost || gap.is_some_and(|gap| gap <= self.budget.gap), Relaxed);
        if let Some(listener) = self.listener {
            return listener(standing);
        }
        let shown = |cost: f64| cost.is_finite().then_some(self.budget.sign * cost + 0.0);
        let progress = Progress { value: shown(cost), bound: shown(standing.bound), gap, explaining: false };
        let before = self.budget.control.progress();
        self.budget.control.publish(progress);
        if logging::is_wanted(self.budget.verbose) && progress != before {
            let text = |figure: Option<f64>| figure.map_or("-".into(), |figure| figure.to_string());
            let (seconds, value, bound) =
                (self.budget.began.elapsed().as_secs_f64(), text(progress.value), text(progress.bound));
            logging::line(self.budget.verbose, format_args!("progress {seconds:.4} value {value} bound {bound}"));
        }
    }
}
