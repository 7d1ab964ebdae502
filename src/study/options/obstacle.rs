//! The rule that a start breaks by itself, whatever the other outages do.

use crate::schedule::{Rule, figure};
use crate::study::cause::part::clear_excess;
use crate::system::{AreaSet, CREW, Period, System};

type Obstacle = Option<(Rule, String)>;

pub(super) struct Obstacles<'a> {
    system: &'a System,
    /// The MW that may be out in each period, in the whole system and in sets of areas.
    rooms: Vec<(AreaSet, Vec<f64>)>,
    clear_excess: f64,
}

impl<'a> Obstacles<'a> {
    pub fn new(system: &'a System) -> Self {
        Self { system, rooms: system.binding_rooms(), clear_excess: clear_excess(system) }
    }

    /// The first rule that the outage breaks when it starts at this index, with a sentence.
    pub fn of(&self, outage: usize, start: usize) -> Obstacle {
        let system = self.system;
        if system.begun(outage).is_some() || system.outages[outage].fixed {
            return None;
        }
        if start < system.now().index() {
            return Some((Rule::Plan, "This start is past.".into()));
        }
        let running = start..start + system.outages[outage].duration;
        (self.blackout(outage, start))
            .or_else(|| self.spacing(outage, start))
            .or_else(|| self.group(outage))
            .or_else(|| running.clone().find_map(|period| self.demand(outage, period)))
            .or_else(|| running.clone().find_map(|period| self.resource(outage, start, period)))
    }

    fn when(&self, period: usize) -> String {
        self.system.calendar.describe(Period::at(period))
    }

    fn blackout(&self, outage: usize, start: usize) -> Obstacle {
        let outage = &self.system.outages[outage];
        let mut met =
            self.system.blackouts.iter().filter(|b| start <= b.to.index() && b.from.index() < start + outage.duration);
        let blackout = met.find(|blackout| !blackout.of_starts && blackout.covers(self.system, outage.unit))?;
        let (from, to) = (self.when(blackout.from.index()), self.when(blackout.to.index()));
        let span = if from == to { format!("of {from}") } else { format!("from {from} to {to}") };
        Some((Rule::Blackout, format!("It would run into the blackout {span}.")))
    }

    fn spacing(&self, outage: usize, start: usize) -> Obstacle {
        let (system, least) = (self.system, self.system.outages[outage].min_spacing);
        let served = system.unit_of(outage).age.unwrap_or(0.0) + start as f64;
        (system.outages[outage].number == 1 && served < least as f64).then(|| {
            let least = system.calendar.length.count(least);
            (Rule::Spacing, format!("The unit would have served {} of the {least} that it must.", figure(served)))
        })
    }

    fn group(&self, outage: usize) -> Obstacle {
        let unit = self.system.outages[outage].unit;
        let group = self.system.exclusions.iter().find(|group| group.limit == 0 && group.units.contains(&unit))?;
        Some((Rule::Exclusion, format!("Group {} lets no unit be out.", group.name)))
    }

    fn demand(&self, outage: usize, period: usize) -> Obstacle {
        let system = self.system;
        let holding = self.rooms.iter().filter(|(set, _)| system.is_in(system.outages[outage].unit, *set));
        let (set, room) = holding.min_by(|a, b| a.1[period].total_cmp(&b.1[period]))?;
        let short = system.lost(outage, period) - room[period];
        let place = if *set == AreaSet::WHOLE { String::new() } else { format!(" in {}", system.grid.describe(*set)) };
        (short > self.clear_excess).then(|| {
            let (when, short) = (self.when(period), figure(short));
            (Rule::Demand, format!("With nothing else out, {when} would be {short} MW short{place}."))
        })
    }

    fn resource(&self, outage: usize, start: usize, period: usize) -> Obstacle {
        let mut needs = self.system.resources.iter().zip(&self.system.outages[outage].needs).enumerate();
        needs.find_map(|(r, (resource, needs))| {
            let (need, limit) = (*needs.get(period - start)?, resource.limit[period]);
            (need - limit > self.clear_excess).then(|| {
                let (need, limit, when) = (figure(need), figure(limit), self.when(period));
                let message = format!("It needs {need} {} in {when}, and the limit is {limit}.", resource.name);
                (if r == CREW { Rule::Crew } else { Rule::Resource }, message)
            })
        })
    }
}
