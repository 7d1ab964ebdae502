//! The kinds of table that a system has.

use super::limits::Room;
use super::table::Schema;
use super::{columns, log};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Part {
    Units,
    Outages,
    Ratings,
    Demand,
    Load,
    Renewables,
    Ties,
    Exclusions,
    Precedence,
    Together,
    Blackouts,
    Caps,
    Costs,
    Log,
}

/// The names of the settings' file or sheet, the documented one first.
pub(super) const SETTINGS_NAMES: &[&str] = &["system", "settings"];

impl Part {
    pub const ALL: &[Self] = &[
        Self::Units,
        Self::Outages,
        Self::Ratings,
        Self::Demand,
        Self::Load,
        Self::Renewables,
        Self::Ties,
        Self::Exclusions,
        Self::Precedence,
        Self::Together,
        Self::Blackouts,
        Self::Caps,
        Self::Costs,
        Self::Log,
    ];

    /// The names of its file or sheet, the documented one first.
    pub fn names(self) -> &'static [&'static str] {
        match self {
            Self::Units => &["units", "unit", "generators", "fleet", "pgu", "pgus"],
            Self::Outages => &["outages"],
            Self::Ratings => &["ratings"],
            Self::Demand => &["demand", "demands"],
            Self::Load => &["load", "loads"],
            Self::Renewables => &["renewables"],
            Self::Ties => &["ties"],
            Self::Exclusions => &["exclusions", "exclusion"],
            Self::Precedence => &["precedence", "precedences"],
            Self::Together => &["together"],
            Self::Blackouts => &["blackouts", "blackout"],
            Self::Caps => &["caps"],
            Self::Costs => &["costs"],
            Self::Log => &["log"],
        }
    }

    /// Its documented name, which is also that of its section in the settings.
    pub fn name(self) -> &'static str {
        self.names()[0]
    }

    pub fn schema(self) -> &'static Schema {
        match self {
            Self::Units => &columns::UNITS,
            Self::Outages => &columns::OUTAGES,
            Self::Ratings => &columns::RATINGS,
            Self::Demand => &columns::DEMAND,
            Self::Load => &columns::LOAD,
            Self::Renewables => &columns::RENEWABLES,
            Self::Ties => &columns::TIES,
            Self::Exclusions => &columns::EXCLUSIONS,
            Self::Precedence => &columns::PRECEDENCE,
            Self::Together => &columns::TOGETHER,
            Self::Blackouts => &columns::BLACKOUTS,
            Self::Caps => &columns::CAPS,
            Self::Costs => &columns::COSTS,
            Self::Log => &log::LOG,
        }
    }

    /// The column that a table of demand, load or renewables is for.
    pub fn megawatts(self) -> &'static str {
        match self {
            Self::Demand => "demand_mw",
            Self::Renewables => "renewable_mw",
            _ => "load_mw",
        }
    }

    pub fn room(self) -> Room {
        if matches!(self, Self::Log | Self::Load | Self::Renewables) { Room::LONG } else { Room::TABLE }
    }

    /// Its columns where its rows have times, if they may.
    pub fn series_schema(self) -> Option<&'static Schema> {
        match self {
            Self::Demand => Some(&columns::DEMAND_SERIES),
            Self::Load => Some(&columns::LOAD_SERIES),
            Self::Renewables => Some(&columns::RENEWABLES_SERIES),
            _ => None,
        }
    }
}
