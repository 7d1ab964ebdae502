//! The rules that an outage keeps or breaks by itself.

use std::ops::Range;

use crate::schedule::{DECLINED, Rule, Violation, figure};
use crate::system::{Blackout, Period, Pinned, System};

use super::Checker;

/// The blackouts of an outage's unit, each with its position.
fn covering(system: &System, o: usize) -> impl Iterator<Item = (usize, &Blackout)> {
    system.blackouts.iter().enumerate().filter(move |(_, blackout)| blackout.covers(system, system.outages[o].unit))
}

impl Checker<'_> {
    pub(super) fn alone(&mut self, o: usize, periods: Range<usize>) {
        let system = self.system;
        let Some(start) = self.starts[o] else {
            if !system.may_decline(o) {
                let why = if system.outages[o].optional { ", though it has begun" } else { "" };
                let message = format!("{} has no start in the schedule{why}", system.outage_title(o));
                self.report(Rule::Missing, &[o], Vec::new(), system.outages[o].duration as f64, message);
            }
            return;
        };
        self.window(o, start);
        self.blackouts(o, periods);
        if system.begun(o).is_none() {
            self.start_day(o, start);
            self.blackouts_of_starts(o, start);
            self.first_spacing(o, start);
        }
    }

    fn window(&mut self, o: usize, start: Period) {
        let (system, outage) = (self.system, &self.system.outages[o]);
        let mut expect = |rule, first: Period, last: Period, reason: &dyn Fn() -> String| {
            let off = start.number().abs_diff(start.clamp(first, last).number());
            if off > 0 {
                self.report(rule, &[o], vec![start], off as f64, format!("{}, {}", self.starts(o, start), reason()));
            }
        };
        if let Some(began) = system.begun(o) {
            return expect(Rule::Plan, began, began, &|| {
                format!("but it began in {}", system.calendar.describe(began))
            });
        }
        if outage.pinned == Some(Pinned::Declined) {
            expect(Rule::Plan, Period::at(DECLINED), Period::at(DECLINED), &|| "but it is pinned as declined".into());
        }
        expect(Rule::Plan, system.now(), start.max(system.now()), &|| "which is past".into());
        expect(Rule::Window, outage.earliest, outage.latest, &|| {
            format!("outside its window, {} to {}", outage.earliest, outage.latest)
        });
    }

    fn start_day(&mut self, o: usize, start: Period) {
        let days = self.system.start_days_of(o);
        if let Some(day) = self.system.calendar.first_day(start).filter(|day| !days.has(day.weekday())) {
            let message = format!("{}, a {}, and its start days are {days}", self.starts(o, start), day.strftime("%A"));
            self.report(Rule::StartDay, &[o], vec![start], 1.0, message);
        }
    }

    fn blackouts(&mut self, o: usize, within: Range<usize>) {
        let (system, out) = (self.system, self.out(o));
        for (b, blackout) in covering(system, o).filter(|(_, blackout)| !blackout.of_starts) {
            let first = out.start.max(within.start).max(blackout.from.index());
            let periods: Vec<_> = (first..out.end.min(within.end).min(blackout.to.number())).map(Period::at).collect();
            if !periods.is_empty() {
                let count = periods.len();
                let message = format!(
                    "{} is out for {} of the blackout from {} to {}{}",
                    system.title(o),
                    self.periods(count as i64),
                    system.calendar.describe(blackout.from),
                    blackout.to,
                    self.with_buffer(o)
                );
                self.in_blackout(b, o, periods, message);
            }
        }
    }

    fn blackouts_of_starts(&mut self, o: usize, start: Period) {
        let system = self.system;
        for (b, blackout) in
            covering(system, o).filter(|(_, rule)| rule.of_starts && (rule.from..=rule.to).contains(&start))
        {
            let when = system.calendar.describe_all(blackout.from.index()..blackout.to.number());
            self.in_blackout(b, o, vec![start], format!("{}, and none may start in {when}", self.starts(o, start)));
        }
    }

    fn in_blackout(&mut self, blackout: usize, o: usize, periods: Vec<Period>, message: String) {
        let amount = periods.len() as f64;
        self.record(Violation {
            position: Some(blackout),
            ..Violation::new(self.system, Rule::Blackout, &[o], periods, amount, message)
        });
    }

    fn first_spacing(&mut self, o: usize, start: Period) {
        if let Some(least) = self.system.first_spacing(o) {
            self.served(&[o], start, self.system.unit_of(o).age.unwrap_or(0.0) + start.index() as f64, least);
        }
    }

    /// The last of these outages starts after so many periods in service.
    pub(super) fn served(&mut self, outages: &[usize], start: Period, served: f64, least: usize) {
        if let Some(&o) = outages.last().filter(|_| served < least as f64) {
            let (starts, must) = (self.starts(o, start), self.periods(least as i64));
            let message = format!("{starts}, after {} of the {must} that it must be in service", figure(served));
            self.report(Rule::Spacing, outages, vec![start], least as f64 - served, message);
        }
    }
}
