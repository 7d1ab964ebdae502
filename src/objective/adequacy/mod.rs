//! The risk of losing load, by exact convolution of the units' forced outages.

mod areas;
mod cost;
mod estimate;
mod grid;
mod model;
mod scope;
mod scorer;
mod table;
mod tangent;

pub(super) use areas::area_terms;
pub(super) use cost::terms;

use serde::Serialize;

use crate::schedule::Schedule;
use crate::system::System;

use super::data::Data;
use model::LossModel;

/// The loss-of-load indices of a period, or of the whole horizon.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize)]
#[non_exhaustive]
pub struct Indices {
    /// Loss-of-load expectation: the expected days on which the peak is not met.
    pub lole: f64,
    /// Loss-of-load hours.
    pub lolh: f64,
    /// Expected unserved energy, in MWh.
    pub eue: f64,
}

/// An index that can be optimised.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Measure {
    Lole,
    Eue,
}

impl Indices {
    pub(crate) fn get(&self, measure: Measure) -> f64 {
        match measure {
            Measure::Lole => self.lole,
            Measure::Eue => self.eue,
        }
    }

    fn sum(periods: &[Self]) -> Self {
        periods.iter().fold(Self::default(), |sum, p| Self {
            lole: sum.lole + p.lole,
            lolh: sum.lolh + p.lolh,
            eue: sum.eue + p.eue,
        })
    }
}

/// An area's indices over the horizon, with the ties into it full. Its neighbours may have less to give, so the true
/// ones are no lower.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct AreaIndices {
    /// The area's name.
    pub area: String,
    /// Its own.
    #[serde(flatten)]
    pub indices: Indices,
}

/// A schedule's risk of losing load.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Adequacy {
    /// Over the horizon.
    pub total: Indices,
    /// Over the horizon, were there no maintenance.
    pub no_maintenance: Indices,
    /// For each period.
    pub periods: Vec<Indices>,
    /// For each area; empty where there are none, or the load is not by area.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub areas: Vec<AreaIndices>,
    /// The step in MW of the table of forced outages.
    pub grid_mw: f64,
    /// Whether every capacity lies on that grid. If not, each unit's MW in service are rounded to it.
    pub exact: bool,
    /// Whether each period's demand stood for all its hours, because the system has no load table.
    pub demand_as_load: bool,
}

impl Adequacy {
    /// The value of `area_lole`, where areas have a risk of their own.
    pub(super) fn area_lole(&self) -> Option<f64> {
        (!self.areas.is_empty()).then(|| self.areas.iter().fold(self.total.lole, |sum, area| sum + area.indices.lole))
    }

    pub(super) fn new(system: &System, schedule: &Schedule) -> Option<Self> {
        let data = Data { system, objective: "lole" };
        let model = LossModel::new(data, None).ok()?;
        let spans: Vec<_> = (0..system.outages.len()).map(|o| schedule.running(system, o)).collect();
        let periods = model.by_period(&spans);
        let of_area = |area: usize| {
            let indices = Indices::sum(&LossModel::new(data, Some(area)).ok()?.by_period(&spans));
            Some(AreaIndices { area: system.grid.areas[area].name.clone(), indices })
        };
        Some(Self {
            areas: areas::areas(system).map(of_area).collect::<Option<_>>()?,
            total: Indices::sum(&periods),
            no_maintenance: Indices::sum(&model.no_maintenance()),
            periods,
            grid_mw: model.grid.step(),
            exact: model.grid.exact,
            demand_as_load: system.load.is_none(),
        })
    }
}
