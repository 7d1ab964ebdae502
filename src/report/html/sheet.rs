//! All that a page says of one schedule, or of the lack of one.

use std::collections::HashMap;

use serde_json::{Value, json};

use crate::error::Result;
use crate::objective::{Objective, Scores};
use crate::report::Provenance;
use crate::report::verdict::{self, Verdict};
use crate::report::wording;
use crate::schedule::{Schedule, Violation};
use crate::study::explain::Explanation;
use crate::study::{Assessment, Outcome, Status};
use crate::system::{Period, System};

use super::{TEMPLATES, brief, cards, requests, tables, timeline};

pub(crate) struct Sheet<'a> {
    pub system: &'a System,
    pub verdict: Verdict,
    pub schedule: Option<&'a Schedule>,
    pub scores: Option<&'a Scores>,
    pub violations: &'a [Violation],
    pub provenance: Provenance,
    /// What was optimised.
    pub objective: Option<Objective>,
    /// Whether it is proven that no schedule exists.
    pub is_impossible: bool,
    pub explanation: Option<&'a Explanation>,
    pub warnings: &'a [String],
    /// What was changed since the files were read, each in a sentence.
    pub edits: Vec<&'a str>,
    pub baseline: Option<Baseline<'a>>,
    /// What each start costs, as [`heat::context`](super::heat::context) gives it.
    pub heat: Option<Value>,
    /// The outages that the user has pinned, and whether the chart lets them be moved and pinned.
    pub held: &'a [usize],
    pub is_editable: bool,
}

/// Another result to measure a sheet against.
pub(crate) struct Baseline<'a> {
    pub name: String,
    pub scores: &'a Scores,
    /// By outage of the sheet's system; `None` where only the scores are compared.
    pub starts: Option<Vec<Option<Period>>>,
}

impl<'a> Sheet<'a> {
    /// A system with no schedule.
    pub fn new(system: &'a System, verdict: Verdict) -> Self {
        Self {
            system,
            verdict,
            schedule: None,
            scores: None,
            violations: &[],
            objective: None,
            provenance: Provenance::new(system.origin(), None),
            is_impossible: false,
            explanation: None,
            edits: Vec::new(),
            warnings: &[],
            baseline: None,
            heat: None,
            held: &[],
            is_editable: false,
        }
    }

    pub fn of_outcome(system: &'a System, outcome: &'a Outcome) -> Self {
        Self {
            schedule: outcome.schedule.as_ref(),
            scores: Some(&outcome.scores),
            objective: Some(outcome.objective),
            provenance: Provenance::new(system.origin(), Some(&outcome.search)),
            is_impossible: outcome.status == Status::Infeasible,
            explanation: outcome.explanation.as_ref(),
            warnings: &outcome.warnings,
            ..Self::new(system, verdict::outcome(system, outcome))
        }
    }

    pub fn of_assessment(system: &'a System, schedule: &'a Schedule, assessment: &'a Assessment) -> Self {
        Self {
            schedule: Some(schedule),
            scores: Some(&assessment.scores),
            violations: &assessment.violations,
            ..Self::new(system, verdict::assessment(assessment))
        }
    }

    /// The sheet as a file of its own.
    pub fn report(&self) -> Result<String> {
        let mut context = self.context();
        let lines = requests::lines(self, |_| self.schedule.is_some());
        context["requests"] = requests::table(self, &lines);
        context["decisions"] = requests::brief(self, &lines);
        context["periods"] = tables::periods(self.system, self.schedule);
        context["provenance"] = json!(self.provenance.rows());
        TEMPLATES.render("schedule-report.html", &context)
    }

    /// What the macros of `cards.html` and `timeline.html` draw.
    pub fn context(&self) -> Value {
        let (broken, slacks) = (self.broken(), self.slacks());
        let mut context = json!({
            "title": wording::title(self.system),
            "setting": verdict::setting(self.system),
            "edits": self.edits,
            "scores": cards::scores(self),
            "basis": self.scores.and_then(Scores::adequacy).map(|adequacy| verdict::adequacy_basis(self.system, adequacy)),
            "warnings": wording::warnings(self.system, self.warnings),
            "heat": self.heat,
            "timeline": timeline::context(self, &broken, &slacks),
            "areas": tables::by_area(self),
            "violations": tables::violations(self.violations),
            "schedule": tables::schedule(self, &broken, &slacks),
        });
        self.head().as_object().into_iter().flatten().for_each(|(key, value)| context[key] = value.clone());
        context
    }

    /// The part of that which says what was found, without the chart and the tables.
    pub fn head(&self) -> Value {
        json!({ "verdict": cards::verdict(&self.verdict), "brief": brief::context(self), "explanation": self.explanation })
    }

    /// By outage, its slack; empty where no outage may run late.
    fn slacks(&self) -> Vec<Option<usize>> {
        let may_run_late = self.system.outages.iter().any(|outage| outage.overrun.is_some());
        self.schedule.filter(|_| may_run_late).and_then(|schedule| self.system.slack(schedule).ok()).unwrap_or_default()
    }

    pub(super) fn is_declined(&self, outage: usize) -> bool {
        self.schedule.is_some() && self.start(outage).is_none() && self.system.may_decline(outage)
    }

    /// What the `chart` macro draws.
    pub fn timeline(&self) -> Value {
        timeline::context(self, &self.broken(), &self.slacks())
    }

    pub(super) fn start(&self, outage: usize) -> Option<Period> {
        self.schedule?.start(outage)
    }

    /// The name of what the outages are compared with: the baseline, the standing plan, or else the requests.
    pub(super) fn earlier_name(&self) -> Option<&str> {
        match (&self.baseline, &self.system.replan) {
            (Some(Baseline { name, starts: Some(_), .. }), _) => Some(name),
            (_, Some(_)) => Some("the plan"),
            (_, None) => {
                self.system.outages.iter().any(|outage| outage.preferred_start.is_some()).then_some("the request")
            }
        }
    }

    /// Where an outage starts in that.
    pub(super) fn earlier_start(&self, outage: usize) -> Option<Period> {
        match (&self.baseline, &self.system.replan) {
            (Some(Baseline { starts: Some(starts), .. }), _) => starts[outage],
            _ => self.system.asked(outage),
        }
    }

    /// For each outage, the violations that it has a part in.
    fn broken(&self) -> Vec<Vec<&'a Violation>> {
        let system = self.system;
        let mut broken = vec![Vec::new(); system.outages.len()];
        let Some(schedule) = self.schedule else { return broken };
        let units: HashMap<_, _> = system.units.iter().map(|unit| &unit.name).zip(0..).collect();
        for violation in self.violations {
            for o in violation.units.iter().filter_map(|name| units.get(name)).flat_map(|&u| system.outages_of(u)) {
                let start = schedule.starts()[o].index();
                let runs_in = |period: &Period| (start..start + system.length(o)).contains(&period.index());
                if violation.periods.iter().any(runs_in) {
                    broken[o].push(violation);
                }
            }
        }
        broken
    }
}
