//! The starts at which more must be declined than in the best plan. Each gets a solve of its own, through all its stages.

use std::time::Duration;

use crate::error::Result;
use crate::schedule::figure;
use crate::study::clock::Clock;
use crate::study::pins::pinned;
use crate::study::stages::declines;
use crate::study::{Settings, Status, solve};
use crate::system::System;

use super::{Options, StartOption};

/// A shorter solve would end before it had begun.
const LEAST_TURN: Duration = Duration::from_millis(100);

/// The survey has looked only among the plans that decline no more, so that it has proven none of these infeasible.
pub(super) fn settle(system: &System, options: &mut Options, clock: Clock<'_>) -> Result<()> {
    let may_decline = (0..system.outages.len()).any(|outage| system.may_decline(outage));
    let Some(least) = options.outcome.schedule.as_ref().filter(|_| may_decline).map(|plan| declines(system, plan))
    else {
        return Ok(());
    };
    let is_open =
        |cell: &StartOption| cell.value.is_none() && cell.reason.is_none() && cell.status == Status::Infeasible;
    let (objective, reference, mut left) =
        (options.outcome.objective, &options.reference, options.cells().filter(|cell| is_open(cell)).count());
    for row in &mut options.outages {
        for cell in row.starts.iter_mut().filter(|cell| is_open(cell)) {
            cell.status = Status::Unknown;
            cell.message = Some("No plan with this start declines as little as the best.".into());
            if clock.is_spent() {
                continue;
            }
            let mut settings = Settings { explain: false, then: None, ..clock.aside(1.0 / left as f64) };
            settings.time_limit = settings.time_limit.max(clock.left().map(|time| time.min(LEAST_TURN)));
            left -= 1;
            let outcome = solve(&pinned(system, &[(row.outage, cell.start)]), objective, &settings)?;
            (cell.status, cell.value, cell.bound) = (outcome.status, outcome.value, outcome.bound);
            cell.message.take_if(|_| outcome.status == Status::Infeasible);
            let Some(schedule) = outcome.schedule else { continue };
            let [all, standing] = declines(system, &schedule);
            cell.declined_priority = Some(all);
            cell.message = Some(match all > least[0] {
                true => format!(
                    "It declines a priority of {}, where the best plan declines {}.",
                    figure(all),
                    figure(least[0])
                ),
                false => format!(
                    "It declines a priority of {} from the standing plan, where the best plan declines {}.",
                    figure(standing),
                    figure(least[1])
                ),
            });
            cell.moves =
                Some(schedule.indices().into_iter().enumerate().filter(|&(o, start)| start != reference[o]).collect());
        }
    }
    Ok(())
}
