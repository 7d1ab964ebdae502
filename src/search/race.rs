//! What all methods share: one best schedule and one bound. Each has a turn of its own, with its own time and threads.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::logging;
use crate::problem::Problem;
use crate::solver::Options;

use super::math::rounding;
use super::{Control, Method, Progress, Scale, Standing};

/// A bound that misses a cost by this much, which is 0 or lies near it, is not told from it.
const NEGLIGIBLE: f64 = 1e-9;
const DROPPED: &str = "a solver claimed a bound that a checked schedule beats, so that bound was dropped";

/// The independent checker: a schedule's cost, or `None` if it breaks a rule.
pub(crate) type Checker<'a> = &'a (dyn Fn(&[usize]) -> Option<f64> + Sync);

/// Hears of each better schedule and each change of the bound.
type Listener<'a> = &'a (dyn Fn(&Standing) + Sync);

/// Says whether a schedule agrees with something that the bound rests on.
type Premise = Box<dyn Fn(&[usize]) -> bool + Send>;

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

/// The whole of a search, or one [turn](Self::turn) of it.
pub(crate) struct Race<'a> {
    pub budget: Budget,
    board: Arc<Board<'a>>,
}

/// What all turns of a race have in common.
struct Board<'a> {
    checker: Checker<'a>,
    /// With none, progress goes to the control of the whole race.
    listener: Option<Listener<'a>>,
    control: Control,
    /// Where all costs are this plus a whole number.
    whole_above: Option<f64>,
    standing: Mutex<Standing>,
    premises: Mutex<Vec<Premise>>,
    /// Copies of the standing that hot loops read without the lock.
    scale: Scale,
    cost: AtomicU64,
    settled: AtomicBool,
    #[cfg(test)]
    audit: std::sync::OnceLock<super::tests::Audit>,
}

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Whether a checked schedule's cost shows a bound to be wrong, and not merely rounded.
pub(super) fn refutes(cost: f64, bound: f64) -> bool {
    bound > cost + rounding::AMPLE * cost.abs() + NEGLIGIBLE
}

impl<'a> Race<'a> {
    pub fn new(problem: &Problem, checker: Checker<'a>, budget: Budget) -> Self {
        Self::heard(problem, checker, None, budget)
    }

    fn heard(problem: &Problem, checker: Checker<'a>, listener: Option<Listener<'a>>, budget: Budget) -> Self {
        let scale = Scale::of(problem);
        let board = Board {
            checker,
            listener,
            control: budget.control.clone(),
            whole_above: problem.has_whole_costs().then_some(problem.constant),
            standing: Standing { best: None, bound: scale.floor, prover: Method::Auto, scale, warnings: vec![] }.into(),
            premises: Mutex::default(),
            scale,
            cost: f64::INFINITY.to_bits().into(),
            settled: scale.floor.is_infinite().into(),
            #[cfg(test)]
            audit: Default::default(),
        };
        Self { budget, board: board.into() }
    }

    /// The same race, to which it seems over after so many seconds, or when it is [ended](Self::end), or when this one is.
    pub(super) fn turn(&self, seconds: f64) -> Self {
        let end =
            Duration::try_from_secs_f64(seconds.max(0.0)).ok().and_then(|length| Instant::now().checked_add(length));
        let deadline = end.into_iter().chain(self.budget.deadline).min();
        Self {
            budget: Budget { deadline, control: self.budget.control.child(), ..self.budget },
            board: self.board.clone(),
        }
    }

    /// A turn for this share of the time that is left.
    pub(super) fn share(&self, share: f64) -> Self {
        self.turn(share * self.seconds_left())
    }

    /// This turn, on so many threads.
    pub(super) fn on(&self, threads: usize) -> Self {
        Self { budget: Budget { threads, ..self.budget.clone() }, board: self.board.clone() }
    }

    /// Ends a turn.
    pub(super) fn end(&self) {
        self.budget.control.stop();
    }

    /// A race for another problem within this turn. What it finds goes only to the listener.
    pub(super) fn within<'b>(&self, part: &Problem, checker: Checker<'b>, listener: Listener<'b>) -> Race<'b> {
        Race::heard(part, checker, Some(listener), Budget { control: self.budget.control.child(), ..self.budget })
    }

    pub fn standing(&self) -> Standing {
        lock(&self.board.standing).clone()
    }

    pub fn best(&self) -> Option<(Vec<usize>, f64)> {
        lock(&self.board.standing).best.clone()
    }

    /// The best schedule's cost; infinite while there is none.
    pub fn cost(&self) -> f64 {
        f64::from_bits(self.board.cost.load(Relaxed))
    }

    /// A schedule is worth finding only if it costs less than this.
    pub fn target(&self) -> f64 {
        let cost = self.cost();
        let step = if self.board.whole_above.is_some() { 0.999 } else { 0.0 };
        if cost.is_finite() { cost - self.board.scale.least_gain(cost).max(step) } else { cost }
    }

