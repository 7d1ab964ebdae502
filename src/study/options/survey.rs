//! Works through the open cells on all cores: first what is cheap for each, then searches that share the time.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use rayon::prelude::*;

use crate::error::{Error, Result};
use crate::problem::Goal;
use crate::schedule::Schedule;
use crate::study::clock::Clock;
use crate::study::variants::{Variants, Witness, forcing};
use crate::study::{Found, Settings, Status, Stop};

use super::cells::{Cells, Place};

/// Each search at once takes memory of its own.
const MOST_WORKERS: usize = 8;
/// A shorter search would end before it had begun.
const LEAST_TURN: Duration = Duration::from_millis(50);
/// The share of the time that moving each outage alone may take.
const SHIFT_SHARE: f64 = 0.5;
/// The share of the time that the shared graph may take to build, and the most that a cell then spends on it.
const GRAPH_SHARE: f64 = 0.3;
const GRAPH_TURN: Duration = Duration::from_secs(1);

pub(super) struct Survey<'a> {
    variants: Variants<'a>,
    sign: f64,
    cells: Mutex<Cells>,
    count: usize,
    clock: Clock<'a>,
    on_cells: &'a (dyn Fn(usize, usize) + Sync),
}

impl<'a> Survey<'a> {
    pub fn new(
        variants: Variants<'a>,
        goal: &'a Goal,
        cells: Cells,
        clock: Clock<'a>,
        on_cells: &'a (dyn Fn(usize, usize) + Sync),
    ) -> Self {
        let count = cells.places().count();
        Self { variants, sign: goal.sign(), cells: cells.into(), count, clock, on_cells }
    }

    fn cells(&self) -> MutexGuard<'_, Cells> {
        self.cells.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn open(&self) -> Vec<Place> {
        let cells = self.cells();
        cells.places().filter(|&place| cells.is_open(place)).collect()
    }

    pub fn run(self) -> Result<Cells> {
        self.shift_alone()?;
        self.search_graph()?;
        let mut open = self.open();
        while !open.is_empty() && !self.clock.is_spent() {
            let cut_short = Mutex::new(Vec::new());
            self.each(&open, |place, settings| {
                if self.search(place, settings)? == Stop::TimeLimit {
                    cut_short.lock().unwrap_or_else(PoisonError::into_inner).push(place);
                }
                Ok(())
            })?;
            open = cut_short.into_inner().unwrap_or_else(PoisonError::into_inner);
            open.sort_unstable();
        }
        Ok(self.cells.into_inner().unwrap_or_else(PoisonError::into_inner))
    }

    /// Gives each cell the plan with just its own outage moved, where that keeps the rules.
    fn shift_alone(&self) -> Result<()> {
        let Some(plan) = self.cells().plan() else { return Ok(()) };
        let settings = self.clock.share(SHIFT_SHARE);
        let (clock, open) = (Clock::start(&settings), self.open());
        pool(settings.thread_count())?.install(|| {
            open.par_iter().take_any_while(|_| !clock.is_spent()).for_each(|&(outage, start)| {
                let mut starts = plan.clone();
                starts[outage] = start;
                self.variants.cost(&starts).into_iter().for_each(|cost| self.cells().offer(&starts, cost));
            });
        });
        Ok(())
    }

    /// Does the work for each of these cells that is still open when its turn comes, with its share of the time and threads.
    fn each(&self, places: &[Place], work: impl Fn(Place, Settings) -> Result<()> + Sync) -> Result<()> {
        let settings = self.clock.aside(1.0);
        let workers =
            if settings.runs_in_turn()? { 1 } else { settings.thread_count().min(places.len()).clamp(1, MOST_WORKERS) };
        let (threads, next) = (Some(settings.thread_count() / workers), AtomicUsize::new(0));
        let turns = |_: rayon::BroadcastContext<'_>| loop {
            let turn = next.fetch_add(1, Relaxed);
            let Some(&place) = places.get(turn).filter(|_| !self.clock.is_spent()) else { return Ok(()) };
            if self.cells().is_open(place) {
                let mut own = Settings { threads, ..self.clock.aside(workers as f64 / (places.len() - turn) as f64) };
                own.time_limit = own.time_limit.max(self.clock.left().map(|left| left.min(LEAST_TURN)));
                work(place, own).inspect_err(|_| next.store(places.len(), Relaxed))?;
                (self.on_cells)(self.cells().proven(), self.count);
            }
        };
        pool(workers)?.broadcast(turns).into_iter().collect()
    }

    /// Gives each cell a short search of one shared graph, which on a small fleet proves nearly all.
    fn search_graph(&self) -> Result<()> {
        let plan = self.cells().plan();
        let Some(plan) = plan.filter(|_| !self.open().is_empty()) else { return Ok(()) };
        let Some(graph) = self.variants.priced_graph(&plan, &self.clock.aside(GRAPH_SHARE))? else { return Ok(()) };
        self.each(&self.open(), |place, settings| {
            let turn = settings.time_limit.map_or(GRAPH_TURN, |limit| limit.min(GRAPH_TURN));
            let settings = Settings { time_limit: Some(turn), ..settings };
            let search = |witness: Witness<'_>, settings: &Settings| {
                Ok(self.variants.search_forced(&graph, place, witness, settings))
            };
            self.settle(place, settings, search).map(drop)
        })
    }

    /// Searches by the chosen method with one start forced.
    fn search(&self, place: Place, settings: Settings) -> Result<Stop> {
        self.settle(place, settings, |witness, settings| {
            self.variants.search(&forcing(place.0, place.1), witness, settings)
        })
    }

    /// Runs a search of a cell from what is known of it, and keeps what that shows.
    fn settle(
        &self,
        place: Place,
        mut settings: Settings,
        search: impl Fn(Witness<'_>, &Settings) -> Result<Found>,
    ) -> Result<Stop> {
        let (known, bound) = {
            let cells = self.cells();
            (cells.schedule(place), cells.bound(place))
        };
        settings.start = known.as_deref().map(Schedule::from_indices);
        settings.known_bound = bound.is_finite().then_some(self.sign * bound);
        let found = search(&|starts, cost| self.cells().offer(starts, cost), &settings)?;
        let bound = if found.status == Status::Infeasible { Some(f64::INFINITY) } else { found.bound };
        bound.into_iter().for_each(|bound| self.cells().raise(place, bound));
        Ok(found.stop)
    }
}

fn pool(threads: usize) -> Result<rayon::ThreadPool> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    pool.map_err(|error| Error::Internal(format!("no thread to search on: {error}")))
}
