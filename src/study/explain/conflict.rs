//! Shrinks an infeasible system to requirements that are all needed for its infeasibility.

use crate::schedule::Rule;
use crate::study::cause;
use crate::study::cause::part::{Part, Parts, Shapes};

use super::narrow::{Removal, remove_needless};
use super::oracle::{Answer, Oracle};

/// Requirements that are proven not to go together, at every step.
pub(super) struct Conflict<'a> {
    shapes: &'a Shapes<'a>,
    pub parts: Parts,
    pub minimal: bool,
    /// Whether it is still the whole system.
    whole: bool,
    /// What is proven to be needed stays so as the conflict shrinks.
    needed: Vec<Part>,
}

impl<'a> Conflict<'a> {
    pub fn new(shapes: &'a Shapes<'a>) -> Self {
        let mut conflict = Self { shapes, parts: shapes.all(), minimal: false, whole: true, needed: Vec::new() };
        if let Some(cause) = cause::find(shapes, &conflict.parts) {
            // Two outages of one unit that must overlap break that rule, whichever limit noticed it.
            let parts = cause.parts();
            let holds_two = |part: Part| parts.outages().filter(|&o| shapes.touches(part, o)).count() > 1;
            let overlaps =
                conflict.parts.iter().filter(|&part| part.rule(shapes.system) == Rule::Overlap && holds_two(part));
            conflict.parts = Parts::new(parts.iter().chain(overlaps));
            conflict.whole = false;
        }
        conflict
    }

    /// The requirements, unless nothing is known beyond the infeasibility of the whole.
    pub fn singled_out(&self) -> Option<&Parts> {
        (self.minimal || !self.whole).then_some(&self.parts)
    }

    /// Goes on until the conflict is minimal or the time is spent.
    pub fn shrink(&mut self, oracle: &mut Oracle) {
        self.minimal =
            self.minimal || remove_needless(oracle, self.candidates(), |oracle, parts| self.drop(oracle, parts));
    }

    /// Outages go first, which makes every later question smaller, and the slight before the heavy.
    /// Overlap goes last, so that it stays where a limit would do as well.
    fn candidates(&self) -> Vec<Vec<Part>> {
        let system = self.shapes.system;
        let kind = |part: &Part| {
            (!matches!(part, Part::Outage(_))).then(|| part.rule(system)).map(|rule| (rule == Rule::Overlap, rule))
        };
        let mut open: Vec<_> = self.parts.iter().filter(|part| !self.needed.contains(part)).collect();
        open.sort_by_key(kind);
        let weight = |part: &Part| match *part {
            Part::Outage(o) => system.outages[o].lost_mw * system.outages[o].duration as f64,
            _ => 0.0,
        };
        let kinds = open.chunk_by(|a, b| kind(a) == kind(b));
        let mut lists: Vec<_> = kinds.map(<[Part]>::to_vec).collect();
        lists.iter_mut().for_each(|list| list.sort_by(|a, b| weight(a).total_cmp(&weight(b))));
        lists
    }

    fn drop(&mut self, oracle: &mut Oracle, dropped: &[Part]) -> Removal {
        if !dropped.iter().any(|&part| self.parts.has(part)) {
            return Removal::Done;
        }
        let rest = self.parts.without(dropped);
        match oracle.ask_problem(self.shapes.system, self.shapes.only(&rest)) {
            Answer::No => {
                (self.parts, self.whole) = (rest, false);
                Removal::Done
            }
            Answer::Yes(_) => {
                self.needed.extend(dropped.first().filter(|_| dropped.len() == 1));
                Removal::Refused
            }
            Answer::Unknown => Removal::Open,
        }
    }
}
