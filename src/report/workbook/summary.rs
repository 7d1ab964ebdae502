//! The sheet with the verdict, the scores and the warnings. Programs look its rows up by their first cell.

use crate::error::Result;
use crate::objective::{Objective, Scores};
use crate::report::margin::LeastMargin;
use crate::report::verdict::{self, Verdict};
use crate::report::{Provenance, wording};
use crate::schedule::Schedule;
use crate::study::Outcome;
use crate::system::System;

use super::Book;
use super::sheet::Note;

pub(super) struct Summary<'a> {
    system: &'a System,
    notes: Vec<Note>,
    provenance: Provenance,
}

impl<'a> Summary<'a> {
    pub fn new(system: &'a System, verdict: Verdict) -> Self {
        let head =
            [("system", system.name().into()), ("setting", verdict::setting(system)), ("verdict", verdict.headline)];
        let details = verdict.details.into_iter().map(|detail| ("", detail));
        Self {
            system,
            provenance: Provenance::new(system.origin(), None),
            notes: head.into_iter().chain(details).map(|(name, text)| Note::new(name, text)).collect(),
        }
    }

    /// What was searched for, and what is proven of it.
    pub fn search(mut self, outcome: &Outcome) -> Self {
        self.provenance.add_search(&outcome.search);
        let named = |name, objective: Objective| {
            Note::new(name, objective.label(self.system)).meaning(wording::plain_name(objective))
        };
        self.notes.extend([
            named("objective", outcome.objective),
            Note::new("status", outcome.status.name()),
            Note::new("value", outcome.value),
            Note::new("bound", outcome.bound).meaning("no schedule is better than this"),
            Note::new("gap", outcome.gap).meaning("from value to bound, as a share"),
        ]);
        let extra_gap = outcome.extra_gap().map(|gap| Note::new("extra gap", gap));
        self.notes.extend(extra_gap.map(|note| note.meaning("the same, as a share of the extra cost")));
        self.notes.extend(outcome.approximate_value.map(|value| Note::new("approximate value", value)));
        self.notes.extend(outcome.then.map(|then| named("then", then.objective)));
        self
    }

    /// The least margin, and each score under its name and unit.
    pub fn scores(mut self, schedule: Option<&Schedule>, scores: &Scores) -> Self {
        let system = self.system;
        let margin = schedule.map(|schedule| LeastMargin::of(system, schedule).sentence(system));
        self.notes.extend(margin.map(|sentence| Note::new("least margin", sentence)));
        let may_decline = system.outages.iter().any(|outage| outage.optional);
        let declined = schedule.filter(|_| may_decline).map(|schedule| schedule.declined_priority(system));
        self.notes.extend(declined.map(|priority| Note::new("declined priority", priority)));
        for (name, value, unit) in scores.listed(system) {
            let plain = wording::score_words(name).0;
            let name = match &*unit {
                "" if name == Objective::Cost.name() => format!("{name} (currency)"),
                "" => name.into(),
                unit => format!("{name} ({unit})"),
            };
            self.notes.push(Note::new(&name, value).meaning(plain));
        }
        self.notes.extend(scores.adequacy().map(|adequacy| Note::new("", verdict::adequacy_basis(system, adequacy))));
        self
    }

    /// Writes the sheet, with the reader's warnings and these further ones, and then the provenance, at its end.
    pub fn add(mut self, book: &mut Book, warnings: &[String]) -> Result<()> {
        self.notes.extend(wording::warnings(self.system, warnings).into_iter().map(|text| Note::new("warning", text)));
        self.notes.push(Note::new("provenance", "where this result came from"));
        self.notes.extend(self.provenance.rows().into_iter().map(|(name, text)| Note::new(name, text)));
        book.notes("Summary", self.notes)
    }
}
