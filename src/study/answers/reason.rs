//! Why a request did not get its start, in words that could be sent to the plant.

use std::cell::OnceCell;

use crate::objective::period::Accuracy;
use crate::objective::{Objective, Terms};
use crate::schedule::{Rule, Schedule, Usage, Violation, figure};
use crate::study::explain::wording::phrases::{list, periods, sentence};
use crate::system::{Period, System};

use super::{OutageName, Reason};

/// Of several broken rules, the first of these is given: those that no other outage has a part in come first.
const PLAINEST: [Rule; 13] = [
    Rule::Plan,
    Rule::Window,
    Rule::StartDay,
    Rule::Blackout,
    Rule::Overlap,
    Rule::Spacing,
    Rule::Precedence,
    Rule::Together,
    Rule::Exclusion,
    Rule::Demand,
    Rule::Crew,
    Rule::Resource,
    Rule::Cap,
];

/// One rule that an outage would break, in all the periods in which it would.
struct Breach<'a> {
    same: Vec<&'a Violation>,
    others: Vec<usize>,
    when: Vec<Period>,
}

impl<'a> Breach<'a> {
    fn plainest(o: usize, broken: impl Iterator<Item = &'a Violation> + Clone) -> Option<Self> {
        let first = broken.clone().min_by_key(|found| PLAINEST.iter().position(|&rule| rule == found.rule))?;
        let kind = |found: &'a Violation| (found.rule, found.position, &found.areas);
        let same: Vec<_> = broken.filter(|&found| kind(found) == kind(first)).collect();
        let others = distinct(same.iter().flat_map(|found| &found.outages).copied().filter(|&other| other != o));
        Some(Self { when: distinct(same.iter().flat_map(|found| &found.periods).copied()), others, same })
    }
}

pub(super) struct Reasons<'a> {
    system: &'a System,
    objective: Objective,
    schedule: &'a Schedule,
    /// The objective's terms, where the system has its data, and the outages that run in each period.
    scoring: OnceCell<Option<(Terms<'a>, Vec<Vec<usize>>)>>,
}

impl<'a> Reasons<'a> {
    pub fn new(system: &'a System, objective: Objective, schedule: &'a Schedule) -> Self {
        Self { system, objective, schedule, scoring: OnceCell::new() }
    }

    /// `broken` is what the outage would break at the start that is `wanted`, which it may not have asked for.
    pub fn of(
        &self,
        o: usize,
        wanted: Period,
        is_asked: bool,
        broken: &[Violation],
        nearest: Option<Period>,
    ) -> Reason {
        let (system, calendar) = (self.system, self.system.calendar);
        let plainest = Breach::plainest(o, broken.iter());
        let asked = calendar.describe(wanted);
        let verdict = match self.schedule.start(o) {
            None if is_asked => format!("was asked for {asked}, and is declined. At that start"),
            None => format!("is declined. At its first start, {asked},"),
            Some(start) => format!(
                "was asked for {asked}, and starts {} {}, in {}. At the start that was asked for",
                calendar.length.count(start.index().abs_diff(wanted.index())),
                if start < wanted { "earlier" } else { "later" },
                calendar.describe(start)
            ),
        };
        let cause = plainest.as_ref().map_or_else(|| self.cost(o, wanted), |breach| self.words(o, breach));
        let mut message = sentence(&format!("{} {verdict} {cause}", system.outage_title(o)));
        // The calendar alone seldom explains a long move, or why no start will do.
        let shared = Breach::plainest(o, broken.iter().filter(|found| found.outages.len() > 1));
        if let Some(breach) = shared.filter(|_| plainest.as_ref().is_some_and(|breach| breach.others.is_empty())) {
            message += &format!(" Besides, {}.", self.words(o, &breach));
        }
        if self.schedule.start(o).is_none() {
            message += &match nearest {
                Some(start) => format!(" The nearest start that fits the plan is {}.", calendar.describe(start)),
                None => " No start fits the plan as it stands.".into(),
            };
        }
        let (rule, others, periods) = plainest.map_or((Rule::Objective, Vec::new(), Vec::new()), |breach| {
            (breach.same[0].rule, breach.others, breach.when)
        });
        let outages = others.into_iter().map(|other| OutageName::new(system, other)).collect();
        Reason { rule, outages, periods, message, cause }
    }

