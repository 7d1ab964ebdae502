//! Plays years on all threads until there are enough.
//!
//! A year's draws follow from the seed and its number alone, and years are tallied in the order of their numbers.
//! So the figures are the same to the last digit on any number of threads.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use crate::search::Progress;

use super::figures::SimulationStop;
use super::play::{Accounts, EUE, LOLH, Loss};
use super::settings::{Aim, LEAST_YEARS, SimulationSettings};
use super::tally::{Histogram, Tally};
use super::years::{Case, Model};

/// The years that a thread takes at once.
const BATCH: u64 = 50;
/// A standard error is itself too unsure to stop by before so many years, and so many in which load was lost.
const SURE_YEARS: u64 = 1000;
const SURE_LOSSES: u64 = 100;
/// With no loss in so many years, a precision is given up.
const QUIET_YEARS: u64 = 1_000_000;

/// The sums of the years so far.
pub(super) struct Sums {
    pub tally: Tally,
    /// The EUE of each year, in the plan and in the compared one.
    pub eue: [Histogram; 2],
    /// Why it is over.
    pub stop: Option<SimulationStop>,
    /// Batches that wait for an earlier one, by their first year.
    waiting: BTreeMap<u64, Batch>,
}

#[derive(Default)]
struct Batch {
    losses: Vec<(usize, Loss)>,
    /// By year, where its losses end.
    ends: Vec<usize>,
    /// Why it was cut short.
    stop: Option<SimulationStop>,
}

pub(super) struct Run<'a> {
    pub model: &'a Model,
    pub settings: &'a SimulationSettings,
    pub aim: Aim,
    pub began: Instant,
}

impl Run<'_> {
    pub fn on(&self, threads: usize) -> Sums {
        let tally = Tally::new(self.model.grid.weather.len(), self.model.series_count());
        let sums = Mutex::new(Sums { tally, eue: Default::default(), stop: None, waiting: BTreeMap::new() });
        let (next, is_over) = (AtomicU64::new(0), AtomicBool::new(false));
        let last = if let Aim::Years(years) = self.aim { years } else { u64::MAX };
        let work = || {
            let mut years = self.model.years(self.settings.seed);
            while !is_over.load(Relaxed) {
                let (first, mut batch) = (next.fetch_add(BATCH, Relaxed), Batch::default());
                for year in first..last.min(first + BATCH) {
                    batch.stop = self.halt().filter(|_| year >= LEAST_YEARS);
                    if batch.stop.is_some() {
                        break;
                    }
                    years.play(year, &mut batch.losses);
                    batch.ends.push(batch.losses.len());
                }
                let is_last = batch.stop.is_some() || first + BATCH >= last;
                let mut sums = sums.lock().unwrap_or_else(PoisonError::into_inner);
                sums.waiting.insert(first, batch);
                self.add_up(&mut sums);
                is_over.fetch_or(is_last || sums.stop.is_some(), Relaxed);
            }
        };
        std::thread::scope(|scope| {
            // A thread that the system refuses only makes the others work longer.
            (1..threads).for_each(|_| drop(std::thread::Builder::new().spawn_scoped(scope, work)));
            work();
        });
        sums.into_inner().unwrap_or_else(PoisonError::into_inner)
    }

    fn halt(&self) -> Option<SimulationStop> {
        if self.settings.control.is_stopped() {
            Some(SimulationStop::Interrupted)
        } else {
            self.settings.time_limit.filter(|&limit| self.began.elapsed() >= limit).map(|_| SimulationStop::TimeLimit)
        }
    }

    /// Tallies the batches whose turn has come.
    fn add_up(&self, sums: &mut Sums) {
        let totals = [Case::Plan, Case::Compared].map(|case| self.model.series(case, Accounts::TOTAL));
        while sums.stop.is_none()
            && let Some(batch) = sums.waiting.remove(&sums.tally.years())
        {
            let mut begin = 0;
            for end in batch.ends {
                let losses = &batch.losses[std::mem::replace(&mut begin, end)..end];
                sums.tally.add(losses);
                for (histogram, total) in sums.eue.iter_mut().zip(totals) {
                    histogram.add(losses.iter().find(|loss| loss.0 == total).map_or(0.0, |loss| loss.1[EUE]));
                }
            }
            sums.stop = self.judge(sums).or(batch.stop);
        }
    }

    /// Publishes the progress, and says whether the aim is reached.
    fn judge(&self, sums: &Sums) -> Option<SimulationStop> {
        let (years, losses) = (sums.tally.years(), sums.eue[0].above_zero());
        let total = self.model.series(Case::Plan, Accounts::TOTAL);
        let [lolh, eue] = [LOLH, EUE].map(|figure| sums.tally.estimate(total, figure));
        let (done, stop) = match self.aim {
            Aim::Years(wanted) => (years as f64 / wanted as f64, SimulationStop::Years),
            Aim::Precision(_) if losses == 0 => (years as f64 / QUIET_YEARS as f64, SimulationStop::NoLoss),
            Aim::Precision(share) => {
                // An error falls with the root of the years.
                let by_error = [lolh, eue].map(|figure| (share * figure.value / figure.error).powi(2));
                let least_years = SURE_YEARS.max(2 * self.model.grid.weather.len() as u64);
                let by_count = [years as f64 / least_years as f64, losses as f64 / SURE_LOSSES as f64];
                (by_error.into_iter().chain(by_count).fold(1.0, f64::min), SimulationStop::Precision)
            }
        };
        let by_time = self.settings.time_limit.map_or(0.0, |limit| self.began.elapsed().div_duration_f64(limit));
        self.settings.control.publish(Progress {
            value: Some(lolh.value),
            error: Some(lolh.error),
            years: Some(years),
            done: Some(done.max(by_time).min(1.0)),
            ..Progress::default()
        });
        (done >= 1.0).then_some(stop)
    }
}
