//! Spreads work over the threads that a search may use, where there is enough of it.

use std::sync::OnceLock;

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// With less work than this many arcs of a graph, waking other threads costs more than it saves.
const WORTH_SHARING: usize = 100_000;

pub(super) struct Threads {
    threads: usize,
    pool: OnceLock<Option<ThreadPool>>,
}

/// The threads for one piece of work.
pub(super) struct Cores<'a>(Option<&'a ThreadPool>);

impl Threads {
    pub fn new(threads: usize) -> Self {
        Self { threads, pool: OnceLock::new() }
    }

    pub fn for_work(&self, size: usize) -> Cores<'_> {
        let pool =
            || self.pool.get_or_init(|| ThreadPoolBuilder::new().num_threads(self.threads).build().ok()).as_ref();
        Cores(if self.threads > 1 && size >= WORTH_SHARING { pool() } else { None })
    }
}

impl Cores<'_> {
    pub fn count(&self) -> usize {
        self.0.map_or(1, ThreadPool::current_num_threads)
    }

    pub fn map<T: Send>(&self, count: usize, work: impl Fn(usize) -> T + Sync + Send) -> Vec<T> {
        match self.0 {
            Some(pool) => pool.install(|| (0..count).into_par_iter().with_max_len(1).map(work).collect()),
            None => (0..count).map(work).collect(),
        }
    }

    pub fn each<T: Send>(&self, items: &mut [T], work: impl Fn(usize, &mut T) + Sync + Send) {
        match self.0 {
            Some(pool) => {
                pool.install(|| items.par_iter_mut().enumerate().with_max_len(1).for_each(|(i, item)| work(i, item)))
            }
            None => items.iter_mut().enumerate().for_each(|(i, item)| work(i, item)),
        }
    }
}
