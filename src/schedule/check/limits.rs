//! The rules that outages share: demand, resources, exclusion groups and caps.

use std::ops::Range;

use crate::schedule::areas::{Shortage, shortage, shortages};
use crate::schedule::{Rule, Violation, figure};
use crate::system::{AreaSet, CREW, CapOf, Period, System, Tolerance};

use super::Checker;

impl Checker<'_> {
    pub(super) fn limits(&mut self, periods: Range<usize>) {
        let system = self.system;
        if system.has_demand_rule {
            periods.clone().for_each(|period| self.demand(period));
        }
        (0..system.resources.len()).for_each(|resource| self.resource(resource, periods.clone()));
        self.exclusions(periods.clone());
        for (c, cap) in system.caps.iter().enumerate() {
            if self.focus.is_none_or(|focus| system.is_among(&cap.units, system.outages[focus].unit)) {
                system.cap_stretches(cap, periods.clone()).for_each(|stretch| self.cap(c, stretch));
            }
        }
    }

    /// The outages that keep some MW from these areas in a period.
    fn taking_from(&self, set: AreaSet, period: usize) -> Vec<usize> {
        self.usage.running[period].iter().copied().filter(|&o| self.system.lost_to(set, o, period) > 0.0).collect()
    }

    fn demand(&mut self, p: usize) {
        let (system, usage) = (self.system, &self.usage);
        if !self.concerns(&usage.running[p]) {
            return;
        }
        let (required, in_service) = (system.required(p), usage.in_service[p]);
        let (short, all) = (required - in_service, AreaSet::all(system.grid.areas.len()));
        let worst = shortage(system, usage, p, 1.0);
        // The worst shortage may be one that is tolerated, or that is not the outage's doing, and hide another.
        let lists_all = worst.is_some() && (system.tolerate || self.focus.is_some());
        let behind_ties = match lists_all {
            true => shortages(system, usage, p),
            false => Vec::from_iter(worst.filter(|found| found.areas != all && found.mw >= short)),
        };
        if (lists_all || behind_ties.is_empty()) && short > Tolerance::DEMAND.at(self.capacities[p]) {
            let message = format!(
                "{} is short by {} MW: {} MW are in service, and {} is {} MW",
                system.calendar.describe(Period::at(p)),
                figure(short),
                figure(in_service),
                required_in_words(system, p),
                figure(required)
            );
            self.report(Rule::Demand, &self.taking_from(AreaSet::WHOLE, p), vec![Period::at(p)], short, message);
        }
        behind_ties.into_iter().for_each(|shortage| self.behind_ties(p, shortage));
    }

    fn behind_ties(&mut self, period: usize, shortage: Shortage) {
        let (system, set) = (self.system, shortage.areas);
        let (out, message) = (self.taking_from(set, period), shortage.message(system, &self.usage, period));
        self.record(Violation {
            areas: system.grid.names(set),
            ties: system.grid.tie_names(set),
            ..Violation::new(system, Rule::Demand, &out, vec![Period::at(period)], shortage.mw, message)
        });
    }

    fn resource(&mut self, r: usize, periods: Range<usize>) {
        let (system, resource) = (self.system, &self.system.resources[r]);
        for p in periods.start..(periods.end + resource.turnaround).min(system.horizon()) {
            let (used, limit) = (self.usage.resources[r][p], resource.limit[p]);
            if used - limit > Tolerance::RESOURCE.at(limit) {
                let mut users = self.usage.running[p.saturating_sub(resource.turnaround)..=p].concat();
                users.retain(|&o| system.outages[o].need(r, p - self.out(o).start) > 0.0);
                users.sort_unstable();
                users.dedup();
                let is_travelling = users.iter().any(|&o| self.out(o).end <= p);
                let message = format!(
                    "{} needs {} {}{}, and the limit is {}",
                    system.calendar.describe(Period::at(p)),
                    figure(used),
                    resource.name,
                    if is_travelling { " with their turnaround" } else { "" },
                    figure(limit)
                );
                let rule = if r == CREW { Rule::Crew } else { Rule::Resource };
                self.report_named(rule, (r, &resource.name), &users, p..p + 1, used - limit, message);
            }
        }
    }

    fn exclusions(&mut self, periods: Range<usize>) {
        let system = self.system;
        for (g, group) in system.exclusions.iter().enumerate() {
            if self.focus.is_some_and(|focus| !group.units.contains(&system.outages[focus].unit)) {
                continue;
            }
            let within = |o: usize| self.out(o).start.max(periods.start)..self.out(o).end.min(periods.end);
            let outages = group.units.iter().flat_map(|&unit| system.outages_of(unit));
            let mut out: Vec<_> = outages.flat_map(|o| within(o).map(move |p| (p, o))).collect();
            out.sort_unstable();
            for together in out.chunk_by(|a, b| a.0 == b.0).filter(|together| together.len() > group.limit) {
                let (p, outages) = (together[0].0, Vec::from_iter(together.iter().map(|&(_, o)| o)));
                let units = outages.chunk_by(|&a, &b| system.outages[a].unit == system.outages[b].unit).count();
                if units > group.limit {
                    let (when, name, limit) = (system.calendar.describe(Period::at(p)), &group.name, group.limit);
                    let message = format!("{when} has {units} of group {name} out, and the limit is {limit}");
                    self.report_named(Rule::Exclusion, (g, name), &outages, p..p + 1, (units - limit) as f64, message);
                }
            }
        }
    }

    /// What is history counts in a stretch's sum. Where it has used up the limit or more, it leaves no room.
    fn cap(&mut self, c: usize, stretch: Range<usize>) {
        let (system, cap, now) = (self.system, &self.system.caps[c], self.system.now().index());
        let (mut past, mut total, mut outages) = (0.0, 0.0, Vec::new());
        for p in stretch.clone() {
            for &o in self.usage.running[p].iter().filter(|&&o| system.is_among(&cap.units, system.outages[o].unit)) {
                let amount = match cap.of {
                    CapOf::Mw => system.mw_out(o, p),
                    CapOf::Units => 1.0,
                    CapOf::Starts => f64::from(self.out(o).start == p && system.outages[o].carried_over == 0),
                };
                (past, total) = (past + if p < now { amount } else { 0.0 }, total + amount);
                outages.extend((amount > 0.0).then_some(o));
            }
        }
        let limit = cap.limit.max(past);
        if total - limit > Tolerance::of_cap(cap.of).at(limit) {
            outages.sort_unstable();
            outages.dedup();
            let message = format!(
                "cap {} counts {} {} in {}, and its limit is {}",
                cap.name,
                figure(total),
                system.cap_measure(cap),
                system.calendar.describe_all(stretch.clone()),
                figure(cap.limit)
            );
            self.report_named(Rule::Cap, (c, &cap.name), &outages, stretch, total - limit, message);
        }
    }

    fn report_named(
        &mut self,
        rule: Rule,
        (position, name): (usize, &str),
        outages: &[usize],
        periods: Range<usize>,
        amount: f64,
        message: String,
    ) {
        let violation = Violation::new(self.system, rule, outages, periods.map(Period::at).collect(), amount, message);
        self.record(Violation { name: Some(name.into()), position: Some(position), ..violation });
    }
}

/// "demand with its margin, less renewables and imports,".
fn required_in_words(system: &System, period: usize) -> String {
    match &Vec::from_iter(system.offsets().chain((system.imports[period] > 0.0).then_some("imports")))[..] {
        [] => "demand with its margin".into(),
        [only] => format!("demand with its margin, less {only},"),
        [others @ .., last] => format!("demand with its margin, less {} and {last},", others.join(", ")),
    }
}