    fn words(&self, o: usize, Breach { same, others, when }: &Breach<'_>) -> String {
        let (system, first) = (self.system, same[0]);
        let (most, name) =
            (figure(same.iter().map(|found| found.amount).fold(0.0, f64::max)), first.name.as_deref().unwrap_or(""));
        let (when, who) = (
            periods(system, when.iter().map(|p| p.index())),
            list(others.iter().map(|&other| system.title(other)), "outage"),
        );
        let beside = if others.is_empty() { String::new() } else { format!(", beside {who}") };
        let runs = others.iter().all(|&other| self.schedule.start(other).is_some());
        let buffer = match system.buffer(o) {
            0 => String::new(),
            buffer => format!(", with its buffer of {},", system.calendar.length.count(buffer)),
        };
        match first.rule {
            Rule::Window => {
                let outage = &system.outages[o];
                format!(
                    "it would be outside its window, {}",
                    system.calendar.describe_all(outage.earliest.index()..outage.latest.number())
                )
            }
            Rule::Plan if system.begun(o).is_some() => "it would not be where it began".into(),
            Rule::Plan if first.periods.iter().all(|&start| start >= system.now()) => {
                "it would run, and it is pinned as declined".into()
            }
            Rule::Plan => "it would begin in the past".into(),
            Rule::StartDay => format!("it would not begin on one of its start days, {}", system.start_days_of(o)),
            Rule::Blackout => match first.position.map(|b| &system.blackouts[b]).filter(|rule| rule.of_starts) {
                Some(rule) => format!(
                    "it would begin in {}, when no outage may",
                    system.calendar.describe_all(rule.from.index()..rule.to.number())
                ),
                None => format!("it would{buffer} run into a blackout, in {when}"),
            },
            Rule::Overlap => format!("it would{buffer} overlap {who}, or come on the wrong side of it"),
            Rule::Spacing => format!(
                "the unit would be {most} {}s short of its least time in service{beside}",
                system.calendar.length
            ),
            Rule::Precedence | Rule::Together if !runs => format!("it would run without {who}, which is declined"),
            Rule::Precedence => format!("it would break its precedence with {who}"),
            Rule::Together => format!("it would not run together with {who}"),
            Rule::Exclusion => format!("it would{buffer} take too many units of group {name} out in {when}{beside}"),
            Rule::Demand => {
                let place =
                    if first.areas.is_empty() { "the system".into() } else { list(first.areas.clone(), "area") };
                format!("it would{buffer} leave {place} up to {most} MW short in {when}{beside}")
            }
            Rule::Crew | Rule::Resource => {
                format!("it would{buffer} need up to {most} more {name} than there is in {when}{beside}")
            }
            _ => format!("it would{buffer} exceed cap {name} by up to {most} in {when}{beside}"),
        }
    }

    fn cost(&self, o: usize, wanted: Period) -> String {
        let (objective, unit) = (self.objective, self.objective.unit(self.system));
        match self.change(o, wanted).map(|change| change * objective.sense().sign()) {
            None => "it would break no rule".into(),
            Some(worse) if figure(worse) == "0" => {
                format!("it would break no rule, and the plan's {objective} would be the same")
            }
            Some(worse) => format!(
                "it would break no rule, and the plan's {objective} would be {} {}",
                format!("{} {unit}", figure(worse.abs())).trim_end(),
                if worse > 0.0 { "worse" } else { "better" }
            ),
        }
    }

    /// What the objective's value would gain were the outage to start there. Only the periods that change are scored.
    fn change(&self, o: usize, wanted: Period) -> Option<f64> {
        let (system, plan) = (self.system, self.schedule);
        let scoring = || Some((self.objective.terms(system).ok()?, Usage::new(system, plan).running));
        let (terms, running) = self.scoring.get_or_init(scoring).as_ref()?;
        let other = plan.clone().with_start(o, Some(wanted));
        let mut change = terms.score_of_starts(system, &other) - terms.score_of_starts(system, plan);
        if let Some(cost) = &terms.period {
            let (mut score, from, to) =
                (cost.scorer(Accuracy::Proof), plan.running(system, o), other.running(system, o));
            for p in from.clone().filter(|p| !to.contains(p)).chain(to.clone().filter(|p| !from.contains(p))) {
                let then: Vec<_> = running[p]
                    .iter()
                    .copied()
                    .filter(|&other| other != o)
                    .chain(to.contains(&p).then_some(o))
                    .collect();
                change += score(p, &then) - score(p, &running[p]);
            }
        }
        Some(change)
    }
}

fn distinct<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    std::collections::BTreeSet::from_iter(items).into_iter().collect()
}
