//! Areas, ties and series of load as a user gives them, by name.

use crate::system::SystemBuilder;

/// The load of one area in one weather year, with what wind, sun and other free sources give at the same times.
///
/// ```
/// use overhaul::{LoadSeries, System, Unit};
///
/// // Two periods of two slices each. With no demand of its own, the system takes it from the load.
/// let system = System::builder("Coast and city", [])
///     .unit(Unit::new("Harbour", 300.0).area("Coast"))
///     .unit(Unit::new("Works", 100.0).area("City"))
///     .load_series(LoadSeries::new([vec![40.0, 60.0], vec![30.0, 50.0]])
///         .renewable_mw([vec![90.0, 10.0], vec![0.0, 70.0]])
///         .area("Coast"))
///     .load_series(LoadSeries::new([vec![150.0, 180.0], vec![120.0, 140.0]]).area("City"))
///     .tie("Coast", "City", 120.0, None)
///     .build()?;
/// assert_eq!(system.demand(), [240.0, 190.0]);
/// # Ok::<(), overhaul::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct LoadSeries {
    pub(crate) area: Option<String>,
    pub(crate) weather_year: Option<String>,
    pub(crate) load_mw: Vec<Vec<f64>>,
    pub(crate) renewable_mw: Option<Vec<Vec<f64>>>,
}

impl LoadSeries {
    /// The load in MW in equal slices, such as hours, of each period.
    pub fn new(load_mw: impl IntoIterator<Item = Vec<f64>>) -> Self {
        Self { area: None, weather_year: None, load_mw: load_mw.into_iter().collect(), renewable_mw: None }
    }

    /// Says which area it is of.
    pub fn area(self, area: impl Into<String>) -> Self {
        Self { area: Some(area.into()), ..self }
    }

    /// Says which weather year it is of. Weather years are equally likely, and each covers the horizon.
    pub fn weather_year(self, year: impl Into<String>) -> Self {
        Self { weather_year: Some(year.into()), ..self }
    }

    /// Sets the MW that renewables can give, in the same slices as the load.
    pub fn renewable_mw(self, renewable_mw: impl IntoIterator<Item = Vec<f64>>) -> Self {
        Self { renewable_mw: Some(renewable_mw.into_iter().collect()), ..self }
    }
}

/// An area's own figures for the demand rule.
#[derive(Debug, Clone, PartialEq)]
pub struct AreaDemand {
    pub(crate) area: String,
    pub(crate) demand_mw: Option<Vec<f64>>,
    pub(crate) reserve_mw: Vec<f64>,
    pub(crate) imports_mw: Vec<f64>,
}

impl AreaDemand {
    /// An area that takes its demand from its load, and has no reserve or imports of its own.
    pub fn new(area: impl Into<String>) -> Self {
        Self { area: area.into(), demand_mw: None, reserve_mw: vec![0.0], imports_mw: vec![0.0] }
    }

    /// Sets its peak demand in each period. The peaks of all areas are taken to fall together.
    pub fn demand_mw(self, demand_mw: impl IntoIterator<Item = f64>) -> Self {
        Self { demand_mw: Some(demand_mw.into_iter().collect()), ..self }
    }

    /// Sets the MW that must be able to reach it on top of its demand and margin: one figure, or one for each period.
    pub fn reserve_mw(self, reserve_mw: impl IntoIterator<Item = f64>) -> Self {
        Self { reserve_mw: reserve_mw.into_iter().collect(), ..self }
    }

    /// Sets the firm supply that it has from outside the system: one figure, or one for each period.
    pub fn imports_mw(self, imports_mw: impl IntoIterator<Item = f64>) -> Self {
        Self { imports_mw: imports_mw.into_iter().collect(), ..self }
    }
}

#[derive(Debug, Clone)]
pub(in crate::system) struct TieRequest {
    pub name: Option<String>,
    pub from: String,
    pub to: String,
    pub capacity_mw: f64,
    pub reverse_mw: Option<f64>,
}

#[derive(Debug, Clone, Default)]
pub(in crate::system) struct GridParts {
    pub series: Vec<LoadSeries>,
    pub demands: Vec<AreaDemand>,
    pub ties: Vec<TieRequest>,
    pub lost_load_cost: Option<f64>,
}

impl SystemBuilder {
    /// Adds the load of one area and weather year. Each area needs a series for each weather year, and all series
    /// have the same slices. They set the demand rule where the system and its areas are given no demand.
    pub fn load_series(mut self, series: LoadSeries) -> Self {
        self.grid.series.push(series);
        self
    }

    /// Adds an area's own demand, reserve or imports. With demand by area, the system is given none of its own.
    pub fn area_demand(mut self, demand: AreaDemand) -> Self {
        self.grid.demands.push(demand);
        self
    }

    /// Lets up to `capacity_mw` flow from one area to another, and `reverse_mw`, or the same, flow back.
    /// Ties between the same areas add up.
    pub fn tie(
        mut self,
        from: impl Into<String>,
        to: impl Into<String>,
        capacity_mw: f64,
        reverse_mw: Option<f64>,
    ) -> Self {
        self.grid.ties.push(TieRequest { name: None, from: from.into(), to: to.into(), capacity_mw, reverse_mw });
        self
    }

    /// As [`tie`](Self::tie), with a name that an outage or a rule may give in the place of a unit's.
    pub fn named_tie(
        self,
        name: impl Into<String>,
        from: impl Into<String>,
        to: impl Into<String>,
        capacity_mw: f64,
        reverse_mw: Option<f64>,
    ) -> Self {
        let mut builder = self.tie(from, to, capacity_mw, reverse_mw);
        let name = Some(name.into());
        builder.grid.ties.last_mut().into_iter().for_each(|tie| tie.name.clone_from(&name));
        builder
    }

    /// Sets what `production` counts for a MWh of load that is not served; 10 000 by default.
    pub fn lost_load_cost(mut self, cost: f64) -> Self {
        self.grid.lost_load_cost = Some(cost);
        self
    }
}
