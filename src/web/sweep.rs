//! A sweep that has ended, and whether it is whole and of the draft as it stands.

use crate::report::{number, sweep};
use crate::study::Stop;
use crate::study::sweep::Case;
use crate::system::Scenario;

use super::draft::Draft;

pub(super) struct Swept {
    /// The draft that it was of.
    pub draft: Draft,
    pub cases: Vec<Case>,
    /// How many scenarios were asked for.
    pub asked: usize,
}

impl Swept {
    /// `None` where no scenario was solved.
    pub fn report(&self) -> Option<sweep::Report<'_>> {
        (!self.cases.is_empty()).then(|| sweep::Report {
            system: self.draft.system(),
            cases: &self.cases,
            headrooms: &[],
        })
    }

    /// What a reader must know before the figures: that it was stopped, or that the `present` draft is another.
    pub fn caveats(&self, present: &Draft) -> Vec<String> {
        let done = self.cases.iter().filter(|case| case.outcome.stop != Stop::Interrupted).count();
        let stopped = (done < self.asked).then(|| {
            format!("Incomplete: the sweep was stopped after {done} of {}.", number::count(self.asked, "scenario"))
        });
        // A sweep has its own demand and windows, and no schedule or pins.
        let Scenario { demand_percent, windows, .. } = self.draft.scenario;
        let mut present =
            Draft { schedule: self.draft.schedule.clone(), pins: self.draft.pins.clone(), ..present.clone() };
        (present.scenario.demand_percent, present.scenario.windows) = (demand_percent, windows);
        let passed = present.difference(&self.draft).map(|what| format!("Out of date: {what} since this sweep."));
        stopped.into_iter().chain(passed).collect()
    }
}
