//! The checker. It reads the system directly and shares no code with the formulations or the searches,
//! so that it can catch their mistakes.

use crate::system::{AreaSet, CREW, Companion, Period, System, Tolerance};

use super::areas::{Shortage, shortage};
use super::{Rule, Schedule, Usage, Violation, figure};

/// Every rule that a schedule of this system breaks.
pub(crate) fn violations(system: &System, schedule: &Schedule) -> Vec<Violation> {
    let mut checker = Checker { system, schedule, found: Vec::new() };
    let usage = Usage::new(system, schedule);
    for outage in 0..system.outages.len() {
        if schedule.start(outage).is_none() {
            checker.missing(outage);
            continue;
        }
        checker.window(outage);
        checker.blackouts(outage);
        checker.spacing(outage);
    }
    checker.precedences();
    checker.together();
    checker.demand(&usage);
    checker.resources(&usage);
    checker.exclusions();
    checker.found
}

struct Checker<'a> {
    system: &'a System,
    schedule: &'a Schedule,
    found: Vec<Violation>,
}

impl Checker<'_> {
    fn report(&mut self, rule: Rule, outages: &[usize], periods: Vec<Period>, amount: f64, message: String) {
        let mut units: Vec<_> = outages.iter().map(|&o| self.system.unit_of(o).name.clone()).collect();
        units.dedup();
        self.found.push(Violation { rule, units, periods, amount, areas: Vec::new(), ties: Vec::new(), message });
    }

    fn start(&self, outage: usize) -> Period {
        self.schedule.starts()[outage]
    }

    /// The periods in service between two outages; negative where the second starts too soon.
    fn gap(&self, before: usize, after: usize) -> i64 {
        let end = self.system.outages[before].end(self.start(before));
        self.start(after).number() as i64 - end.number() as i64 - 1
    }

    /// "unit A starts in week 3".
    fn starts(&self, outage: usize) -> String {
        format!("unit {} starts in {}", self.system.label(outage), self.system.calendar.describe(self.start(outage)))
    }

    fn periods(&self, count: i64) -> String {
        self.system.calendar.length.count(count.unsigned_abs() as usize)
    }

    fn missing(&mut self, o: usize) {
        let message = format!("the outage of unit {} has no start in the schedule", self.system.label(o));
        self.report(Rule::Missing, &[o], Vec::new(), self.system.outages[o].duration as f64, message);
    }

    fn has_start(&self, outage: usize) -> bool {
        self.schedule.start(outage).is_some()
    }

    fn window(&mut self, o: usize) {
        let (system, start) = (self.system, self.start(o));
        let outage = &system.outages[o];
        let mut expect = |rule, first: Period, last: Period, reason: &dyn Fn() -> String| {
            let off = start.number().abs_diff(start.clamp(first, last).number());
            if off > 0 {
                self.report(rule, &[o], vec![start], off as f64, format!("{}, {}", self.starts(o), reason()));
            }
        };
        if let Some(began) = system.begun(o) {
            return expect(Rule::Plan, began, began, &|| {
                format!("but it began in {}", system.calendar.describe(began))
            });
        }
        expect(Rule::Plan, system.now(), start.max(system.now()), &|| "which is past".into());
        expect(Rule::Window, outage.earliest, outage.latest, &|| {
            format!("outside its window, {} to {}", outage.earliest, outage.latest)
        });
    }

    fn blackouts(&mut self, o: usize) {
        let system = self.system;
        for blackout in system.blackouts.iter().filter(|b| b.covers(system.outages[o].unit)) {
            let closed = blackout.from.max(system.now())..=blackout.to;
            let periods: Vec<_> =
                self.schedule.running(system, o).map(Period::at).filter(|p| closed.contains(p)).collect();
            if !periods.is_empty() {
                let count = periods.len();
                let message = format!(
                    "unit {} is out for {} of the blackout from {} to {}",
                    system.label(o),
                    self.periods(count as i64),
                    system.calendar.describe(blackout.from),
                    blackout.to
                );
                self.report(Rule::Blackout, &[o], periods, count as f64, message);
            }
        }
    }

    fn spacing(&mut self, o: usize) {
        let (system, start) = (self.system, self.start(o));
        let (outage, begun) = (&system.outages[o], system.begun(o).is_some());
        let served = match outage.number {
            1 => system.unit_of(o).age.unwrap_or(0.0) + start.index() as f64,
            _ if !self.has_start(o - 1) => return,
            _ => self.gap(o - 1, o) as f64,
        };
        if served < 0.0 {
            let still_running = |o: usize| system.outages[o].end(self.start(o)) >= system.now();
            let history = begun && system.begun(o - 1).is_some() && !(still_running(o - 1) && still_running(o));
            if !history {
                let message = format!("{}, before the end of {}", self.starts(o), system.label(o - 1));
                self.report(Rule::Overlap, &[o], vec![start], -served, message);
            }
        } else if !begun && served < outage.min_spacing as f64 {
            let message = format!(
                "{}, after {} of the {} that it must be in service",
                self.starts(o),
                figure(served),
                self.periods(outage.min_spacing as i64)
            );
            self.report(Rule::Spacing, &[o], vec![start], outage.min_spacing as f64 - served, message);
        }
    }

    fn precedences(&mut self) {
        let system = self.system;
        for rule in system.precedences.iter().filter(|rule| system.begun(rule.after).is_none()) {
            if !self.has_start(rule.before) || !self.has_start(rule.after) {
                continue;
            }
            let gap = self.gap(rule.before, rule.after);
            let off = gap - gap.clamp(rule.min_gap as i64, rule.max_gap.map_or(i64::MAX, |most| most as i64));
            if off != 0 {
                let side = if off < 0 { "soon" } else { "late" };
                let message = format!(
                    "{}, {} too {side} to follow unit {}",
                    self.starts(rule.after),
                    self.periods(off),
                    system.label(rule.before)
                );
                self.report(
                    Rule::Precedence,
                    &[rule.before, rule.after],
                    vec![self.start(rule.after)],
                    off.abs() as f64,
                    message,
                );
            }
        }
    }

    fn together(&mut self) {
        let system = self.system;
        for Companion { group, outage, longest } in system.companions() {
            if !self.has_start(outage) || !self.has_start(longest) {
                continue;
            }
            let [own, other] = [outage, longest].map(|o| (self.start(o), system.outages[o].end(self.start(o))));
            let (early, late) =
                (other.0.index().saturating_sub(own.0.index()), own.1.index().saturating_sub(other.1.index()));
            if early + late > 0 {
                let message = format!(
                    "{}, {} too {} to run within the outage of unit {}, as group {} must",
                    self.starts(outage),
                    self.periods((early + late) as i64),
                    if early > 0 { "soon" } else { "late" },
                    system.label(longest),
                    system.together[group].name
                );
                self.report(Rule::Together, &[longest, outage], vec![own.0], (early + late) as f64, message);
            }
        }
    }

    /// The indices of the periods that are not history.
    fn future(&self) -> std::ops::Range<usize> {
        self.system.now().index()..self.system.horizon()
    }

    fn demand(&mut self, usage: &Usage) {
        let capacities = self.system.capacities();
        for p in self.future() {
            let (required, in_service) = (self.system.required(p), usage.in_service[p]);
            let short = required - in_service;
            let all = AreaSet::all(self.system.grid.areas.len());
            let behind_ties =
                shortage(self.system, usage, p, 1.0).filter(|found| found.areas != all && found.mw >= short);
            if let Some(shortage) = behind_ties {
                self.behind_ties(usage, p, shortage);
            } else if short > Tolerance::DEMAND.at(capacities[p]) {
                let message = format!(
                    "{} is short by {} MW: {} MW are in service, and {} is {} MW",
                    self.system.calendar.describe(Period::at(p)),
                    figure(short),
                    figure(in_service),
                    match (self.system.counts_renewables(), self.system.imports[p] > 0.0) {
                        (false, false) => "demand with its margin",
                        (false, true) => "demand with its margin, less imports,",
                        (true, false) => "demand with its margin, less renewables,",
                        (true, true) => "demand with its margin, less renewables and imports,",
                    },
                    figure(required)
                );
                self.report(Rule::Demand, &usage.running[p], vec![Period::at(p)], short, message);
            }
        }
    }

    fn behind_ties(&mut self, usage: &Usage, period: usize, shortage: Shortage) {
        let (system, set) = (self.system, shortage.areas);
        let out: Vec<_> =
            usage.running[period].iter().copied().filter(|&o| system.is_in(system.outages[o].unit, set)).collect();
        self.report(Rule::Demand, &out, vec![Period::at(period)], shortage.mw, shortage.message(system, usage, period));
        if let Some(violation) = self.found.last_mut() {
            (violation.areas, violation.ties) = (system.grid.names(set), system.grid.tie_names(set));
        }
    }

    fn resources(&mut self, usage: &Usage) {
        let system = self.system;
        for (r, resource) in system.resources.iter().enumerate() {
            for p in self.future() {
                let (used, limit) = (usage.resources[r][p], resource.limit[p]);
                if used - limit > Tolerance::RESOURCE.at(limit) {
                    let needs = |&o: &usize| {
                        system.outages[o].needs[r].get(p - self.start(o).index()).is_some_and(|&need| need > 0.0)
                    };
                    let users: Vec<_> = usage.running[p].iter().copied().filter(needs).collect();
                    let message = format!(
                        "{} needs {} {}, and the limit is {}",
                        system.calendar.describe(Period::at(p)),
                        figure(used),
                        resource.name,
                        figure(limit)
                    );
                    let rule = if r == CREW { Rule::Crew } else { Rule::Resource };
                    self.report(rule, &users, vec![Period::at(p)], used - limit, message);
                }
            }
        }
    }

    fn exclusions(&mut self) {
        let system = self.system;
        for group in &system.exclusions {
            let outages = group.units.iter().flat_map(|&unit| system.outages_of(unit));
            let mut out: Vec<_> = outages.flat_map(|o| self.schedule.running(system, o).map(move |p| (p, o))).collect();
            out.sort_unstable();
            out.dedup_by_key(|&mut (p, o)| (p, system.outages[o].unit));
            for together in out.chunk_by(|a, b| a.0 == b.0).filter(|together| together.len() > group.limit) {
                let period = Period::at(together[0].0);
                if period >= system.now() {
                    let outages: Vec<_> = together.iter().map(|&(_, o)| o).collect();
                    let message = format!(
                        "{} has {} of group {} out, and the limit is {}",
                        system.calendar.describe(period),
                        outages.len(),
                        group.name,
                        group.limit
                    );
                    self.report(Rule::Exclusion, &outages, vec![period], (outages.len() - group.limit) as f64, message);
                }
            }
        }
    }
}
