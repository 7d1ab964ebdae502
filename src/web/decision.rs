//! A coordinator's word on one request, and what that does to the others.

use serde::Deserialize;

use crate::error::Error;
use crate::report::wording;
use crate::system::Period;

use super::document::Document;
use super::draft::{Change, Draft, OutageKey};
use super::edits::{self, Edit};
use super::refusal::Refusal;

#[derive(Debug, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub(super) enum Decision {
    /// It runs from the start that it asked for.
    Accept {
        outage: usize,
    },
    Decline {
        outage: usize,
    },
    /// It runs from this period or date.
    Move {
        outage: usize,
        start: String,
    },
    /// The search decides again.
    Release {
        outage: usize,
    },
}

/// A decision that was made, for the run that follows from it.
pub(super) struct Decided {
    /// "Accepting A (Boiler)".
    pub words: String,
    outage: OutageKey,
    before: Draft,
}

impl Decision {
    /// Holds the outage as it is decided, by a pin. A start outside its window opens that, as an edit.
    pub fn make(self, document: &mut Document, gesture: Option<u64>) -> Result<Decided, Refusal> {
        let before = document.draft.clone();
        let system = before.system();
        let (Self::Accept { outage } | Self::Decline { outage } | Self::Move { outage, .. } | Self::Release { outage }) =
            self;
        let name = wording::outage(system, edits::position(outage, system.outages.len(), "outage")?);
        let refuse = |cause: &str| Refusal::from(Error::Request(format!("{name} {cause}")));
        if system.begun(outage).is_some() {
            return Err(refuse("has begun, so it stays as it is"));
        }
        let decided = |words| Decided { words, outage: before.edition.keys[outage], before: before.clone() };
        let (words, start) = match self {
            Self::Release { .. } => {
                document.change(Change::releasing(&before, outage, gesture))?;
                return Ok(decided(format!("Releasing {name}")));
            }
            Self::Decline { .. } if !system.may_decline(outage) => {
                return Err(refuse("must run; make it optional first"));
            }
            Self::Decline { .. } => (format!("Declining {name}"), None),
            Self::Accept { .. } => {
                (format!("Accepting {name}"), Some(system.asked(outage).ok_or_else(|| refuse("asks for no start"))?))
            }
            Self::Move { start, .. } => {
                let start = edits::period(system, "start", &start)?;
                (format!("Moving {name} to {}", system.calendar.describe(start)), Some(start))
            }
        };
        if let Some(edit) = start.and_then(|start| Edit::opening(system, outage, start)) {
            document.edit_within(edit, gesture)?;
        }
        let decided = decided(words);
        let position = document.draft.edition.position(decided.outage).unwrap_or(outage);
        document.change(Change::holding(&document.draft, position, start, gesture))?;
        Ok(decided)
    }
}

impl Decided {
    /// Each other outage that starts otherwise in a draft than before the decision, with both starts.
    pub fn effects(&self, after: &Draft) -> Vec<(usize, Option<Period>, Option<Period>)> {
        let starts = after.starts_in(&self.before).into_iter().zip(after.starts()).enumerate();
        let others = starts.filter(|&(o, (was, is))| was != is && after.edition.keys[o] != self.outage);
        others.filter(|_| self.before.schedule.is_some()).map(|(o, (was, is))| (o, was, is)).collect()
    }
}
