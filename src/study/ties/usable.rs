//! The starts that a tie may use.
//!
//! Give a small bonus to each start that no known schedule uses, and minimise the first cost again. A tie with such a
//! start would now be cheaper than the ties' own cost. Once it is proven that nothing is, those starts can be barred.

use crate::error::Result;
use crate::problem::Goal;
use crate::schedule::Schedule;
use crate::study::variants::Variants;
use crate::study::{Settings, Status};

use super::{SCALE, Ties};

/// As a share of the first cost: clear of the solvers' tolerances, and too small to draw in many schedules that do not tie.
const BONUS: f64 = 3e-6;

/// By outage, the starts that a search may use.
pub(super) type Starts = Vec<Vec<usize>>;

/// The starts in two parts: without one start of an outage, and with only that.
pub(super) fn split(starts: &Starts, outage: usize, start: usize) -> [Starts; 2] {
    [false, true].map(|with| {
        let mut part = starts.clone();
        part[outage].retain(|&other| (other == start) == with);
        part
    })
}

impl Ties<'_> {
    /// Every start of every tie, and perhaps some more; `None` where that was not shown in time.
    pub(super) fn usable_starts(&self) -> Result<Option<Starts>> {
        let (known, weight) = {
            let best = self.best();
            (best.starts.clone(), SCALE / best.sizes()[0])
        };
        let goal = Goal::Weighted(vec![(self.objectives[0], weight)]);
        let variants = Variants::new(self.system, &goal)?;
        let mut used: Vec<_> = known.iter().map(|&start| vec![start]).collect();
        loop {
            let bonus = |outage: usize, start| if used[outage].contains(&start) { 0.0 } else { -BONUS * SCALE };
            let settings = Settings { start: Some(Schedule::from_indices(&known)), gap: 0.0, ..self.clock.aside(1.0) };
            let found = variants.search(&bonus, &|starts, _| self.best().offer(starts), &settings)?;
            if found.bound.is_some_and(|bound| bound > weight * self.best().ceiling() - BONUS * SCALE) {
                return Ok(Some(used));
            }
            let starts = found.best.filter(|_| found.status == Status::Optimal).map(|(best, _)| best.indices());
            let before: usize = used.iter().map(Vec::len).sum();
            for (used, start) in used.iter_mut().zip(starts.unwrap_or_default()) {
                used.extend(Some(start).filter(|start| !used.contains(start)));
            }
            if used.iter().map(Vec::len).sum::<usize>() == before {
                return Ok(None);
            }
        }
    }
}
