//! Runs a solver on a worker thread, and passes on what it finds.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use crate::error::{Error, Result};
use crate::milp::Model;

use super::Solver;

const POLL: Duration = Duration::from_millis(2);
/// How long a solver that was told to stop may take to hand over its last point before it is left behind.
const GRACE: Duration = Duration::from_millis(250);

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
}

/// The caller's side of a run.
pub(crate) trait Watcher {
    fn event(&mut self, event: Event);

    fn should_stop(&self) -> bool;

    /// A better point that was found elsewhere since the last call.
    fn hint(&mut self) -> Option<Vec<f64>> {
        None
    }
}

enum Message {
    Event(Event),
    End(Result<End>),
}

/// The solver's side of a run.
pub(super) struct Task {
    pub model: Arc<Model>,
    pub options: Options,
    /// Solvers see the costs times this power of two, which puts them where absolute tolerances do no harm.
    pub scale: f64,
    stop: AtomicBool,
    hint: Mutex<Option<Vec<f64>>>,
    sender: Sender<Message>,
}

impl Task {
    pub fn point(&self, point: Vec<f64>) {
        _ = self.sender.send(Message::Event(Event::Point(point)));
    }

    /// Reports a bound as the solver gives it: scaled, and without the constant.
    pub fn bound(&self, bound: f64) {
        if bound.abs() < 1e29 {
            _ = self.sender.send(Message::Event(Event::Bound(bound / self.scale + self.model.constant)));
        }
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
        self.hint.lock().unwrap_or_else(PoisonError::into_inner).take()
    }
}

impl Solver {
    pub(crate) fn run(self, model: &Arc<Model>, options: Options, watcher: &mut dyn Watcher) -> Result<End> {
        // Solvers disagree on rows and models with no variable, so those are settled here.
        if model.rows.iter().any(|row| row.terms.is_empty()) {
            return Ok(End::Infeasible);
        }
        if model.columns.is_empty() {
            watcher.event(Event::Point(Vec::new()));
            watcher.event(Event::Bound(model.constant));
            return Ok(End::Finished);
        }
        let (sender, messages) = mpsc::channel();
        let task = Arc::new(Task {
            model: model.clone(),
            options,
            scale: scale(model),
            stop: false.into(),
            hint: None.into(),
            sender,
        });
        let (backend, worker) = (self.backend()?, task.clone());
        let work = move || _ = worker.sender.send(Message::End(backend.solve(&worker)));
        let thread = std::thread::Builder::new().name(self.name().into()).stack_size(64 << 20).spawn(work);
        let thread = thread.map_err(|error| Error::Internal(format!("no thread for {self}: {error}")))?;
        let mut told: Option<Instant> = None;
        loop {
            let ended = thread.is_finished();
            match messages.recv_timeout(POLL) {
                Ok(Message::Event(event)) => watcher.event(event),
                Ok(Message::End(end)) => return end,
                Err(RecvTimeoutError::Timeout) if !ended => {}
                Err(_) => return Err(Error::Internal(format!("{self} crashed"))),
            }
            if watcher.should_stop() || task.should_stop() {
                task.stop.store(true, Ordering::Relaxed);
                if told.get_or_insert_with(Instant::now).elapsed() > GRACE {
                    return Ok(End::Stopped);
                }
            } else if let Some(hint) = watcher.hint() {
                *task.hint.lock().unwrap_or_else(PoisonError::into_inner) = Some(hint);
            }
        }
    }
}

fn scale(model: &Model) -> f64 {
    let largest = model.columns.iter().map(|column| column.cost.abs()).fold(0.0, f64::max);
    // Solvers prune harder when they see that costs are whole numbers, so those are not made smaller.
    let ceiling =
        if model.columns.iter().all(|column| column.integer && column.cost.fract() == 0.0) { 1e12 } else { 1e6 };
    if largest > 0.0 {
        2f64.powi((largest.clamp(1e3, ceiling) / largest).log2().round().min(900.0) as i32)
    } else {
        1.0
    }
}
