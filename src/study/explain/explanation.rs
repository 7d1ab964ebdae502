//! What an explanation holds.

use serde::{Deserialize, Serialize};

use crate::schedule::Rule;
use crate::system::Period;

/// Why no schedule exists, and what would give one.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Explanation {
    /// The cause in a sentence or two.
    pub summary: String,
    /// Requirements that no schedule keeps together, even with every other outage and rule taken away.
    /// It is empty where the time ran out before any was singled out.
    pub conflict: Vec<Requirement>,
    /// Whether it is proven that the conflict ends when any one of its requirements, or of a limit's periods, is dropped.
    pub minimal: bool,
    /// At most one for each kind of rule. Each, applied alone, gives the whole system a schedule.
    pub repairs: Vec<Repair>,
    /// Whether it is proven that no other kind of rule has a repair.
    pub complete: bool,
}

/// One part of a conflict.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Requirement {
    /// The kind of rule. [`Rule::Window`] and [`Rule::Plan`] say that an outage takes place, and when it may start.
    pub rule: Rule,
    /// The names of the units that it bears on.
    pub units: Vec<String>,
    /// For a rule about particular outages, the number of each unit's outage, from 1.
    pub outages: Vec<usize>,
    /// The names of the outages that it bears on, of those that have one.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub names: Vec<String>,
    /// The name of the resource, the group or the cap.
    pub name: Option<String>,
    /// For the demand of only some areas, their names.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub areas: Vec<String>,
    /// The ties into those areas, each from an area and to an area. They count as full.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub ties: Vec<(String, String)>,
    /// For a precedence, a blackout or a cap, its position in its table, from 1.
    pub position: Option<usize>,
    /// The periods in which a limit or blackout holds, or in which an outage may start.
    pub periods: Vec<Period>,
    /// The same in a sentence.
    pub message: String,
}

/// A change to one kind of rule that gives the system a schedule.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Repair {
    /// The kind of rule.
    pub rule: Rule,
    /// The most by which any one requirement gives way: MW, people or other resource, units, or periods.
    pub amount: f64,
    /// The same in a sentence.
    pub message: String,
    /// Whether it is proven that no smaller amount would do, in the area or on the tie that it names. MW and resources go in steps of 0.01.
    pub least: bool,
    /// The edits to make, all together.
    pub changes: Vec<Change>,
    /// A flag, with its value if it has one, that gives a schedule with no edit, where there is such. It may loosen more than the edits.
    pub flags: Vec<String>,
}

/// A new figure for one cell of a system's tables.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Change {
    /// `units`, `demand`, `exclusions`, `precedence`, `together`, `blackouts`, `caps` or `ties`.
    pub table: String,
    /// Which row it is: its `unit` and `outage`, its `period` and any `area`, its `group`, or its `position` in the table, from 1.
    /// In `together`, a row is one `unit` and `outage` of a `group`.
    pub row: std::collections::BTreeMap<String, String>,
    /// The column.
    pub column: String,
    /// The figure as it stands, with the scenario applied. `optional` is 0 or 1, and `start_days` counts the days.
    pub from: f64,
    /// The figure that it should become; `None` where the whole row should go.
    pub to: Option<f64>,
}
