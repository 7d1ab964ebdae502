//! A schedule as it is played: what it leaves in service, and what more it takes when outages run late.

use std::borrow::Cow;
use std::ops::Range;

use crate::schedule::{Rule, Schedule};
use crate::system::{Depth, System};

use super::grid::assets_of;
use super::lateness::Lateness;
use super::play::{Grid, Ledger, Player, Supply};

pub(super) struct Plan {
    supply: Supply,
    /// By outage.
    absences: Vec<Absence>,
    /// `None` where no outage may overrun.
    lateness: Option<Lateness>,
}

struct Absence {
    assets: Range<usize>,
    depth: Depth,
    /// Empty where it does not run.
    periods: Range<usize>,
}

impl Absence {
    fn take(&self, periods: Range<usize>, rated: &Supply, supply: &mut Supply) {
        for asset in self.assets.clone() {
            periods.clone().for_each(|period| supply.take(asset, period, self.depth.of(rated.of(asset)[period])));
        }
    }

    /// The periods inside the horizon that it takes if it runs so many late.
    fn beyond(&self, late: usize, horizon: usize) -> Range<usize> {
        self.periods.end..horizon.min(self.periods.end + if self.periods.is_empty() { 0 } else { late })
    }
}

impl Plan {
    pub fn new(system: &System, schedule: &Schedule, grid: &Grid, rated: &Supply) -> Self {
        let absences = system.outages.iter().enumerate().map(|(o, outage)| Absence {
            assets: assets_of(system, grid, outage.unit),
            depth: outage.depth,
            periods: schedule.running(system, o),
        });
        let (absences, mut supply) = (Vec::from_iter(absences), rated.clone());
        absences.iter().for_each(|absence| absence.take(absence.periods.clone(), rated, &mut supply));
        let may_overrun = (0..system.outages.len()).any(|o| system.overrun(o).is_some());
        Self { supply, absences, lateness: may_overrun.then(|| Lateness::new(system, schedule)) }
    }

    /// Whether it takes nothing out of service.
    pub fn is_empty(&self) -> bool {
        self.absences.iter().all(|absence| absence.periods.is_empty())
    }

    /// The rules that it may break; none where no outage may overrun.
    pub fn rules(&self) -> Vec<Rule> {
        self.lateness.iter().flat_map(|lateness| lateness.possible().iter()).collect()
    }

    pub fn playing(&self) -> Playing<'_> {
        Playing { plan: self, supply: Cow::Borrowed(&self.supply), taken: Vec::new() }
    }
}

/// One thread's copy of what overruns change.
pub(super) struct Playing<'a> {
    plan: &'a Plan,
    supply: Cow<'a, Supply>,
    taken: Vec<f64>,
}

impl Playing<'_> {
    /// Plays the year that the player has drawn. `late` has each outage that overruns, and by how many periods.
    pub fn play(&mut self, late: &[(usize, usize)], rated: &Supply, player: &mut dyn Player, ledger: &mut Ledger) {
        let plan = self.plan;
        let overruns = late.iter().map(|&(o, by)| (&plan.absences[o], plan.absences[o].beyond(by, rated.periods())));
        for (absence, periods) in overruns.clone() {
            absence.take(periods, rated, self.supply.to_mut());
        }
        player.play(&self.supply, ledger);
        for (absence, periods) in overruns {
            for asset in absence.assets.clone() {
                periods.clone().for_each(|period| self.supply.to_mut().restore(asset, period, &plan.supply));
            }
        }
        if let Some(lateness) = &plan.lateness {
            lateness.broken(late, &mut self.taken).iter().for_each(|rule| ledger.breach(rule));
        }
    }
}
