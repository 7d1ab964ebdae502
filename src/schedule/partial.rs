//! A schedule that lacks some outages. Each of those is kept far past any horizon, where it takes nothing from any period.

use crate::system::Period;

use super::Schedule;

/// The index of the start of an outage that does not run.
pub(crate) const DECLINED: usize = 1 << 30;

impl Schedule {
    /// A schedule in which an outage may have no start. The checker reports each such outage, and checks the rest.
    pub(crate) fn partial(starts: impl IntoIterator<Item = Option<Period>>) -> Self {
        Self::new(starts.into_iter().map(|start| start.unwrap_or(Period::at(DECLINED))))
    }

    pub(crate) fn start(&self, outage: usize) -> Option<Period> {
        Some(self.starts[outage]).filter(|start| start.index() != DECLINED)
    }

    /// This schedule with another start for one outage, or with none.
    pub(crate) fn with_start(mut self, outage: usize, start: Option<Period>) -> Self {
        self.starts[outage] = start.unwrap_or(Period::at(DECLINED));
        self
    }

    pub(crate) fn is_whole(&self) -> bool {
        self.placed().count() == self.starts.len()
    }

    /// Each outage that has a start, with that start.
    pub(crate) fn placed(&self) -> impl Iterator<Item = (usize, Period)> + Clone {
        (0..self.starts.len()).filter_map(|outage| Some((outage, self.start(outage)?)))
    }
}
