//! The costs that depend on which jobs run together: a weighted sum of the goal's period costs.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::objective::period::{Accuracy, Convex, PeriodCost, Scorer};

use super::{Job, Judge};

#[derive(Debug, Clone)]
pub(crate) struct Term {
    pub cost: Arc<dyn PeriodCost>,
    /// Positive.
    pub weight: f64,
    /// The weighted cost of each period that is past. No choice changes it, and its outages may have broken any rule.
    pub history: Arc<[f64]>,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct PeriodCosts {
    pub terms: Vec<Term>,
    /// In a [part](super::Problem::part) of a problem: each outage that is no job of it, with the periods in which it runs.
    pub staying: Vec<(usize, Range<usize>)>,
}

impl PeriodCosts {
    /// Also sets each job's kind.
    pub(super) fn new(judge: &Judge<'_>, jobs: &mut [Job]) -> Self {
        let (system, now) = (judge.system, judge.system.now().index());
        let past =
            |job: &Job| system.begun(job.outage).map_or(0..0, |start| job.running(start.index(), system.horizon()));
        let past: Vec<_> = jobs.iter().map(past).collect();
        let mut terms = Vec::new();
        for (cost, weight) in judge.terms.iter().filter_map(|(terms, weight)| Some((terms.period.clone()?, *weight))) {
            assert!(weight > 0.0, "a cost by period is minimised");
            let history = if now > 0 { cost.by_period(system.horizon(), &past) } else { Vec::new() };
            terms.push(Term { history: history[..now].iter().map(|cost| weight * cost).collect(), cost, weight });
        }
        let mut numbers = FxHashMap::default();
        for job in jobs {
            let (kind, next) = (Vec::from_iter(terms.iter().map(|term| term.cost.kind(job.outage))), numbers.len());
            job.kind = *numbers.entry(kind).or_insert(next);
        }
        Self { terms, staying: Vec::new() }
    }

    /// Whether periods cost nothing, so that a schedule's cost is that of its starts and links.
    pub fn is_empty(&self) -> bool {
        self.terms.is_empty()
    }

    /// Whether local search follows an estimate of some term.
    pub fn is_estimated(&self) -> bool {
        self.terms.iter().any(|term| term.cost.is_estimated())
    }

    /// Whether a MILP can hold every term exactly.
    pub fn has_milp(&self) -> bool {
        self.terms.iter().all(|term| term.cost.convex().is_some_and(Convex::is_tight))
    }

    /// Whether the MILP is exact, and its relaxation near enough to be worth branching on.
    pub fn has_close_milp(&self) -> bool {
        self.terms.iter().all(|term| term.cost.convex().is_some_and(Convex::is_close))
    }

    /// Whether no job ever lowers a period's cost.
    pub fn never_fall(&self) -> bool {
        self.terms.iter().all(|term| term.cost.never_falls())
    }

    pub fn least(&self) -> f64 {
        self.terms.iter().map(|term| term.weight * term.cost.least()).sum()
    }

    pub(super) fn are_whole(&self) -> bool {
        self.terms.iter().all(|term| term.weight.fract() == 0.0 && term.cost.is_whole())
    }

    /// The cost of a period in which jobs run that are of the kinds of these outages. It sums the `chosen` terms.
    pub fn scorer(&self, accuracy: Accuracy, chosen: impl Fn(&Term) -> bool) -> Scorer<'_> {
        let terms = self.terms.iter().filter(|term| chosen(term));
        let mut scorers: Vec<_> = terms.map(|term| (term, term.cost.scorer(accuracy))).collect();
        let mut all = Vec::new();
        Box::new(move |period, running| {
            all.clear();
            all.extend(self.staying.iter().filter(|(_, span)| span.contains(&period)).map(|&(outage, _)| outage));
            all.extend(running);
            let cost = |(term, score): &mut (&Term, Scorer<'_>)| {
                term.history.get(period).copied().unwrap_or_else(|| term.weight * score(period, &all))
            };
            scorers.iter_mut().map(cost).sum()
        })
    }
}
