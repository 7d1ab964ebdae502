//! All that a page says of one schedule, or of the lack of one.

use std::collections::HashMap;

use serde_json::{Value, json};

use crate::error::Result;
use crate::objective::{Objective, Scores};
use crate::report::verdict::{self, Verdict};
use crate::schedule::{Schedule, Violation};
use crate::study::explain::Explanation;
use crate::study::{Assessment, Outcome};
use crate::system::{Period, System};

use super::{TEMPLATES, cards, tables, timeline};

pub(crate) struct Sheet<'a> {
    pub system: &'a System,
    pub verdict: Verdict,
    pub schedule: Option<&'a Schedule>,
    pub scores: Option<&'a Scores>,
    pub violations: &'a [Violation],
    /// What was optimised.
    pub objective: Option<Objective>,
    pub explanation: Option<&'a Explanation>,
    pub warnings: &'a [String],
    /// Another result to measure this one against, with its name.
    pub baseline: Option<(String, &'a Outcome)>,
    /// The pinned outages, where the chart can be edited.
    pub pins: Option<&'a [usize]>,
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
            explanation: None,
            warnings: &[],
            baseline: None,
            pins: None,
        }
    }

    pub fn of_outcome(system: &'a System, outcome: &'a Outcome) -> Self {
        Self {
            schedule: outcome.schedule.as_ref(),
            scores: Some(&outcome.scores),
            objective: Some(outcome.objective),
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
        context["periods"] = tables::periods(self.system, self.schedule);
        TEMPLATES.render("schedule-report.html", &context)
    }

    /// What the macros of `cards.html` and `timeline.html` draw.
    pub fn context(&self) -> Value {
        let broken = self.broken();
        json!({
            "title": self.system.name(),
            "setting": verdict::setting(self.system),
            "verdict": cards::verdict(&self.verdict),
            "scores": cards::scores(self),
            "basis": self.scores.and_then(Scores::adequacy).map(verdict::adequacy_basis),
            "explanation": self.explanation,
            "warnings": self.warnings,
            "timeline": timeline::context(self, &broken),
            "violations": tables::violations(self.violations),
            "schedule": tables::schedule(self, &broken),
        })
    }

    /// The name of what the outages are compared with: the baseline, or else the standing plan.
    pub(super) fn earlier_name(&self) -> Option<&str> {
        self.baseline.as_ref().map(|(name, _)| name.as_str()).or(self.system.replan.as_ref().map(|_| "the plan"))
    }

    /// Where an outage starts in that.
    pub(super) fn earlier_start(&self, outage: usize) -> Option<Period> {
        match &self.baseline {
            Some((_, outcome)) => Some(outcome.schedule.as_ref()?.starts()[outage]),
            None => self.system.planned(outage),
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
                let start = schedule.starts()[o];
                if violation.periods.iter().any(|period| (start..=system.outages[o].end(start)).contains(period)) {
                    broken[o].push(violation);
                }
            }
        }
        broken
    }
}
