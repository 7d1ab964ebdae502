//! Runs a solver on a worker thread, and passes on what it finds.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use crate::error::Result;
use crate::logging;
use crate::milp::Model;

use super::abort::Abort;
use super::scaling::Scaling;
use super::{Backend, Choice, Failure, Solver};

/// The C++ solvers recurse deeply on large models.
const STACK_BYTES: usize = 64 << 20;
const POLL: Duration = Duration::from_millis(2);
/// How long a solver that was told to stop may take to hand over its last point before it is left behind.
const GRACE: Duration = Duration::from_millis(250);
/// While this many that were left behind still run, no other starts. That bounds the cores and the memory that they hold.
const MOST_LEFT_BEHIND: usize = 2;

static LEFT_BEHIND: Mutex<Vec<(JoinHandle<()>, Abort)>> = Mutex::new(Vec::new());

/// The solvers that were told to stop, and have neither ended nor aborted.
fn left_behind() -> MutexGuard<'static, Vec<(JoinHandle<()>, Abort)>> {
    let mut threads = LEFT_BEHIND.lock().unwrap_or_else(PoisonError::into_inner);
    threads.retain(|(thread, abort)| !thread.is_finished() && !abort.has_happened());
    threads
}

#[derive(Debug, Clone)]
#[cfg_attr(not(feature = "highs"), expect(dead_code, reason = "only HiGHS has a use for every option"))]
pub(crate) struct Options {
    /// A value for every variable.
    pub start: Option<Vec<f64>>,
    pub deadline: Option<Instant>,
    /// The solver may stop when its point is within this much of its bound.
    pub absolute_gap: f64,
    pub threads: usize,
    pub seed: u64,
    pub verbose: bool,
    pub presolve: bool,
    /// Whether the solver should spend time on heuristics of its own.
    pub heuristics: bool,
}

pub(crate) enum Event {
    /// A point that the solver believes to be feasible.
    Point(Vec<f64>),
    /// No point costs less, the model's constant included.
    Bound(f64),
}

/// Why a solver returned.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum End {
    /// It closed the gap.
    Finished,
    Infeasible,
    Stopped,
    /// It met numerical trouble, ran out of memory or crashed. Its points stand, and it has proven nothing more.
    Failed,
}

/// The caller's side of a run.
pub(crate) trait Watcher {
    fn event(&mut self, event: Event);

    fn should_stop(&self) -> bool;

    /// Something that the user should know, in a sentence.
    fn remark(&mut self, _: String) {}

    /// A better point that was found elsewhere since the last call.
    fn hint(&mut self) -> Option<Vec<f64>> {
        None
    }
}

enum Message {
    Event(Event),
    Remark(String),
    End(Result<End, Failure>),
}

/// The solver's side of a run. Its methods take and give figures as the solver sees them: scaled.
pub(super) struct Task {
    pub choice: Choice,
    pub model: Arc<Model>,
    pub options: Options,
    pub scaling: Scaling,
    pub abort: Abort,
    stop: AtomicBool,
    hint: Mutex<Option<Vec<f64>>>,
    sender: Sender<Message>,
}

impl Task {
    pub fn point(&self, point: &[f64]) {
        _ = self.sender.send(Message::Event(Event::Point(self.scaling.for_model(point))));
    }

    /// Reports a bound that leaves out the model's constant.
    pub fn bound(&self, bound: f64) {
        if bound.abs() < 1e29 {
            _ = self.sender.send(Message::Event(Event::Bound(bound / self.scaling.objective + self.model.constant)));
        }
    }

    /// Tells the user something, in words that follow the solver's name.
    pub fn remark(&self, words: String) {
        _ = self.sender.send(Message::Remark(format!("{} {words}", self.choice)));
    }

    pub fn seconds_left(&self) -> f64 {
        self.options
            .deadline
            .map_or(f64::INFINITY, |deadline| deadline.saturating_duration_since(Instant::now()).as_secs_f64())
    }

    pub fn should_stop(&self) -> bool {
        self.stop.load(Ordering::Relaxed) || self.seconds_left() <= 0.0
    }

