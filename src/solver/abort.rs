//! Outlives a solver that aborts the process, as CBC does on a failed assertion and any solver may when out of memory.
//!
//! An abort cannot be unwound, but it can be held up: its thread is put to sleep for good inside the signal's handler.
//! The library sets no handler, since signals belong to the program. The command does.

use std::cell::OnceCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

thread_local! {
    /// On a solver's thread, the flag that tells of its abort.
    static FLAG: OnceCell<Arc<AtomicBool>> = const { OnceCell::new() };
}

/// Whether one solver's thread has aborted.
#[derive(Clone, Default)]
pub(super) struct Abort(Arc<AtomicBool>);

impl Abort {
    pub fn watch_this_thread(&self) {
        FLAG.with(|flag| _ = flag.set(self.0.clone()));
    }

    pub fn has_happened(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// For the handler of SIGABRT. On a solver's thread it marks the solver as failed and never returns.
#[cfg(unix)]
pub(crate) fn hold_aborting_solver() {
    if let Ok(Some(flag)) = FLAG.try_with(|flag| flag.get().cloned()) {
        flag.store(true, Ordering::Relaxed);
        loop {
            std::thread::sleep(std::time::Duration::MAX);
        }
    }
}
