//! The series by which stores level the load, followed slice by slice against each store's own limits.

use crate::schedule::Rule;
use crate::system::{Period, Store, System};

use super::Checker;

/// The share of a store's size, or of the load's, that is forgiven as rounding.
const ROUNDING: f64 = 1e-9;

impl Checker<'_> {
    /// The series does not depend on the schedule, so it is followed only once.
    pub(super) fn stores(&mut self) {
        let system = self.system;
        let (Some(levelling), Some(load)) = (&system.stores.levelling, &system.load) else { return };
        let breach = levelling.breach.get_or_init(|| {
            let rounding = ROUNDING * load.highest().max(system.capacity());
            let outputs = system.stores.all.iter().zip(levelling.outputs.chunks(load.years.len()));
            let mut each = outputs.flat_map(|(store, years)| years.iter().map(move |output| (store, output)));
            each.find_map(|(store, output)| {
                let period = (0..system.horizon()).find(|&p| !keeps_limits(system, store, p, &output[p], rounding))?;
                Some((store.unit, period))
            })
        });
        if let &Some((unit, period)) = breach {
            let (name, when) = (&system.units[unit].name, system.calendar.describe(Period::at(period)));
            let message =
                format!("the load of {when} is levelled by more than store {name} can do; please report this");
            self.found.broken.push(super::Violation::new(
                system,
                Rule::Demand,
                &[],
                vec![Period::at(period)],
                0.0,
                message,
            ));
        }
    }
}

/// A store that begins full is never behind one that does not. If it can follow the output twice, and ends the second
/// time as full as the first, it can follow it for ever.
fn keeps_limits(system: &System, store: &Store, period: usize, output: &[f64], rounding: f64) -> bool {
    let hours = system.calendar.length.hours() / output.len() as f64;
    let power = -store.charge_mw - rounding
        ..=system.rating(store.unit, period).min(system.given_rating(store.unit, period)) + rounding;
    let slack = rounding * system.calendar.length.hours() + ROUNDING * store.energy_mwh;
    let follow = |held: f64| {
        output.iter().try_fold(held, |held, &mw| {
            let gain = store.inflow(period) + if mw < 0.0 { -mw * store.efficiency } else { -mw };
            Some(store.energy_mwh.min(held + gain * hours)).filter(|&held| held >= -slack && power.contains(&mw))
        })
    };
    follow(store.energy_mwh).is_some_and(|first| follow(first).is_some_and(|second| second >= first - slack))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::system::{PeriodLength, Unit};

    #[test]
    fn a_series_is_held_to_the_power_the_energy_and_the_losses() {
        let battery = Unit::new("Battery", 10.0).energy_mwh(90.0).charge_mw(16.0).efficiency(0.5);
        let system = System::builder("", []).period(PeriodLength::Day).load([vec![0.0, 0.0, 50.0, 30.0]]);
        let system = system.unit(battery).build().unwrap();
        let keeps = |output: [f64; 4]| keeps_limits(&system, &system.stores.all[0], 0, &output, 1e-9);
        assert!(keeps([-15.0, -15.0, 10.0, 5.0]));
        // Too much power, too much drawn, too little put back, and more energy than it holds.
        for output in
            [[-15.0, -15.0, 11.0, 0.0], [-17.0, -3.0, 10.0, 0.0], [-15.0, -14.0, 10.0, 5.0], [-16.0, -16.0, 10.0, 6.0]]
        {
            assert!(!keeps(output), "{output:?}");
        }
    }
}