    pub fn take_hint(&self) -> Option<Vec<f64>> {
        let hint = self.hint.lock().unwrap_or_else(PoisonError::into_inner).take();
        hint.map(|hint| self.scaling.for_solver(&hint))
    }

    /// The best point to begin from.
    pub fn start(&self) -> Option<Vec<f64>> {
        self.take_hint().or_else(|| Some(self.scaling.for_solver(self.options.start.as_ref()?)))
    }

    #[cfg(any(feature = "highs", feature = "cbc"))]
    pub fn absolute_gap(&self) -> f64 {
        self.options.absolute_gap * self.scaling.objective
    }
}

impl Solver {
    /// As [`Choice::run`], with no options of the user's.
    pub(crate) fn run(self, model: &Arc<Model>, options: Options, watcher: &mut dyn Watcher) -> Result<End> {
        Choice::from(self).run(model, options, watcher)
    }
}

impl Choice {
    /// The only error is a solver that is not there. One that fails gives [`End::Failed`], and a remark.
    pub fn run(&self, model: &Arc<Model>, options: Options, watcher: &mut dyn Watcher) -> Result<End> {
        // Solvers disagree on rows and models with no variable, so those are settled here.
        if model.rows.iter().any(|row| row.terms.is_empty()) {
            return Ok(End::Infeasible);
        }
        if model.columns.is_empty() {
            watcher.event(Event::Point(Vec::new()));
            watcher.event(Event::Bound(model.constant));
            return Ok(End::Finished);
        }
        Ok(supervise(self, self.backend()?, model, options, watcher))
    }
}

/// Runs the backend until it ends, or until it has been told to stop and its grace is over.
pub(super) fn supervise(
    choice: &Choice,
    backend: &'static dyn Backend,
    model: &Arc<Model>,
    options: Options,
    watcher: &mut dyn Watcher,
) -> End {
    let (sender, messages) = mpsc::channel();
    let scaling = Scaling::new(model, backend.sizes());
    let (abort, stop, hint) = Default::default();
    let task =
        Arc::new(Task { choice: choice.clone(), model: model.clone(), options, scaling, abort, stop, hint, sender });
    let failed = |Failure(cause), watcher: &mut dyn Watcher| {
        logging::line(task.options.verbose, format_args!("{choice} failed: {cause}"));
        watcher.remark(match backend.is_program() {
            true => format!("{choice} {cause}"),
            false => format!("{choice} gave up, from numerical trouble or lack of memory; try another solver"),
        });
        End::Failed
    };
    while !backend.is_program() && left_behind().len() >= MOST_LEFT_BEHIND {
        if watcher.should_stop() || task.should_stop() {
            return End::Stopped;
        }
        std::thread::sleep(POLL);
    }
    let worker = task.clone();
    let work = move || {
        worker.abort.watch_this_thread();
        _ = worker.sender.send(Message::End(backend.solve(&worker)));
    };
    let thread = match std::thread::Builder::new().name("solver".into()).stack_size(STACK_BYTES).spawn(work) {
        Ok(thread) => thread,
        Err(error) => return failed(Failure(format!("could have no thread: {error}")), watcher),
    };
    let mut told: Option<Instant> = None;
    loop {
        let ended = thread.is_finished() || task.abort.has_happened();
        match messages.recv_timeout(POLL) {
            Ok(Message::Event(event)) => watcher.event(event),
            Ok(Message::Remark(remark)) => watcher.remark(remark),
            Ok(Message::End(end)) => return end.unwrap_or_else(|failure| failed(failure, watcher)),
            Err(RecvTimeoutError::Timeout) if !ended => {}
            Err(_) => return failed(Failure("crashed".into()), watcher),
        }
        if watcher.should_stop() || task.should_stop() {
            task.stop.store(true, Ordering::Relaxed);
            if told.get_or_insert_with(Instant::now).elapsed() > GRACE && !backend.is_program() {
                left_behind().push((thread, task.abort.clone()));
                return End::Stopped;
            }
        } else if let Some(hint) = watcher.hint() {
            *task.hint.lock().unwrap_or_else(PoisonError::into_inner) = Some(hint);
        }
    }
}
