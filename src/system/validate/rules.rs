//! Checks exclusions, precedences, groups that go together and blackouts, and resolves the names in them.

use std::collections::HashSet;

use crate::error::Place;
use crate::system::fleet::StartCost;
use crate::system::limits::MAX_FIGURE;
use crate::system::{Blackout, Exclusion, Outage, Precedence, Together};

use super::Review;

impl Review<'_> {
    pub(super) fn exclusions(&mut self) -> Vec<Exclusion> {
        let mut names = HashSet::new();
        let mut exclusions = Vec::new();
        for (g, group) in self.parts.exclusions.iter().enumerate() {
            let place = Place::Exclusion(g);
            if !names.insert(&group.name) {
                self.fault(place, "group", "another group has this name; expected one row a group");
            }
            if group.units.is_empty() {
                self.fault(place, "units", "the group is empty; expected the names of its units");
            }
            exclusions.push(Exclusion {
                name: group.name.clone(),
                limit: group.limit,
                units: self.unit_set(place, &group.units),
            });
        }
        exclusions
    }

    pub(super) fn precedences(&mut self, outages: &[Outage]) -> Vec<Precedence> {
        let mut precedences = Vec::new();
        for (i, request) in self.parts.precedences.iter().enumerate() {
            let place = Place::Precedence(i);
            let (min_gap, max_gap) = (request.min_gap, request.max_gap);
            self.span(place, "min_gap", min_gap);
            self.span(place, "max_gap", max_gap.unwrap_or(0));
            if max_gap.is_some_and(|most| most < min_gap) {
                self.fault(place, "max_gap", format!("expected at least `min_gap`, {min_gap}"));
            }
            let before = self.outage(place, "before", &request.before, outages);
            let after = self.outage(place, "after", &request.after, outages);
            let (Some(before), Some(after)) = (before, after) else { continue };
            if before == after {
                self.fault(place, "after", "an outage cannot follow itself; expected another outage");
            }
            precedences.push(Precedence { before, after, min_gap, max_gap });
        }
        precedences
    }

    /// Gives each outage its own.
    pub(super) fn start_costs(&mut self, outages: &mut [Outage]) {
        for (i, request) in self.parts.start_costs.iter().enumerate() {
            let (place, cost) = (Place::StartCost(i), request.cost);
            if !(-MAX_FIGURE..=MAX_FIGURE).contains(&cost) {
                self.fault(place, "cost", format!("expected a number from -{MAX_FIGURE} to {MAX_FIGURE}"));
            }
            let outage = self.outage(place, "outage", &request.outage, outages);
            if let Some((outage, (from, to))) = outage.zip(self.stretch(place, "cost", request.from, request.to)) {
                outages[outage].start_costs.push(StartCost { from, to, cost });
            }
        }
    }

    pub(super) fn together(&mut self, outages: &[Outage]) -> Vec<Together> {
        let (mut names, mut groups) = (HashSet::new(), Vec::new());
        for (g, (name, listed)) in self.parts.together.iter().enumerate() {
            let place = Place::Together(g);
            if !names.insert(name) {
                self.fault(place, "group", "another group has this name");
            }
            if listed.is_empty() {
                self.fault(place, "outages", "the group is empty; expected the names of its outages");
            }
            let mut own: Vec<_> =
                listed.iter().filter_map(|text| self.outage(place, "outages", text, outages)).collect();
            own.sort_unstable();
            if let Some(pair) = own.windows(2).find(|pair| outages[pair[0]].unit == outages[pair[1]].unit) {
                let unit = &self.parts.units[outages[pair[0]].unit].name;
                self.fault(place, "outages", format!("unit {unit:?} is listed twice, and has one outage at a time"));
            }
            groups.push(Together { name: name.clone(), outages: own });
        }
        groups
    }

    pub(super) fn blackouts(&mut self) -> Vec<Blackout> {
        let mut blackouts = Vec::new();
        for (i, request) in self.parts.blackouts.iter().enumerate() {
            let place = Place::Blackout(i);
            let units = (!request.units.is_empty()).then(|| self.unit_set(place, &request.units));
            if let Some((from, to)) = self.stretch(place, "blackout", request.from, request.to) {
                blackouts.push(Blackout { units, from, to, of_starts: request.of_starts });
            }
        }
        blackouts
    }

    pub(super) fn unit_set(&mut self, place: Place, names: &[String]) -> Vec<usize> {
        let mut units: Vec<_> = names.iter().filter_map(|name| self.unit(place, "units", name)).collect();
        units.sort_unstable();
        if let Some(pair) = units.windows(2).find(|pair| pair[0] == pair[1]) {
            self.fault(place, "units", format!("unit {:?} is listed twice", self.parts.units[pair[0]].name));
        }
        units
    }

    /// Resolves a unit's name, an outage's own name or `NAME#2`, in that order.
    fn outage(&mut self, place: Place, field: &str, text: &str, outages: &[Outage]) -> Option<usize> {
        if !self.units.contains_key(text) {
            let mut named = (0..outages.len()).filter(|&o| outages[o].name.as_deref() == Some(text));
            match (named.next(), named.next()) {
                (Some(only), None) => return Some(only),
                (Some(_), Some(_)) => {
                    self.fault(place, field, "several outages have this name; expected one such as `UNIT#2`");
                    return None;
                }
                (None, _) => {}
            }
        }
        let numbered =
            text.rsplit_once('#').and_then(|(name, number)| Some((name.trim_end(), number.trim().parse().ok()?)));
        let (name, number) = numbered.filter(|_| !self.units.contains_key(text)).unwrap_or((text, 1));
        let unit = self.unit(place, field, name)?;
        let found = outages.binary_search_by_key(&(unit, number), |o| (o.unit, o.number)).ok();
        if found.is_none() {
            let message = match outages.iter().filter(|o| o.unit == unit).count() {
                0 => format!("unit {name:?} has no outage"),
                count => format!("unit {name:?} has no outage {number}; expected a number from 1 to {count}"),
            };
            self.fault(place, field, message);
        }
        found
    }
}
