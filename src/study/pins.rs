//! Pins, which hold outages at given starts, and the fewest of them to lift where they leave no schedule.

use crate::error::Result;
use crate::problem::{DECLINED, Goal};
use crate::system::{Period, Pinned, System};

use super::clock::Clock;
use super::variants::Variants;
use super::{Settings, Status};

/// An outage's position, and the start at which it is held. That of index [`DECLINED`] holds it declined.
pub(crate) type Pin = (usize, Period);

/// What lifting pins would do for a system that has no schedule with them.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Lift {
    /// Without the pins of these outages there is a schedule. With `is_least`, it is proven that no fewer would do.
    These {
        outages: Vec<usize>,
        is_least: bool,
    },
    /// It is proven that there is no schedule without the pins either.
    Useless,
    Unknown,
}

/// A system in which no scenario or repair moves these outages.
pub(crate) fn pinned(system: &System, pins: &[Pin]) -> System {
    let mut pinned = system.clone();
    for &(o, start) in pins {
        let outage = &mut pinned.outages[o];
        if start.index() == DECLINED {
            outage.pinned = outage.optional.then_some(Pinned::Declined);
        } else if system.settled(o) != Some(start) {
            (outage.earliest, outage.latest, outage.pinned) = (start, start, Some(Pinned::Runs));
        }
        outage.widest = outage.earliest..=outage.latest;
    }
    pinned
}

/// Searches the system without its pins, where each outage costs 1 if it leaves its pin.
pub(crate) fn fewest_to_lift(system: &System, pins: &[Pin], settings: &Settings) -> Result<Lift> {
    let mut held = vec![None; system.outages.len()];
    pins.iter().for_each(|&(outage, start)| held[outage] = Some(start.index()));
    let leaves = |outage: usize, start: usize| held[outage].is_some_and(|held| held != start);
    let settings = Settings { gap: 0.0, ..Clock::start(settings).aside(1.0) };
    let goal = Goal::FEASIBILITY;
    let surcharge = |outage, start| f64::from(u8::from(leaves(outage, start)));
    let found = Variants::new(system, &goal)?.search(&surcharge, &|_, _| {}, &settings)?;
    Ok(match found.best {
        Some((schedule, _)) => Lift::These {
            outages: (0..held.len()).filter(|&o| leaves(o, schedule.starts()[o].index())).collect(),
            is_least: found.status == Status::Optimal,
        },
        None if found.status == Status::Infeasible => Lift::Useless,
        None => Lift::Unknown,
    })
}
