//! The rules between two outages: a unit's own, precedences, and groups that go together.

use crate::schedule::Rule;
use crate::system::{Companion, Order, Period};

use super::Checker;

impl Checker<'_> {
    /// The periods in service between the end of an outage that runs and a start; negative where that is too soon.
    fn gap(&self, before: usize, start: Period) -> i64 {
        start.index() as i64 - self.out(before).end as i64
    }

    /// A unit's outages keep what order they have, with their spacing, and none overlaps another.
    pub(super) fn one_at_a_time(&mut self, unit: usize) {
        if self.system.outages_of(unit).len() < 2 {
            return;
        }
        let (system, orders) = (self.system, self.system.orders_of(unit));
        orders.iter().for_each(|&order| self.in_order(order, system.outages[order.after].min_spacing));
        let mut outages: Vec<_> = system.outages_of(unit).filter(|&o| self.starts[o].is_some()).collect();
        outages.sort_by_key(|&o| self.starts[o]);
        for (i, &before) in outages.iter().enumerate() {
            let end = self.out(before).end;
            for &after in &outages[i + 1..] {
                if self.out(after).start >= end {
                    break;
                }
                let is_ordered = |&Order { before: a, after: b }: &Order| [(a, b), (b, a)].contains(&(before, after));
                if !orders.iter().any(is_ordered) && end.min(self.out(after).end) > system.now().index() {
                    self.in_order(Order { before, after }, 0);
                }
            }
        }
    }

    fn in_order(&mut self, Order { before, after }: Order, spacing: usize) {
        let system = self.system;
        let (Some(_), Some(start)) = (self.starts[before], self.starts[after]) else { return };
        let (served, begun) = (self.gap(before, start), system.begun(after).is_some());
        let still_running = |o: usize| self.out(o).end > system.now().index();
        let history = begun && system.begun(before).is_some() && !(still_running(before) && still_running(after));
        if served < 0 && !history {
            let other = system.outages[before].name.clone().unwrap_or_else(|| system.label(before));
            let message =
                format!("{}, before the end of {other}{}", self.starts(after, start), self.with_buffer(before));
            self.report(Rule::Overlap, &[before, after], vec![start], -served as f64, message);
        } else if !begun {
            self.served(&[before, after], start, served as f64, spacing);
        }
    }

    pub(super) fn precedences(&mut self) {
        let system = self.system;
        for rule in system.precedences.iter().filter(|rule| system.begun(rule.after).is_none()) {
            let pair = [rule.before, rule.after];
            let Some(start) = self.starts[rule.after].filter(|_| self.concerns(&pair)) else { continue };
            if self.starts[rule.before].is_none() {
                self.runs_without(Rule::Precedence, rule.after, rule.before, "which it must follow");
                continue;
            }
            let gap = self.gap(rule.before, start);
            let off = gap - gap.clamp(rule.min_gap as i64, rule.max_gap.map_or(i64::MAX, |most| most as i64));
            if off != 0 {
                let message = format!(
                    "{}, {} too {} to follow {}{}",
                    self.starts(rule.after, start),
                    self.periods(off),
                    if off < 0 { "soon" } else { "late" },
                    system.title(rule.before),
                    self.with_buffer(rule.before)
                );
                self.report(Rule::Precedence, &pair, vec![start], off.abs() as f64, message);
            }
        }
    }

    /// An outage that has no start and may not be declined is reported as missing instead.
    fn runs_without(&mut self, rule: Rule, outage: usize, declined: usize, bond: &str) {
        if let Some(start) = self.starts[outage].filter(|_| self.system.may_decline(declined)) {
            let message =
                format!("{}, but {}, {bond}, is declined", self.starts(outage, start), self.system.title(declined));
            self.report(rule, &[declined, outage], vec![start], 1.0, message);
        }
    }

    /// Buffers play no part in this rule.
    pub(super) fn together(&mut self) {
        let system = self.system;
        for Companion { group, outage, longest } in system.companions() {
            let name = &system.together[group].name;
            let (Some(own), Some(other)) = (self.starts[outage], self.starts[longest]) else {
                let bond = format!("with which it goes in group {name}");
                self.runs_without(Rule::Together, outage, longest, &bond);
                self.runs_without(Rule::Together, longest, outage, &bond);
                continue;
            };
            let early = other.index().saturating_sub(own.index());
            let late =
                system.outages[outage].end(own).index().saturating_sub(system.outages[longest].end(other).index());
            if early + late > 0 {
                let message = format!(
                    "{}, {} too {} to run within {}, as group {name} must",
                    self.starts(outage, own),
                    self.periods((early + late) as i64),
                    if early > 0 { "soon" } else { "late" },
                    system.outage_title(longest),
                );
                self.report(Rule::Together, &[longest, outage], vec![own], (early + late) as f64, message);
            }
        }
    }
}