    /// Whether the gap is closed, or as small as was asked.
    pub fn is_settled(&self) -> bool {
        self.board.settled.load(Relaxed)
    }

    /// Whether the search has its answer, or this turn has run out of time or been told to stop.
    pub fn is_over(&self) -> bool {
        self.is_settled() || self.is_interrupted()
    }

    /// Whether this turn has run out of time or has been told to stop.
    pub fn is_interrupted(&self) -> bool {
        self.budget.control.is_stopped() || self.seconds_left() <= 0.0
    }

    pub fn seconds_left(&self) -> f64 {
        self.budget.deadline.map_or(f64::INFINITY, |end| end.saturating_duration_since(Instant::now()).as_secs_f64())
    }

    /// Options for a quiet solver on one thread, which runs to a gap of 0 or to the end of the turn.
    pub fn solver_options(&self) -> Options {
        let Budget { deadline, seed, .. } = self.budget;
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

    /// Checks a schedule and keeps it if it is the best. Returns its cost if it passes.
    pub fn offer(&self, starts: &[usize]) -> Option<f64> {
        let cost = (self.board.checker)(starts)?;
        let mut standing = lock(&self.board.standing);
        // Ties go to the lesser list of starts, so that the order in which threads arrive does not matter.
        if standing.best.as_ref().is_none_or(|(best, least)| (cost, starts) < (*least, best)) {
            standing.best = Some((starts.to_vec(), cost));
            self.board.cost.store(cost.to_bits(), Relaxed);
        }
        let broken = lock(&self.board.premises).iter().filter(|holds| !holds(starts)).count();
        if broken > 0 || refutes(cost, standing.bound) {
            standing.bound = standing.scale.floor;
            standing.warn(DROPPED.into());
        }
        self.update(&mut standing);
        Some(cost)
    }

    /// Records that no schedule costs less than `bound`; infinity says that there is none.
    /// Returns false, and says so to the user, if a checked schedule shows that to be wrong.
    pub fn raise(&self, bound: f64, prover: Method) -> bool {
        let mut standing = lock(&self.board.standing);
        if refutes(standing.cost(), bound) {
            standing.warn(DROPPED.into());
            return false;
        }
        let bound = match self.board.whole_above {
            Some(base) if bound.is_finite() => {
                bound.max(base + (bound - base - 1e-3 - NEGLIGIBLE * bound.abs()).ceil())
            }
            _ => bound,
        };
        #[cfg(test)]
        self.board.audit.get().inspect(|audit| audit.bound(bound.min(self.target()), prover));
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

    /// From now on, the bound is also dropped when a checked schedule fails this test.
    pub(super) fn rely_on(&self, premise: Premise) {
        lock(&self.board.premises).push(premise);
    }

    /// Forgets the bound, because something that it rests on was refuted.
    pub(super) fn drop_bound(&self) {
        let mut standing = lock(&self.board.standing);
        standing.bound = standing.scale.floor;
        standing.warn(DROPPED.into());
        self.update(&mut standing);
    }

    pub fn warn(&self, warning: String) {
        lock(&self.board.standing).warn(warning);
    }

    /// A line for the log.
    pub fn log(&self, line: std::fmt::Arguments<'_>) {
        logging::line(self.budget.verbose, format_args!("{:.4} s: {line}", self.budget.began.elapsed().as_secs_f64()));
    }

    fn update(&self, standing: &mut Standing) {
        let cost = standing.cost();
        if standing.bound >= self.target() || (cost == 0.0 && standing.bound > -NEGLIGIBLE) {
            standing.bound = cost;
        }
        let gap = standing.gap();
        self.board.settled.store(standing.bound >= cost || gap.is_some_and(|gap| gap <= self.budget.gap), Relaxed);
        if let Some(listener) = self.board.listener {
            return listener(standing);
        }
        let shown = |cost: f64| cost.is_finite().then_some(self.budget.sign * cost + 0.0);
        let progress = Progress { value: shown(cost), bound: shown(standing.bound), gap, ..Progress::default() };
        let before = self.board.control.progress();
        self.board.control.publish(progress);
        if logging::is_wanted(self.budget.verbose) && progress != before {
            let text = |figure: Option<f64>| figure.map_or("-".into(), |figure| figure.to_string());
            let (seconds, value, bound) =
                (self.budget.began.elapsed().as_secs_f64(), text(progress.value), text(progress.bound));
            logging::line(self.budget.verbose, format_args!("progress {seconds:.4} value {value} bound {bound}"));
        }
    }
}

#[cfg(test)]
impl Race<'_> {
    /// The known optimum that this race is audited against, if any. A test sets it.
    pub(super) fn auditor(&self) -> &std::sync::OnceLock<super::tests::Audit> {
        &self.board.audit
    }

    /// In an audit, requires of a pruning step that the known optimum `survives` it, while that is still sought.
    pub(super) fn audit(&self, step: &'static str, survives: impl FnOnce(&[usize]) -> bool) {
        self.auditor().get().inspect(|audit| audit.step(step, self, survives));
    }
}
