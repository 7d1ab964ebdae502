//! What reports repeat about a system, and no result depends on.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use crate::error::Diagnostic;

use super::reading::Reading;
use super::{Aside, Period, System};

#[derive(Debug, Clone, Default)]
pub(crate) struct Remarks {
    /// What the reader warned of.
    pub warnings: Vec<Diagnostic>,
    /// How each table was read.
    pub reading: Reading,
    /// The files that it was read from, which no report may overwrite.
    pub files: Vec<PathBuf>,
    /// The name or sign of the money that prices and costs are in.
    pub currency: Option<String>,
    /// The headings of the user's own columns, which were not read.
    pub own_columns: Vec<String>,
    /// By outage, its cell in each of those columns; empty where there are none.
    pub own_cells: Vec<Vec<String>>,
    /// By unit, its first row's cell in each of those columns that the units table has. They come first.
    pub own_unit_cells: Vec<Vec<String>>,
    /// By outage, the `latest_end` that set its window, which an edit of its length keeps; empty where none has one.
    pub latest_ends: Vec<Option<Period>>,
    pub aside: Aside,
    /// By a unit's position and an outage's number, the period in which its window opened, where that is before the horizon.
    pub opened: Arc<HashMap<(usize, usize), i64>>,
}

/// Two systems with the same figures are the same, however their files were written.
impl PartialEq for Remarks {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl System {
    /// The system in one line, such as `25 units, 6 120 MW; 31 outages, 4 fixed; 104 weeks from 4 Jan 2027; peak 4 980 MW`.
    pub fn summary(&self) -> String {
        let counted =
            |count: usize, noun: &str| format!("{} {noun}{}", grouped(count as f64), if count == 1 { "" } else { "s" });
        let mut outages = counted(self.outages.len(), "outage");
        let fixed = self.outages.iter().filter(|outage| outage.earliest == outage.latest).count();
        if fixed > 0 {
            outages += &format!(", {} fixed", grouped(fixed as f64));
        }
        let optional = self.outages.iter().filter(|outage| outage.optional).count();
        if optional > 0 {
            outages += &format!(", {} optional", grouped(optional as f64));
        }
        let mut horizon = counted(self.horizon(), self.calendar.length.name());
        if let Some(day) = self.calendar.first_day(Period::at(0)) {
            horizon += &format!(" from {}", day.strftime("%-d %b %Y"));
        }
        let (units, peak) = (counted(self.plants(), "unit"), self.demand.iter().copied().fold(0.0, f64::max));
        format!("{units}, {} MW; {outages}; {horizon}; peak {} MW", grouped(self.capacity()), grouped(peak))
    }

    /// This system with the name or sign of its money, for reports to show beside prices and costs.
    #[must_use]
    pub fn with_currency(mut self, currency: impl Into<String>) -> Self {
        Arc::make_mut(&mut self.remarks).currency = Some(currency.into());
        self
    }

    /// What the user should know of how the files were read: what was left out, rounded or taken for granted.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.remarks.warnings
    }
}

/// A figure to one decimal at most, or three below 10, with spaces between its thousands.
fn grouped(figure: f64) -> String {
    let text = format!("{figure:.*}", if figure < 10.0 { 3 } else { 1 });
    let mut text = text.trim_end_matches('0').trim_end_matches('.').to_owned();
    for at in (1..text.find('.').unwrap_or(text.len()).saturating_sub(2)).rev().step_by(3) {
        text.insert(at, ' ');
    }
    text
}
