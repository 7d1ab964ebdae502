//! The checker. It reads the system directly, and knows nothing of the shapes to which the methods reduce its rules,
//! so that it can catch their mistakes.

mod limits;
mod sequence;
mod starts;
mod stores;

use std::ops::Range;

use crate::system::{Period, System};

use super::{Rule, Schedule, Usage, Violation};

/// Every rule that a schedule of this system breaks, but for those that are [`tolerated`].
pub(crate) fn violations(system: &System, schedule: &Schedule) -> Vec<Violation> {
    Checker::new(system, schedule).whole().broken
}

/// The breaches that no schedule can avoid, where the system tolerates those.
pub(crate) fn tolerated(system: &System, schedule: &Schedule) -> Vec<Violation> {
    if system.tolerate { Checker::new(system, schedule).whole().tolerated } else { Vec::new() }
}

/// A schedule under examination, in which one outage at a time can be tried elsewhere or for longer.
pub(crate) struct Checker<'a> {
    system: &'a System,
    starts: Vec<Option<Period>>,
    /// By outage, the periods for which it counts as out.
    lengths: Vec<usize>,
    usage: Usage,
    capacities: Vec<f64>,
    /// The outage whose rules alone are being checked.
    focus: Option<usize>,
    /// The outage that has been let run late. No breach of its is tolerated.
    late: Option<usize>,
    found: Findings,
}

#[derive(Default)]
struct Findings {
    broken: Vec<Violation>,
    tolerated: Vec<Violation>,
}

impl<'a> Checker<'a> {
    /// Each outage counts with its buffer.
    pub fn new(system: &'a System, schedule: &Schedule) -> Self {
        Self::with_lengths(system, schedule, |o| system.length(o))
    }

    pub fn with_lengths(system: &'a System, schedule: &Schedule, length: impl Fn(usize) -> usize) -> Self {
        let outages = 0..system.outages.len();
        Self {
            system,
            starts: outages.clone().map(|o| schedule.start(o)).collect(),
            usage: Usage::with_lengths(system, schedule, &length),
            lengths: outages.map(length).collect(),
            capacities: system.capacities(),
            focus: None,
            late: None,
            found: Findings::default(),
        }
    }

    fn whole(mut self) -> Findings {
        (0..self.starts.len()).for_each(|outage| self.alone(outage, self.system.future()));
        (0..self.system.units.len()).for_each(|unit| self.one_at_a_time(unit));
        self.precedences();
        self.together();
        self.limits(self.system.future());
        self.stores();
        self.found
    }

    /// Gives an outage another start, or none, and another length.
    pub fn place(&mut self, outage: usize, start: Option<Period>, length: usize) {
        let (system, usage) = (self.system, &mut self.usage);
        self.starts[outage].iter().for_each(|start| usage.remove(system, outage, start.index(), self.lengths[outage]));
        start.iter().for_each(|start| usage.add(system, outage, start.index(), length));
        (self.starts[outage], self.lengths[outage], self.late) = (start, length, None);
    }

    /// Lets an outage run one period longer, and gives that period's index.
    pub fn lengthen(&mut self, outage: usize) -> usize {
        let out = self.out(outage);
        self.usage.lengthen(self.system, outage, out.start, out.len());
        (self.lengths[outage], self.late) = (out.len() + 1, Some(outage));
        out.end
    }

    /// The broken rules that an outage has a part in. Those that go by period are looked for only in these.
    pub fn broken_by(&mut self, outage: usize, periods: Range<usize>) -> Vec<Violation> {
        let future = self.system.future();
        let periods = periods.start.max(future.start)..periods.end.min(future.end);
        self.focus = Some(outage);
        self.alone(outage, periods.clone());
        self.one_at_a_time(self.system.outages[outage].unit);
        self.precedences();
        self.together();
        self.limits(periods);
        self.focus = None;
        std::mem::take(&mut self.found).broken
    }

    /// Whether the outage in focus is among these, where there is one.
    fn concerns(&self, outages: &[usize]) -> bool {
        self.focus.is_none_or(|focus| outages.contains(&focus))
    }

    fn report(&mut self, rule: Rule, outages: &[usize], periods: Vec<Period>, amount: f64, message: String) {
        self.record(Violation::new(self.system, rule, outages, periods, amount, message));
    }

    fn record(&mut self, violation: Violation) {
        let system = self.system;
        let is_settled =
            |&o: &usize| self.starts[o].is_some() && self.starts[o] == system.settled(o) && self.late != Some(o);
        if system.tolerate && violation.outages.iter().all(is_settled) {
            self.found.tolerated.push(violation);
        } else if self.concerns(&violation.outages) {
            self.found.broken.push(violation);
        }
    }

    /// The indices of the periods in which an outage counts as out. They may reach past the horizon.
    fn out(&self, outage: usize) -> Range<usize> {
        self.starts[outage].map_or(0..0, |start| start.index()..start.index() + self.lengths[outage])
    }

    /// "unit A starts in week 3".
    fn starts(&self, outage: usize, start: Period) -> String {
        format!("{} starts in {}", self.system.title(outage), self.system.calendar.describe(start))
    }

    fn periods(&self, count: i64) -> String {
        self.system.calendar.length.count(count.unsigned_abs() as usize)
    }

    /// ", with its buffer of 2 days", or nothing.
    fn with_buffer(&self, outage: usize) -> String {
        match self.lengths[outage] - self.system.outages[outage].duration {
            0 => String::new(),
            extra => format!(", with its buffer of {}", self.periods(extra as i64)),
        }
    }
}
