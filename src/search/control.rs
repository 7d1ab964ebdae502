//! A handle on a running search.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

/// Watches and stops a search from another thread. Clones share their state.
#[derive(Debug, Clone, Default)]
pub struct Control {
    /// This handle's own flag first, then those of its parents.
    stops: Stops,
    progress: Arc<Mutex<Progress>>,
}

#[derive(Debug, Clone)]
struct Stops(Vec<Arc<AtomicBool>>);

impl Default for Stops {
    fn default() -> Self {
        Self(vec![Arc::default()])
    }
}

/// How far a search has come, in the objective's own sense.
#[derive(Debug, Clone, Copy, PartialEq, Default, serde::Serialize)]
#[non_exhaustive]
pub struct Progress {
    /// The value of the best checked schedule.
    pub value: Option<f64>,
    /// No schedule is better than this.
    pub bound: Option<f64>,
    /// |value − bound| / |value|.
    pub gap: Option<f64>,
    /// Whether it is proven that no schedule exists, and the search is now for the cause.
    pub explaining: bool,
    /// In a simulation, the years so far. `value` is then their LOLH.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub years: Option<u64>,
    /// In a simulation, the standard error of `value`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<f64>,
    /// In a simulation, about what share of the work is done.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub done: Option<f64>,
}

impl Control {
    /// Tells the search to end with its best schedule so far. The handle stays stopped.
    pub fn stop(&self) {
        self.stops.0[0].store(true, Ordering::Relaxed);
    }

    /// Whether the search has been told to end.
    pub fn is_stopped(&self) -> bool {
        self.stops.0.iter().any(|stop| stop.load(Ordering::Relaxed))
    }

    /// The search's latest figures.
    pub fn progress(&self) -> Progress {
        *self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A handle for a part of the work: it has its own progress and can be stopped alone, and stops when this one does.
    pub(crate) fn child(&self) -> Self {
        let mut child = Self::default();
        child.stops.0.extend(self.stops.0.iter().cloned());
        child
    }

    pub(crate) fn publish(&self, progress: Progress) {
        *self.progress.lock().unwrap_or_else(PoisonError::into_inner) = progress;
    }
}
