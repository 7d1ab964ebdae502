//! The forms that add a blackout, a holiday or a cap.

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::report::{number, wording};
use crate::system::{CapOf, CapPer, CapRequest, Period, System};
use crate::web::draft::Draft;

use super::{Edited, figure, period, stated, unit};

/// The units that the sentence on a cap names.
const MOST_NAMED: usize = 8;

/// With no units, it is on all. A date that is blank is the horizon's edge.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::web) struct CapForm {
    name: String,
    of: CapOf,
    per: CapPer,
    limit: String,
    #[serde(default)]
    units: Vec<String>,
    #[serde(default)]
    from: String,
    #[serde(default)]
    to: String,
}

impl CapForm {
    pub(super) fn add(self, draft: &Draft) -> Result<Edited> {
        let (system, units) = with_units(draft, &self.units)?;
        let name = stated(&self.name)
            .ok_or_else(|| Error::Request("name: a cap needs one, for the answers to cite".into()))?;
        let edge = |field, text| stated(text).map(|text| period(&system, field, text).map(Period::number)).transpose();
        let request = CapRequest::new(name, self.of, figure("limit", self.limit.trim())?).per(self.per);
        let edited = system
            .with_cap(units, CapRequest { from: edge("from", &self.from)?, to: edge("to", &self.to)?, ..request })?;
        let sentence = format!("Added the cap {}.", describe_cap(&edited, system.caps.len()));
        Ok(Edited::of(draft, edited, sentence))
    }
}

pub(super) fn add_blackout(draft: &Draft, names: &[String], [from, to]: [&str; 2], of_starts: bool) -> Result<Edited> {
    let (system, units) = with_units(draft, names)?;
    let edited = system.with_blackout(units, period(&system, "from", from)?, period(&system, "to", to)?, of_starts)?;
    let kind = if of_starts { "holiday" } else { "blackout" };
    let sentence = format!("Added a {kind}: {}.", wording::blackout(&edited, system.blackouts.len()));
    Ok(Edited::of(draft, edited, sentence))
}

fn with_units(draft: &Draft, names: &[String]) -> Result<(System, Vec<usize>)> {
    let mut system = draft.system().clone();
    let units = names.iter().map(|name| unit(&mut system, name)).collect::<Result<_>>()?;
    Ok((system, units))
}

/// "Northgen: at most 600 MW out at once, among Ash, Birch".
pub(in crate::web) fn describe_cap(system: &System, cap: usize) -> String {
    let (cap, calendar) = (&system.caps[cap], system.calendar);
    let out = if cap.of == CapOf::Starts { "" } else { " out" };
    let per = match cap.per {
        CapPer::Period if cap.of == CapOf::Starts => format!("a {}", calendar.length),
        CapPer::Period => "at once".into(),
        CapPer::All => "in all".into(),
        per => format!("a {per}"),
    };
    let mut text =
        format!("{}: at most {} {}{out} {per}", cap.name, number::amount(cap.limit), system.cap_measure(cap));
    if let Some(units) = &cap.units {
        text +=
            &format!(", among {}", wording::some_of(units.iter().map(|&u| system.units[u].name.clone()), MOST_NAMED));
    }
    if (cap.from.number(), cap.to.number()) != (1, system.horizon()) {
        text += &format!(", from {} to {}", calendar.describe(cap.from), calendar.describe(cap.to));
    }
    text
}
